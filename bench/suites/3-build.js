// Bulk builds, each with its commit.
import RBush from 'rbush';
import { boundsOf, DATA_SETS, keysOf } from '../support/data.js';
import { discard, newCoppice } from '../support/databases.js';
import { race } from '../support/race.js';
import { buildFlatbush, METHODS, rowsOf, typeOf } from '../support/spatial.js';

const SLOW = { rounds: 5, warmUps: 1, collect: true };

function loaded(keys) {
  const db = newCoppice();
  const table = db.createTable('t', { key: typeOf(keys) });
  table.insertMany(rowsOf(keys));
  return { db, table };
}

/** How many entries the index gives. */
function countAndDiscard(db) {
  const count = db.table('t').using('i').count();
  discard(db);
  return count;
}

function createIndex(keys, using) {
  return race(
    {
      coppice: {
        before: () => loaded(keys),
        run: (_, { table }) => table.createIndex('i', { on: 'key', using }),
        after: (_, { db }) => countAndDiscard(db),
      },
      flatbush: () => buildFlatbush(keys).numItems,
    },
    SLOW,
  );
}

function loadAndIndex(keys, using) {
  const rows = [...rowsOf(keys)];
  const items = keys.map(boundsOf);
  return race(
    {
      coppice: {
        before: () => newCoppice(),
        run(_, db) {
          db.transaction(() => {
            const table = db.createTable('t', { key: typeOf(keys) });
            table.insertMany(rows);
            table.createIndex('i', { on: 'key', using });
          });
        },
        after: (_, db) => countAndDiscard(db),
      },
      rbush: { run: () => new RBush().load(items), after: (tree) => tree.all().length },
    },
    SLOW,
  );
}

function bytesPerRow(keys, using) {
  const { db, table } = loaded(keys);
  const { bytes } = table.createIndex('i', { on: 'key', using }).size();
  discard(db);
  return { ours: bytes / keys.length, theirs: 28, peer: 'the limit', unit: 'B' };
}

export const rows = DATA_SETS.flatMap((data) =>
  METHODS.flatMap((using) => [
    {
      name: `createIndex, ${using}, ${data}`,
      target: 1.5,
      run: () => createIndex(keysOf(data), using),
    },
    {
      name: `load, index and commit, ${using}, ${data}`,
      target: 0.5,
      run: () => loadAndIndex(keysOf(data), using),
    },
    ...(data === 'boxes'
      ? []
      : [
          {
            name: `index bytes a row, ${using}, ${data}`,
            target: 1,
            run: () => bytesPerRow(keysOf(data), using),
          },
        ]),
  ]),
);
