import type { SpgistBatchClass, SpgistSearch, SpgistVisits } from '@coppice/am-spgist';
import {
  CellSearch,
  cutExtent,
  edgeOf,
  medianCut,
  pointTree,
  reaches,
  ROOT_CELL,
  sideOf,
} from '../search/point-cells';
import { pointLanes } from '../search/point-search';
import type { Point } from '../shapes';

/**
 * A quad-tree of points. A prefix is a centre, the median of each coordinate. A node's low bit says
 * that it lies right of the centre, and its high bit that it lies above.
 */
export const quadPointOps: SpgistBatchClass<Point> = {
  name: 'quad_point_ops',
  description: 'A quad-tree: four quadrants around a centre chosen from the points.',
  ...pointTree,
  default: true,

  config: () => ({ lanes: pointLanes, prefixLanes: 2, nodeCount: 4, traversal: ROOT_CELL }),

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

class QuadSearch extends CellSearch implements SpgistSearch {
  innerConsistent(centers: Float64Array, at: number, _level: number, visits: SpgistVisits): void {
    const { traversals: cells, parent } = visits;
    let x = centers[at];
    let y = centers[at + 1];

    // Go straight down for as long as the window lies in one quadrant.
    while (!this.nearest) {
      const right = sideOf(this.x, x);
      const above = sideOf(this.y, y);
      const next = (right | above) < 0 ? -1 : visits.follow(right | (above << 1));
      if (next < 0) break;
      cells[parent + edgeOf(0, right)] = x;
      cells[parent + edgeOf(1, above)] = y;
      x = visits.prefixes[next];
      y = visits.prefixes[next + 1];
    }

    for (let above = 0; above < 2; above++) {
      if (!reaches(this.y, y, above)) continue;
      const minY = above ? y : cells[parent + 1];
      const maxY = above ? cells[parent + 3] : y;
      for (let right = 0; right < 2; right++) {
        if (!reaches(this.x, x, right)) continue;
        const minX = right ? x : cells[parent];
        const maxX = right ? cells[parent + 2] : x;
        this.visit(visits, right | (above << 1), minX, minY, maxX, maxY);
      }
    }
  }
}
