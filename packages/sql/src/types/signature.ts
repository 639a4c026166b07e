import type { Expression, FunctionDefinition, TypeRef } from '@coppice/core';

/** A function with what SQL can say of it beyond core's contract. */
export interface SqlFunction extends FunctionDefinition {
  /** The names of its parameters, for calls such as `f(size => 3)`. */
  readonly parameterNames?: readonly (string | undefined)[];
  /** The values of its last parameters, for calls that leave them out. */
  readonly defaults?: readonly Expression[];
  /** The columns of its result. With more than one, it returns an anonymous row of them. */
  readonly outputs?: readonly { readonly name: string; readonly type: TypeRef }[];
  /** Whether it may change the database. */
  readonly writes?: boolean;
  /** Whether it is a procedure, which only CALL runs. */
  readonly procedure?: boolean;
}
