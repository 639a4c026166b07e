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
 * A quad-tree of points. A prefix is a centre, the median of each coordinate. A node's low bit says
 * that it lies right of the centre, and its high bit that it lies above.
 */
export const quadPointOps: SpgistBatchClass<Point> = {
  name: 'quad_point_ops',
  supportFunctions: /* @__PURE__ */ spaceTreeFunctions('spg_quad'),
  description: 'A quad-tree: four quadrants around a centre chosen from the points.',
  ...pointTree,
  default: true,

  config: () => pointTreeConfig(4),

  pickSplit(sample, _level, center) {
    center[0] = medianCut(sample, 0);
    center[1] = medianCut(sample, 1);
  },

  choose({ lanes, start, stride, count }, center, at, _level, nodes) {
    const x = center[at];
    const y = center[at + 1];
    for (let key = 0; key < count; key++) {
      nodes[key] = +(lanes[start + key] > x) | (+(lanes[start + stride + key] > y) << 1);
    }
  },

  search: (shape) => new QuadSearch(shape),

  extent: ({ prefix: [x, y] }, node, parent) =>
    cutExtent(cutExtent(parent, 0, x, node & 1), 1, y, node >> 1),
};

class QuadSearch extends CellSearch {
  protected readonly nodeCount = 4;

  protected nodeOf(prefix: Float64Array, at: number, x: number, y: number): number {
    return +(x > prefix[at]) | (+(y > prefix[at + 1]) << 1);
  }
}
