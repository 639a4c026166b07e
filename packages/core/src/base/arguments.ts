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

/** Refuses members that are neither booleans nor left out, as text such as `'no'` would be true. */
export function requireFlags(given: object, ...names: readonly string[]): void {
  for (const name of names)
    requireOneOf(`"${name}"`, (given as Record<string, unknown>)[name], [true, false]);
}

/** Refuses options other than these, and any that is not a boolean. */
export function requireOnlyFlags(what: string, given: object, ...names: readonly string[]): void {
  requireKnownKeys(what, given, names);
  requireFlags(given, ...names);
}

/** One thing or several, as a list. */
export function asList<Item>(given: Item | readonly Item[]): readonly Item[] {
  return Array.isArray(given) ? given : [given as Item];
}

/** Refuses members that are neither numbers from 0 nor left out. */
export function requireAmounts(given: object, ...names: readonly string[]): void {
  for (const name of names) {
    const value = (given as Record<string, unknown>)[name] ?? 0;
    if (typeof value !== 'number' || !(value >= 0))
      throw invalidArgument(`"${name}"`, 'a number from 0', value);
  }
}

export function requireFunction(what: string, given: unknown): void {
  if (typeof given !== 'function') throw invalidArgument(what, 'a function', given);
}
