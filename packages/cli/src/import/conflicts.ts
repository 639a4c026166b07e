import {
  nullable,
  type ColumnInfo,
  type Database,
  type Searchable,
  type Table,
} from '@coppice/core';
import { briefShape } from '../shape-columns';
import { freeName } from './names';

/** The columns of `--exclude`, each with the operator under which two rows clash. */
export type Exclusion = readonly (readonly [column: string, operator: string])[];

/** Finds every row that a row clashes with, and says on which line each is. */
export class Conflicts {
  /** Pairs of a row id and its line, kept only where the two stop rising together. */
  private readonly steps: [id: number, line: number][] = [];
  private readonly columns: readonly ColumnInfo[];
  /** The refused rows, which may clash with later ones too. It goes with the rollback. */
  private refused: Table | undefined;
  private readonly refusedLines = new Map<number, number>();

  constructor(
    private readonly db: Database,
    private readonly table: Table,
    private readonly exclusions: readonly Exclusion[],
  ) {
    this.columns = table.info.columns;
  }

  noteStored(id: number, line: number): void {
    const last = this.steps.at(-1);
    if (!last || id - last[0] !== line - last[1]) this.steps.push([id, line]);
  }

  /** Only for an import that is going to be rolled back. */
  noteRefused(values: readonly unknown[], line: number): void {
    if (this.exclusions.length === 0) return;
    this.refused ??= this.makeRefused();
    this.refusedLines.set(this.refused.relation.insert(values), line);
  }

  withStored(values: readonly unknown[]): string[] {
    return this.find(this.table, values, (id) => this.placeOfStored(id));
  }

  withRefused(values: readonly unknown[]): string[] {
    return this.refused
      ? this.find(this.refused, values, (id) => `line ${this.refusedLines.get(id)}`)
      : [];
  }

  placeOfStored(id: number): string {
    const step = this.steps.findLast(([first]) => first <= id);
    return step ? `line ${step[1] + id - step[0]}` : `row ${id} of the table`;
  }

  private find(
    table: Table,
    values: readonly unknown[],
    placeOf: (id: number) => string,
  ): string[] {
    return this.exclusions.flatMap((exclusion) => {
      const own = this.keyOf(exclusion, values);
      if (own.includes(null)) return [];
      const query = exclusion.reduce<Searchable>(
        (rows, [column, operator], at) => rows.where(column, operator, own[at]),
        table,
      );
      const describe = (key: (string | null)[]): string =>
        key
          .map(
            (text, at) =>
              `${exclusion[at][0]} ${exclusion[at][1] === '?&' ? briefShape(text) : text}`,
          )
          .join(', ');
      return query
        .ids()
        .sort((a, b) => a - b)
        .map((id) => {
          const other = this.keyOf(exclusion, table.relation.get(id) ?? []);
          return `${describe(own)} conflicts with ${placeOf(id)}: ${describe(other)}`;
        });
    });
  }

  private keyOf(exclusion: Exclusion, values: readonly unknown[]): (string | null)[] {
    return exclusion.map(([column]) => {
      const at = this.columns.findIndex(({ name }) => name === column);
      return (values[at] ?? null) === null
        ? null
        : this.columns[at].type.format(values[at], this.db.settings);
    });
  }

  private makeRefused(): Table {
    const { db } = this;
    const name = freeName('refused_rows', (one) => db.findTable(one) !== undefined);
    const table = db.createTable(
      name,
      this.columns.map((column) => [column.name, nullable(column.type)] as const),
    );
    this.exclusions.forEach((exclusion, at) =>
      table.createIndex(`${name}_${at}`, {
        using: 'gist',
        on: exclusion.map(([column]) => column),
      }),
    );
    return table;
  }
}
