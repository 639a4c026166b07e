import type { Columns } from '../contracts/api/column';
import type {
  Database,
  DatabaseSettings,
  DatabaseStatistics,
  ObjectDefinition,
  Sequence,
} from '../contracts/api/database';
import type {
  DropOptions,
  SequenceDefinition,
  TableDefinition,
} from '../contracts/api/definitions';
import type { CompiledExpression, Expression } from '../contracts/api/expression';
import type { IndexInfo, Schema, SchemaAddress, TableInfo } from '../contracts/api/schema';
import type { Index, Table } from '../contracts/api/table';
import type {
  PinnedState,
  Transaction,
  TransactionOptions,
  TurnOptions,
} from '../contracts/api/transaction';
import {
  requireAmounts,
  requireFlags,
  requireFunction,
  requireKnownKeys,
  requireOnlyFlags,
} from '../base/arguments';
import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { compareTable } from '../engine/ddl/differences';
import { drop, setComment } from '../engine/ddl/drop';
import { createObject, updateObject } from '../engine/ddl/objects';
import { createSequence } from '../engine/ddl/sequences';
import {
  columnList,
  createTable,
  requireAsDeclared,
  requireTableDefinition,
  type ColumnList,
} from '../engine/ddl/tables';
import { Session } from '../engine/session';
import type { Moment, Store } from '../engine/store';
import { changeSettings } from '../engine/settings';
import { compile, type Scope } from '../tables/expression/compile';
import { checkDatabase } from '../engine/check/check';
import { compact } from '../engine/maintenance/rebuild';
import type { VirtualTable } from '../contracts/plugin/plugin';
import type { SchemaObject } from '../contracts/plugin/schema-object';
import type { Registry } from '../contracts/plugin/registry';
import { describeSchema } from '../tables/schema/describe';
import type { SchemaState } from '../tables/schema/schema-state';
import { CheckedFile } from '../storage/checked-file';
import { copyPages } from '../storage/copy';
import type { StorageFile } from '../storage/file';
import { MemoryFile } from '../storage/memory-storage';
import { IndexHandle } from './index-handle';
import { startSession, startStore, stopSession, stopStore } from './lifecycle';
import { sequenceOf } from './sequence-handle';
import { TableHandle } from './table-handle';
import { TableLink } from './table-link';

/** Creates a file at a path for `fill` to write. Only some platforms can. */
export type FileCreator = (path: string, fill: (file: StorageFile) => void) => void;

/** How a handle comes to be: by `open`, or from another handle. */
type Origin =
  | { readonly readOnly: boolean; readonly settings?: undefined }
  | { readonly readOnly: boolean; readonly settings: DatabaseSettings; readonly fixedAt?: Moment };

/** See {@link Database}. */
export class DatabaseHandle implements Database {
  readonly name: string;
  readonly #session: Session;
  readonly #isFirst: boolean;
  readonly #createFile: FileCreator;
  readonly #handles = new Map<number | VirtualTable, TableHandle>();
  #nextSweep = 0;
  #schema: Schema | undefined;

  constructor(store: Store, createFile: FileCreator, origin: Origin) {
    const settings = { ...(origin.settings ?? store.options.settings) };
    this.name = store.storage.name;
    this.#createFile = store.storage.createCopy ?? createFile;
    this.#isFirst = origin.settings === undefined;
    this.#session = new Session(store, this, settings, origin.settings && origin.fixedAt);
    (this.#isFirst ? startStore : startSession)(this.#session, origin.readOnly);
  }

  get readOnly(): boolean {
    return this.#session.readOnly;
  }

  get registry(): Registry {
    return this.#latest().registry;
  }

  get schema(): Schema {
    const state = this.#latest();
    return this.#schema?.version === state.version
      ? this.#schema
      : (this.#schema = describeSchema(state));
  }

  get settings(): DatabaseSettings {
    return this.#session.settings;
  }

  get transactionDepth(): number {
    return this.#session.transactions.depth;
  }

  get currentTransaction(): Transaction | undefined {
    return this.#session.transactions.top;
  }

  connect(): Database {
    const { store, readOnly, isSnapshot } = this.#enter();
    if (isSnapshot) return this.snapshot();
    return new DatabaseHandle(store, this.#createFile, {
      readOnly,
      settings: store.options.settings,
    });
  }

  snapshot(): Database {
    const session = this.#enter();
    const { store, settings } = session;
    return new DatabaseHandle(store, this.#createFile, {
      readOnly: true,
      settings,
      fixedAt: session.lastCommit(),
    });
  }

  async inTurn<Result>(work: () => Result, options: TurnOptions = {}): Promise<Awaited<Result>> {
    const session = this.#enter();
    requireFunction('the work', work);
    requireKnownKeys('inTurn()', options, ['wait', 'signal']);
    requireAmounts(options, 'wait');
    if (options.signal)
      requireFunction('"signal.addEventListener"', options.signal.addEventListener);
    session.refuseIfReadOnly();
    return await session.store.turn.queue(session, () => (session.enter(), work()), options);
  }

