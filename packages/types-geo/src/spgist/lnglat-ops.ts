import type { SpgistBatchClass, SpgistSearch, SpgistVisits } from '@coppice/am-spgist';
import type { LngLat } from '../earth/places';
import { earthClass, EarthSearch, placeLanes } from '../search/earth-search';
import { boundsOf, pointTreeConfig } from '../search/point-cells';
import { quadPointOps } from './quad-point-ops';

/** A quad-tree of longitudes and latitudes. Only its search knows that the Earth is round. */
export const spgistLngLatOps: SpgistBatchClass<LngLat> = /* @__PURE__ */ lngLatOps();

function lngLatOps(): SpgistBatchClass<LngLat> {
  const { method, pickSplit, choose, extent } = quadPointOps;
  return {
    ...earthClass(),
    description: 'A quad-tree of places on Earth.',
    method,
    version: 2,
    config: () => ({ ...pointTreeConfig(4), lanes: placeLanes }),
    pickSplit,
    choose,
    extent,
    search: ({ conditions, nearest }) => new EarthQuadSearch(conditions, nearest !== undefined),
  };
}

class EarthQuadSearch extends EarthSearch implements SpgistSearch {
  innerConsistent(prefix: Float64Array, at: number, _level: number, visits: SpgistVisits): void {
    for (let node = 0; node < 4; node++) {
      // Bounds may leave room for keys to come, even beyond the edges of the map.
      const bounds = boundsOf(at, node);
      const west = Math.max(prefix[bounds], -180);
      const south = Math.max(prefix[bounds + 1], -90);
      const east = Math.min(prefix[bounds + 2], 180);
      const north = Math.min(prefix[bounds + 3], 90);
      if (west > east || !this.meets(west, south, east, north)) continue;
      const distance = this.nearest ? this.origin.leastDistanceTo(west, south, east, north) : 0;
      visits.add(node, this.covers(west, south, east, north), distance);
    }
  }
}
