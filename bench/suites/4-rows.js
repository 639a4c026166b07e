// Writing single rows to a full table, and reading whole rows from it.
import { int4, text } from '@coppice/core';
import { point } from '@coppice/types-geo';
import RBush from 'rbush';
import { boundsOf, keysOf, random } from '../support/data.js';
import { discard, newCoppice, newSqlite } from '../support/databases.js';
import { latest, race, raceQueries } from '../support/race.js';
import { buildFlatbush, METHODS, rowsOf, windowAround } from '../support/spatial.js';

/** In one transaction, with its commit. Six rounds leave enough dead entries to need a vacuum. */
const WRITES = 50_000;
const somewhere = () => ({ x: random() * 1000, y: random() * 1000 });

/** Each store has the same four calls, and numbers its rows from 1. */
const stores = {
  coppice(keys, using) {
    const db = newCoppice();
    const table = db.createTable('t', { key: point });
    table.insertMany(rowsOf(keys));
    table.createIndex('i', { on: 'key', using });
    return {
      insert: (_, key) => table.insert({ key }),
      move: (id, key) => table.update(id, { key }),
      delete: (id) => table.delete(id),
      transaction: (work) => db.transaction(work),
      count: () => table.using('i').count(),
      close: () => discard(db),
    };
  },
  rbush(keys) {
    const items = [undefined, ...keys.map(boundsOf)];
    const tree = new RBush().load(items.slice(1));
    return {
      insert: (id, key) => tree.insert((items[id] = boundsOf(key))),
      move: (id, key) => tree.remove(items[id]).insert((items[id] = boundsOf(key))),
      delete: (id) => tree.remove(items[id]),
      transaction: (work) => work(),
      count: () => tree.all().length,
    };
  },
  'SQLite R*Tree'(keys) {
    const db = newSqlite();
    db.exec('CREATE VIRTUAL TABLE t USING rtree(id, minX, maxX, minY, maxY)');
    const insert = db.prepare('INSERT INTO t VALUES (?, ?, ?, ?, ?)');
    const move = db.prepare('UPDATE t SET minX = ?, maxX = ?, minY = ?, maxY = ? WHERE id = ?');
    const remove = db.prepare('DELETE FROM t WHERE id = ?');
    db.transaction(() => keys.forEach(({ x, y }, at) => insert.run(at + 1, x, x, y, y)))();
    return {
      insert: (id, { x, y }) => insert.run(id, x, x, y, y),
      move: (id, { x, y }) => move.run(x, x, y, y, id),
      delete: (id) => remove.run(id),
      transaction: (work) => db.transaction(work)(),
      count: () => db.prepare('SELECT count(*) FROM t_rowid').pluck().get(),
      close: () => discard(db),
    };
  },
};

/** Both stores, and how many ids have been used, and deleted, in them. */
const pairOf = latest(
  (using, peer) => {
    const keys = keysOf('uniform');
    return {
      sides: { coppice: stores.coppice(keys, using), [peer]: stores[peer](keys) },
      loaded: keys.length,
      inserted: 0,
      deleted: 0,
    };
  },
  ({ sides }) => Object.values(sides).forEach((store) => store.close?.()),
);

function singleWrites(using, peer, kind) {
  const pair = pairOf(using, peer);
  const count = Math.min(WRITES, Math.floor(pair.loaded / 20));
  // Deletes take odd ids and moves even ones, both scattered over the table.
  const scattered = (n) => 2 * ((n * 7919) % (pair.loaded >> 1));
  const nextId = {
    insert: () => pair.loaded + ++pair.inserted,
    move: () => 2 + scattered(Math.floor(random() * pair.loaded)),
    delete: () => 1 + scattered(pair.deleted++),
  }[kind];
  const sides = Object.entries(pair.sides).map(([name, store]) => [
    name,
    {
      run: (writes) => store.transaction(() => writes.forEach(([id, key]) => store[kind](id, key))),
      after: () => store.count(),
    },
  ]);
  return race(Object.fromEntries(sides), {
    input: () => Array.from({ length: count }, () => [nextId(), somewhere()]),
    per: count,
    rounds: 5,
    warmUps: 1,
  });
}

function durableCommit() {
  const db = newCoppice();
  const table = db.createTable('t', { n: int4, note: text });
  const sqlite = newSqlite();
  sqlite.exec('CREATE TABLE t (n integer, note text)');
  const insert = sqlite.prepare('INSERT INTO t VALUES (?, ?)');
  const each = (write) => (numbers) => numbers.map(write).at(-1);
  return race(
    {
      coppice: each((n) => table.insert({ n, note: 'a note' })),
      'better-sqlite3': each((n) => insert.run(n, 'a note').lastInsertRowid),
    },
    { input: () => Array.from({ length: 200 }, (_, n) => n), per: 200, rounds: 9 },
  );
}

const joined = latest(() => {
  const keys = keysOf('uniform');
  const sqlite = newSqlite();
  sqlite.exec(`CREATE TABLE t (id integer PRIMARY KEY, name text, n integer, x real, y real);
    CREATE VIRTUAL TABLE i USING rtree(id, minX, maxX, minY, maxY)`);
  const insert = sqlite.prepare('INSERT INTO t VALUES (NULL, ?, ?, ?, ?)');
  sqlite.transaction(() => keys.forEach(({ x, y }, n) => insert.run(`place ${n}`, n, x, y)))();
  sqlite.exec('INSERT INTO i SELECT id, x, x, y, y FROM t');
  // The R*Tree rounds to 32-bit floats, so the exact test is on the table.
  const select = sqlite.prepare(`SELECT name, n, x, y FROM i JOIN t USING (id)
    WHERE maxX >= :minX AND minX <= :maxX AND maxY >= :minY AND minY <= :maxY
      AND x BETWEEN :minX AND :maxX AND y BETWEEN :minY AND :maxY`);
  return { keys, select, flatbush: buildFlatbush(keys) };
});

async function wholeRows(using) {
  const { keys, select, flatbush } = joined();
  const db = newCoppice();
  const table = db.createTable('t', { name: text, n: int4, key: point });
  table.insertMany(keys.map((key, n) => ({ name: `place ${n}`, n, key })));
  table.createIndex('i', { on: 'key', using });
  const result = await raceQueries(
    {
      coppice: (window) => table.where('key', '<@', window).all(),
      'better-sqlite3': (window) => select.all(window),
    },
    {
      count: 300,
      next: () => windowAround(keys, flatbush, 100),
      normalize: (found) =>
        found.map(({ name, n, key, x = key.x, y = key.y }) => `${name} ${n} ${x} ${y}`).sort(),
    },
  );
  discard(db);
  return result;
}

export const rows = [
  ...[
    ['rbush', 1],
    ['SQLite R*Tree', 0.5],
  ].flatMap(([peer, target]) =>
    METHODS.flatMap((using) =>
      ['insert', 'move', 'delete'].map((kind) => ({
        name: `single ${kind}s, ${using}, beside ${peer}`,
        target,
        run: () => singleWrites(using, peer, kind),
      })),
    ),
  ),
  { name: 'one-row durable commit', target: 1.2, run: durableCommit },
  ...METHODS.map((using) => ({
    name: `window of 100 whole rows, ${using}`,
    target: 0.5,
    run: () => wholeRows(using),
  })),
];
