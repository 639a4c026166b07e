import type { Expression } from '../api/expression';
import type { Collation } from '../types/collation';
import type { Settings } from '../types/settings';
import type { Type } from '../types/type';
import type { TypeRef } from '../types/type-pattern';

/** The code of a function. It takes and returns values; `null` is NULL. */
export type Implementation = (...values: never[]) => unknown;

/** A function that is ready to call. */
export type BoundFunction = (...values: unknown[]) => unknown;

/** What is known of a call before any value is. */
export interface CallSite {
  /** The actual type of each argument. */
  readonly argumentTypes: readonly Type[];
  /** The actual type of the result. */
  readonly returnType: Type;
  /** The collation in force, or `undefined` for byte order. */
  readonly collation?: Collation;
  /** Its name, which tells apart those in byte order: under `C`, only ASCII letters have a case. */
  readonly collationName?: string;
  /** The database's settings. They may change between calls, so read them in each. */
  readonly settings: Settings;
}

/** The code of a function, operator or cast: give `call`, or `bind` if it needs its call site. */
export interface Callable {
  /** Computes the result. */
  readonly call?: Implementation;
  /** Makes the code for one call site, once. */
  bind?(site: CallSite): Implementation;
  /** Whether a NULL argument makes the result NULL without a call; true by default. */
  readonly strict?: boolean;
  /** `stable` if it depends on settings, `volatile` if on anything else; `immutable` by default. */
  readonly volatility?: 'immutable' | 'stable' | 'volatile';
  /**
   * How often its results were corrected; 0 by default. An index whose keys or filter were computed
   * by another revision is stale, and is rebuilt.
   */
  readonly revision?: number;
  /** Whether it gives way to a namesake, as all of a plugin that `yields` does. */
  readonly yields?: boolean;
}

/** A function for stored expressions and SQL. Several may share a name. */
export interface FunctionDefinition extends Callable {
  /** Its name. */
  readonly name: string;
  /** One line on what it does. */
  readonly description?: string;
  /** The types of its parameters. */
  readonly parameters: readonly TypeRef[];
  /** The type of its result. */
  readonly returns: TypeRef;
  /** Whether the last parameter may be given any number of times, as separate arguments. */
  readonly variadic?: boolean;
  /** Whether it returns an iterable of results rather than one. */
  readonly returnsSet?: boolean;
  /** For a strict function that gives true or false: what SQL may search an index by in its place. */
  readonly implies?: readonly ImpliedCondition[];
  /** The names of its parameters, for SQL's calls such as `f(size => 3)`. */
  readonly parameterNames?: readonly (string | undefined)[];
  /**
   * The values of its last parameters, such as `[constant(bool, true)]`. SQL fills them in where a
   * call leaves them out, so the code is always given every argument.
   */
  readonly defaults?: readonly Expression[];
  /**
   * The columns of its result, as SQL's OUT parameters. With several, `returns` is a pattern named
   * `record`, and a result is an array of their values.
   */
  readonly outputs?: readonly { readonly name: string; readonly type: TypeRef }[];
}

/**
 * `argument operator operand`, which holds whenever a function is true. The function is still
 * called on the rows that an index finds by it.
 */
export interface ImpliedCondition {
  /** Which argument stands on the operator's left, from 0. */
  readonly argument: number;
  /** The operator's symbol. */
  readonly operator: string;
  /** The type on its right. */
  readonly operandType: Type;
  /** Makes the operand from the other arguments, in their order. */
  readonly operand: Implementation;
}

/** An operator. Declaring it declares its function too. */
export interface OperatorDefinition extends Callable {
  /** Its symbol, such as `&&`. */
  readonly name: string;
  /** One line on what it does. */
  readonly description?: string;
  /** The type on its left. A prefix operator has none. */
  readonly left?: TypeRef;
  /** The type on its right. */
  readonly right: TypeRef;
  /** The type of its result. */
  readonly returns: TypeRef;
  /** The name that calls it as a function, such as `range_overlaps`. Operators may share one. */
  readonly function?: string;
  /** The names of that function's parameters. */
  readonly parameterNames?: readonly string[];
  /** The operator that gives the same result with the operands swapped. */
  readonly commutator?: string;
  /** The operator that gives the opposite result. */
  readonly negator?: string;
  /**
   * Comparisons that hold of the left side whenever this operator does. An index whose class lacks
   * the operator searches by those of them that it has, and rows are then tested. So a B-tree
   * serves "is in this subnet" as a range, given `>=` its first address and `<=` its last.
   */
  readonly implies?: readonly {
    /** An operator that takes the type of the left side on both sides. */
    readonly operator: string;
    /** Its operand, made from this one's; `null` if this one holds for no value. */
    operand(right: never, settings: Settings): unknown;
  }[];
  /**
   * For a distance whose result is not a float, or may overflow: the same distance as a float.
   * Nearest-first queries order by it and report it, with or without an index.
   */
  measure?(left: never, right: never): number;
  /** The OID that the catalog shows; by default, PostgreSQL's or one made from its signature. */
  readonly oid?: number;
}

/** A conversion between two types. */
export interface CastDefinition extends Callable {
  /** The type converted. */
  readonly from: TypeRef;
  /** The type produced. */
  readonly to: TypeRef;
  /** Where SQL applies it unasked: anywhere, when storing, or (by default) nowhere. */
  readonly context?: 'implicit' | 'assignment' | 'explicit';
}

/** An aggregate function for SQL. By default it skips NULL inputs, and gives NULL for no input. */
export interface AggregateDefinition {
  /** Its name. */
  readonly name: string;
  /** The type of its input. */
  readonly parameters: readonly TypeRef[];
  /** The type of its result. */
  readonly returns: TypeRef;
  /** Whether it is also given the rows that have a NULL input, as `array_agg` is. */
  readonly keepsNulls?: boolean;
  /** Its result for no input, such as the 0 of `count`. */
  readonly ofNoRows?: unknown;
  /** Whether it gives way to a namesake, as all of a plugin that `yields` does. */
  readonly yields?: boolean;
  /** Starts on one group of rows. */
  start(site: CallSite): Accumulator;
}

/** The state of an aggregate over one group of rows. */
export interface Accumulator {
  /** Takes the input of one row. */
  add(...values: never[]): void;
  /** The result so far. Called only after `add`. */
  result(): unknown;
}

/** The parameter types of an operator, left to right. */
export function parametersOf(operator: OperatorDefinition): readonly TypeRef[] {
  return operator.left ? [operator.left, operator.right] : [operator.right];
}

/** The code of a function for one call site. The caller deals with `strict`. */
export function bindFunction(callable: Callable, site: CallSite): BoundFunction {
  return (callable.bind ? callable.bind(site) : callable.call) as BoundFunction;
}
