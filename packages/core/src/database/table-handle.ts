import type { Column } from '../contracts/api/column';
import type {
  Constraints,
  DropOptions,
  IfNotExists,
  IndexDefinition,
  Persistence,
} from '../contracts/api/definitions';
import type { Relation } from '../contracts/api/relation';
import type { TableInfo } from '../contracts/api/schema';
import type {
  ColumnChanges,
  Index,
  InsertOptions,
  TableSize,
  UpsertOptions,
} from '../contracts/api/table';
import {
  asList,
  invalidArgument,
  requireKnownKeys,
  requireOneOf,
  requireOnlyFlags,
} from '../base/arguments';
import { SqlState } from '../base/sql-state';
import { addColumn, alterColumn } from '../engine/ddl/columns';
import {
  addConstraints,
  CONSTRAINT_KINDS,
  constraintNamed,
  renameConstraint,
  uniqueIndexOn,
} from '../engine/ddl/constraints';
import { compareIndex, compareTable } from '../engine/ddl/differences';
import { drop } from '../engine/ddl/drop';
import { changedOptions, createIndex } from '../engine/ddl/indexes';
import {
  renameTable,
  requireAsDeclared,
  setPersistence,
  truncateTable,
} from '../engine/ddl/tables';
import type { Session } from '../engine/session';
import { analyzeTable } from '../engine/maintenance/analyze';
import { reindexTable } from '../engine/maintenance/rebuild';
import { upgradeTable } from '../engine/maintenance/upgrade';
import { vacuumTable } from '../engine/maintenance/vacuum';
import type { OptionInput } from '../contracts/plugin/reloptions';
import { Anchor } from '../tables/rows/layout';
import { describeTable } from '../tables/schema/describe';
import { PAGE_SIZE } from '../storage/page';
import type { RowObject } from '../tables/row-shape';
import { readRow } from '../tables/source';
import type { StoredTable } from '../tables/stored-table';
import type { Type } from '../contracts/types/type';
import { IndexHandle } from './index-handle';
import { QueryShape } from './query-shape';
import { relationOf } from './relation-handle';
import { Searcher } from './searcher';
import type { TableLink } from './table-link';

/** See {@link Table}, which gives it its types. */
export class TableHandle extends Searcher {
  readonly relation: Relation;

  constructor(link: TableLink) {
    super(link, new QueryShape(), [], Infinity, 0);
    this.relation = relationOf(link);
  }

  get name(): string {
    return this.link.read(({ name }) => name);
  }

  get info(): TableInfo {
    const { link } = this;
    const { oid, name, columns } = link.read((source) => source);
    if (oid !== 0) return describeTable(link.stored().entry, link.session.state);
    const numbered = columns.map((column, at) => ({ ...column, number: at + 1 }));
    return {
      oid,
      name,
      persistence: 'virtual',
      columns: numbered,
      indexes: [],
      constraints: [],
      options: {},
    };
  }

  insert(row: RowObject, options?: InsertOptions): number | undefined {
    const { link } = this;
    if (!link.session.isWriting) return link.session.inTurn(() => this.insert(row, options));
    const values = link.valuesOf(row);
    return (
      link.writer().insert(values, options !== undefined && skipsConflicts(options)) || undefined
    );
  }

  insertMany(rows: Iterable<RowObject>, options: InsertOptions = {}): number {
    if (typeof rows?.[Symbol.iterator] !== 'function')
      throw invalidArgument('the rows', 'an array or another synchronous iterable', rows);
    const { link } = this;
    const skips = skipsConflicts(options);
    return this.change(() => {
      // Any other iterable is a program, which may look at the rows that it has given.
      if (Array.isArray(rows) && link.writer().takesBatches) {
        link.writer().insertAll(rows, (row) => link.valuesOf(row));
        return rows.length;
      }
      let count = 0;
      for (const row of rows) {
        const values = link.valuesOf(row);
        if (link.writer().insert(values, skips, true) !== 0) count++;
      }
      return count;
    });
  }

  upsert(row: RowObject, options: UpsertOptions = {}): number {
    requireKnownKeys('upsert()', options, ['on', 'update']);
    const { link } = this;
    if (!link.session.isWriting) return link.session.inTurn(() => this.upsert(row, options));
    const { on, update } = options;
    const given = link.valuesOf(row);
    const writer = link.writer();
    const { entry } = writer.table;
    const keys =
      on === undefined
        ? entry.indexes.filter((index) => index.unique)
        : [uniqueIndexOn(entry, asList(on), SqlState.invalidColumnReference)[0]];
    const values = writer.rules.complete([...given]);
    const id = writer.findConflict(
      values,
      keys.map((index) => index.name),
    );
    if (id === 0) return writer.insert(values);
    const patch = typeof update === 'function' ? update(this.get(id) as RowObject) : update;
    const changes = patch === undefined ? given : link.valuesOf(patch);
    link.writer().update(id, changes, true);
    return id;
  }

  get(id: number): RowObject | undefined {
    const { link } = this;
    const { session } = link;
    session.beginRead();
    try {
      const source = link.source();
      const values = readRow(source, requireId(id));
      return values && this.shape.rowSearch(source, session).presenter.present(values);
    } finally {
      session.endRead();
    }
  }

