import type { SpgistBatchClass, SpgistSearch, SpgistVisits } from '@coppice/am-spgist';
import type { KeyLanes, ScanShape } from '@coppice/core/am';
import type { BoxSearch } from '../search/box-search';
import { choose, extent, NODES, pickSplit, PREFIX_LANES } from './edge-layout';

/** A node's bounds hold the least value of each edge, and then the greatest. */
const EDGES = 4;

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
  'method' | 'version' | 'config' | 'pickSplit' | 'choose' | 'search' | 'extent'
> {
  return {
    method: 'spgist',
    version: 2,
    config: () => ({
      lanes,
      prefixLanes: PREFIX_LANES,
      nodeCount: NODES,
      traversal: [],
      nodeBounds: true,
    }),
    pickSplit,
    choose,
    search: (shape) => new EdgeTreeSearch(searchFor(shape), shape, !lanes.read),
    extent,
  };
}

/** It goes by the nodes' bounds alone, however their boxes were divided. */
class EdgeTreeSearch implements SpgistSearch {
  readonly start: BoxSearch['start'];
  readonly filter: BoxSearch['filter'];
  readonly measure: BoxSearch['measure'];
  private readonly nearest: boolean;
  private readonly unconditional: boolean;
  private readonly exact = new Float64Array(1);

  constructor(
    private readonly leaves: BoxSearch,
    shape: ScanShape,
    readonly lossy: boolean,
  ) {
    this.nearest = shape.nearest !== undefined;
    this.unconditional = shape.conditions.length === 0;
    this.start = leaves.start.bind(leaves);
    this.filter = leaves.filter.bind(leaves);
    this.measure = leaves.measure.bind(leaves);
  }

  /** Adds each node that may hold a match, going straight down wherever there is just one. */
  innerConsistent(prefix: Float64Array, at: number, _level: number, visits: SpgistVisits): void {
    let open = this.openNodes(prefix, at);
    while (open !== 0 && (open & (open - 1)) === 0 && !this.nearest) {
      const next = visits.follow(31 - Math.clz32(open));
      if (next < 0) break;
      open = this.openNodes((prefix = visits.prefixes), (at = next));
    }
    for (; open !== 0; open &= open - 1) {
      const node = 31 - Math.clz32(open & -open);
      const bounds = boundsOf(at, node);
      const settled = this.unconditional ? 0 : this.settledLanes(prefix, bounds);
      const all = !this.lossy && this.leaves.matchesAll(settled);
      visits.add(node, all, this.nearest ? this.distanceTo(prefix, bounds) : 0, settled);
    }
  }

  /** A bit for each node that has boxes, unless one edge rules them all out. */
  private openNodes(prefix: Float64Array, at: number): number {
    const { minX, minY, maxX, maxY } = this.leaves;
    let open = 0;
    for (let node = 0, least = boundsOf(at, 0); node < NODES; node++, least += 2 * EDGES) {
      const greatest = least + EDGES;
      if (prefix[least] > prefix[greatest]) continue;
      const misses = this.unconditional
        ? 0
        : minX.misses(prefix[least], prefix[greatest]) |
          minY.misses(prefix[least + 1], prefix[greatest + 1]) |
          maxX.misses(prefix[least + 2], prefix[greatest + 2]) |
          maxY.misses(prefix[least + 3], prefix[greatest + 3]);
      open |= (misses ^ 1) << node;
    }
    return open;
  }

  private settledLanes(prefix: Float64Array, bounds: number): number {
    const { spans } = this.leaves;
    let settled = 0;
    for (let edge = 0; edge < EDGES; edge++)
      settled |= +spans[edge].covers(prefix[bounds + edge], prefix[bounds + EDGES + edge]) << edge;
    return settled;
  }

  private distanceTo(prefix: Float64Array, bounds: number): number {
    if (!this.lossy && holdsOneBox(prefix, bounds)) {
      this.leaves.measure(prefix, bounds, 1, 1, this.exact);
      if (!Number.isNaN(this.exact[0])) return this.exact[0];
    }
    // Only a least says whether some edge is NaN, which leaves that side open.
    const maxX = Number.isNaN(prefix[bounds + 2]) ? NaN : prefix[bounds + EDGES + 2];
    const maxY = Number.isNaN(prefix[bounds + 3]) ? NaN : prefix[bounds + EDGES + 3];
    return this.leaves.leastDistance(prefix[bounds], prefix[bounds + 1], maxX, maxY);
  }
}

/** Whether all the boxes of a node are the same, so that their distance is its own. */
function holdsOneBox(prefix: Float64Array, bounds: number): boolean {
  for (let least = bounds; least < bounds + EDGES; least++) {
    if (prefix[least] !== prefix[least + EDGES]) return false;
  }
  return true;
}

function boundsOf(at: number, node: number): number {
  return at + PREFIX_LANES + node * 2 * EDGES;
}
