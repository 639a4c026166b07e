import type { OptionInput } from '../plugin/reloptions';
import type { Columns } from './column';
import type { Expression } from './expression';
import type { Condition } from './query';

/** The name of one of a table's columns. */
export type ColumnName<Of extends Columns> = keyof Of & string;

/** Conditions that must all hold, or a stored expression. */
export type RowFilter<Of extends Columns = Columns> = readonly Condition<Of>[] | Expression;

/** One key of an index, in full. */
export interface IndexKey<Of extends Columns = Columns> {
  /** The column indexed. */
  readonly column?: ColumnName<Of>;
  /** The expression indexed, in place of a column. */
  readonly expression?: Expression;
  /** Its operator class; by default, the type's. */
  readonly opclass?: string;
  /** The options of that class. */
  readonly with?: OptionInput;
  /** Its collation; by default, the column's. */
  readonly collation?: string;
  /** Its direction in an ordered index. */
  readonly order?: 'asc' | 'desc';
  /** Where NULLs go in an ordered index; by default, after the highest value. */
  readonly nulls?: 'first' | 'last';
}

/** One key or several, each a column's name or an {@link IndexKey}. */
export type IndexKeys<Of extends Columns = Columns> =
  ColumnName<Of> | IndexKey<Of> | readonly (ColumnName<Of> | IndexKey<Of>)[];

/** What {@link Table.createIndex} takes. */
export interface IndexDefinition<Of extends Columns = Columns> extends IfNotExists {
  /** What is indexed. */
  readonly on: IndexKeys<Of>;
  /** The access method; by default, the default one (B-tree). */
  readonly using?: string;
  /** The operator class of every key that names none. */
  readonly opclass?: string;
  /** The method's options. In an index of one key, its class's options too. */
  readonly with?: OptionInput;
  /** Refuses a second row with the same key (23505). Keys with a NULL never conflict. */
  readonly unique?: boolean;
  /** Makes a partial index, of just the rows that pass. */
  readonly where?: RowFilter<Of>;
  /** Columns that PostgreSQL's INCLUDE would carry. They are recorded, and read from the row. */
  readonly include?: readonly ColumnName<Of>[];
}

/** What to do about a table, a column or an index that exists already. */
export interface IfNotExists {
  /**
   * Leaves the one of this name as it is. A table must have the declared columns, with their types,
   * and the declared constraints. Any other difference goes to `onDifference`.
   */
  readonly ifNotExists?: boolean;
  /**
   * Is told how what exists differs, as in `unique` or a default. It may throw. By default the
   * message goes to `console.warn`, once.
   */
  onDifference?(message: string): void;
}

/** What every constraint may declare. */
export interface ConstraintOptions {
  /** Its name, and that of its index; by default, made from the table's and the columns'. */
  readonly name?: string;
  /** Checks it at the end of each statement rather than row by row, and lets it be deferred. */
  readonly deferrable?: boolean;
  /** Checks it at commit. */
  readonly deferred?: boolean;
}

/** A unique or primary key. */
export interface UniqueConstraint<Of extends Columns = Columns> extends ConstraintOptions {
  /** Its columns. */
  readonly on: ColumnName<Of> | readonly ColumnName<Of>[];
  /** Compares the last column by overlap, and refuses an empty value there (23514). */
  readonly withoutOverlaps?: boolean;
  /** The access method of its index; by default, one that can serve it. */
  readonly using?: string;
  /** The options of its index. */
  readonly with?: OptionInput;
}

/** No two rows may match in all of these operators at once (23P01). */
export interface ExclusionConstraint<Of extends Columns = Columns> extends ConstraintOptions {
  /** A commutative operator for each column, or for each key in full. */
  readonly on:
    | { readonly [Name in ColumnName<Of>]?: string }
    | readonly (IndexKey<Of> & { readonly operator: string })[];
  /** The access method of its index. */
  readonly using?: string;
  /** The rows that it concerns, such as those not cancelled. */
  readonly where?: RowFilter<Of>;
  /** The options of its index. */
  readonly with?: OptionInput;
}

/** No row may make this false (23514). */
export interface CheckConstraint<Of extends Columns = Columns> {
  /** Its name. */
  readonly name?: string;
  /** What must hold, or be NULL. */
  readonly where: RowFilter<Of>;
}

/** What happens to referring rows when the row that they refer to goes or changes its key. */
export type ReferentialAction = 'noAction' | 'restrict' | 'cascade' | 'setNull' | 'setDefault';

/** These columns, unless one is NULL, must be the unique key of a row of a table (23503). */
export interface ForeignKey<Of extends Columns = Columns> extends ConstraintOptions {
  /** The referring columns. */
  readonly on: ColumnName<Of> | readonly ColumnName<Of>[];
  /** The table referred to. */
  readonly table: string;
  /** The columns referred to; by default, its primary key. */
  readonly columns?: readonly string[];
  /** What a delete there does here; `noAction` by default. */
  readonly onDelete?: ReferentialAction;
  /** What a change of key there does here; `noAction` by default. */
  readonly onUpdate?: ReferentialAction;
}

/** The constraints of a table. */
export interface Constraints<Of extends Columns = Columns> {
  /** Its primary key, whose columns become NOT NULL. */
  readonly primaryKey?: UniqueConstraint<Of>['on'] | UniqueConstraint<Of>;
  /** Its other unique keys. */
  readonly unique?: readonly (UniqueConstraint<Of>['on'] | UniqueConstraint<Of>)[];
  /** Its exclusion constraints. */
  readonly exclude?: readonly ExclusionConstraint<Of>[];
  /** Its checks. */
  readonly check?: readonly CheckConstraint<Of>[];
  /** Its foreign keys. */
  readonly references?: readonly ForeignKey<Of>[];
}

/** An unlogged table is empty after a crash; a temporary one is gone once the database closes. */
export type Persistence = 'permanent' | 'unlogged' | 'temporary';

/** What {@link Database.createTable} takes beyond the columns. */
export interface TableDefinition<Of extends Columns = Columns>
  extends Constraints<Of>, IfNotExists {
  /** Its options, such as `fillfactor` and `autovacuum_enabled`. */
  readonly with?: OptionInput;
  /** How long its rows last; `permanent` by default. */
  readonly persistence?: Persistence;
}

/** What {@link Database.createSequence} takes. */
export interface SequenceDefinition {
  /** Its first value; by default, `min`, or `max` if it descends. */
  readonly start?: bigint;
  /** Its step; 1 by default. */
  readonly increment?: bigint;
  /** Its lowest value. */
  readonly min?: bigint;
  /** Its highest value. */
  readonly max?: bigint;
  /** The column that takes it along when dropped. That column may be made afterwards. */
  readonly ownedBy?: { readonly table: string; readonly column: string };
}

/** How to drop something. */
export interface DropOptions {
  /** Does nothing if it does not exist. */
  readonly ifExists?: boolean;
  /** Also drops what depends on it. Otherwise any dependant is error 2BP01. */
  readonly cascade?: boolean;
}
