// The same searches, in an index that was filled one row at a time and then had half its rows moved.
import RBush from 'rbush';
import knn from 'rbush-knn';
import { boundsOf, DATA_SETS, keysOf } from '../support/data.js';
import { discard, newCoppice } from '../support/databases.js';
import { latest } from '../support/race.js';
import {
  buildFlatbush,
  METHODS,
  NEIGHBOURS,
  raceNearest,
  raceWindows,
  typeOf,
  WINDOW_HITS,
} from '../support/spatial.js';

/** Every other row moves to where some other row started. */
const historyOf = latest((data) => {
  const first = keysOf(data);
  const last = first.map((key, position) =>
    position % 2 ? key : first[(position * 7919 + 2) % first.length],
  );
  const rbush = new RBush();
  // Items made by spreading would each get a shape of their own in V8, and slow rbush severalfold.
  const items = first.map((key, position) => {
    const { minX, minY, maxX, maxY } = boundsOf(key);
    return { minX, minY, maxX, maxY, position };
  });
  for (const item of items) rbush.insert(item);
  for (let position = 0; position < items.length; position += 2) {
    rbush.remove(items[position]).insert(Object.assign(items[position], boundsOf(last[position])));
  }
  return { first, last, rbush, flatbush: buildFlatbush(last) };
});

const changed = latest(
  (data, using) => {
    const { first, last } = historyOf(data);
    const db = newCoppice();
    const table = db.createTable('t', { key: typeOf(first) });
    table.createIndex('i', { on: 'key', using });
    db.transaction(() => {
      for (const key of first) table.insert({ key });
      for (let position = 0; position < last.length; position += 2)
        table.update(position + 1, { key: last[position] });
    });
    return { db, table };
  },
  ({ db }) => discard(db),
);

export const rows = DATA_SETS.flatMap((data) =>
  METHODS.flatMap((using) => [
    ...WINDOW_HITS.map((hits) => ({
      name: `after changes: window of ${hits}, ${using}, ${data}`,
      target: 0.5,
      run() {
        const { last, rbush, flatbush } = historyOf(data);
        return raceWindows(changed(data, using).table, last, flatbush, hits, {
          rbush: (window) => rbush.search(window),
        });
      },
    })),
    ...NEIGHBOURS.map((count) => ({
      name: `after changes: nearest ${count}, ${using}, ${data}`,
      target: 0.5,
      run() {
        const { last, rbush } = historyOf(data);
        return raceNearest(changed(data, using).table, last, count, {
          'rbush-knn': ({ x, y }) => knn(rbush, x, y, count),
        });
      },
    })),
  ]),
);
