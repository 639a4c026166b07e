import type { AccessMethod } from '../am/access-method';
import type { Database } from '../api/database';
import type { Json } from '../../base/json';
import type { Collation, CollationProvider } from '../types/collation';
import type { Settings } from '../types/settings';
import type { Type } from '../types/type';
import type { TypePattern } from '../types/type-pattern';
import type {
  AggregateDefinition,
  CastDefinition,
  FunctionDefinition,
  OperatorDefinition,
} from './function';
import type { OperatorClass, OperatorFamily } from './operator-class';
import type { OptionDefinitions } from './reloptions';
import type { Registry } from './registry';
import type { SchemaObject } from './schema-object';

/** What a plugin, or an object in the schema, adds to a database. */
export interface Declarations {
  /** Types. Each brings its array type, and an ordered one its comparisons. */
  readonly types?: readonly Type[];
  /** Patterns that signatures may use. */
  readonly patterns?: readonly TypePattern[];
  /** Operators. */
  readonly operators?: readonly OperatorDefinition[];
  /** Functions. */
  readonly functions?: readonly FunctionDefinition[];
  /** Aggregate functions. */
  readonly aggregates?: readonly AggregateDefinition[];
  /** Casts. */
  readonly casts?: readonly CastDefinition[];
  /** Operator classes. */
  readonly classes?: readonly OperatorClass[];
  /** Operator families. */
  readonly families?: readonly OperatorFamily[];
  /** Access methods. Recovery knows only those of plugins, so an object's must be an `aliasOf` one. */
  readonly methods?: readonly AccessMethod[];
}

/** A plain value that extends a database. List it in `plugins` at `open`. */
export interface Plugin extends Declarations {
  /** Its name. Errors and files use it to say which plugin is needed. */
  readonly name: string;
  /** The names of the plugins that it takes the place of, in files that recorded them. */
  readonly formerly?: readonly string[];
  /**
   * Whether its names give way. Where another plugin or a schema object declares a namesake, that
   * one wins, and what this plugin has built on the name is left out. A file never takes one for
   * the other. Say so in a plugin that programs get without asking for it.
   */
  readonly yields?: boolean;
  /** Plugins that are loaded with it. */
  readonly includes?: readonly Plugin[];
  /** The names of plugins that the program must load too, in any order. */
  readonly requires?: readonly string[];
  /**
   * The PostgreSQL extensions whose part it plays, such as `pg_trgm`. `CREATE EXTENSION` succeeds
   * for them, and a dump that uses its types, classes or functions asks PostgreSQL for them.
   */
  readonly extensions?: readonly string[];
  /** What those extensions have and it lacks. SQL refuses these names with 0A000, and the hint. */
  readonly lacks?: readonly {
    readonly kind: 'function' | 'type';
    readonly names: readonly string[];
    readonly hint?: string;
  }[];
  /** Options that every table takes. */
  readonly tableOptions?: OptionDefinitions;
  /**
   * Its own settings, each named with a dot, as `pg_trgm.similarity_threshold`. `configure` and
   * SQL's `SET` change them, and hooks find their values among the `Settings`.
   */
  readonly settings?: OptionDefinitions;
  /** A source of named collations. */
  readonly collations?: CollationProvider;
  /** Kinds of object that it keeps in the schema. */
  readonly objectKinds?: readonly ObjectKind[];
  /** Read-only tables that it computes. */
  readonly virtualTables?: readonly VirtualTable[];
  /** Throws if it cannot work with these settings, such as an unknown time zone. */
  checkSettings?(settings: Settings): void;
}

/** What a plugin has at hand while it revives an object. */
export interface RevivalContext<Data = Json> {
  /** The database, which is not ready for use until later. Keep it for functions that query. */
  readonly database: Database;
  /** The plugins' declarations and those of the objects revived so far, dependencies first. */
  readonly registry: Registry;
  /** The object as last committed, as of this call, or `undefined` if it is new. */
  committed(): SchemaObject<Data> | undefined;
}

/** A kind of schema object. Core stores the objects, and rolls them back with everything else. */
export interface ObjectKind<Data = Json> {
  /** Its name, such as `enum`. */
  readonly name: string;
  /** The version of its data, 1 by default. */
  readonly version?: number;
  /** The earlier versions that it reads too. A file with any other does not open. */
  readonly reads?: readonly number[];
  /**
   * Turns the data of a version in `reads` into today's; by default it stays as it is. The values of
   * a type that the object declares must keep their stored form and their order.
   */
  upgrade?(data: Json, version: number): Data;
  /** Whether it gives way to a namesake, as all of a plugin that `yields` does. */
  readonly yields?: boolean;
  /**
   * Whether what its objects declare never looks in `context.registry` for a later object. They
   * then need not be revived again when one is added, which keeps a large schema quick to build.
   */
  readonly standsAlone?: boolean;
  /** Turns an object into declarations. It runs at `open`, and again when any object changes. */
  revive(object: SchemaObject<Data>, context: RevivalContext<Data>): Declarations;
  /**
   * Squares a stored object with a program's {@link TypeDefinition.declaration} of it. Returns
   * the data to store, or throws if they cannot agree. By default they must be the same.
   */
  reconcile?(stored: SchemaObject<Data>, declared: Data): Data;
  /** The object's data after a type was renamed, if the data refers to types by name. */
  renameType?(data: Data, from: string, to: string): Data;
}

/** A read-only table whose rows are computed for each query. A stored namesake hides it. */
export interface VirtualTable {
  /** Its name. */
  readonly name: string;
  /** Its columns, in order. All may hold NULL. */
  readonly columns: readonly {
    readonly name: string;
    readonly type: Type;
    readonly collation?: Collation;
  }[];
  /** Its rows now, each an array of values. */
  rows(database: Database): readonly (readonly unknown[])[];
}

/** Makes a plugin. Its declarations are checked when a database loads it. */
export function definePlugin(plugin: Plugin): Plugin {
  return plugin;
}
