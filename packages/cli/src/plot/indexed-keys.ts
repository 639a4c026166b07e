import type { Database, IndexInfo, Table, Type } from '@coppice/core';

/** The keys of an index, computed from its table's rows. */
export class IndexedKeys {
  readonly table: Table;
  readonly types: readonly Type[];
  private readonly compute: (row: readonly unknown[]) => unknown[] | undefined;

  constructor(
    readonly db: Database,
    { table, keys, where }: IndexInfo,
  ) {
    this.table = db.table(table);
    const { columns } = this.table.info;
    const expressions = keys.map(({ expression }) => db.compile(expression, columns));
    const filter = where && db.compile(where, columns);
    this.types = expressions.map(({ type }) => db.registry.type(type));
    this.compute = (row) =>
      filter && filter.evaluate(row) !== true
        ? undefined
        : expressions.map((one) => one.evaluate(row));
  }

  /** The key that an index entry points at, unless its row is gone. */
  of(version: number): unknown[] | undefined {
    const row = this.table.relation.get(Math.floor(version));
    return row && this.compute(row);
  }

  forEach(take: (key: unknown[]) => void): void {
    for (const cursor = this.table.relation.prepare({ using: null }).run([]); cursor.next();) {
      const key = this.compute(cursor.values);
      if (key) take(key);
    }
  }

  text(key: readonly unknown[], at: number): string {
    return key[at] === null ? 'NULL' : this.types[at].format(key[at], this.db.settings);
  }
}
