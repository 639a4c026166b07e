import type { GistClass, GistSearch } from '@coppice/am-gist';
import type { LngLat } from '../earth/places';
import { earthClass, EarthSearch, placeLanes } from '../search/earth-search';
import { rtreeHooks } from './rtree';

/** An R-tree of longitudes and latitudes. Only its search knows that the Earth is round. */
export const gistLngLatOps: GistClass<LngLat> = /* @__PURE__ */ lngLatOps();

function lngLatOps(): GistClass<LngLat> {
  return {
    ...earthClass(),
    description: 'An R-tree of places on Earth.',
    method: 'gist',
    bind: () => ({
      ...rtreeHooks(placeLanes, 'point'),
      search: (conditions, nearest) => new EarthRtreeSearch(conditions, nearest !== undefined),
    }),
  };
}

class EarthRtreeSearch extends EarthSearch implements GistSearch {
  filterInner(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    matches: Uint16Array,
    covered: Uint8Array,
  ): number {
    let found = 0;
    for (let key = 0, at = start; key < count; key++, at++) {
      const west = lanes[at];
      const south = lanes[at + stride];
      const east = lanes[at + 2 * stride];
      const north = lanes[at + 3 * stride];
      if (!this.meets(west, south, east, north)) continue;
      if (this.covers(west, south, east, north)) covered[found] = 1;
      matches[found++] = key;
    }
    return found;
  }

  measureInner(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    distances: Float64Array,
  ): void {
    for (let key = 0, at = start; key < count; key++, at++) {
      const east = lanes[at + 2 * stride];
      distances[key] = this.origin.leastDistanceTo(
        lanes[at],
        lanes[at + stride],
        east,
        lanes[at + 3 * stride],
      );
    }
  }
}
