import type { ReferentialAction } from '../../contracts/api/definitions';
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { IdCounter } from '../counters';
import type { Session } from '../session';
import { upgradeTable } from '../maintenance/upgrade';
import { Upkeep } from '../maintenance/upkeep';
import { RowAppender } from '../../tables/rows/row-appender';
import type { ConstraintEntry } from '../../tables/schema/entries';
import type { SchemaState } from '../../tables/schema/schema-state';
import { readRow } from '../../tables/source';
import type { StoredTable } from '../../tables/stored-table';
import { ConflictRule } from './conflict-rule';
import { ForeignKeyRule } from './foreign-key';
import { RowRules } from './row-rules';
import {
  isIdentical,
  storeDelete,
  storeInsert,
  storeInserts,
  storeUpdate,
  type Keys,
} from './row-store';

const BATCH_ROWS = 128;
const NO_KEYS: Keys = [];
const writers = /* @__PURE__ */ new WeakMap<StoredTable, Writer>();

/** Writes the rows of one table, and keeps its constraints. Rows are arrays that it may change. */
export class Writer {
  readonly rules: RowRules;
  /** For each index, the rule that it enforces. */
  readonly conflictRules: readonly (ConflictRule | undefined)[];
  readonly upkeep: Upkeep;
  private readonly state: SchemaState;
  private ids: IdCounter;
  private readonly ownKeys: readonly ForeignKeyRule[];
  private readonly referringKeys: readonly ForeignKeyRule[];
  private readonly hasLateChecks: boolean;
  private readonly indexedColumns: readonly number[];

  private constructor(
    private readonly session: Session,
    readonly table: StoredTable,
  ) {
    const { constraints } = table.entry;
    this.state = session.state;
    this.ids = session.counters.idsOf(table.oid, table.tree);
    this.rules = new RowRules(table);
    this.upkeep = new Upkeep(session, table);
    this.conflictRules = table.indexes.map((index) => ConflictRule.of(table, index));
    this.ownKeys = constraints
      .filter((one) => one.references)
      .map((one) => new ForeignKeyRule(session, table, one));
    this.referringKeys = this.state
      .referencesTo(table.oid)
      .map(([child, one]) => new ForeignKeyRule(session, session.table(child.oid), one));
    this.hasLateChecks =
      this.ownKeys.length + this.referringKeys.length > 0 ||
      constraints.some((one) => one.deferrable);
    this.indexedColumns = [...new Set(table.indexes.flatMap((index) => index.reads))];
  }

  /** The writer of a table as it is now, if the table still exists. */
  static of(session: Session, oid: number): Writer | undefined {
    const table = session.findTable(oid);
    if (!table) return undefined;
    let writer = writers.get(table);
    if (!writer?.isCurrent()) writers.set(table, (writer = new Writer(session, table)));
    else writer.ids = session.counters.idsOf(oid, table.tree);
    return writer;
  }

  /**
   * Adds a row, and returns its id; or 0 if it conflicts and `skipsConflicts`.
   *
   * @param isCovered - Whether a failure rolls back a whole statement, so that the row needs no
   * savepoint of its own.
   */
  insert(values: unknown[], skipsConflicts = false, isCovered = false): number {
    if (this.needsStatement())
      return this.session.transactions.write(() => this.insert(values, skipsConflicts, true));
    const { table } = this;
    this.rules.validate(this.rules.complete(values));
    const keys = this.keysOf(values);
    const deferred = this.refuseConflicts(keys, values, 0, skipsConflicts);
    if (deferred === 'skip') return 0;

    let id: number;
    this.beginChange(isCovered);
    try {
      id = storeInsert(table, this.ids, values, keys);
    } catch (error) {
      this.session.pager.unfinished++;
      throw this.undo(isCovered, error);
    }
    if (this.hasLateChecks) this.checkLater(id, deferred, this.ownKeys, values);
    this.endChange();
    return id;
  }

