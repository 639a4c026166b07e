import { CoppiceError, show } from './error';
import { SqlState } from './sql-state';

/** The error for an argument that is not what a call takes. */
export function invalidArgument(what: string, expected: string, given: unknown): CoppiceError {
  const message = `${what} must be ${expected}, not ${show(given)}`;
  return new CoppiceError(SqlState.invalidParameterValue, message);
}

/** Refuses an object with a member that is not known, as a misspelt one would do nothing. */
export function requireKnownKeys(what: string, given: unknown, known: readonly string[]): void {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw invalidArgument(what, 'an object', given);
  }
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined || known.includes(key)) continue;
    throw new CoppiceError(
      SqlState.invalidParameterValue,
      `unrecognized option "${key}" in ${what}`,
      {
        detail: `Valid options are ${known.map((name) => `"${name}"`).join(', ')}.`,
      },
    );
  }
}

/** Refuses anything but one of these values, or `undefined`. */
export function requireOneOf(what: string, given: unknown, valid: readonly unknown[]): void {
  if (given !== undefined && !valid.includes(given)) {
    throw invalidArgument(what, `one of ${valid.map(show).join(', ')}`, given);
  }
}

/** One thing or several, as a list. */
export function asList<Item>(given: Item | readonly Item[]): readonly Item[] {
  return Array.isArray(given) ? given : [given as Item];
}
