import type { Callable, FunctionDefinition } from '@coppice/core';

/** A function with what SQL can say of it beyond core's contract. */
export interface SqlFunction extends FunctionDefinition {
  /** Whether it stands for `f(VARIADIC array)`, and so takes its last arguments as one array. */
  readonly spreads?: boolean;
  /** Its code for `f(VARIADIC array)`, if it takes the array as it is. */
  readonly spread?: Callable;
  /** Whether `VARIADIC NULL` gives it no further arguments, rather than making its result NULL. */
  readonly spreadsNull?: boolean;
  /** Whether it may change the database. */
  readonly writes?: boolean;
  /** Whether it is a procedure, which only CALL runs. */
  readonly procedure?: boolean;
}
