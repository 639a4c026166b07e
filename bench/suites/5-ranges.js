// Searching ranges, and keeping them apart with an exclusion constraint.
import { text } from '@coppice/core';
import { int8range, tstzrange } from '@coppice/types-range';
import { PGlite } from '@electric-sql/pglite';
import { btree_gist } from '@electric-sql/pglite/contrib/btree_gist';
import { IntervalTree } from '@flatten-js/interval-tree';
import createIntervalTree from 'interval-tree-1d';
import { below, ipRanges, pick, random, ROWS } from '../support/data.js';
import { discard, newCoppice, newPath } from '../support/databases.js';
import { latest, race, raceQueries } from '../support/race.js';
import { METHODS } from '../support/spatial.js';

/** Intervals inside intervals, about 18 deep, as the spans of a trace are. */
function nested() {
  const intervals = [[0, 2 ** 40]];
  for (let at = 0; intervals.length < ROWS / 4; at++) {
    const [low, high] = intervals[at];
    const [middle, margin] = [
      Math.round(low + (high - low) * (0.3 + 0.4 * random())),
      below((high - low) / 50),
    ];
    intervals.push([low + margin, middle - 1], [middle + 1, high - margin]);
  }
  return intervals;
}

const peersOf = latest((data) => {
  const intervals = (data === 'IP ranges' ? ipRanges() : nested()).map(([low, high], at) => [
    low,
    high,
    at + 1,
  ]);
  const flatten = new IntervalTree();
  for (const [low, high, id] of intervals) flatten.insert([low, high], id);
  return { intervals, flatten, oneD: createIntervalTree(intervals) };
});

const indexed = latest(
  (data, using) => {
    const db = newCoppice();
    const table = db.createTable('t', { span: int8range });
    table.insertMany(
      peersOf(data).intervals.map(([lower, upper]) => ({ span: { lower, upper, bounds: '[]' } })),
    );
    table.createIndex('i', { on: 'span', using });
    return { db, table };
  },
  ({ db }) => discard(db),
);

function search(data, using, isPoint) {
  const { intervals, flatten, oneD } = peersOf(data);
  const { table } = indexed(data, using);
  return raceQueries(
    {
      coppice: isPoint
        ? ([value]) => table.where('span', '@>', value).ids()
        : ([lower, upper]) => table.where('span', '&&', { lower, upper, bounds: '[]' }).ids(),
      '@flatten-js/interval-tree': (query) => flatten.search(query),
      'interval-tree-1d'([low, high]) {
        const found = [];
        const visit = (interval) => void found.push(interval[2]);
        if (isPoint) oneD.queryPoint(low, visit);
        else oneD.queryInterval(low, high, visit);
        return found;
      },
    },
    {
      count: 5000,
      next() {
        const [low, high] = pick(intervals);
        const value = low + below(high - low + 1);
        return [value, isPoint ? value : value + 4 * Math.min(high - low + 1, 2 ** 24)];
      },
      normalize: (ids) => Float64Array.from(ids).sort(),
    },
  );
}

const HOUR = 3_600_000;
const START = Date.UTC(2027, 0, 1);

/** The nth booking: 1,000 rooms, each booked for hours in a scattered order. */
function booking(n) {
  const start = START + ((Math.floor(n / 1000) * 7919) % 100_003) * HOUR;
  return {
    room: `room ${n % 1000}`,
    during: { lower: new Date(start), upper: new Date(start + HOUR) },
  };
}

function newStays() {
  const db = newCoppice();
  const exclude = [{ using: 'gist', on: { room: '=', during: '&&' } }];
  const stays = db.createTable('stays', { room: text, during: tstzrange }, { exclude });
  let booked = 0;
  const book = (count) =>
    db.transaction(() => {
      for (const end = booked + count; booked < end; booked++) stays.insert(booking(booked));
      return count;
    });
  return { db, stays, book };
}

async function bookings() {
  const count = ROWS / 10;
  const postgres = await PGlite.create(newPath('pglite'), { extensions: { btree_gist } });
  await postgres.exec('CREATE EXTENSION btree_gist');
  return race(
    {
      coppice: {
        before: newStays,
        run: (_, { book }) => book(count),
        after: (_, { db, stays }) => [stays.count(), discard(db)][0],
      },
      PGlite: {
        before: () =>
          postgres.exec(`DROP TABLE IF EXISTS stays;
          CREATE TABLE stays (room text, during tstzrange, EXCLUDE USING gist (room WITH =, during WITH &&))`),
        run: () =>
          postgres.query(`INSERT INTO stays SELECT 'room ' || n % 1000, tstzrange(start, start + interval '1 hour')
          FROM generate_series(0, ${count - 1}) n,
          LATERAL (SELECT timestamptz '2027-01-01Z' + n / 1000 * 7919 % 100003 * interval '1 hour') s (start)`),
        after: ({ affectedRows }) => affectedRows,
      },
    },
    { rounds: 5, warmUps: 1, collect: true },
  );
}

function bookingGrowth() {
  const [large, small] = [newStays(), newStays()];
  large.book(ROWS);
  small.book(ROWS / 10);
  // Only the checks and inserts are timed: a commit's cost follows the disk.
  const side = ({ db, book }) => ({
    before: () => db.begin(),
    run: () => book(2000),
    after: (count) => [count, db.commit()][0],
  });
  return race({ coppice: side(large), 'a tenth of the rows': side(small) }, { per: 2000 });
}

export const rows = [
  ...['IP ranges', 'nested intervals'].flatMap((data) =>
    METHODS.flatMap((using) => [
      {
        name: `ranges holding a value, ${using}, ${data}`,
        target: 1,
        run: () => search(data, using, true),
      },
      {
        name: `ranges overlapping a range, ${using}, ${data}`,
        target: 1,
        run: () => search(data, using, false),
      },
    ]),
  ),
  { name: '100,000 bookings under an exclusion constraint', target: 0.2, run: bookings },
  { name: 'a checked booking among 1,000,000', target: 2, run: bookingGrowth },
];
