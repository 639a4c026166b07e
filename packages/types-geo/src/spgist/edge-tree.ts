// A box is a point in four dimensions, one for each edge, so boxes can be partitioned without
// overlap. An inner tuple holds a pivot for each edge. Bit `e` of a node's number is set if edge
// `e` of its boxes lies above that pivot, or is NaN.
import type { SpgistBatchClass, SpgistKeys, SpgistSearch, SpgistVisits } from '@coppice/am-spgist';
import type { KeyLanes, ScanShape } from '@coppice/core/am';
import type { BoxSearch } from '../search/box-search';
import { medianCut } from '../search/point-cells';
import type { Span } from '../search/point-span';

const EDGES = 4;
const NODES = 16;

// A traversal value holds the least value of each edge, and then the greatest: NaN if it is open.
const LEAST = 0;
const GREATEST = EDGES;

/**
 * The hooks of a 16-way tree, for any type that has a box.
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
      prefixLanes: EDGES,
      nodeCount: NODES,
      traversal: [-Infinity, -Infinity, -Infinity, -Infinity, NaN, NaN, NaN, NaN],
    }),
    pickSplit(sample, _level, prefix) {
      for (let edge = 0; edge < EDGES; edge++) prefix[edge] = medianCut(sample, edge);
    },
    choose,
    search: (shape) => new EdgeTreeSearch(searchFor(shape), shape, !lanes.read),
    extent: (
      { prefix },
      node,
      [minX, maxX, minY, maxY] = [-Infinity, Infinity, -Infinity, Infinity],
    ) => [
      node & 1 ? prefix[0] : minX,
      node & 4 ? maxX : prefix[2],
      node & 2 ? prefix[1] : minY,
      node & 8 ? maxY : prefix[3],
    ],
  };
}

function choose(
  keys: SpgistKeys,
  prefix: Float64Array,
  at: number,
  _level: number,
  nodes: Uint16Array,
): void {
  const { lanes, start, stride, count } = keys;
  for (let key = 0; key < count; key++) {
    const lows =
      +(lanes[start + key] <= prefix[at]) |
      (+(lanes[start + stride + key] <= prefix[at + 1]) << 1) |
      (+(lanes[start + 2 * stride + key] <= prefix[at + 2]) << 2) |
      (+(lanes[start + 3 * stride + key] <= prefix[at + 3]) << 3);
    nodes[key] = lows ^ (NODES - 1);
  }
}

class EdgeTreeSearch implements SpgistSearch {
  readonly start: BoxSearch['start'];
  readonly filter: BoxSearch['filter'];
  readonly measure: BoxSearch['measure'];
  private readonly spans: readonly Span[];
  private readonly nearest: boolean;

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
