// What the quad-tree and the k-d tree of points share. Both cut a cell at a coordinate: greater
// ones go to the high side, and the rest, NaN too, to the low side.
import type {
  SpgistBatchClass,
  SpgistBatchConfig,
  SpgistKeys,
  SpgistSearch,
  SpgistVisits,
} from '@coppice/am-spgist';
import { hypot, leastHypot } from '../distance';
import { point } from '../point';
import { servesRegions } from '../region';
import type { Point } from '../shapes';
import { pointLanes, PointSearch, pointSearchOperators } from './point-search';

const PREFIX_LANES = 2;

/** What both classes declare. */
export const pointTree: Pick<
  SpgistBatchClass,
  'method' | 'type' | 'operators' | 'serves' | 'distances'
> = {
  method: 'spgist',
  type: point,
  operators: pointSearchOperators,
  serves: servesRegions,
  distances: ['<->'],
};

/** The shape of a tree whose prefixes are two floats. Its search needs only the nodes' bounds. */
export function pointTreeConfig(nodeCount: number): SpgistBatchConfig<Point> {
  return {
    lanes: pointLanes,
    prefixLanes: PREFIX_LANES,
    nodeCount,
    traversal: [],
    nodeBounds: true,
  };
}

/** Sorts a lane, and says where to cut it in half, with a key on each side if they differ. */
export function medianCut({ lanes, start, stride, count }: SpgistKeys, lane: number): number {
  const values = lanes.subarray(start + lane * stride, start + lane * stride + count);
  for (let at = 0; at < count; at++) if (values[at] !== values[at]) values[at] = -Infinity;
  values.sort();
  let middle = (count - 1) >> 1;
  while (middle > 0 && values[middle] === values[count - 1]) middle--;
  return values[middle];
}

/** The extent of one side of a cut across an axis, which is 0 for x and 1 for y. */
export function cutExtent(
  parent: readonly number[] | undefined,
  axis: number,
  cut: number,
  side: number,
): number[] {
  const extent = parent ? [...parent] : [-Infinity, Infinity, -Infinity, Infinity];
  extent[axis * 2 + 1 - side] = cut;
  return extent;
}

/** A search of either tree. */
export abstract class CellSearch extends PointSearch implements SpgistSearch {
  /** How many nodes a tuple has. */
  protected abstract readonly nodeCount: number;

  /** The node that a point would go to. */
  protected abstract nodeOf(prefix: Float64Array, at: number, x: number, y: number): number;

  /** Adds each node whose bounds meet the window, going straight down wherever it can. */
  innerConsistent(prefix: Float64Array, at: number, _level: number, visits: SpgistVisits): void {
    if (this.nearest) return this.approachOrigin(prefix, at, visits);
    const { x, y } = this;
    for (;;) {
      const node = this.nodeOf(prefix, at, x.min, y.min);
      const next = node === this.nodeOf(prefix, at, x.max, y.max) ? visits.follow(node) : -1;
      if (next < 0) break;
      prefix = visits.prefixes;
      at = next;
    }
    for (let node = 0; node < this.nodeCount; node++) this.visit(prefix, at, node, visits);
  }

  /** Goes down for as long as the origin is within a node's bounds, and adds the nodes beside it. */
  private approachOrigin(prefix: Float64Array, at: number, visits: SpgistVisits): void {
    for (;;) {
      const home = this.nodeOf(prefix, at, this.originX, this.originY);
      for (let turn = this.nodeCount - 1; turn > 0; turn--)
        this.visit(prefix, at, home ^ turn, visits);
      const isInside = this.unconditional && this.distanceTo(prefix, boundsOf(at, home)) === 0;
      const next = isInside ? visits.follow(home) : -1;
      if (next < 0) return this.visit(prefix, at, home, visits);
      prefix = visits.prefixes;
      at = next;
    }
  }

  private visit(prefix: Float64Array, at: number, node: number, visits: SpgistVisits): void {
    const bounds = boundsOf(at, node);
    let settled = 0;
    if (!this.unconditional) {
      const minX = prefix[bounds];
      const minY = prefix[bounds + 1];
      const maxX = prefix[bounds + 2];
      const maxY = prefix[bounds + 3];
      if ((this.x.misses(minX, maxX) | this.y.misses(minY, maxY)) !== 0) return;
      settled = this.settledLanes(minX, minY, maxX, maxY);
    }
    const all = this.unconditional || this.matchesAll(settled);
    visits.add(node, all, this.nearest ? this.distanceTo(prefix, bounds) : 0, settled);
  }

  private distanceTo(prefix: Float64Array, bounds: number): number {
    const minX = prefix[bounds];
    const minY = prefix[bounds + 1];
    const maxX = prefix[bounds + 2];
    const maxY = prefix[bounds + 3];
    const dx = outside(this.originX, minX, maxX);
    const dy = outside(this.originY, minY, maxY);
    const isOnePoint = minX === maxX && minY === maxY && dx + dy < Infinity;
    return isOnePoint ? hypot(dx, dy) : leastHypot(dx, dy);
  }
}

/** Where the `minX`, `minY`, `maxX` and `maxY` of a node are, for the prefix at `at`. */
export function boundsOf(at: number, node: number): number {
  return at + PREFIX_LANES + node * 4;
}

/**
 * How far a value is outside a span, or NaN where an infinity or a NaN leaves that open. It has no
 * branch, which a processor could not predict.
 */
function outside(value: number, min: number, max: number): number {
  return (min - value) * +(value < min) + (value - max) * +(value > max);
}
