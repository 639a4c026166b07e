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
import { invalidArgument, requireFlags, requireOnlyFlags } from '../base/arguments';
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
import { Engine, type EngineOptions } from '../engine/engine';
import { changeSettings } from '../engine/settings';
import { compile, type Scope } from '../tables/expression/compile';
import { checkDatabase } from '../engine/check/check';
import { compact } from '../engine/maintenance/rebuild';
import type { SchemaObject, VirtualTable } from '../contracts/plugin/plugin';
import type { Registry } from '../contracts/plugin/registry';
import { describeSchema } from '../tables/schema/describe';
import { CheckedFile } from '../storage/checked-file';
import { copyPages } from '../storage/copy';
import type { Storage, StorageFile } from '../storage/file';
import { MemoryFile } from '../storage/memory-storage';
import { IndexHandle } from './index-handle';
import { start, stop } from './lifecycle';
import { sequenceOf } from './sequence-handle';
import { TableHandle } from './table-handle';
import { TableLink } from './table-link';

/** Creates a file at a path for `fill` to write. Only some platforms can. */
export type FileCreator = (path: string, fill: (file: StorageFile) => void) => void;

/** See {@link Database}. */
export class DatabaseHandle implements Database {
  readonly name: string;
  readonly #engine: Engine;
  readonly #createFile: FileCreator;
  readonly #handles = new Map<number | VirtualTable, TableHandle>();
  #schema: Schema | undefined;

