import { isCoppiceError } from '@coppice/core';

/** The SQLSTATEs of SQL/JSON. */
export const PathState = {
  invalidDatetime: '22031',
  invalidSubscript: '22033',
  notNumeric: '22036',
  singletonRequired: '22038',
  arrayNotFound: '22039',
  memberNotFound: '2203A',
  numberNotFound: '2203B',
  objectNotFound: '2203C',
} as const;

/**
 * An item that does not fit its path. It makes a condition unknown, and a silent query end. That
 * may happen for each row, so it is no `Error`, whose stack trace is slow to make.
 */
export class PathFailure {
  constructor(
    readonly code: string,
    readonly message: string,
  ) {}
}

/** Runs code of another type, whose errors become failures: with their own SQLSTATE, or with `code`. */
export function failingSoftly<Result>(compute: () => Result, code?: string): Result {
  try {
    return compute();
  } catch (error) {
    throw isCoppiceError(error) ? new PathFailure(code ?? error.code, error.message) : error;
  }
}

/** The result of some work, or `undefined` if it fails. */
export function unlessFailing<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (thrown) {
    if (thrown instanceof PathFailure) return undefined;
    throw thrown;
  }
}
