import type { Json } from '../../base/json';
import type { Plugin } from '../plugin/plugin';
import type { SchemaObject } from '../plugin/schema-object';
import type { Registry } from '../plugin/registry';
import type { StorageFile } from '../../storage/file';
import type { Settings } from '../types/settings';
import type { Type } from '../types/type';
import type { Column, Columns } from './column';
import type { DropOptions, SequenceDefinition, TableDefinition } from './definitions';
import type { CompiledExpression, Expression } from './expression';
import type { IndexInfo, Schema, SchemaAddress, SequenceInfo, TableInfo } from './schema';
import type { Index, Table } from './table';
import type { PinnedState, Transaction, TransactionOptions, TurnOptions } from './transaction';

/** What {@link open} takes. */
export interface OpenOptions {
  /** The plugins to load, in any order. */
  readonly plugins?: readonly Plugin[];
  /** Refuses writes. Any number of readers may have a file open, also beside its writers. */
  readonly readOnly?: boolean;
  /** Writes in turns with the other threads and processes that open the file this way. */
  readonly shared?: boolean;
  /** Whether a missing file becomes a new database; true by default, unless `readOnly`. */
  readonly create?: boolean;
  /** With `false`, a commit does not wait for the disk: a power cut may undo the last ones. */
  readonly sync?: boolean;
  /** The size of the page cache in bytes; 256 MiB by default. It fills only as pages are read. */
  readonly cacheSize?: number;
  /** The zone of times that have no offset; UTC by default. */
  readonly timeZone?: string;
  /**
   * How many milliseconds to wait for a file that another opener holds, or with `shared` for the
   * turn to write. By default 0, and with `shared` 5,000.
   */
  readonly wait?: number;
  /** How many bytes of older logs a writer keeps for slow readers elsewhere; 1 GiB by default. */
  readonly keptLogSize?: number;
}

/** The settings of one session. They are not stored. */
export interface DatabaseSettings extends Settings {
  /** With `false`, the planner scans a whole table only if nothing else will do. */
  readonly enableFullScan: boolean;
  /** With `false`, the planner uses no index. */
  readonly enableIndexScan: boolean;
  /** With `false`, the planner never takes column values from an index. */
  readonly enableIndexOnlyScan: boolean;
}

/** What a database has done since it was opened, and how large it is. */
export interface DatabaseStatistics {
  /** How many pages the file has. */
  readonly pages: number;
  /** How many of them are free. */
  readonly freePages: number;
  /** How often a page was asked for, cached or not. */
  readonly pagesTouched: number;
  /** How many pages were read from the disk. */
  readonly pagesRead: number;
  /** How many pages were written to it. */
  readonly pagesWritten: number;
  /** How many log records were redone when it was opened after a crash. */
  readonly recordsRedone: number;
}

/** A source of numbers. Taking one is not undone by a rollback. */
export interface Sequence {
  /** Its definition. */
  readonly info: SequenceInfo;
  /** Takes the next number. */
  next(): bigint;
  /** The number last taken since it was made or restarted, or `undefined` if none was. */
  last(): bigint | undefined;
  /** The number that this session last took, or `undefined` if it has taken none. */
  current(): bigint | undefined;
  /** The number that `next` would give, without taking it; `undefined` if there is none left. */
  peek(): bigint | undefined;
  /** Makes this the number that `next` gives; by default, the first. */
  restart(value?: bigint): void;
  /** Names the column that takes it along when dropped, or with `undefined`, none. */
  setOwner(column: SequenceDefinition['ownedBy']): void;
}

/** What {@link Database.createObject} takes. */
export interface ObjectDefinition {
  /** The name of a loaded {@link ObjectKind}. */
  readonly kind: string;
  /** Its name, unique within its kind and namespace. A function's may hold its signature. */
  readonly name: string;
  /** Its namespace; `public` by default. Objects in `pg_temp` go when their session closes. */
  readonly namespace?: string;
  /** The OIDs of what it cannot outlive. Objects may depend on each other in a loop. */
  readonly dependencies?: readonly number[];
  /** Whatever its plugin needs to revive it. */
  readonly data: Json;
}

/** A session on an open database. */
export interface Database {
  /** Its path, or `:memory:`. */
  readonly name: string;
  /** Whether it refuses writes. */
  readonly readOnly: boolean;
  /** What its plugins and schema objects declare. It is replaced when an object changes. */
  readonly registry: Registry;
  /** What it defines. It is replaced on every change. */
  readonly schema: Schema;
  /** Its settings: always the same object. */
  readonly settings: DatabaseSettings;
  /** How many transactions and savepoints are open. */
  readonly transactionDepth: number;
  /** The innermost of those, whether typed calls or SQL began it. */
  readonly currentTransaction: Transaction | undefined;

