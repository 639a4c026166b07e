import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { int4 } from '../scalars/integers';

// SQL counts characters, where JavaScript counts UTF-16 units.

const SURROGATE = /[\ud800-\udfff]/;

/** The most UTF-16 units that a function may build. */
const MAX_BUILT = 0x1000_0000;

/** The functions that trim, and the end that each keeps to. */
export const TRIMS = { btrim: undefined, ltrim: 'start', rtrim: 'end' } as const;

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

/** SQL's `substring`. */
export function substring(value: string, first: number, count?: number): string {
  return sliceCharacters(value, ...substringBounds(first, count));
}

/** SQL's `overlay`. */
export function overlay(
  value: string,
  part: string,
  first: number,
  count = countCharacters(part),
): string {
  return substring(value, 1, first - 1) + part + substring(value, int4.input(first + count));
}
