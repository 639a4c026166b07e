import type { FunctionDefinition } from '@coppice/core';

/** A function with what SQL can say of it beyond core's contract. */
export interface SqlFunction extends FunctionDefinition {
  /** Whether it may change the database. */
  readonly writes?: boolean;
  /** Whether it is a procedure, which only CALL runs. */
  readonly procedure?: boolean;
}
