import { box, point } from '@coppice/types-geo';
import Flatbush from 'flatbush';
import KDBush from 'kdbush';
import { boundsOf, onGrid, pick, random } from './data.js';
import { raceQueries } from './race.js';

export const METHODS = ['gist', 'spgist'];
export const WINDOW_HITS = [1, 100, 10_000];
export const NEIGHBOURS = [1, 10, 100];

export const isPoint = (key) => 'x' in key;
export const typeOf = (keys) => (isPoint(keys[0]) ? point : box);
export const operatorOf = (keys) => (isPoint(keys[0]) ? '<@' : '&&');

export function* rowsOf(keys) {
  for (const key of keys) yield { key };
}

export function buildFlatbush(keys) {
  const index = new Flatbush(keys.length);
  if (isPoint(keys[0])) for (const { x, y } of keys) index.add(x, y);
  else for (const { minX, minY, maxX, maxY } of keys) index.add(minX, minY, maxX, maxY);
  index.finish();
  return index;
}

export function buildKdbush(points) {
  const index = new KDBush(points.length);
  for (const { x, y } of points) index.add(x, y);
  return index.finish();
}

function distance(key, { x, y }) {
  const { minX, minY, maxX, maxY } = boundsOf(key);
  return Math.hypot(Math.max(minX - x, 0, x - maxX), Math.max(minY - y, 0, y - maxY));
}

/** A square around a random key, which holds about this many keys however dense they lie there. */
export function windowAround(keys, flatbush, hits) {
  const { minX: x, minY: y } = boundsOf(pick(keys));
  const radius = distance(keys[flatbush.neighbors(x, y, hits + 1).at(-1)], { x, y });
  const half = hits === 1 ? radius / 2 : (radius * Math.sqrt(Math.PI)) / 2;
  const snap = isPoint(keys[0]) ? (coordinate) => coordinate : onGrid;
  return { minX: snap(x - half), minY: snap(y - half), maxX: snap(x + half), maxY: snap(y + half) };
}

/** A result as a position among the keys: ids count from 1, and rbush returns its items. */
const positionOf = (result, side) =>
  /^coppice/i.test(side) ? result - 1 : (result.position ?? result);

/** Races windows. `peers` maps each name to a function from a window to its results. */
export function raceWindows(table, keys, flatbush, hits, peers) {
  const operator = operatorOf(keys);
  return raceQueries(
    { coppice: (window) => table.where('key', operator, window).ids(), ...peers },
    {
      count: { 1: 10_000, 100: 2000, 10_000: 40 }[hits],
      next: () => windowAround(keys, flatbush, hits),
      normalize: (results, side) =>
        Float64Array.from(results, (one) => positionOf(one, side)).sort(),
    },
  );
}

/** Races nearest-neighbour searches from near random keys. Ties may differ, so distances are compared. */
export function raceNearest(table, keys, count, peers) {
  return raceQueries(
    { coppice: (origin) => table.nearest('key', origin).limit(count).ids(), ...peers },
    {
      count: count < 100 ? 4000 : 1000,
      next() {
        const { minX, minY } = boundsOf(pick(keys));
        return { x: minX + random() - 0.5, y: minY + random() - 0.5 };
      },
      normalize: (results, side, origin) =>
        results.map((one) => distance(keys[positionOf(one, side)], origin).toFixed(9)),
    },
  );
}
