import type { IndexNode } from '../am/index-node';
import type { OptionInput } from '../plugin/reloptions';
import type { Type } from '../types/type';
import type { Column, Columns, NewRow, Row, RowPatch } from './column';
import type {
  ColumnName,
  Constraints,
  DropOptions,
  IfNotExists,
  IndexDefinition,
  Persistence,
} from './definitions';
import type { Expression } from './expression';
import type { Searchable } from './query';
import type { Relation } from './relation';
import type { IndexInfo, TableInfo } from './schema';

/** What an insert does with a row that a unique key or an exclusion constraint refuses. */
export interface InsertOptions {
  /** `skip` leaves the row out; `error`, the default, throws. */
  readonly onConflict?: 'error' | 'skip';
}

/** What {@link Table.upsert} takes. */
export interface UpsertOptions<Of extends Columns = Columns> {
  /** The columns of the unique key to match by; by default, any key. */
  readonly on?: ColumnName<Of> | readonly ColumnName<Of>[];
  /** What to change in the row that is there; by default, the columns given. */
  readonly update?: RowPatch<Of> | ((existing: Row<Of>) => RowPatch<Of>);
}

/** What {@link Table.alterColumn} can change. */
export interface ColumnChanges {
  /** Its name. */
  readonly name?: string;
  /** Whether it may hold NULL. */
  readonly nullable?: boolean;
  /** Its default, as a value; `null` removes it. */
  readonly default?: unknown;
  /** Its default, as an expression. */
  readonly defaultExpression?: Expression;
  /** Makes it an identity column. It must already take its default from a sequence of its own. */
  readonly identity?: 'always' | 'byDefault';
  /** Its type. This rewrites the table, and keeps the row ids. */
  readonly convert?: {
    readonly type: Type;
    readonly modifier?: readonly number[];
    readonly collation?: string;
    /** Computes the new value from the old row's values. */
    value(row: readonly unknown[]): unknown;
  };
}

/** How much room a table takes. */
export interface TableSize {
  /** How many rows it has. */
  readonly rows: number;
  /** How many deleted or replaced rows its indexes still point at. */
  readonly deadVersions: number;
  /** The bytes of its pages, without its indexes. */
  readonly bytes: number;
}

/** A table. Each write is all or nothing, and outside a transaction commits by itself. */
export interface Table<Of extends Columns = Columns> extends Searchable<Of> {
  /** Its name. */
  readonly name: string;
  /** Its definition. */
  readonly info: TableInfo;
  /** Its untyped face, for query languages. */
  readonly relation: Relation;

  /** Adds a row. Returns its id, which never changes and never comes to name another row. */
  insert(row: NewRow<Of>): number;
  /** Adds a row. Returns its id, or `undefined` if it was skipped. */
  insert(row: NewRow<Of>, options: InsertOptions): number | undefined;
  /** Adds many rows, or none if one fails. Returns how many were stored. An array is quickest. */
  insertMany(rows: Iterable<NewRow<Of>>, options?: InsertOptions): number;
  /** Adds a row, or updates the one with the same unique key. Returns its id. */
  upsert(row: NewRow<Of>, options?: UpsertOptions<Of>): number;
  /** The row with this id, or `undefined` if there is none. */
  get(id: number): Row<Of> | undefined;
  /** Changes some columns of a row. Returns false if there is none with this id. */
  update(id: number, patch: RowPatch<Of>): boolean;
  /** Deletes a row. Returns false if there is none with this id. */
  delete(id: number): boolean;
  /** Deletes all rows at once. `cascade` also empties the tables that refer to this one. */
  truncate(options?: { readonly cascade?: boolean }): void;

  /** Builds an index. */
  createIndex(name: string, definition: IndexDefinition<Of>): Index;
  /** Adds a column, which the existing rows take the default of. Returns the table, retyped. */
  addColumn<Name extends string, Declared extends Type | Column>(
    name: Name,
    column: Declared,
    options?: IfNotExists,
  ): Table<Of & Record<Name, Declared>>;
  /** Drops a column, with its indexes and constraints. Returns the table, retyped. */
  dropColumn<Name extends ColumnName<Of>>(name: Name, options?: DropOptions): Table<Omit<Of, Name>>;
  /** Renames a column, or changes its default, its type or whether it takes NULL. */
  alterColumn(name: ColumnName<Of>, changes: ColumnChanges): void;
  /** Adds constraints, which the existing rows must meet. */
  addConstraints(constraints: Constraints<Of>): void;
  /** Drops a constraint, with its index. */
  dropConstraint(name: string, options?: DropOptions): void;
  /** Renames a constraint, with its index. */
  renameConstraint(name: string, newName: string): void;
  /** Gives the table another name. */
  rename(name: string): void;
  /** Sets some of its options. */
  setOptions(options: OptionInput): void;
  /** Puts some of its options back to their defaults. */
  resetOptions(names: readonly string[]): void;
  /** Makes it unlogged, or permanent. */
  setPersistence(persistence: Exclude<Persistence, 'temporary'>): void;

  /** Removes the dead entries of its indexes, and frees the pages that this empties. */
  vacuum(): void;
  /** Samples its columns for the planner. */
  analyze(): void;
  /** Rebuilds all its indexes. */
  reindex(): void;
  /** How much room it takes. */
  size(): TableSize;
}

/** An index. Queries use it unasked. */
export interface Index {
  /** Its name. */
  readonly name: string;
  /** Its definition. */
  readonly info: IndexInfo;
  /**
   * Whether it was built with another version of a plugin or of a collation. Queries then do without
   * it, until the first write to its table, or `reindex`, rebuilds it.
   */
  readonly isStale: boolean;
  /** Gives it another name. */
  rename(name: string): void;
  /** Sets some options. The method's apply to later changes; a class's rebuild the index. */
  setOptions(options: OptionInput): void;
  /** Puts some options back to their defaults. */
  resetOptions(names: readonly string[]): void;
  /** Builds it anew from the table, without reading the old one, which may be damaged. */
  reindex(): void;
  /** The root of its tree, or `undefined` if its method shows none. */
  inspect(): IndexNode | undefined;
  /** How much room it takes. */
  size(): { readonly pages: number; readonly bytes: number };
}
