import type { SpgistBatchClass, SpgistSearch, SpgistVisits } from '@coppice/am-spgist';
import type { LngLat } from '../earth/places';
import { earthClass, EarthSearch, placeLanes } from '../search/earth-search';
import { quadPointOps } from './quad-point-ops';

/** The cell of the root, as west, south, east and north. */
const WHOLE_EARTH = [-180, -90, 180, 90];

/** A quad-tree of longitudes and latitudes. Only its search knows that the Earth is round. */
export const spgistLngLatOps: SpgistBatchClass<LngLat> = /* @__PURE__ */ lngLatOps();

function lngLatOps(): SpgistBatchClass<LngLat> {
  const { method, pickSplit, choose, extent } = quadPointOps;
  return {
    ...earthClass(),
    description: 'A quad-tree of places on Earth.',
    method,
    config: () => ({ lanes: placeLanes, prefixLanes: 2, nodeCount: 4, traversal: WHOLE_EARTH }),
    pickSplit,
    choose,
    extent,
    search: ({ conditions, nearest }) => new EarthQuadSearch(conditions, nearest !== undefined),
  };
}

class EarthQuadSearch extends EarthSearch implements SpgistSearch {
  innerConsistent(center: Float64Array, at: number, _level: number, visits: SpgistVisits): void {
    const { traversals: cells, parent } = visits;
    for (let node = 0; node < 4; node++) {
      const west = node & 1 ? center[at] : cells[parent];
      const east = node & 1 ? cells[parent + 2] : center[at];
      const south = node & 2 ? center[at + 1] : cells[parent + 1];
      const north = node & 2 ? cells[parent + 3] : center[at + 1];
      if (!this.meets(west, south, east, north)) continue;
      const distance = this.nearest ? this.origin.leastDistanceTo(west, south, east, north) : 0;
      const cell = visits.add(node, this.covers(west, south, east, north), distance);
      cells[cell] = west;
      cells[cell + 1] = south;
      cells[cell + 2] = east;
      cells[cell + 3] = north;
    }
  }
}