  read<Result>(work: () => Result): Result {
    const session = this.#session;
    requireFunction('the work', work);
    return session.read(() => (session.enter(), work()));
  }

  pin(): PinnedState {
    const session = this.#enter();
    const pin = session.pin();
    return { read: (work) => session.readPinned(pin, work), release: () => pin.release() };
  }

  createTable<Of extends Columns>(
    name: string,
    columns: Of | ColumnList,
    given?: TableDefinition<Of>,
  ): Table<Of> {
    const session = this.#enter();
    const definition = (given ?? {}) as TableDefinition;
    const declared = columnList(columns);
    requireTableDefinition(definition);
    const existing = definition.ifNotExists ? session.state.findTable(name) : undefined;
    if (existing) {
      requireAsDeclared(session, existing.oid, declared, definition);
      compareTable(session, session.table(existing.oid), declared, definition);
    } else if (session.isWriting)
      this.#write(() => createTable(session, name, declared, definition));
    else return session.inTurn(() => this.createTable(name, columns, given));
    return this.table<Of>(name);
  }

  table<Of extends Columns = Columns>(name: string, columns?: Of): Table<Of> {
    const session = this.#enter();
    // A stored table hides a computed one, so that loading a plugin never hides a user's rows.
    const computed = session.state.findTable(name)
      ? undefined
      : session.plugins.virtualTables.find((table) => table.name === name);
    const target = computed ?? session.state.table(name).oid;
    if (columns && typeof target === 'number')
      requireAsDeclared(session, target, columnList(columns));
    let handle = this.#handles.get(target);
    if (!handle) {
      this.#forgetDropped();
      this.#handles.set(target, (handle = new TableHandle(new TableLink(session, target, name))));
    }
    // The handle checks at run time what these types check at compile time.
    return handle as unknown as Table<Of>;
  }

  findTable(name: string): Table | undefined {
    const { state, plugins } = this.#enter();
    const exists =
      state.findTable(name) ?? plugins.virtualTables.find((table) => table.name === name);
    return exists && this.table(name);
  }

  tables(): readonly TableInfo[] {
    this.#enter();
    return this.schema.tables;
  }

  dropTable(name: string, options: DropOptions = {}): void {
    requireOnlyFlags('dropTable()', options, 'ifExists', 'cascade');
    this.#dropNamed(name, options, (state) => state.table(name).oid);
  }

  index(name: string): Index {
    const session = this.#enter();
    const [table, { oid }] = session.state.index(name);
    return new IndexHandle(new TableLink(session, table.oid, table.name), oid);
  }

  indexes(): readonly IndexInfo[] {
    return this.tables().flatMap((table) => table.indexes);
  }

  dropIndex(name: string, options: DropOptions = {}): void {
    requireOnlyFlags('dropIndex()', options, 'ifExists', 'cascade');
    this.#dropNamed(name, options, (state) => state.index(name)[1].oid);
  }

  createSequence(name: string, definition: SequenceDefinition = {}): Sequence {
    return this.#write((session) => sequenceOf(session, createSequence(session, name, definition)));
  }

  sequence(name: string): Sequence {
    const session = this.#enter();
    return sequenceOf(session, session.state.sequence(name));
  }

  createObject(definition: ObjectDefinition): SchemaObject {
    return this.#write((session) => createObject(session, definition));
  }

  updateObject(oid: number, changes: Partial<ObjectDefinition>): SchemaObject {
    return this.#write((session) => updateObject(session, oid, changes));
  }

  drop(targets: readonly SchemaAddress[], { cascade = false }: DropOptions = {}): void {
    requireFlags({ cascade }, 'cascade');
    this.#write((session) => drop(session, targets, cascade));
  }

  comment(target: SchemaAddress, comment: string | null): void {
    this.#write((session) => setComment(session, target, comment));
  }

  compile(expression: Expression, columns: Scope['columns'] = []): CompiledExpression {
    const { registry, settings } = this;
    const { type, evaluate } = compile(expression, {
      registry,
      settings,
      columns,
      nextval: (name) => this.sequence(name).next(),
    });
    return { type: type.name, evaluate };
  }

  transaction<Result>(work: () => Result, options?: TransactionOptions): Result {
    return this.#usable().transactions.transaction(synchronous(work), undefined, options);
  }

  statement<Result>(work: () => Result, options?: TransactionOptions): Result {
    return this.#usable().transactions.statement(synchronous(work), options);
  }

  begin(options?: TransactionOptions): void {
    this.#usable().transactions.begin(false, options);
  }

  commit(): void {
    const { transactions } = this.#usable();
    transactions.returnToBegun();
    transactions.commit();
  }

  rollback(): void {
    const { transactions } = this.#usable();
    transactions.returnToBegun();
    transactions.rollback();
  }

