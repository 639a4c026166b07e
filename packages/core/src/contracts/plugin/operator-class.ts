import type { Type } from '../types/type';
import type { TypeRef } from '../types/type-pattern';
import type { OptionDefinitions } from './reloptions';

/** An operator that a class serves. A bare name stands for the indexed type on both sides. */
export type ClassOperator =
  | string
  | {
      /** The operator's symbol. */
      readonly name: string;
      /** The type on its right; the indexed value is on its left. */
      readonly operand: TypeRef;
      /** The strategy number that the catalog shows; by default, PostgreSQL's for this symbol. */
      readonly strategy?: number;
    };

/**
 * Teaches an access method a type. Each method extends this with the hooks that it calls.
 *
 * A class sleeps until its method is loaded, so a type's plugin may bring classes for many.
 */
export interface OperatorClass {
  /** Its name, such as `quad_point_ops`. */
  readonly name: string;
  /** One line on how it organises keys. */
  readonly description?: string;
  /** The name of its access method. */
  readonly method: string;
  /** The type that it indexes, or a pattern for a generic class. */
  readonly type: TypeRef;
  /** Whether it is used for this type and method when an index names no class. */
  readonly default?: boolean;
  /** Its family; by default, one of its own name. */
  readonly family?: string;
  /** The version of its stored keys, 1 by default. */
  readonly version?: number;
  /** The earlier versions that it reads too. An index with any other is stale, and is rebuilt. */
  readonly reads?: readonly number[];
  /** Whether it gives way to a namesake, as all of a plugin that `yields` does. */
  readonly yields?: boolean;
  /** The boolean operators that it can search by. */
  readonly operators: readonly ClassOperator[];
  /** Whether it also searches by an operator that it cannot list, as another plugin declares it. */
  serves?(operator: string, operandType: Type): boolean;
  /** The distance operators that it can return nearest-first. */
  readonly distances?: readonly ClassOperator[];
  /** Its own options, which an index sets for the column. */
  readonly options?: OptionDefinitions;
  /** For the catalog: the functions behind its hooks by support number, if they have names. */
  readonly supportFunctions?: Readonly<Record<number, string>>;
  /** The OID that the catalog shows; by default, PostgreSQL's or one made from its name. */
  readonly oid?: number;
}

/** A group of classes of one method whose operators agree with each other. */
export interface OperatorFamily {
  /** Its name. */
  readonly name: string;
  /** The name of its access method. */
  readonly method: string;
  /** One line on what its classes share. */
  readonly description?: string;
  /** The OID that the catalog shows; by default, PostgreSQL's or one made from its name. */
  readonly oid?: number;
}