  /**
   * Another session, with its own transaction, settings, temporary tables and cursors. It sees
   * only what has been committed. Close it when it is done.
   */
  connect(): Database;
  /** A read-only session that stays at the last commit until it is closed. */
  snapshot(): Database;
  /**
   * Waits for the turn to write without blocking the thread, and keeps it until `work` is done.
   * Calls are served in order. `work` may be async, and may leave a transaction open, which then
   * keeps the turn. It is no transaction itself, and must not wait for another call of this.
   */
  inTurn<Result>(work: () => Result, options?: TurnOptions): Promise<Awaited<Result>>;
  /** Runs `work`, whose queries all see one commit until it writes. It must not be async. */
  read<Result>(work: () => Result): Result;
  /** Keeps what this session sees now, its own uncommitted writes too, to be read later. */
  pin(): PinnedState;

  /** Makes a table, typed from its columns. */
  createTable<Of extends Columns>(
    name: string,
    columns: Of,
    definition?: TableDefinition<NoInfer<Of>>,
  ): Table<Of>;
  /** Makes a table from names and columns in order. */
  createTable(
    name: string,
    columns: readonly (readonly [string, Type | Column])[],
    definition?: TableDefinition,
  ): Table;
  /** An existing table. Give columns to have it typed, and checked against them. */
  table<Of extends Columns = Columns>(name: string, columns?: Of): Table<Of>;
  /** An existing table, or `undefined` if there is none of this name. */
  findTable(name: string): Table | undefined;
  /** The stored tables, oldest first. */
  tables(): readonly TableInfo[];
  /** Drops a table, with its indexes. */
  dropTable(name: string, options?: DropOptions): void;
  /** An existing index. */
  index(name: string): Index;
  /** The indexes of all tables. */
  indexes(): readonly IndexInfo[];
  /** Drops an index. */
  dropIndex(name: string, options?: DropOptions): void;
  /** Makes a sequence. */
  createSequence(name: string, definition?: SequenceDefinition): Sequence;
  /** An existing sequence. */
  sequence(name: string): Sequence;

  /** Stores a plugin's object, and revives it. */
  createObject(definition: ObjectDefinition): SchemaObject;
  /** Changes a plugin's object. Columns and stored expressions follow a type to its new name. */
  updateObject(oid: number, changes: Partial<ObjectDefinition>): SchemaObject;
  /** Drops anything in the schema, or several things that need each other, at once. */
  drop(targets: readonly SchemaAddress[], options?: Pick<DropOptions, 'cascade'>): void;
  /** Sets the comment of anything in the schema; `null` removes it. */
  comment(target: SchemaAddress, comment: string | null): void;
  /** Prepares a stored expression, to be run on rows with these columns. */
  compile(
    expression: Expression,
    columns?: readonly { readonly name: string; readonly type: Type }[],
  ): CompiledExpression;

  /**
   * Runs `work` all or nothing. It nests as a savepoint; a throw or a promise rolls it back. It
   * takes the turn to write at once, which is error 55P03 if another session has it.
   */
  transaction<Result>(work: () => Result, options?: TransactionOptions): Result;
  /** Like {@link transaction}, but its writes are one statement to foreign and deferrable keys. */
  statement<Result>(work: () => Result, options?: TransactionOptions): Result;
  /** Opens a transaction, or a savepoint inside one. It takes the turn as {@link transaction} does. */
  begin(options?: TransactionOptions): void;
  /** Keeps the work since the last `begin` or `BEGIN`. At the outermost level it commits, or rolls back and throws. */
  commit(): void;
  /** Undoes the work since the last `begin` or `BEGIN`, whatever savepoints SQL has set since. */
  rollback(): void;
  /** Defers some deferrable constraints, or all, until commit; with `false`, checks them now. */
  deferConstraints(deferred: boolean, names?: readonly string[]): void;

  /** Changes some settings. Those that plugins declare have a dot in their names. */
  configure(
    settings: Partial<DatabaseSettings> | Record<`${string}.${string}`, boolean | number | string>,
  ): void;
  /** Removes dead index entries. `compact` also rewrites everything, and shrinks the file. */
  vacuum(options?: { readonly compact?: boolean }): void;
  /** Samples every table's columns for the planner. */
  analyze(): void;
  /** Rebuilds the index or the table's indexes of this name; by default, every index. */
  reindex(name?: string): void;
  /** Reads everything, and returns the problems found: none if the database is sound. */
  check(): string[];
  /** Moves all commits from the log into the main file. This also happens by itself. */
  checkpoint(): void;
  /** What it has done, and how large it is. */
  statistics(): DatabaseStatistics;
  /** The whole database as the bytes of a file, which {@link open} also takes. */
  export(): Uint8Array;
  /** Writes a consistent copy to a path that does not exist yet, or to an empty file. */
  backup(target: string | StorageFile): void;
  /**
   * Rolls back any open transaction, and ends the session. Closing the one that `open` gave also
   * ends all its others, and lets go of the file. Closing twice is harmless.
   */
  close(): void;
}
