import { CoppiceError, SqlState, type ErrorFields } from '@coppice/core';

/** How deep a document or a path may nest. Every walk recurses, and must not run out of stack. */
export const MAX_DEPTH = 1000;

/** Error 22023, for a document of the wrong kind. */
export function invalidParameter(message: string, fields?: ErrorFields): CoppiceError {
  return new CoppiceError(SqlState.invalidParameterValue, message, fields);
}

/** Error 54001. */
export function tooDeep(what: string): CoppiceError {
  return new CoppiceError(SqlState.tooDeep, `${what} may nest at most ${MAX_DEPTH} levels deep`);
}

/** Passes on a string that `text` can hold, as every key and string must be. */
export function checkCharacters(value: string, type: string): string {
  // With the `u` flag, a surrogate matches only when it is not half of a pair.
  const fault = /[\0\ud800-\udfff]/u.exec(value)?.[0];
  if (fault === undefined) return value;
  throw fault === '\0'
    ? new CoppiceError('22P05', `${type} cannot hold the character U+0000`)
    : new CoppiceError(SqlState.invalidText, `${type} cannot hold half of a surrogate pair`);
}