  constructor(
    storage: Storage,
    options: Omit<EngineOptions, 'database'>,
    readOnly: boolean,
    createFile: FileCreator,
  ) {
    this.name = storage.name;
    this.#createFile = createFile;
    this.#engine = new Engine(storage, { ...options, database: this });
    start(this.#engine, readOnly);
  }

  get readOnly(): boolean {
    return this.#engine.readOnly;
  }

  get registry(): Registry {
    return this.#engine.state.registry;
  }

  get schema(): Schema {
    const { state } = this.#engine;
    return this.#schema?.version === state.version
      ? this.#schema
      : (this.#schema = describeSchema(state));
  }

  get settings(): DatabaseSettings {
    return this.#engine.settings;
  }

  get transactionDepth(): number {
    return this.#engine.transactions.depth;
  }

  createTable<Of extends Columns>(
    name: string,
    columns: Of | ColumnList,
    given?: TableDefinition<Of>,
  ): Table<Of> {
    const engine = this.#enter();
    const definition = (given ?? {}) as TableDefinition;
    const declared = columnList(columns);
    requireTableDefinition(definition);
    const existing = definition.ifNotExists ? engine.state.findTable(name) : undefined;
    if (existing) {
      requireAsDeclared(engine, existing.oid, declared, definition);
      compareTable(engine, engine.table(existing.oid), declared, definition);
    } else this.#write(() => createTable(engine, name, declared, definition));
    return this.table<Of>(name);
  }

  table<Of extends Columns = Columns>(name: string, columns?: Of): Table<Of> {
    const engine = this.#enter();
    // A stored table hides a computed one, so that loading a plugin never hides a user's rows.
    const computed = engine.state.findTable(name)
      ? undefined
      : engine.plugins.virtualTables.find((table) => table.name === name);
    const target = computed ?? engine.state.table(name).oid;
    if (columns && typeof target === 'number')
      requireAsDeclared(engine, target, columnList(columns));
    let handle = this.#handles.get(target);
    if (!handle)
      this.#handles.set(target, (handle = new TableHandle(new TableLink(engine, target, name))));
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
    const { state } = this.#enter();
    if (options.ifExists && !state.isNameTaken(name)) return;
    this.drop([{ oid: state.table(name).oid }], options);
  }

  index(name: string): Index {
    const engine = this.#enter();
    const [table, { oid }] = engine.state.index(name);
    return new IndexHandle(new TableLink(engine, table.oid, table.name), oid);
  }

  indexes(): readonly IndexInfo[] {
    return this.tables().flatMap((table) => table.indexes);
  }

  dropIndex(name: string, options: DropOptions = {}): void {
    requireOnlyFlags('dropIndex()', options, 'ifExists', 'cascade');
    const { state } = this.#enter();
    if (options.ifExists && !state.isNameTaken(name)) return;
    this.drop([{ oid: state.index(name)[1].oid }], options);
  }

  createSequence(name: string, definition: SequenceDefinition = {}): Sequence {
    return this.#write((engine) => sequenceOf(engine, createSequence(engine, name, definition)));
  }

  sequence(name: string): Sequence {
    const engine = this.#enter();
    return sequenceOf(engine, engine.state.sequence(name));
  }

  createObject(definition: ObjectDefinition): SchemaObject {
    return this.#write((engine) => createObject(engine, definition));
  }

  updateObject(oid: number, changes: Partial<ObjectDefinition>): SchemaObject {
    return this.#write((engine) => updateObject(engine, oid, changes));
  }

  drop(targets: readonly SchemaAddress[], { cascade = false }: DropOptions = {}): void {
    requireFlags({ cascade }, 'cascade');
    this.#write((engine) => drop(engine, targets, cascade));
    for (const { oid } of targets)
      if (!this.#engine.state.entries.has(oid)) this.#handles.delete(oid);
  }

  comment(target: SchemaAddress, comment: string | null): void {
    this.#write((engine) => setComment(engine, target, comment));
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

  transaction<Result>(work: () => Result): Result {
    return this.#enter().transactions.transaction(synchronous(work));
  }

  statement<Result>(work: () => Result): Result {
    return this.#enter().transactions.statement(synchronous(work));
  }

  begin(): void {
    this.#enter().transactions.begin();
  }

  commit(): void {
    const { transactions } = this.#enter();
    transactions.requireBegun();
    transactions.commit();
  }

  rollback(): void {
    const { transactions } = this.#enter();
    transactions.requireBegun();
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
      transactions.transaction(() => transactions.late.defer(deferred, oids));
  }

  configure(settings: Partial<DatabaseSettings>): void {
    const engine = this.#enter();
    changeSettings(engine.settings, settings, engine.plugins.plugins);
    engine.planEpoch++;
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
    return checkDatabase(this.#enter());
  }

  checkpoint(): void {
    const engine = this.#outsideTransaction('a checkpoint');
    engine.requireWritable();
    if (engine.pager.file.isPersistent && engine.pager.file.isInUse) engine.pager.checkpoint(false);
  }

  statistics(): DatabaseStatistics {
    const { space, cache, file, recordsRedone } = this.#enter().pager;
    const { pagesRead, pagesWritten } = file;
    const pagesTouched = cache.touched;
    const [pages, freePages] = [space.pageCount(), space.freeCount()];
    cache.touched = pagesTouched;
    return { pages, freePages, pagesTouched, pagesRead, pagesWritten, recordsRedone };
  }

  export(): Uint8Array {
    const file = new MemoryFile();
    this.backup(file);
    return file.bytes;
  }

  backup(target: string | StorageFile): void {
    const { pager } = this.#outsideTransaction('a copy');
    const name = typeof target === 'string' ? `"${target}"` : 'the copy';
    const fill = (file: StorageFile): void => copyPages(pager, new CheckedFile(file, name));
    if (typeof target === 'string') this.#createFile(target, fill);
    else fill(target);
  }

  close(): void {
    this.#engine.guard.refuseCallback();
    if (!this.#engine.isClosed) stop(this.#engine);
  }

  #enter(): Engine {
    this.#engine.enter();
    return this.#engine;
  }

  #write<Result>(work: (engine: Engine) => Result): Result {
    return this.#engine.transactions.write(() => work(this.#engine));
  }

  #forEachTable(work: (table: Table) => void): void {
    this.#write(({ state }) => state.tables.forEach(({ name }) => work(this.table(name))));
  }

  #outsideTransaction(what: string): Engine {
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
  if (typeof work !== 'function') throw invalidArgument('a transaction', 'a function', work);
  if (Object.prototype.toString.call(work) === '[object AsyncFunction]') throw refusal();
  return () => {
    const result = work();
    if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function') throw refusal();
    return result;
  };
}
