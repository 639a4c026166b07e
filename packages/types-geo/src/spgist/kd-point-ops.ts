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
 * A k-d tree of points. A prefix is a median and its axis: x and y by turns, unless the points lie
 * on a line across that axis. Node 0 is the low side, and node 1 the high.
 */
export const kdPointOps: SpgistBatchClass<Point> = {
  name: 'kd_point_ops',
  description: 'A k-d tree: median splits on alternating axes.',
  ...pointTree,

  config: () => ({ lanes: pointLanes, prefixLanes: 2, nodeCount: 2, traversal: ROOT_CELL }),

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

class KdSearch extends CellSearch implements SpgistSearch {
  innerConsistent(prefix: Float64Array, at: number, _level: number, visits: SpgistVisits): void {
    if (this.nearest && this.unconditional) return this.spreadFromOrigin(prefix, at, visits);
    const { parent } = visits;
    let cut = prefix[at];
    let cutsX = prefix[at + 1] === 0;

    // Go straight down for as long as the window lies on one side.
    while (!this.nearest) {
      const side = sideOf(cutsX ? this.x : this.y, cut);
      const next = side < 0 ? -1 : visits.follow(side);
      if (next < 0) break;
      visits.traversals[parent + edgeOf(cutsX ? 0 : 1, side)] = cut;
      cut = visits.prefixes[next];
      cutsX = visits.prefixes[next + 1] === 0;
    }

    const cells = visits.traversals;
    for (let high = 0; high < 2; high++) {
      if (!reaches(cutsX ? this.x : this.y, cut, high)) continue;
      const minX = cutsX && high ? cut : cells[parent];
      const minY = !cutsX && high ? cut : cells[parent + 1];
      const maxX = cutsX && !high ? cut : cells[parent + 2];
      const maxY = !cutsX && !high ? cut : cells[parent + 3];
      this.visit(visits, high, minX, minY, maxX, maxY);
    }
  }

  /** Goes straight down towards the origin, and adds the far side of each cut that it passes. */
  private spreadFromOrigin(prefix: Float64Array, at: number, visits: SpgistVisits): void {
    const { parent } = visits;
    const nearX = this.gapX(visits);
    const nearY = this.gapY(visits);
    for (let cut = prefix[at], axis = prefix[at + 1] | 0; ;) {
      const cells = visits.traversals;
      const origin = axis === 0 ? this.originX : this.originY;
      const home = +(origin > cut);
      const distance = leastHypot(cut - origin, axis === 0 ? nearY : nearX);
      cells[visits.add(home ^ 1, true, distance) + edgeOf(axis, home ^ 1)] = cut;
      const next = visits.follow(home);
      const cell = next < 0 ? visits.add(home, true, 0) : parent;
      visits.traversals[cell + edgeOf(axis, home)] = cut;
      if (next < 0) return;
      cut = visits.prefixes[next];
      axis = visits.prefixes[next + 1] | 0;
    }
  }
}
