// Real shapes: the world's countries and borders, and many small polygons, beside flatbush with turf
// and which-polygon. The peers index each polygon of a country, and each line or edge of a border.
import { createRequire } from 'node:module';
import { lnglat } from '@coppice/types-geo';
import { geometries, geometry } from '@coppice/types-geometry';
import { booleanPointInPolygon } from '@turf/boolean-point-in-polygon';
import { pointToLineDistance } from '@turf/point-to-line-distance';
import Flatbush from 'flatbush';
import { feature, mesh } from 'topojson-client';
import whichPolygon from 'which-polygon';
import { below, keysOf, pick, random } from '../support/data.js';
import { discard, newCoppice } from '../support/databases.js';
import { latest, raceQueries } from '../support/race.js';

const METRES_A_DEGREE = 111_195;
const SMALL_POLYGONS = 50_000;

// Natural Earth, in the public domain.
const atlas = () => createRequire(import.meta.url)('world-atlas/countries-10m.json');
const cities = latest(() => keysOf('cities').map(({ x, y }) => [x, y]));

const SHAPES = {
  countries: () =>
    feature(atlas(), atlas().objects.countries).features.map((country) => country.geometry),
  borders: () =>
    mesh(atlas(), atlas().objects.countries, (a, b) => a !== b).coordinates.map(lineOf),
  /** Zones of 4 to 16 vertices and about 10 km, each around a city. */
  'small polygons': () =>
    Array.from({ length: SMALL_POLYGONS }, () => {
      const [[x, y], count] = [pick(cities()), 4 + below(13)];
      const ring = Array.from({ length: count }, (_, at) => {
        const [angle, radius] = [(2 * Math.PI * at) / count, 0.03 + 0.04 * random()];
        return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
      });
      return { type: 'Polygon', coordinates: [[...ring, ring[0]]] };
    }),
};

const lineOf = (coordinates) => ({ type: 'LineString', coordinates });
const polygonsOf = ({ type, coordinates }) =>
  (type === 'Polygon' ? [coordinates] : coordinates).map((rings) => ({
    type: 'Polygon',
    coordinates: rings,
  }));
const ascending = (ids) => Float64Array.from(ids).sort();

/** Two of Russia's polygons overlap, and a peer finds what lies there twice. */
const onceEach = (name, ask) => (name === 'countries' ? (query) => [...new Set(ask(query))] : ask);

function boundsOf(positions) {
  const bounds = [Infinity, Infinity, -Infinity, -Infinity];
  for (const position of positions) {
    for (const axis of [0, 1]) {
      bounds[axis] = Math.min(bounds[axis], position[axis]);
      bounds[axis + 2] = Math.max(bounds[axis + 2], position[axis]);
    }
  }
  return bounds;
}

function flatbushOf(paths) {
  const index = new Flatbush(paths.length);
  for (const path of paths) index.add(...boundsOf(path));
  index.finish();
  return index;
}

function indexed(db, name, type, keys, using) {
  const table = db.createTable(name, { key: type });
  table.insertMany(keys.map((key) => ({ key })));
  table.createIndex(`${name} index`, { using, on: 'key' });
  return table;
}

const loaded = latest(
  (name) => {
    const shapes = SHAPES[name]();
    const db = newCoppice([geometries]);
    return { db, shapes, table: indexed(db, name, geometry, shapes, 'gist') };
  },
  ({ db }) => discard(db),
);