  /** Whether no rule can tell if rows are stored one by one or together. */
  get takesBatches(): boolean {
    return this.table.indexes.length === 0 && !this.hasLateChecks && this.rules.areSelfContained();
  }

  /** Adds the rows that `valuesOf` makes, in batches, inside a statement. See {@link takesBatches}. */
  insertAll<Input>(inputs: readonly Input[], valuesOf: (input: Input) => unknown[]): void {
    const { table, rules } = this;
    const appender = new RowAppender(table.tree);
    for (let first = 0; first < inputs.length; first += BATCH_ROWS) {
      const rows = new Array<unknown[]>(Math.min(BATCH_ROWS, inputs.length - first));
      for (let at = 0; at < rows.length; at++)
        rules.validate((rows[at] = rules.complete(valuesOf(inputs[first + at]))));
      if (Writer.of(this.session, table.oid) !== this) {
        const message = `a getter of a row changed the schema while it went into table "${table.name}"`;
        throw new CoppiceError(SqlState.objectInUse, message, { table: table.name });
      }
      this.beginChange(true);
      storeInserts(table, this.ids, rows, appender);
    }
  }

  /** Replaces a row; with `isPatch`, only the values that are not `undefined`. */
  update(id: number, values: unknown[], isPatch = false, isCovered = false): boolean {
    if (this.needsStatement())
      return this.session.transactions.write(() => this.update(id, values, isPatch, true));
    const { table } = this;
    const before = readRow(table, id);
    if (!before) return false;
    const version = table.tree.versionOf(id);
    if (isPatch) {
      for (let at = 0; at < values.length; at++)
        if (values[at] === undefined) values[at] = before[at];
    }
    this.rules.validate(this.rules.complete(values));
    const differs = (at: number): boolean =>
      !isIdentical(table.columns[at].type, before[at], values[at]);
    const keys = this.indexedColumns.some(differs) ? this.keysOf(values) : undefined;
    const deferred =
      keys && (this.refuseConflicts(keys, values, id, false) as ConflictRule[] | undefined);

    this.beginChange(isCovered);
    try {
      storeUpdate(table, version, before, values, keys);
    } catch (error) {
      this.session.pager.unfinished++;
      throw this.undo(isCovered, error);
    }
    if (this.hasLateChecks) {
      this.checkLater(
        id,
        deferred,
        this.ownKeys.filter((key) => key.child.positions.some(differs)),
        values,
      );
      for (const key of this.referringKeys) {
        if (key.parent.positions.some(differs))
          this.actLater(key, key.references.onUpdate, before, values);
      }
    }
    this.endChange();
    return true;
  }

  delete(id: number, isCovered = false): boolean {
    if (this.needsStatement()) return this.session.transactions.write(() => this.delete(id, true));
    const { table } = this;
    if (!Number.isInteger(id) || id < 1 || !table.tree.find(id)) return false;
    const before = this.referringKeys.length > 0 ? readRow(table, id) : undefined;

    this.beginChange(isCovered, id);
    try {
      storeDelete(table, id);
    } catch (error) {
      this.session.pager.unfinished++;
      throw this.undo(isCovered, error);
    }
    if (before)
      for (const key of this.referringKeys) this.actLater(key, key.references.onDelete, before);
    this.endChange();
    return true;
  }

  /** The id of a row that a complete row conflicts with, under these indexes or any; or 0. */
  findConflict(values: readonly unknown[], indexes?: readonly string[]): number {
    for (const rule of this.conflictRules) {
      const key =
        rule && (indexes?.includes(rule.index.name) ?? true) ? rule.index.keyOf(values) : undefined;
      const id = key && rule?.find(key, 0);
      if (id) return id;
    }
    return 0;
  }

  /** Throws if a stored row breaks a constraint that involves other rows. */
  verify(constraintOid: number, id: number, values = readRow(this.table, id)): void {
    if (!values) return;
    this.conflictRules.find((rule) => rule?.constraint?.oid === constraintOid)?.verify(id, values);
    this.ownKeys.find((key) => key.constraint.oid === constraintOid)?.verify(values);
  }

