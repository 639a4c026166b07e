// The slowest transaction beside the mean, while vacuum, analyze and checkpoints keep up with moves.
import assert from 'node:assert/strict';
import { point } from '@coppice/types-geo';
import { below, keysOf, random } from '../support/data.js';
import { discard, newCoppice } from '../support/databases.js';
import { METHODS } from '../support/spatial.js';

const MOVES_EACH = 20;

/** Which rows move, and how many moves there are for each row of the table. */
const WORK = {
  'any rows': { choose: (count) => 1 + below(count), share: 0.3 },
  'one row': { choose: () => 1, share: 0.03 },
};

function timeMoves(using, { choose, share }) {
  const keys = keysOf('uniform');
  const db = newCoppice([], undefined, { sync: false });
  const table = db.createTable('t', { key: point });
  table.insertMany(keys.map((key) => ({ key })));
  table.createIndex('i', { on: 'key', using });
  db.checkpoint();
  globalThis.gc();

  const move = () => {
    for (let moved = 0; moved < MOVES_EACH; moved++)
      table.update(choose(keys.length), { key: { x: random() * 1000, y: random() * 1000 } });
  };
  const times = new Float64Array(Math.ceil((keys.length * share) / MOVES_EACH)).map(() => {
    const start = performance.now();
    db.transaction(move);
    return performance.now() - start;
  });

  const everywhere = { minX: 0, minY: 0, maxX: 1000, maxY: 1000 };
  assert.equal(table.using('i').where('key', '<@', everywhere).count(), keys.length);
  discard(db);
  return {
    ours: times.reduce((slowest, time) => Math.max(slowest, time)),
    theirs: times.reduce((sum, time) => sum + time) / times.length,
    peer: 'its own mean',
  };
}

export const rows = Object.entries(WORK).flatMap(([name, work]) =>
  METHODS.map((using) => ({
    name: `upkeep: slowest 20 moves of ${name}, ${using}`,
    target: 100,
    run: () => timeMoves(using, work),
  })),
);