function holders(name, peer, count) {
  const { shapes, table } = loaded(name);
  const parts = shapes.flatMap((shape, at) => polygonsOf(shape).map((part) => [at + 1, part]));
  const peers = {
    'flatbush with turf'() {
      const index = flatbushOf(parts.map(([, part]) => part.coordinates[0]));
      return ([x, y]) => {
        const found = index.search(x, y, x, y, (at) => booleanPointInPolygon([x, y], parts[at][1]));
        return found.map((at) => parts[at][0]);
      };
    },
    'which-polygon'() {
      const features = shapes.map((shape, at) => ({ geometry: shape, properties: at + 1 }));
      const query = whichPolygon({ features });
      return (city) => query(city, true) ?? [];
    },
  };
  const ask = onceEach(name, peers[peer]());
  const coppice = ([lng, lat]) => table.where('key', '@>', { lng, lat }).ids();
  return raceQueries(
    { coppice, [peer]: ask },
    { count, next: () => pick(cities()), normalize: ascending },
  );
}

/** The nearest box gives a distance, and whatever lies within that distance is then measured. */
function nearestWithTurf(lines) {
  const index = flatbushOf(lines.map((line) => line.coordinates));
  return ([x, y]) => {
    const measure = (at) => pointToLineDistance([x, y], lines[at], { units: 'meters' });
    let best = measure(index.neighbors(x, y, 1)[0]);
    const reach = best / METRES_A_DEGREE;
    const spread = reach / Math.cos((Math.min(90, Math.abs(y) + reach) * Math.PI) / 180);
    const turns = [0, 360, -360].filter((turn) => Math.abs(x + turn) - spread <= 180);
    for (const middle of turns.map((turn) => x + turn))
      for (const at of index.search(middle - spread, y - reach, middle + spread, y + reach))
        best = Math.min(best, measure(at));
    return [best];
  };
}

function nearestBorder() {
  const { shapes, table } = loaded('borders');
  const edges = shapes.flatMap(({ coordinates }) =>
    coordinates.slice(1).map((end, at) => lineOf([coordinates[at], end])),
  );
  const coppice = ([lng, lat]) =>
    table
      .nearest('key', { lng, lat })
      .limit(1)
      .select()
      .entries()
      .map(({ distance }) => distance);
  // Turf's edges follow great circles, so its distances differ a little.
  const normalize = ([distance], _, city) =>
    Math.abs(distance - coppice(city)[0]) < 500 + distance / 100;
  return raceQueries(
    { coppice, 'flatbush with turf': nearestWithTurf(edges) },
    { count: 60, next: () => pick(cities()), normalize },
  );
}

function citiesWithin(name, count) {
  const { db, shapes } = loaded(name);
  const places = cities().map(([lng, lat]) => ({ lng, lat }));
  const table = indexed(db, 'cities', lnglat, places, 'spgist');
  const index = flatbushOf(cities().map((city) => [city]));
  const all = cities();
  const sides = {
    coppice: (shape) => table.where('key', '<@', shape).ids(),
    'flatbush with turf': onceEach(name, (shape) =>
      polygonsOf(shape).flatMap((part) =>
        index.search(...boundsOf(part.coordinates[0]), (at) =>
          booleanPointInPolygon(all[at], part),
        ),
      ),
    ),
  };
  const normalize = (ids, side) => ascending(side === 'coppice' ? ids : ids.map((at) => at + 1));
  return raceQueries(sides, { count, next: () => pick(shapes), normalize });
}

export const rows = [
  {
    name: 'the country of a city, beside turf',
    target: 0.25,
    run: () => holders('countries', 'flatbush with turf', 500),
  },
  {
    name: 'the country of a city, beside which-polygon',
    target: 1,
    run: () => holders('countries', 'which-polygon', 500),
  },
  { name: 'the cities within a country', target: 1, run: () => citiesWithin('countries', 30) },
  { name: 'the nearest border to a city', target: 1, run: nearestBorder },
  ...[
    ['turf', 'flatbush with turf'],
    ['which-polygon', 'which-polygon'],
  ].map(([short, peer]) => ({
    name: `the small polygons at a city, beside ${short}`,
    target: 1,
    run: () => holders('small polygons', peer, 10_000),
  })),
  {
    name: 'the cities within a small polygon',
    target: 1,
    run: () => citiesWithin('small polygons', 5000),
  },
];
