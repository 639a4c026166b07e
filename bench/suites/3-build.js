// Bulk builds, each with its commit. Both methods run beside one run of the peer, which is slow.
import RBush from 'rbush';
import { boundsOf, DATA_SETS, keysOf } from '../support/data.js';
import { discard, newCoppice } from '../support/databases.js';
import { latest, timeSides } from '../support/race.js';
import { buildFlatbush, METHODS, rowsOf, typeOf } from '../support/spatial.js';

const entriesOf = (table) => table.using('i').count();

async function besidePeer(keys, sideOf, peer) {
  const sides = { ...Object.fromEntries(METHODS.map((using) => [using, sideOf(using)])), ...peer };
  // A small build is too short to warm up in one round, and one slow sync would decide it.
  const rounds = keys.length < 500_000 ? { rounds: 15, warmUps: 3 } : { rounds: 7, warmUps: 1 };
  const times = await timeSides(sides, { ...rounds, collect: true });
  const { name, time: theirs } = times.pop();
  return Object.fromEntries(
    times.map((side) => [side.name, { ours: side.time, theirs, peer: name }]),
  );
}

const createIndex = latest(async (data) => {
  const keys = keysOf(data);
  const bytes = {};
  const sideOf = (using) => ({
    before() {
      const db = newCoppice();
      db.createTable('t', { key: typeOf(keys) }).insertMany(rowsOf(keys));
      return db;
    },
    run: (_, db) => db.table('t').createIndex('i', { on: 'key', using }),
    after(index, db) {
      bytes[using] = {
        ours: index.size().bytes / keys.length,
        theirs: 28,
        peer: 'the limit',
        unit: 'B',
      };
      return [entriesOf(db.table('t')), discard(db)][0];
    },
  });
  return {
    times: await besidePeer(keys, sideOf, { flatbush: () => buildFlatbush(keys).numItems }),
    bytes,
  };
});

const loadAndIndex = latest((data) => {
  const keys = keysOf(data);
  const rows = [...rowsOf(keys)];
  const items = keys.map(boundsOf);
  const sideOf = (using) => ({
    before: () => newCoppice(),
    run(_, db) {
      db.transaction(() => {
        const table = db.createTable('t', { key: typeOf(keys) });
        table.insertMany(rows);
        table.createIndex('i', { on: 'key', using });
      });
    },
    after: (_, db) => [entriesOf(db.table('t')), discard(db)][0],
  });
  return besidePeer(keys, sideOf, {
    rbush: { run: () => new RBush().load(items), after: (tree) => tree.all().length },
  });
});

export const rows = DATA_SETS.flatMap((data) => {
  const forEachMethod = (work, target, results) =>
    METHODS.map((using) => ({
      name: `${work}, ${using}, ${data}`,
      target,
      run: async () => (await results())[using],
    }));
  return [
    ...forEachMethod('createIndex', 1.5, async () => (await createIndex(data)).times),
    ...(data === 'boxes'
      ? []
      : forEachMethod('index bytes a row', 1, async () => (await createIndex(data)).bytes)),
    ...forEachMethod('load, index and commit', 0.5, () => loadAndIndex(data)),
  ];
});