  deferConstraints(deferred: boolean, names?: readonly string[]): void {
    const { transactions, state } = this.#enter();
    const constraints = state.tables.flatMap((table) => table.constraints);
    const oids = names?.flatMap((name) => {
      const named = constraints.filter((constraint) => constraint.name === name);
      if (named.length === 0)
        throw new CoppiceError(SqlState.undefinedObject, `constraint "${name}" does not exist`);
      if (named.every((constraint) => constraint.deferrable) || !deferred)
        return named.map(({ oid }) => oid);
      throw new CoppiceError(SqlState.wrongObjectType, `constraint "${name}" is not deferrable`);
    });
    if (transactions.depth > 0)
      transactions.transaction(() => transactions.late.defer(deferred, oids), undefined, {
        deferred: true,
      });
  }

  configure(settings: Partial<DatabaseSettings>): void {
    const session = this.#usable();
    changeSettings(session.settings, settings, session.plugins.plugins);
    session.planEpoch++;
  }

  vacuum(options: { readonly compact?: boolean } = {}): void {
    requireOnlyFlags('vacuum()', options, 'compact');
    if (!options.compact) return this.#forEachTable((table) => table.vacuum());
    compact(this.#outsideTransaction('a compacting vacuum'));
    this.checkpoint();
  }

  analyze(): void {
    this.#forEachTable((table) => table.analyze());
  }

  reindex(name?: string): void {
    if (name === undefined) this.#forEachTable((table) => table.reindex());
    else (this.findTable(name) ?? this.index(name)).reindex();
  }

  check(): string[] {
    return this.read(() => checkDatabase(this.#session));
  }

  checkpoint(): void {
    const session = this.#outsideTransaction('a checkpoint');
    const { pager } = session;
    session.inTurn(() => {
      session.requireWritable();
      if (pager.file.isPersistent && pager.file.isInUse) pager.checkpoint(false);
    });
  }

  statistics(): DatabaseStatistics {
    const { snapshot, store } = this.#enter();
    const { space, cache } = snapshot.pager;
    const { pagesRead, pagesWritten } = store.pager.file;
    const pagesTouched = cache.touched;
    const [pages, freePages] = [space.pageCount(), space.freeCount()];
    cache.touched = pagesTouched;
    const { recordsRedone } = store;
    return { pages, freePages, pagesTouched, pagesRead, pagesWritten, recordsRedone };
  }

  export(): Uint8Array {
    const file = new MemoryFile();
    this.backup(file);
    return file.bytes;
  }

  backup(target: string | StorageFile): void {
    const session = this.#outsideTransaction('a copy');
    const name = typeof target === 'string' ? `"${target}"` : 'the copy';
    const fill = (file: StorageFile): void =>
      this.read(() =>
        copyPages(session.snapshot.pager, session.pager.features, new CheckedFile(file, name)),
      );
    if (typeof target === 'string') this.#createFile(target, fill);
    else fill(target);
  }

  close(): void {
    this.#session.guard.refuseCallback();
    if (!this.#session.isClosed) (this.#isFirst ? stopStore : stopSession)(this.#session);
  }

  /** The session, at the last commit. */
  #enter(): Session {
    const session = this.#session;
    session.look();
    session.enter();
    return session;
  }

  /** The session, for a call that reads nothing. */
  #usable(): Session {
    this.#session.requireUsable();
    return this.#session;
  }

  /** Hooks, and a database that is closed, may still look at the schema. */
  #latest(): SchemaState {
    this.#session.look();
    return this.#session.state;
  }

  #dropNamed(name: string, options: DropOptions, oidIn: (state: SchemaState) => number): void {
    const session = this.#enter();
    if (options.ifExists && !session.state.isNameTaken(name)) return;
    const oid = oidIn(session.state);
    if (session.isWriting) this.drop([{ oid }], options);
    else session.inTurn(() => this.#dropNamed(name, options, oidIn));
  }

  /** Now and then, so that making a handle takes constant time on average. */
  #forgetDropped(): void {
    if (this.#handles.size < this.#nextSweep) return;
    const { entries } = this.#session.state;
    for (const target of this.#handles.keys())
      if (typeof target === 'number' && !entries.has(target)) this.#handles.delete(target);
    this.#nextSweep = 2 * this.#handles.size + 4;
  }

  #write<Result>(work: (session: Session) => Result): Result {
    return this.#session.transactions.write(() => work(this.#session));
  }

  #forEachTable(work: (table: Table) => void): void {
    this.#write(({ state }) => state.tables.forEach(({ name }) => work(this.table(name))));
  }

  #outsideTransaction(what: string): Session {
    if (this.transactionDepth === 0) return this.#enter();
    throw new CoppiceError(
      SqlState.activeTransaction,
      `${what} cannot be made inside a transaction`,
    );
  }
}

/** A transaction ends when its callback returns, so work that goes on after that would escape it. */
function synchronous<Result>(work: () => Result): () => Result {
  const refusal = (): CoppiceError =>
    new CoppiceError(
      SqlState.invalidTransactionState,
      'a transaction callback must not be async or return a promise',
      {
        hint: 'It was rolled back. Await what you need first, or use begin() and commit().',
      },
    );
  requireFunction('a transaction', work);
  if (Object.prototype.toString.call(work) === '[object AsyncFunction]') throw refusal();
  return () => {
    const result = work();
    if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function') throw refusal();
    return result;
  };
}
