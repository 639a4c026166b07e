import type { AccessMethod } from '../am/access-method';
import type { Collation } from '../types/collation';
import type { Type } from '../types/type';
import type { TypePattern } from '../types/type-pattern';
import type {
  AggregateDefinition,
  CastDefinition,
  FunctionDefinition,
  OperatorDefinition,
} from './function';
import type { OperatorClass, OperatorFamily } from './operator-class';
import type { ObjectKind, Plugin, VirtualTable } from './plugin';
import type { SchemaObject } from './schema-object';
import type { OptionDefinitions } from './reloptions';

/** A declaration that fits some argument types, with the type that it then returns. */
export interface Resolved<Definition> {
  /** The declaration. */
  readonly definition: Definition;
  /** The types that it was resolved for. */
  readonly argumentTypes: readonly Type[];
  /** The type of its result for those. */
  readonly returnType: Type;
}

/** Where a declaration came from. */
export interface Origin {
  /** The name of the plugin. */
  readonly plugin: string;
  /** The schema object, if the plugin revived it from one. */
  readonly object?: SchemaObject;
  /**
   * Whether a user may still define its name: it gives way, or it is a plugin's type that would
   * live in the schema, and that nothing stored uses yet.
   */
  readonly yields?: boolean;
}

/** Everything that a database's plugins and schema objects declare. */
export interface Registry {
  /** The plugins, each once, with those that they include. */
  readonly plugins: readonly Plugin[];
  /** The types, without their array types. */
  readonly types: readonly Type[];
  /** The type patterns. */
  readonly patterns: readonly TypePattern[];
  /** The operators. */
  readonly operators: readonly OperatorDefinition[];
  /** The functions, those of operators too. */
  readonly functions: readonly FunctionDefinition[];
  /** The aggregate functions. */
  readonly aggregates: readonly AggregateDefinition[];
  /** The casts. */
  readonly casts: readonly CastDefinition[];
  /** The access methods. */
  readonly methods: readonly AccessMethod[];
  /** The operator classes of the loaded methods, with those that a method offers for each type. */
  readonly classes: readonly OperatorClass[];
  /** The operator families of the loaded methods, declared or implied by a class. */
  readonly families: readonly OperatorFamily[];
  /** The options of tables. */
  readonly tableOptions: OptionDefinitions;
  /** The kinds of schema object. */
  readonly objectKinds: readonly ObjectKind[];
  /** The computed tables. */
  readonly virtualTables: readonly VirtualTable[];

  /** A type by its name or an alias; `name[]` is its array type. */
  findType(name: string): Type | undefined;
  /** Like {@link findType}, but an unknown name is error 42704. */
  type(name: string): Type;
  /** An access method by name, or the default one. An unknown name is error 42704. */
  method(name?: string): AccessMethod;
  /** A method's class for a type: the one named, or the default. Having none is an error. */
  operatorClass(method: string, type: Type, name?: string): OperatorClass;
  /** A collation by name; `undefined` for byte order (`C`). An unknown name is error 42704. */
  collation(name: string | undefined): Collation | undefined;

  /** Every operator with this symbol. */
  operatorsNamed(name: string): readonly OperatorDefinition[];
  /** Every function with this name. */
  functionsNamed(name: string): readonly FunctionDefinition[];
  /** The operator for exactly these operand types: two, or one for a prefix operator. */
  resolveOperator(name: string, types: readonly Type[]): Resolved<OperatorDefinition> | undefined;
  /** The function for exactly these argument types. */
  resolveFunction(name: string, types: readonly Type[]): Resolved<FunctionDefinition> | undefined;
  /** The declared cast from one type to another. */
  findCast(from: Type, to: Type): CastDefinition | undefined;
  /** The plugin and schema object behind a type, operator, function, cast, class or method. */
  originOf(declaration: object): Origin | undefined;
}
