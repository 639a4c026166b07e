// What sharing a file costs: the lone writer beside the released commit, and a reader beside a writer.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { gist } from '@coppice/am-gist';
import { open } from '@coppice/core';
import { geo, point } from '@coppice/types-geo';
import { loadCheckout, loadReleased } from '../support/commits.js';
import { below, keysOf, random, ROWS } from '../support/data.js';
import { newPath } from '../support/databases.js';
import { latest, race } from '../support/race.js';

/** Two copies of the same code often differ by this much. */
const NOISE = 1.1;

const somewhere = () => ({ x: random() * 1000, y: random() * 1000 });
const many = (count, make) => Array.from({ length: count }, make);

function windowOf(hits) {
  const size = 1000 * Math.sqrt(hits / ROWS);
  const [minX, minY] = [random() * (1000 - size), random() * (1000 - size)];
  return { minX, minY, maxX: minX + size, maxY: minY + size };
}

function fill(db, type) {
  const table = db.createTable('t', { key: type });
  table.insertMany(keysOf('uniform').map((key) => ({ key })));
  table.createIndex('i', { on: 'key', using: 'gist' });
  db.checkpoint();
  return table;
}

let commits;
const bothWith = latest(
  async (sync) =>
    (await (commits ??= Promise.all([loadCheckout(), loadReleased()]))).map((code) => {
      const db = code.open(newPath(), { plugins: [code.gist, code.geo], sync });
      return { db, table: fill(db, code.point) };
    }),
  async (both) => (await both).forEach(({ db }) => db.close()),
);

const total = (inputs, count) => inputs.reduce((sum, input) => sum + count(input), 0);
const move = () => [1 + below(ROWS), { key: somewhere() }];

/** Each has how many inputs a round takes, what one is, and what is done with it. */
const LONE_WORK = {
  'window of 1 hit': [
    50_000,
    () => windowOf(1),
    ({ table }, box) => table.where('key', '<@', box).ids().length,
  ],
  'window of 100 hits': [
    10_000,
    () => windowOf(100),
    ({ table }, box) => table.where('key', '<@', box).ids().length,
  ],
  'nearest 10 rows': [
    10_000,
    somewhere,
    ({ table }, at) => table.nearest('key', at).limit(10).all().length,
  ],
  'loop over 100 rows': [
    2000,
    () => windowOf(100),
    ({ table }, box) => [...table.where('key', '<@', box)].length,
  ],
  'row by id': [100_000, () => 1 + below(ROWS), ({ table }, id) => table.get(id).key.x],
  'insert, a commit each': [5000, somewhere, ({ table }, key) => table.insert({ key })],
  'inserts, 1,000 a commit': [
    10,
    () => many(1000, somewhere),
    ({ db, table }, keys) => db.transaction(() => total(keys, (key) => table.insert({ key }))),
  ],
  'moves, 20 a commit': [
    2000,
    () => many(20, move),
    ({ db, table }, moves) => db.transaction(() => total(moves, (one) => +table.update(...one))),
  ],
  'insert, a synced commit each': [300, somewhere, ({ table }, key) => table.insert({ key }), true],
};

async function raceReleased([count, make, work, sync = false]) {
  const [ours, released] = await bothWith(sync);
  const run = (side) => (inputs) => total(inputs, (input) => work(side, input));
  const sides = { Coppice: run(ours), 'the released commit': run(released) };
  return race(sides, { input: () => many(count, make), per: count, rounds: 11 });
}

const WRITERS = {
  'synced moves': { sync: true, movesEach: 1 },
  'unsynced moves, 20 a commit': { sync: false, movesEach: 20 },
};

const ROUND_MILLISECONDS = 1500;

/** The mean time of a query over all rounds, so that the writer's checkpoints count. */
async function readBeside(writes) {
  const path = newPath();
  const plugins = [gist, geo];
  const maker = open(path, { plugins });
  fill(maker, point);
  maker.close();
  const writer = fork(new URL('../support/busy-writer.js', import.meta.url), [
    JSON.stringify({ path, ...writes }),
  ]);
  await once(writer, 'message');
  const db = open(path, { plugins, readOnly: true });
  const table = db.table('t');
  const countQueries = () => {
    let queries = 0;
    for (const end = performance.now() + ROUND_MILLISECONDS; performance.now() < end; queries++)
      table.where('key', '<@', windowOf(100)).ids();
    return queries;
  };

  let [alone, beside, moves] = [0, 0, 0];
  const rounds = 4;
  // Both sides then search a table that has had moves.
  writer.send(ROUND_MILLISECONDS);
  countQueries();
  await once(writer, 'message');
  for (let round = 0; round < rounds; round++) {
    alone += countQueries();
    writer.send(ROUND_MILLISECONDS);
    beside += countQueries();
    moves += (await once(writer, 'message'))[0];
  }
  db.close();
  writer.disconnect();
  await once(writer, 'exit');
  const time = rounds * ROUND_MILLISECONDS;
  const rate = Math.round((moves / time) * 1000).toLocaleString('en');
  return { ours: time / beside, theirs: time / alone, peer: `alone; ${rate} moves a second` };
}

export const rows = [
  ...Object.entries(LONE_WORK).map(([name, work]) => ({
    name: `lone writer: ${name}`,
    target: NOISE,
    run: () => raceReleased(work),
  })),
  ...Object.entries(WRITERS).map(([name, writes]) => ({
    name: `reader beside a writer: ${name}`,
    target: 2,
    run: () => readBeside(writes),
  })),
];
