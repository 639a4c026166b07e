// Windows and nearest neighbours in a bulk-built index.
import { greatCircleDistance, lnglat } from '@coppice/types-geo';
import { around } from 'geokdbush';
import { DATA_SETS, keysOf, pick, random } from '../support/data.js';
import { discard, newCoppice } from '../support/databases.js';
import { latest, raceQueries } from '../support/race.js';
import {
  buildFlatbush,
  buildKdbush,
  isPoint,
  METHODS,
  NEIGHBOURS,
  raceNearest,
  raceWindows,
  rowsOf,
  typeOf,
  WINDOW_HITS,
} from '../support/spatial.js';

const peersOf = latest((data) => {
  const keys = keysOf(data);
  // Windows are sized with an index of their own, which warms no side's nodes in the processor's cache.
  const [flatbush, ruler] = [buildFlatbush(keys), buildFlatbush(keys)];
  return { keys, flatbush, ruler, kdbush: isPoint(keys[0]) && buildKdbush(keys) };
});

const places = latest(() => keysOf('cities').map(({ x, y }) => ({ lng: x, lat: y })));

const indexed = latest(
  (data, index) => {
    const keys = data === 'places' ? places() : keysOf(data);
    const db = newCoppice();
    const table = db.createTable('t', { key: data === 'places' ? lnglat : typeOf(keys) });
    table.insertMany(rowsOf(keys));
    table.createIndex('i', { on: 'key', ...index });
    return { db, table };
  },
  ({ db }) => discard(db),
);

function searches(data, label, index, target) {
  const windows = WINDOW_HITS.map((hits) => ({
    name: `window of ${hits}, ${label}, ${data}`,
    target,
    run() {
      const { keys, flatbush, ruler, kdbush } = peersOf(data);
      return raceWindows(indexed(data, index).table, keys, ruler, hits, {
        flatbush: (w) => flatbush.search(w.minX, w.minY, w.maxX, w.maxY),
        ...(kdbush && { kdbush: (w) => kdbush.range(w.minX, w.minY, w.maxX, w.maxY) }),
      });
    },
  }));
  const nearest = NEIGHBOURS.map((count) => ({
    name: `nearest ${count}, ${label}, ${data}`,
    target,
    run() {
      const { keys, flatbush } = peersOf(data);
      return raceNearest(indexed(data, index).table, keys, count, {
        flatbush: ({ x, y }) => flatbush.neighbors(x, y, count),
      });
    },
  }));
  return [...windows, ...nearest];
}

function onEarth(using, count) {
  const { kdbush } = peersOf('cities');
  const { table } = indexed('places', { using });
  const all = places();
  return raceQueries(
    {
      coppice: (origin) => table.nearest('key', origin).limit(count).ids(),
      geokdbush: ({ lng, lat }) => around(kdbush, lng, lat, count),
    },
    {
      count: 1000,
      next() {
        const { lng, lat } = pick(all);
        return { lng: lng * (1 - random() / 100), lat: lat * (1 - random() / 100) };
      },
      normalize: (results, side, origin) =>
        results.map((one) =>
          Math.round(greatCircleDistance(all[side === 'coppice' ? one - 1 : one], origin)),
        ),
    },
  );
}

export const rows = [
  ...DATA_SETS.flatMap((data) => [
    ...METHODS.flatMap((using) => searches(data, using, { using }, 1)),
    ...(data === 'uniform' || data === 'cities'
      ? searches(data, 'spgist k-d', { using: 'spgist', opclass: 'kd_point_ops' })
      : []),
  ]),
  ...METHODS.flatMap((using) =>
    NEIGHBOURS.map((count) => ({
      name: `nearest ${count}, ${using}, cities as lnglat`,
      target: 1,
      run: () => onEarth(using, count),
    })),
  ),
];
