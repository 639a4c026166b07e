import type { SpgistBatchClass, SpgistSearch, SpgistVisits } from '@coppice/am-spgist';
import type { KeyLanes, ScanShape } from '@coppice/core/am';
import type { BoxSearch } from '../search/box-search';
import type { Span } from '../search/point-span';
import { BY_CORNER, choose, EDGES, extent, HIGH, LARGE, NODES, pickSplit } from './edge-layout';

// A traversal value holds the least value of each edge, and then the greatest: NaN if it is open.
const LEAST = 0;
const GREATEST = EDGES;

/**
 * The hooks of a tree that divides boxes by their edges, for any type that has a box.
 *
 * @param lanes - Its keys, in the lanes of a box. Without `read` they are lossy.
 * @param searchFor - Makes the search of those keys.
 */
export function edgeTreeHooks<Value>(
  lanes: KeyLanes<Value>,
  searchFor: (shape: ScanShape) => BoxSearch,
): Pick<
  SpgistBatchClass<Value>,
  'method' | 'config' | 'pickSplit' | 'choose' | 'search' | 'extent'
> {
  return {
    method: 'spgist',
    config: () => ({
      lanes,
      prefixLanes: BY_CORNER + 1,
      nodeCount: NODES,
      traversal: [-Infinity, -Infinity, -Infinity, -Infinity, NaN, NaN, NaN, NaN],
    }),
    pickSplit,
    choose,
    search: (shape) => new EdgeTreeSearch(searchFor(shape), shape, !lanes.read),
    extent,
  };
}

class EdgeTreeSearch implements SpgistSearch {
  readonly start: BoxSearch['start'];
  readonly filter: BoxSearch['filter'];
  readonly measure: BoxSearch['measure'];
  private readonly spans: readonly Span[];
  private readonly nearest: boolean;
  /** Left, right, lower and upper, in the tuple by corner that is being visited. */
  private readonly sides = [new Side(), new Side(), new Side(), new Side()];

  constructor(
    private readonly leaves: BoxSearch,
    shape: ScanShape,
    readonly lossy: boolean,
  ) {
    this.spans = [leaves.minX, leaves.minY, leaves.maxX, leaves.maxY];
    this.nearest = shape.nearest !== undefined;
    this.start = leaves.start.bind(leaves);
    this.filter = leaves.filter.bind(leaves);
    this.measure = leaves.measure.bind(leaves);
  }

  innerConsistent(prefix: Float64Array, at: number, _level: number, visits: SpgistVisits): void {
    if (prefix[at + BY_CORNER] === 1) this.visitByCorner(prefix, at, visits);
    else this.visitByEdges(prefix, at, visits);
  }

  private visitByCorner(prefix: Float64Array, at: number, visits: SpgistVisits): void {
    const { parent, traversals: cell } = visits;
    const { leaves, sides } = this;
    visits.add(
      LARGE,
      false,
      this.nearest
        ? leaves.leastDistance(
            cell[parent + LEAST],
            cell[parent + LEAST + 1],
            cell[parent + GREATEST + 2],
            cell[parent + GREATEST + 3],
          )
        : 0,
    );

    for (let axis = 0; axis < 2; axis++) {
      const low = this.spans[axis];
      const high = this.spans[axis + HIGH];
      const center = prefix[at + axis];
      for (let side = 0; side < 2; side++) {
        const bounds = sides[axis * 2 + side];
        const leastHigh = cell[parent + LEAST + axis + HIGH];
        const greatestHigh = cell[parent + GREATEST + axis + HIGH];
        const leastLow = (bounds.leastLow = side ? center : cell[parent + LEAST + axis]);
        const greatestLow = (bounds.greatestLow = side ? cell[parent + GREATEST + axis] : center);
        const reach = greatestLow + prefix[at + axis + HIGH];
        bounds.leastHigh = leastLow > leastHigh ? leastLow : leastHigh;
        bounds.greatestHigh = greatestHigh < reach || reach !== reach ? greatestHigh : reach;
        bounds.judge(low, high);
      }
    }

    for (let node = 0; node < LARGE; node++) {
      const x = sides[node & 1];
      const y = sides[2 + (node >> 1)];
      if (x.misses || y.misses) continue;
      const distance = this.nearest
        ? leaves.leastDistance(x.leastLow, y.leastLow, x.greatestHigh, y.greatestHigh)
        : 0;
      const child = visits.add(node, x.all && y.all && !this.lossy, distance);
      x.write(cell, child);
      y.write(cell, child + 1);
    }
  }

  private visitByEdges(prefix: Float64Array, at: number, visits: SpgistVisits): void {
    const { parent, traversals: cell } = visits;

    // For each edge, one bit: whether its low or high side holds no match, or some key that is none.
    let lowMisses = 0;
    let highMisses = 0;
    let lowMixed = 0;
    let highMixed = 0;
    for (let edge = 0; edge < EDGES; edge++) {
      const span = this.spans[edge];
      const pivot = prefix[at + edge];
      lowMisses |= +(span.min > pivot) << edge;
      highMisses |= +(span.max <= pivot && !span.holdsNaN) << edge;
      lowMixed |= +!span.covers(cell[parent + LEAST + edge], pivot) << edge;
      highMixed |= +!span.covers(pivot, cell[parent + GREATEST + edge]) << edge;
    }

    for (let node = 0; node < NODES; node++) {
      if ((node & highMisses) | (~node & lowMisses)) continue;
      const all = !this.lossy && ((node & highMixed) | (~node & lowMixed)) === 0;
      const distance = this.nearest
        ? this.leaves.leastDistance(
            node & 1 ? prefix[at] : cell[parent + LEAST],
            node & 2 ? prefix[at + 1] : cell[parent + LEAST + 1],
            node & 4 ? cell[parent + GREATEST + 2] : prefix[at + 2],
            node & 8 ? cell[parent + GREATEST + 3] : prefix[at + 3],
          )
        : 0;
      const child = visits.add(node, all, distance);
      for (let edge = 0; edge < EDGES; edge++) {
        cell[child + edge + ((node >> edge) & 1 ? LEAST : GREATEST)] = prefix[at + edge];
      }
    }
  }
}

/** Where the low and high edges lie, on one axis, for the small boxes on one side of a centre. */
class Side {
  leastLow = NaN;
  greatestLow = NaN;
  leastHigh = NaN;
  greatestHigh = NaN;
  /** Whether none of them matches on this axis. */
  misses = false;
  /** Whether all of them do. */
  all = false;

  judge(low: Span, high: Span): void {
    const { leastLow, greatestLow, leastHigh, greatestHigh } = this;
    this.misses =
      low.min > greatestLow ||
      low.max < leastLow ||
      high.min > greatestHigh ||
      high.max < leastHigh;
    this.all = low.covers(leastLow, greatestLow) && high.covers(leastHigh, greatestHigh);
  }

  /** Stores the bounds in a traversal value, whose lane for this axis's low edge is `at`. */
  write(cell: Float64Array, at: number): void {
    cell[at + LEAST] = this.leastLow;
    cell[at + GREATEST] = this.greatestLow;
    cell[at + LEAST + HIGH] = this.leastHigh;
    cell[at + GREATEST + HIGH] = this.greatestHigh;
  }
}
