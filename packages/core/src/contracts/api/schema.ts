import type { SchemaObject } from '../plugin/schema-object';
import type { OptionValues } from '../plugin/reloptions';
import type { Type } from '../types/type';
import type { Persistence, ReferentialAction } from './definitions';
import type { Expression } from './expression';

/** What tables, indexes, constraints and sequences all have. */
export interface Described {
  /** Its OID, which never changes. The next three are reserved for it, as for a row type. */
  readonly oid: number;
  /** Its name. */
  readonly name: string;
  /** Its comment. */
  readonly comment?: string;
}

/** A column of a table. */
export interface ColumnInfo {
  /** Its name. */
  readonly name: string;
  /** Its number from 1, in which dropped columns count too. */
  readonly number: number;
  /** Its type in this database. */
  readonly type: Type;
  /** Whether it may hold NULL. */
  readonly nullable: boolean;
  /** Its default. */
  readonly default?: Expression;
  /** Its length or precision. */
  readonly modifier?: readonly number[];
  /** The name of its collation. */
  readonly collation?: string;
  /** Whether it is an identity column. */
  readonly identity?: 'always' | 'byDefault';
  /** Its comment. */
  readonly comment?: string;
}

/** One key of an index. */
export interface IndexKeyInfo {
  /** What is indexed: a column, or something computed. */
  readonly expression: Expression;
  /** The name of its type. */
  readonly type: string;
  /** The name of its operator class. */
  readonly opclass: string;
  /** The class options that were given. */
  readonly options: OptionValues;
  /** The name of its collation. */
  readonly collation?: string;
  /** Whether it is sorted from high to low. */
  readonly descending: boolean;
  /** Whether NULLs come first. */
  readonly nullsFirst: boolean;
}

/** An index. */
export interface IndexInfo extends Described {
  /** The name of its table. */
  readonly table: string;
  /** The name of its access method. */
  readonly method: string;
  /** Its keys. */
  readonly keys: readonly IndexKeyInfo[];
  /** The columns of its INCLUDE clause. */
  readonly include: readonly string[];
  /** The method's options that were given. */
  readonly options: OptionValues;
  /** Whether it refuses equal keys. */
  readonly unique: boolean;
  /** The filter of a partial index. */
  readonly where?: Expression;
}

/** A constraint. One that has an index shares its name. */
export interface ConstraintInfo extends Described {
  /** Its kind. */
  readonly kind: 'primaryKey' | 'unique' | 'exclude' | 'check' | 'references';
  /** The columns that it concerns. */
  readonly columns: readonly string[];
  /** Whether it may be deferred. */
  readonly deferrable: boolean;
  /** Whether it is deferred unless a transaction says otherwise. */
  readonly deferred: boolean;
  /** The OID of its index; for a foreign key, of the unique index referred to. */
  readonly index?: number;
  /** For a key or an exclusion constraint, the operator of each key of its index. */
  readonly operators?: readonly string[];
  /** Whether it is a key WITHOUT OVERLAPS. */
  readonly withoutOverlaps?: boolean;
  /** For a check, what must hold. */
  readonly check?: Expression;
  /** For a foreign key, what it refers to. */
  readonly references?: {
    readonly table: string;
    readonly columns: readonly string[];
    readonly onDelete: ReferentialAction;
    readonly onUpdate: ReferentialAction;
  };
}

/** A table. */
export interface TableInfo extends Described {
  /** How long its rows last. `virtual` marks a table that a plugin computes; its OID is 0. */
  readonly persistence: Persistence | 'virtual';
  /** Its columns, in order. */
  readonly columns: readonly ColumnInfo[];
  /** Its indexes, those of constraints too. */
  readonly indexes: readonly IndexInfo[];
  /** Its constraints. */
  readonly constraints: readonly ConstraintInfo[];
  /** The options that were given. */
  readonly options: OptionValues;
}

/** A sequence. */
export interface SequenceInfo extends Described {
  /** Its first value. */
  readonly start: bigint;
  /** Its step. */
  readonly increment: bigint;
  /** Its lowest value. */
  readonly min: bigint;
  /** Its highest value. */
  readonly max: bigint;
  /** The column that takes it along when dropped. */
  readonly ownedBy?: { readonly table: string; readonly column: string };
}

/** Something in the schema, or one column of a table. */
export interface SchemaAddress {
  /** Its OID; for a column, the table's. */
  readonly oid: number;
  /** The name of the column. */
  readonly column?: string;
}

/** One thing's need of another. */
export interface Dependency {
  /** What would break. */
  readonly dependant: SchemaAddress;
  /** What it needs. */
  readonly on: SchemaAddress;
  /** Whether it goes along unasked, as an index goes with its column. */
  readonly automatic: boolean;
  /** Whether only the dependant column's default has the need. */
  readonly ofDefault?: boolean;
}

/** All that a database defines, at one moment. */
export interface Schema {
  /** Changes whenever the schema does, in a rollback too. It means nothing across reopening. */
  readonly version: number;
  /** The stored tables, oldest first. */
  readonly tables: readonly TableInfo[];
  /** The sequences, oldest first. */
  readonly sequences: readonly SequenceInfo[];
  /** The plugins' objects, each after those that it depends on. */
  readonly objects: readonly SchemaObject[];
  /** What needs what. */
  readonly dependencies: readonly Dependency[];
  /** The stored table, index or sequence of this name. It is quick however many there are. */
  find(
    name: string,
  ): { readonly kind: 'table' | 'index' | 'sequence'; readonly oid: number } | undefined;
}
