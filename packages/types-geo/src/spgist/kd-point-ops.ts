import type { SpgistBatchClass } from '@coppice/am-spgist';
import {
  CellSearch,
  cutExtent,
  medianCut,
  pointTree,
  pointTreeConfig,
} from '../search/point-cells';
import type { Point } from '../shapes';
import { spaceTreeFunctions } from '../support-functions';

/**
 * A k-d tree of points. A prefix is a median and its axis: x and y by turns, unless the points lie
 * on a line across that axis. Node 0 is the low side, and node 1 the high.
 */
export const kdPointOps: SpgistBatchClass<Point> = {
  name: 'kd_point_ops',
  supportFunctions: /* @__PURE__ */ spaceTreeFunctions('spg_kd', { 5: 'spg_quad_leaf_consistent' }),
  description: 'A k-d tree: median splits on alternating axes.',
  ...pointTree,

  config: () => pointTreeConfig(2),

  pickSplit(sample, level, prefix) {
    const { lanes, start, stride, count } = sample;
    for (const axis of [level & 1, ~level & 1]) {
      prefix[0] = medianCut(sample, axis);
      prefix[1] = axis;
      // Finding the median sorted the lane.
      if (lanes[start + axis * stride + count - 1] > prefix[0]) return;
    }
  },

  choose({ lanes, start, stride, count }, prefix, at, _level, nodes) {
    const cut = prefix[at];
    const lane = prefix[at + 1] === 0 ? start : start + stride;
    for (let key = 0; key < count; key++) nodes[key] = +(lanes[lane + key] > cut);
  },

  search: (shape) => new KdSearch(shape),

  extent: ({ prefix: [cut, axis] }, node, parent) => cutExtent(parent, axis, cut, node),
};

class KdSearch extends CellSearch {
  protected readonly nodeCount = 2;

  protected nodeOf(prefix: Float64Array, at: number, x: number, y: number): number {
    return +((prefix[at + 1] === 0 ? x : y) > prefix[at]);
  }
}
