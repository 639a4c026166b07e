import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { Collation } from '../../contracts/types/collation';

// SQL counts characters, where JavaScript counts UTF-16 units.

const SURROGATE = /[\ud800-\udfff]/;

/** The most UTF-16 units that a function may build. */
const MAX_BUILT = 0x1000_0000;

/** How many characters a string has. */
export function countCharacters(value: string): number {
  return SURROGATE.test(value) ? Array.from(value).length : value.length;
}

/** Like `slice`, but by characters. */
export function sliceCharacters(value: string, start: number, end?: number): string {
  return SURROGATE.test(value)
    ? Array.from(value).slice(start, end).join('')
    : value.slice(start, end);
}

/** Drops any of `characters` from one end of a string, or from both. */
export function trimCharacters(value: string, characters: string, side?: 'start' | 'end'): string {
  const all = SURROGATE.test(value) ? Array.from(value) : value;
  let start = 0;
  let end = all.length;
  while (side !== 'end' && start < end && characters.includes(all[start])) start++;
  while (side !== 'start' && end > start && characters.includes(all[end - 1])) end--;
  return sliceCharacters(value, start, end);
}

/** The offsets, from 0, of SQL's `FROM first FOR count`. */
export function substringBounds(first: number, count = Infinity): [start: number, end: number] {
  if (count < 0) throw new CoppiceError('22011', 'negative substring length not allowed');
  return [Math.max(first - 1, 0), Math.max(first - 1 + count, 0)];
}

/** Repeats a string. A result too long to hold is error 54000. */
export function repeat(value: string, count: number): string {
  if (value.length * count <= MAX_BUILT) return value.repeat(Math.max(count, 0));
  throw new CoppiceError(SqlState.limitExceeded, 'requested length too large');
}

/** Lower case: by Unicode's full rules under a collation, and otherwise one character for one. */
export function lowerCase(value: string, collation?: Collation): string {
  if (collation) return value.toLowerCase();
  return value.replace(/[A-Z]+|[^\0-~]/gu, (run) => oneForOne(run, run.toLowerCase()));
}

/** Upper case, as {@link lowerCase}. */
export function upperCase(value: string, collation?: Collation): string {
  if (collation) return value.toUpperCase();
  return value.replace(/[a-z]+|[^\0-~]/gu, (run) => oneForOne(run, run.toUpperCase()));
}

function oneForOne(run: string, changed: string): string {
  return changed.length === run.length ? changed : run;
}
