import type { SpgistBatchHooks, SpgistKeys, SpgistSearch, SpgistVisits } from '@coppice/am-spgist';
import type { Ordinal } from '@coppice/core';
import type { Bounds } from '../algebra/bounds';
import { rulesOf } from '../types/patterns';
import { EMPTY_NODE, HIGH_LOWER, HIGH_UPPER, NODE_COUNT } from './quadrants';
import { rangeLanes } from './range-lanes';
import { WindowSearch } from './window-search';

/** A prefix is the centre of the quadrants: a lower and an upper ordinal. */
const PREFIX_LANES = 2;
/** The bounds of a node hold the least of each of a key's lanes, and then the greatest. */
const KEY_LANES = 3;

/** The quad-tree's hooks for ranges whose bounds have ordinals. */
export const batchQuadTree: SpgistBatchHooks<Bounds> = {
  config: ({ type }) => ({
    lanes: rangeLanes(rulesOf(type).ordinal as Ordinal),
    lossy: type.kind === 'multirange',
    prefixLanes: PREFIX_LANES,
    nodeCount: NODE_COUNT,
    traversal: [],
    nodeBounds: true,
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
  /** Adds each node whose bounds meet the window, and goes straight down the last. */
  innerConsistent(prefix: Float64Array, at: number, _level: number, visits: SpgistVisits): void {
    while (at >= 0) {
      let last = -1;
      for (let open = this.openNodes(prefix, at); open !== 0; open &= open - 1) {
        const node = 31 - Math.clz32(open & -open);
        const least = at + PREFIX_LANES + node * 2 * KEY_LANES;
        const most = least + KEY_LANES;
        if (this.holds(prefix[least], prefix[most], prefix[least + 1], prefix[most + 1])) {
          visits.add(node, true, 0);
          continue;
        }
        if (last >= 0) visits.add(last, false, 0);
        last = node;
      }
      if (last < 0) return;
      at = visits.follow(last);
      if (at < 0) visits.add(last, false, 0);
      prefix = visits.prefixes;
    }
  }

  /** A bit for each node that may hold a match. It has no branch, as none could be predicted. */
  private openNodes(prefix: Float64Array, at: number): number {
    const { minLower, maxLower, minUpper, maxUpper } = this;
    let open = 0;
    for (let node = 0, least = at + PREFIX_LANES; node < NODE_COUNT; node++) {
      const most = least + KEY_LANES;
      const starts = +(prefix[least] <= maxLower) & +(prefix[most] >= minLower);
      const ends = +(prefix[least + 1] <= maxUpper) & +(prefix[most + 1] >= minUpper);
      open |= (starts & ends) << node;
      least = most + KEY_LANES;
    }
    return open;
  }
}
