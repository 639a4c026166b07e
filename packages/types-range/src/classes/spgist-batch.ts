import type { SpgistBatchHooks, SpgistKeys, SpgistSearch, SpgistVisits } from '@coppice/am-spgist';
import type { Ordinal } from '@coppice/core';
import type { Bounds } from '../algebra/bounds';
import { rulesOf } from '../types/patterns';
import { EMPTY_NODE, HIGH_LOWER, HIGH_UPPER, NODE_COUNT } from './quadrants';
import { rangeLanes } from './range-lanes';
import { WindowSearch } from './window-search';

// A prefix is the centre of the quadrants: a lower and an upper ordinal. A traversal value is the
// box of a node: its least and greatest lower ordinal, then its least and greatest upper one.

/** The quad-tree's hooks for ranges whose bounds have ordinals. */
export const batchQuadTree: SpgistBatchHooks<Bounds> = {
  config: ({ type }) => ({
    lanes: rangeLanes(rulesOf(type).ordinal as Ordinal),
    prefixLanes: 2,
    nodeCount: NODE_COUNT,
    traversal: [-Infinity, Infinity, -Infinity, Infinity],
  }),
  pickSplit(sample, _level, prefix) {
    prefix[0] = median(sample, 0);
    prefix[1] = median(sample, 1);
  },
  choose({ lanes, start, stride, count }, prefix, at, _level, nodes) {
    for (let key = 0; key < count; key++) {
      const lower = lanes[start + key];
      const upper = lanes[start + stride + key];
      const quadrant =
        (lower > prefix[at] ? HIGH_LOWER : 0) | (upper > prefix[at + 1] ? HIGH_UPPER : 0);
      nodes[key] = lower > upper ? EMPTY_NODE : quadrant;
    }
  },
  search: ({ conditions }, { type }) => new QuadSearch(type, conditions),
};

/** The middle of one lane over the ranges that are not empty; below the greatest if it can be. */
function median({ lanes, start, stride, count }: SpgistKeys, lane: number): number {
  const sorted = lanes
    .subarray(start + lane * stride, start + lane * stride + count)
    .filter((_, key) => lanes[start + key] <= lanes[start + stride + key])
    .sort();
  let middle = (sorted.length - 1) >> 1;
  while (middle > 0 && sorted[middle] === sorted[sorted.length - 1]) middle--;
  return sorted[middle] ?? 0;
}

class QuadSearch extends WindowSearch implements SpgistSearch {
  innerConsistent(prefix: Float64Array, at: number, _level: number, visits: SpgistVisits): void {
    const lowerCut = prefix[at];
    const upperCut = prefix[at + 1];
    for (let node = 0; node < EMPTY_NODE; node++) {
      const { traversals: box, parent } = visits;
      const minLower = node & HIGH_LOWER ? Math.max(lowerCut, box[parent]) : box[parent];
      const maxLower = node & HIGH_LOWER ? box[parent + 1] : Math.min(lowerCut, box[parent + 1]);
      const minUpper = node & HIGH_UPPER ? Math.max(upperCut, box[parent + 2]) : box[parent + 2];
      const maxUpper = node & HIGH_UPPER ? box[parent + 3] : Math.min(upperCut, box[parent + 3]);
      // No range here starts after it ends, so each side of the box limits the other too.
      if (minLower > this.maxLower || maxUpper < this.minUpper) continue;
      const latestStart = Math.min(maxLower, maxUpper);
      const earliestEnd = Math.max(minUpper, minLower);
      if (latestStart < this.minLower || earliestEnd > this.maxUpper) continue;

      const child = visits.add(node, this.holds(minLower, latestStart, earliestEnd, maxUpper), 0);
      const { traversals } = visits;
      traversals[child] = minLower;
      traversals[child + 1] = maxLower;
      traversals[child + 2] = minUpper;
      traversals[child + 3] = maxUpper;
    }
    if (this.maxLower === Infinity && this.minUpper === -Infinity) visits.add(EMPTY_NODE, false, 0);
  }
}
