import { Hits, UNSURE } from '../../contracts/am/hits';
import type { Scanner } from '../../contracts/am/scan';
import type { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { bindResolved, findOperator } from '../../tables/expression/compile';
import { labelOf } from '../../tables/expression/walk';
import type { BoundFunction } from '../../contracts/plugin/function';
import type { ConstraintEntry } from '../../tables/schema/entries';
import type { OpenIndex } from '../../tables/open-index';
import { RowPresenter } from '../../tables/row-shape';
import { readRow } from '../../tables/source';
import type { StoredTable } from '../../tables/stored-table';
import { showValues, violation } from './violations';

/** A unique index or an exclusion constraint: no two rows' keys may match in all its operators. */
export class ConflictRule {
  private readonly operators: readonly string[];
  private readonly tests: readonly BoundFunction[];
  private readonly hits = new Hits();
  private scanner: Scanner | undefined = undefined;
  private generation = -1;

  private constructor(
    private readonly table: StoredTable,
    readonly index: OpenIndex,
    readonly constraint: ConstraintEntry | undefined,
  ) {
    this.operators = constraint?.operators ?? index.columns.map((_, at) => index.equality(at));
    this.tests = index.columns.map(({ type, collation }, at) =>
      bindResolved(
        findOperator(table.registry, this.operators[at], [type, type]),
        table,
        collation?.name,
      ),
    );
  }

  /** The rule that an index enforces, if it has one. */
  static of(table: StoredTable, index: OpenIndex): ConflictRule | undefined {
    const constraint = table.entry.constraints.find(
      (one) => one.index === index.entry.oid && !one.references,
    );
    return constraint || index.entry.unique
      ? new ConflictRule(table, index, constraint)
      : undefined;
  }

  /** The id of a row, other than `except`, whose key conflicts with this one; or 0. */
  find(key: readonly unknown[], except: number): number {
    if (key.includes(null)) return 0;
    const { hits } = this;
    const { marks } = this.table;
    const scanner = this.currentScanner();
    scanner.start(key, undefined);
    for (let hasMore = true, wanted = 1; hasMore; wanted *= 2) {
      hits.clear();
      hasMore = scanner.next(hits, wanted);
      for (let at = 0; at < hits.count; at++) {
        const id = Math.floor(hits.versions[at]);
        if (id === except || !marks.isLive(hits.versions[at])) continue;
        if (!(hits.flags[at] & UNSURE) || this.conflicts(id, key)) return id;
      }
    }
    return 0;
  }

  /** A key WITHOUT OVERLAPS takes no empty value, which is one that does not overlap itself. */
  refuseEmpty(key: readonly unknown[], values: readonly unknown[]): void {
    const { table, constraint } = this;
    if (!constraint || !this.endsEmpty(key)) return;
    const column = constraint.columns[key.length - 1];
    const message = `empty WITHOUT OVERLAPS value in column "${column}" of table "${table.name}"`;
    throw violation(SqlState.checkViolation, message, table, values, {
      constraint: constraint.name,
      column,
    });
  }

  /** Whether a row that is already stored keeps the rule. */
  allows(id: number, values: readonly unknown[]): boolean {
    const key = this.index.keyOf(values);
    return !key || (!this.endsEmpty(key) && this.find(key, id) === 0);
  }

  /** Throws if a row that is already stored breaks the rule. */
  verify(id: number, values: readonly unknown[]): void {
    const key = this.index.keyOf(values);
    if (!key) return;
    this.refuseEmpty(key, values);
    const other = this.find(key, id);
    if (other !== 0) throw this.violation(key, values, other);
  }

  violation(
    key: readonly unknown[],
    values: readonly unknown[],
    conflictingId: number,
  ): CoppiceError {
    const { table, index } = this;
    const other = readRow(table, conflictingId) ?? [];
    const names = `(${index.entry.keys.map((one) => labelOf(one.expression)).join(', ')})`;
    const types = index.columns.map((column) => column.type);
    const shown = (one: readonly unknown[] = []): string =>
      `${names}=${showValues(table, types, one)}`;
    const [code, message, detail] = index.entry.unique
      ? [SqlState.uniqueViolation, 'duplicate key value violates unique', 'already exists']
      : [
          SqlState.exclusionViolation,
          'conflicting key value violates exclusion',
          `conflicts with existing key ${shown(index.keyOf(other))}`,
        ];
    return violation(
      code,
      `${message} constraint "${index.name}" of table "${table.name}"`,
      table,
      values,
      {
        detail: `Key ${shown(key)} ${detail}.`,
        constraint: index.name,
        index: index.name,
        conflictingId,
        conflictingRow: new RowPresenter(table).present(other),
      },
    );
  }

  private endsEmpty(key: readonly unknown[]): boolean {
    const last = key.length - 1;
    if (!this.constraint?.withoutOverlaps || key[last] === null) return false;
    return this.tests[last](key[last], key[last]) !== true;
  }

  private conflicts(id: number, key: readonly unknown[]): boolean {
    const row = readRow(this.table, id);
    if (!row) throw this.index.corrupted(`it points at row ${id}, which is not there`);
    const other = this.index.keyOf(row);
    return (
      !!other &&
      this.tests.every((test, at) => other[at] !== null && test(other[at], key[at]) === true)
    );
  }

  private currentScanner(): Scanner {
    const { index, operators } = this;
    if (this.scanner && this.generation === index.generation) return this.scanner;
    const conditions = index.columns.map(({ type }, column) => ({
      column,
      operator: operators[column],
      operandType: type,
    }));
    this.generation = index.generation;
    return (this.scanner = index.scanner({ conditions, nullTests: [], returnKeys: false }));
  }
}
