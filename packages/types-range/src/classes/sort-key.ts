import type { GistRun } from '@coppice/am-gist';
import { EMPTY_SORT, NO_LOWER, NO_UPPER } from './cover';

const RANK_BITS = 24;
const LAST_RANK = 2 ** RANK_BITS - 1;
const MOST_MARKS = 1024;
/** A range that passes two marks surely overlaps many others, and would stretch any leaf of theirs. */
const LONG_SPAN = (2 * LAST_RANK) / MOST_MARKS;

/**
 * Orders ranges for a build: by sort, the long ones last, and then along a Z-curve through the
 * plane of their bounds.
 *
 * Bounds are ranked against the sample first, so that dense stretches get their share of the curve.
 */
export function sortKey(sample: GistRun): (run: GistRun, sortKeys: Float64Array) => void {
  const marks = marksOf(sample);
  return ({ lanes, start, stride, count }, sortKeys) => {
    for (let key = 0; key < count; key++) {
      const lower = lanes[start + key];
      const upper = lanes[start + stride + key];
      const open = (lower === -Infinity ? NO_LOWER : 0) | (upper === Infinity ? NO_UPPER : 0);
      const sort = lower > upper ? EMPTY_SORT : open;
      const first = rank(marks, lower);
      const last = rank(marks, upper);
      const layer = 2 * sort + +(last - first > LONG_SPAN);
      sortKeys[key] = layer * 4 ** RANK_BITS + interleave(first, last);
    }
  };
}

/** Finite bounds of the sample, at even steps through their order. */
function marksOf({ lanes, start, stride, count }: GistRun): Float64Array {
  const all = new Float64Array(2 * count);
  all.set(lanes.subarray(start, start + count));
  all.set(lanes.subarray(start + stride, start + stride + count), count);
  const finite = all.filter(Number.isFinite).sort();
  const length = Math.min(finite.length, MOST_MARKS);
  const step = (finite.length - 1) / Math.max(length - 1, 1);
  return Float64Array.from({ length }, (_, at) => finite[Math.round(at * step)]);
}

/** Where a bound falls among the marks, from 0 to {@link LAST_RANK}. */
function rank(marks: Float64Array, bound: number): number {
  let next = 0;
  for (let high = marks.length; next < high;) {
    const middle = (next + high) >>> 1;
    if (marks[middle] <= bound) next = middle + 1;
    else high = middle;
  }
  if (next === 0) return 0;
  if (next === marks.length) return LAST_RANK;
  const part = (bound - marks[next - 1]) / (marks[next] - marks[next - 1]) || 0;
  return (((next - 1 + part) / (marks.length - 1)) * LAST_RANK) | 0;
}

function interleave(a: number, b: number): number {
  const high = (spread(a >>> 12) << 1) | spread(b >>> 12);
  const low = (spread(a & 0xfff) << 1) | spread(b & 0xfff);
  return high * 2 ** RANK_BITS + low;
}

/** Puts a zero before each of twelve bits. */
function spread(bits: number): number {
  bits = (bits | (bits << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}
