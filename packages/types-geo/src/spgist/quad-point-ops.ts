import type { SpgistBatchClass, SpgistSearch, SpgistVisits } from '@coppice/am-spgist';
import { leastHypot } from '../distance';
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
    if (this.nearest && this.unconditional) return this.spreadFromOrigin(centers, at, visits);
    const { parent } = visits;
    let x = centers[at];
    let y = centers[at + 1];

    // Go straight down for as long as the window lies in one quadrant.
    while (!this.nearest) {
      const right = sideOf(this.x, x);
      const above = sideOf(this.y, y);
      const next = (right | above) < 0 ? -1 : visits.follow(right | (above << 1));
      if (next < 0) break;
      cutCell(visits.traversals, parent, right | (above << 1), x, y);
      x = visits.prefixes[next];
      y = visits.prefixes[next + 1];
    }

    const cells = visits.traversals;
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

  /** Goes straight down towards the origin, and adds the quadrants that it passes. */
  private spreadFromOrigin(centers: Float64Array, at: number, visits: SpgistVisits): void {
    const { originX, originY } = this;
    const { parent } = visits;
    const nearX = this.gapX(visits);
    const nearY = this.gapY(visits);
    for (let x = centers[at], y = centers[at + 1]; ;) {
      const cells = visits.traversals;
      const home = +(originX > x) | (+(originY > y) << 1);
      const farX = x - originX;
      const farY = y - originY;
      cutCell(cells, visits.add(home ^ 3, true, leastHypot(farX, farY)), home ^ 3, x, y);
      cutCell(cells, visits.add(home ^ 2, true, leastHypot(nearX, farY)), home ^ 2, x, y);
      cutCell(cells, visits.add(home ^ 1, true, leastHypot(farX, nearY)), home ^ 1, x, y);
      const next = visits.follow(home);
      if (next < 0) return cutCell(cells, visits.add(home, true, 0), home, x, y);
      cutCell(visits.traversals, parent, home, x, y);
      x = visits.prefixes[next];
      y = visits.prefixes[next + 1];
    }
  }
}

/** Narrows a cell to one of the quadrants around a centre. */
function cutCell(cells: Float64Array, cell: number, node: number, x: number, y: number): void {
  cells[cell + edgeOf(0, node & 1)] = x;
  cells[cell + edgeOf(1, node >> 1)] = y;
}