  update(id: number, patch: RowObject): boolean {
    const { link } = this;
    if (!link.session.isWriting) return link.session.inTurn(() => this.update(id, patch));
    const values = link.valuesOf(patch);
    return link.writer().update(requireId(id), values, true);
  }

  delete(id: number): boolean {
    const { link } = this;
    if (!link.session.isWriting) return link.session.inTurn(() => this.delete(id));
    return link.writer(false).delete(requireId(id));
  }

  truncate(options: Pick<DropOptions, 'cascade'> = {}): void {
    requireOnlyFlags('truncate()', options, 'cascade');
    const { cascade = false } = options;
    this.change((session, { oid }) => truncateTable(session, oid, cascade));
  }

  createIndex(name: string, definition: IndexDefinition): Index {
    const existing = definition?.ifNotExists
      ? this.link.latest().entry.indexes.find((index) => index.name === name)
      : undefined;
    if (existing) compareIndex(this.link.session, this.link.stored(), existing, definition);
    // Another process may be making the same index.
    else if (!this.link.session.isWriting)
      return this.link.session.inTurn(() => this.createIndex(name, definition));
    return new IndexHandle(
      this.link,
      existing?.oid ??
        this.change((session, { oid }) => createIndex(session, oid, name, definition)),
    );
  }

  addColumn(name: string, column: Type | Column, options: IfNotExists = {}): this {
    const { oid, columns } = this.link.latest();
    if (options.ifNotExists && columns.some((one) => one.name === name)) {
      requireAsDeclared(this.link.session, oid, [[name, column]]);
      compareTable(this.link.session, this.link.stored(), [[name, column]], options);
    } else if (this.link.session.isWriting)
      this.change((session, table) => addColumn(session, table, name, column));
    else this.link.session.inTurn(() => this.addColumn(name, column, options));
    return this;
  }

  dropColumn(column: string, options: DropOptions = {}): this {
    requireOnlyFlags('dropColumn()', options, 'ifExists', 'cascade');
    const { ifExists = false, cascade = false } = options;
    if (ifExists && !this.link.latest().columns.some(({ name }) => name === column)) return this;
    if (!this.link.session.isWriting)
      return this.link.session.inTurn(() => this.dropColumn(column, options));
    this.change((session, { oid }) => drop(session, [{ oid, column: String(column) }], cascade));
    return this;
  }

  alterColumn(name: string, changes: ColumnChanges): void {
    this.change((session, { oid }) => alterColumn(session, oid, name, changes));
  }

  addConstraints(constraints: Constraints): void {
    requireKnownKeys('the constraints', constraints, CONSTRAINT_KINDS);
    this.change((session, { oid }) => addConstraints(session, oid, constraints));
  }

  dropConstraint(name: string, options: DropOptions = {}): void {
    requireOnlyFlags('dropConstraint()', options, 'ifExists', 'cascade');
    const { ifExists = false, cascade = false } = options;
    if (ifExists && !this.link.latest().entry.constraints.some((one) => one.name === name)) return;
    if (!this.link.session.isWriting)
      return this.link.session.inTurn(() => this.dropConstraint(name, options));
    this.change((session, { entry }) =>
      drop(session, [{ oid: constraintNamed(entry, name).oid }], cascade),
    );
  }

  renameConstraint(name: string, newName: string): void {
    this.change((session, table) => renameConstraint(session, table, name, newName));
  }

  rename(name: string): void {
    this.change((session, { entry }) => renameTable(session, entry, name));
  }

  setOptions(options: OptionInput): void {
    this.changeOptions(options, []);
  }

  resetOptions(names: readonly string[]): void {
    this.changeOptions({}, names);
  }

  setPersistence(persistence: Persistence): void {
    this.change((session, { entry }) => setPersistence(session, entry, persistence));
  }

  vacuum(): void {
    this.change((session, { oid }) => {
      upgradeTable(session, oid, false);
      session.cursors.beforeWrite(oid);
      vacuumTable(session.table(oid));
    });
  }

  analyze(): void {
    this.change(analyzeTable);
  }

  reindex(): void {
    this.change((session, { oid }) => reindexTable(session, oid));
  }

  size(): TableSize {
    return this.link.read((source) => {
      const deadVersions = source.oid === 0 ? 0 : this.link.stored().tree.get(Anchor.deadVersions);
      return { rows: source.rowCount(), deadVersions, bytes: source.pageCount() * PAGE_SIZE };
    });
  }

  private changeOptions(set: OptionInput, reset: readonly string[]): void {
    this.change((session, { oid, entry }) => {
      session.changeTable(oid, {
        options: changedOptions(session.plugins.tableOptions, entry.options, set, reset),
      });
    });
  }

  private change<Result>(work: (session: Session, table: StoredTable) => Result): Result {
    const { session } = this.link;
    this.link.latest();
    return session.transactions.write(() => work(session, this.link.stored()));
  }
}

function skipsConflicts(options: InsertOptions): boolean {
  requireKnownKeys('insert()', options, ['onConflict']);
  requireOneOf('"onConflict"', options.onConflict, ['error', 'skip']);
  return options.onConflict === 'skip';
}

function requireId(id: number): number {
  if (typeof id === 'number') return id;
  throw invalidArgument('a row id', 'a number', id);
}