  /** Looking the other tables up also makes them forget what a rollback has undone. */
  private isCurrent(): boolean {
    const { session } = this;
    if (this.state !== session.state) return false;
    for (const { parent } of this.ownKeys)
      if (session.table(parent.table.oid) !== parent.table) return false;
    for (const { child } of this.referringKeys)
      if (session.table(child.table.oid) !== child.table) return false;
    return true;
  }

  private needsStatement(): boolean {
    const { transactions } = this.session;
    return transactions.statements === 0 && (transactions.depth === 0 || this.hasLateChecks);
  }

  private keysOf(values: readonly unknown[]): Keys {
    const { indexes } = this.table;
    return indexes.length === 0 ? NO_KEYS : indexes.map((index) => index.keyOf(values));
  }

  /** Throws for a conflict, unless its rule is deferrable: those rules are returned. */
  private refuseConflicts(
    keys: Keys,
    values: readonly unknown[],
    id: number,
    skips: boolean,
  ): ConflictRule[] | 'skip' | undefined {
    let deferred: ConflictRule[] | undefined;
    for (let at = 0; at < keys.length; at++) {
      const rule = this.conflictRules[at];
      const key = keys[at];
      if (rule === undefined || key === undefined) continue;
      rule.refuseEmpty(key, values);
      const other = rule.find(key, id);
      if (other === 0) continue;
      if (skips) return 'skip';
      if (!rule.constraint?.deferrable) throw rule.violation(key, values, other);
      (deferred ??= []).push(rule);
    }
    return deferred;
  }

  /** Only a row that breaks a rule now is checked again: whoever breaks it later is checked then. */
  private checkLater(
    id: number,
    conflicts: readonly ConflictRule[] = [],
    keys: readonly ForeignKeyRule[],
    values: readonly unknown[],
  ): void {
    const { session } = this;
    const { oid } = this.table;
    for (const rule of [...conflicts, ...keys.filter((key) => key.isOrphan(values))]) {
      const constraint = rule.constraint as ConstraintEntry;
      session.transactions.late.queue.push({
        constraint,
        run: () => Writer.of(session, oid)?.verify(constraint.oid, id),
      });
    }
  }

  private actLater(
    key: ForeignKeyRule,
    action: ReferentialAction,
    before: readonly unknown[],
    after?: readonly unknown[],
  ): void {
    const { session } = this;
    const { constraint } = key;
    const [oldKey, newKey] = [before, after].map(
      (row) => row && key.parent.positions.map((at) => row[at]),
    );
    const run = (): void => {
      if (action !== 'noAction' && action !== 'restrict')
        upgradeTable(session, key.child.table.oid, after !== undefined || action !== 'cascade');
      // By the commit, columns may have come and gone.
      const writer = Writer.of(session, key.child.table.oid);
      const current = writer?.ownKeys.find((one) => one.constraint.oid === constraint.oid);
      if (writer && current) current.act(action, oldKey as unknown[], newKey, writer);
    };
    session.transactions.late.queue.push({
      constraint: action === 'noAction' ? constraint : undefined,
      run,
    });
  }

  private beginChange(isCovered: boolean, deletedId?: number): void {
    const { session } = this;
    session.requireWritable();
    if (deletedId === undefined) session.cursors.beforeWrite(this.table.oid);
    else session.cursors.beforeDelete(this.table.oid, deletedId);
    if (!isCovered) session.pager.beginStep();
  }

  /** The caller has raised `unfinished`, in case even this call overflows the stack. */
  private undo(isCovered: boolean, error: unknown): unknown {
    if (!isCovered && this.session.pager.rollbackStep()) this.session.afterRewind();
    this.session.pager.unfinished--;
    return error;
  }

  private endChange(): void {
    const { transactions } = this.session;
    if (!this.upkeep.isDue()) return;
    if (transactions.statements > 0) transactions.written.add(this.table.oid);
    else this.upkeep.run();
  }
}
