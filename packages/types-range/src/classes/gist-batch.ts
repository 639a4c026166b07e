import type { GistBatchHooks, GistRun, GistSearch } from '@coppice/am-gist';
import type { Ordinal, Type } from '@coppice/core';
import type { Bounds } from '../algebra/bounds';
import { EMPTY_SORT, NO_LOWER, NO_UPPER, oddOnesOut } from './cover';
import { rangeLanes } from './range-lanes';
import { sortKey } from './sort-key';
import { WindowSearch } from './window-search';

// An inner key is the box round the points below it, in four lanes. The first two are the range
// that covers them; the last two let a search take a whole subtree without testing it.
const MIN_LOWER = 0;
const MAX_UPPER = 1;
const MAX_LOWER = 2;
const MIN_UPPER = 3;

/** The penalty for mixing sorts of range: more than any growth. */
const MIXING = 1e300;

/** GiST over ranges or multiranges whose bounds have ordinals: an R-tree of their points. */
export function batchGistHooks(type: Type, ordinal: Ordinal): GistBatchHooks<Bounds> {
  return {
    leaf: rangeLanes(ordinal),
    innerLanes: 4,
    search: (conditions) => new BoxSearch(type, conditions),
    union,
    penalty,
    pickSplit,
    sortKey,
    extent: (key) =>
      key[MIN_LOWER] > key[MAX_UPPER] ? undefined : [key[MIN_LOWER], key[MAX_UPPER]],
  };
}

class BoxSearch extends WindowSearch implements GistSearch {
  filterInner(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    found: Uint16Array,
    covered: Uint8Array,
  ): number {
    const reaching = this.findReaching(lanes, start, stride, count, found);
    let total = 0;
    for (let candidate = 0; candidate < reaching; candidate++) {
      const key = found[candidate];
      const at = start + key;
      const minLower = lanes[at];
      const maxUpper = lanes[at + MAX_UPPER * stride];
      const maxLower = lanes[at + MAX_LOWER * stride];
      const minUpper = lanes[at + MIN_UPPER * stride];
      if (maxLower < this.minLower || minUpper > this.maxUpper) continue;
      covered[total] = +this.holds(minLower, maxLower, minUpper, maxUpper);
      found[total++] = key;
    }
    return total;
  }
}

function union({ lanes, start, stride, count }: GistRun, isLeaf: boolean, box: Float64Array): void {
  const inward = isLeaf ? 0 : MAX_LOWER * stride;
  let minLower = Infinity;
  let maxUpper = -Infinity;
  let maxLower = -Infinity;
  let minUpper = Infinity;
  for (let at = start; at < start + count; at++) {
    minLower = Math.min(minLower, lanes[at]);
    maxUpper = Math.max(maxUpper, lanes[at + stride]);
    maxLower = Math.max(maxLower, lanes[at + inward]);
    minUpper = Math.min(minUpper, lanes[at + inward + stride]);
  }
  box[MIN_LOWER] = minLower;
  box[MAX_UPPER] = maxUpper;
  box[MAX_LOWER] = maxLower;
  box[MIN_UPPER] = minUpper;
}

/** The sorts of range in a box. An infinite bound counts as a missing one. */
function sortOfBox(lanes: Float64Array, at: number, stride: number): number {
  const hasEmpty =
    lanes[at + MAX_LOWER * stride] === Infinity && lanes[at + MIN_UPPER * stride] === -Infinity;
  return (
    (lanes[at] === -Infinity ? NO_LOWER : 0) |
    (lanes[at + MAX_UPPER * stride] === Infinity ? NO_UPPER : 0) |
    (hasEmpty ? EMPTY_SORT : 0)
  );
}

/** How far `a` is above `b`: nothing if they are the same infinity. */
function excess(a: number, b: number): number {
  return a > b ? a - b : 0;
}

/** How much each box's sides must grow. Among boxes that need not, the smallest wins. */
function penalty(run: GistRun, added: Float64Array, penalties: Float64Array): void {
  const { lanes, start, stride, count } = run;
  const sort = sortOfBox(added, 0, 1);
  const lower = added[MIN_LOWER];
  const upper = added[MAX_UPPER];
  const addedMaxLower = added[MAX_LOWER];
  const addedMinUpper = added[MIN_UPPER];
  for (let key = 0; key < count; key++) {
    const at = start + key;
    const minLower = lanes[at];
    const maxUpper = lanes[at + MAX_UPPER * stride];
    const maxLower = lanes[at + MAX_LOWER * stride];
    const minUpper = lanes[at + MIN_UPPER * stride];
    const growth =
      excess(minLower, lower) +
      excess(upper, maxUpper) +
      excess(addedMaxLower, maxLower) +
      excess(minUpper, addedMinUpper);
    const size = excess(maxLower, minLower) + excess(maxUpper, minUpper);
    if (growth > MIXING) penalties[key] = 2 * MIXING;
    else if (size === Infinity && sortOfBox(lanes, at, stride) !== sort) penalties[key] = MIXING;
    else penalties[key] = growth > 0 ? growth : -1 / (1 + size);
  }
}

/** Parts the sorts of range; then halves the keys by lower or by upper bound, whichever varies more. */
function pickSplit({ lanes, start, stride, count }: GistRun): number[] {
  const positions = Array.from({ length: count }, (_, key) => key);
  const odd = oddOnesOut(positions.map((key) => sortOfBox(lanes, start + key, stride)));
  if (odd.length > 0) return odd;

  const [lowers, uppers] = [MIN_LOWER, MAX_UPPER].map((lane) => {
    const values = lanes.subarray(start + lane * stride, start + lane * stride + count);
    return { values, spread: excess(Math.max(...values), Math.min(...values)) };
  });
  const { values, spread } = lowers.spread >= uppers.spread ? lowers : uppers;
  if (spread === 0) return [];
  return positions.sort((a, b) => values[a] - values[b] || 0).slice(0, count >> 1);
}
