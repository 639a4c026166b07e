// Seeded GeoJSON on a coarse grid, where edges and vertices often meet; and the world's countries.
import { createRequire } from 'node:module';
import type { Geometry } from '@coppice/types-geometry';
import { feature } from 'topojson-client';
import { seeded } from './databases';

type Position = number[];

/** Generators of each family of shapes. `place` turns grid positions into coordinates. */
export function shapeMakers(seed: number, place = (x: number, y: number): Position => [x, y]) {
  const random = seeded(seed);
  const below = (limit: number) => Math.floor(random() * limit);
  const some = <Item>(least: number, most: number, item: () => Item) =>
    Array.from({ length: least + below(most - least + 1) }, item);
  const position = () => place(below(9), below(9));
  const closed = (ring: Position[]) => {
    const whole = [...ring, ring[0]];
    return below(2) ? whole : whole.reverse();
  };
  const rectangle = (x: number, y: number, right: number, top: number) =>
    closed([place(x, y), place(right, y), place(right, top), place(x, top)]);
  const anyRectangle = (x = below(7), y = below(7)) =>
    rectangle(x, y, x + 1 + below(8 - x), y + 1 + below(8 - y));
  const anyRing = () => closed(some(3, below(3) ? 3 : 6, position));
  const simpleRings = (): Position[][] => {
    const hole = () => closed(some(3, 3, () => place(1 + below(7), 1 + below(7))));
    const outer = () => rectangle(below(2), below(2), 7 + below(2), 7 + below(2));
    return [() => [anyRectangle()], () => [anyRing()], () => [outer(), hole()]][below(3)]();
  };
  const line = () => some(2, 4, position);

  const makers = {
    point: () => ({ type: 'Point', coordinates: place(below(17) / 2, below(17) / 2) }),
    points: () => ({ type: 'MultiPoint', coordinates: some(1, 3, position) }),
    line: () => ({ type: 'LineString', coordinates: line() }),
    lines: () => ({ type: 'MultiLineString', coordinates: some(1, 3, line) }),
    polygon: () => ({ type: 'Polygon', coordinates: simpleRings() }),
    polygons: () => ({ type: 'MultiPolygon', coordinates: some(1, 2, simpleRings) }),
    collection: () => ({ type: 'GeometryCollection', geometries: some(1, 3, simple) }),
    /** Valid, but its parts touch at points. */
    touching() {
      const [x, y] = [1 + below(7), 1 + below(7)];
      const hole = closed([place(x, 0), place(x + 1, y), place(x - 1, y)]);
      if (below(2)) return { type: 'Polygon', coordinates: [rectangle(0, 0, 8, 8), hole] };
      const corners = [[rectangle(0, 0, x, y)], [rectangle(x, y, 8, 8)]];
      return { type: 'MultiPolygon', coordinates: corners };
    },
    /** Rings of no area, rings that touch themselves or have a spike, and lines of no length. */
    degenerate() {
      const [a, b, c, d, e] = some(5, 5, position);
      const rings = [
        [a, b, a, a],
        [a, a, a, a],
        [a, b, c, d, c, a],
        [a, b, c, a, d, e, a],
      ];
      if (below(5) === 0) return { type: 'LineString', coordinates: [a, a] };
      return { type: 'Polygon', coordinates: [rings[below(4)]] };
    },
    /** Enough vertices for a tree of edges. */
    star() {
      const count = 60 + below(200);
      const ring = Array.from({ length: count }, (_, at) => {
        const [angle, radius] = [(2 * Math.PI * at) / count, 2 + 2 * random()];
        return place(4 + radius * Math.cos(angle), 4 + radius * Math.sin(angle));
      });
      return { type: 'Polygon', coordinates: [closed(ring), rectangle(3, 3, 5, 5)] };
    },
    empty: () => ({ type: ['Point', 'LineString', 'MultiPolygon'][below(3)], coordinates: [] }),
  } as Record<string, () => Geometry>;
  const simple = () => makers[['point', 'line', 'polygon', 'polygon'][below(4)]]();
  return makers;
}

/** Shapes of every family in turn. */
export function mixedShapes(
  count: number,
  seed: number,
  place?: (x: number, y: number) => Position,
): Geometry[] {
  const makers = Object.values(shapeMakers(seed, place));
  return Array.from({ length: count }, (_, at) => makers[at % makers.length]());
}

/** Natural Earth's countries, which are in the public domain. */
export function countries(scale: '110m' | '50m' | '10m'): { name: string; shape: Geometry }[] {
  const atlas = createRequire(import.meta.url)(`world-atlas/countries-${scale}.json`);
  return feature(atlas, atlas.objects.countries).features.map(({ properties, geometry }) => ({
    name: properties.name,
    shape: geometry,
  }));
}
