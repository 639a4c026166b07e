// The planner's choice beside the best plan that can be forced, from one row to the whole table.
import { int4, text } from '@coppice/core';
import { point } from '@coppice/types-geo';
import { below, keysOf, random } from '../support/data.js';
import { newCoppice } from '../support/databases.js';
import { latest, race } from '../support/race.js';

const loaded = latest(() => {
  const keys = keysOf('uniform').slice(0, 200_000);
  const table = newCoppice().createTable('t', { n: int4, at: point, name: text });
  table.insertMany(
    keys.map((at, row) => ({ n: (row * 7919) % keys.length, at, name: `row ${row}` })),
  );
  table.createIndex('btree', { on: 'n' });
  table.createIndex('gist', { on: 'at', using: 'gist' });
  return { table, count: keys.length };
});

/** A random query for this share of the rows, on each index. */
const queries = {
  btree(share, count) {
    const length = Math.max(1, Math.round(share * count));
    const low = below(count - length + 1);
    return (from) => from.where('n', '>=', low).where('n', '<', low + length);
  },
  gist(share, count) {
    const side = 1000 * Math.sqrt(Math.max(share, 1 / count));
    const [minX, minY] = [random() * (1000 - side), random() * (1000 - side)];
    return (from) => from.where('at', '<@', { minX, minY, maxX: minX + side, maxY: minY + side });
  },
};

async function choice(index, share) {
  const { table, count } = loaded();
  const side = (from) => (asks) => asks.reduce((found, ask) => found + ask(from).all().length, 0);
  const against = (peer, using, per) =>
    race(
      { coppice: side(table), [peer]: side(table.using(using)) },
      {
        input: () => Array.from({ length: per }, () => queries[index](share, count)),
        per,
        rounds: 5,
      },
    );
  // A full scan is slow however few rows match, so it runs one query to a round.
  const results = [
    await against('forced index scan', index, Math.min(2000, Math.ceil(0.05 / share))),
    await against('forced full scan', null, 1),
  ];
  return results.sort((a, b) => a.theirs - b.theirs)[0];
}

export const rows = Object.keys(queries).flatMap((index) =>
  [0, 0.0001, 0.01, 0.1, 0.25, 0.5, 1].map((share) => ({
    name: `chosen plan for ${share ? `${share * 100}% of the rows` : 'one row'}, ${index}`,
    target: 2,
    run: () => choice(index, share),
  })),
);
