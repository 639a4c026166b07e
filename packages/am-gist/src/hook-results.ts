import { show } from '@coppice/core/authoring';

// Checks of what a class's hooks return. Each throws a phrase, for `hookError` to finish.

/** Passes on what `pickSplit` returned, if it is a list of distinct positions. */
export function checkedSplit(group: readonly number[], count: number): readonly number[] {
  const seen = new Array<boolean>(count).fill(false);
  const isNew = (position: number): boolean =>
    typeof position === 'number' && seen[position] === false && (seen[position] = true);
  if (Array.isArray(group) && Array.from(group).every(isNew)) return group;
  throw unexpected(group, `distinct positions from 0 to ${count - 1}`);
}

/** Passes on what a filter returned, if it counts ascending positions within the run. */
export function checkedMatches(found: number, matches: Uint16Array, count: number): number {
  if (found !== found >>> 0 || found > count) throw unexpected(found, `a count up to ${count}`);
  for (let match = found - 1, limit = count; match >= 0; limit = matches[match--]) {
    if (matches[match] >= limit) throw unexpected(matches[match], `a position below ${limit}`);
  }
  return found;
}

/**
 * Copies the floats at a filter's matches from `lanes[start]` on to `target[to]` on, and returns
 * whether {@link checkedMatches} would pass them. Two at a time, as a loop's own checks cost most.
 */
export function gatherMatches(
  found: number,
  matches: Uint16Array,
  count: number,
  lanes: Float64Array,
  start: number,
  target: Float64Array,
  to: number,
): boolean {
  if (found !== found >>> 0 || found > count) return false;
  let last = -1;
  for (let at = 0; at < found; at += 2) {
    const first = matches[at];
    if (first <= last || first >= count) return false;
    target[to + at] = lanes[start + first];
    if (at + 1 === found) break;
    last = matches[at + 1];
    if (last <= first || last >= count) return false;
    target[to + at + 1] = lanes[start + last];
  }
  return true;
}

/** Passes on what `slice` returned, if that many slices can be cut. */
export function checkedSlices(slices: number | undefined, tiles: number): number {
  if (slices && Number.isInteger(slices) && slices >= 2 && slices <= tiles) return slices;
  throw unexpected(slices, `a count from 2 to ${tiles}`);
}

/** Passes on a number. */
export function checkedNumber(result: number): number {
  if (typeof result !== 'number') throw unexpected(result, 'a number');
  return result;
}

/** Passes on a key. */
export function checkedKey(result: unknown): unknown {
  if (result === undefined || result === null) throw unexpected(result, 'a key');
  return result;
}

/** The complaint about a result. */
export function unexpected(result: unknown, expected: string): TypeError {
  return new TypeError(`it gave ${show(result)} where ${expected} was expected`);
}
