// Guards the benchmark's gains by counting work, since times would vary from run to run. Each bound
// follows from the shape that the tree should have.
import { statSync } from 'node:fs';
import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import { int4, open, type Plugin } from '@coppice/core';
import { box, geo, lnglat, point } from '@coppice/types-geo';
import { describe, expect, test } from 'vitest';
import { openChecked, seeded, temporaryPath } from './support/databases';

const ROWS = 100_000;
const random = seeded(7);
const rows = Array.from({ length: ROWS }, () => ({ at: { x: random(), y: random() } }));
const origins = Array.from({ length: 200 }, () => ({
  x: 0.2 + random() * 0.6,
  y: 0.2 + random() * 0.6,
}));

/** A square that holds about so many rows. */
function windowOf(hits: number, { x, y }: { x: number; y: number }) {
  const half = Math.sqrt(hits / ROWS) / 2;
  return { minX: x - half, minY: y - half, maxX: x + half, maxY: y + half };
}

/** The geometry plugin, with searches that count their calls on runs of leaf keys. */
function countingGeo() {
  const counts = { calls: 0, keys: 0, settledLanes: 0 };
  const counting = (hooks) => ({
    ...hooks,
    search(...given) {
      const search = hooks.search(...given);
      for (const name of ['filter', 'measure']) {
        const hook = search[name].bind(search);
        search[name] = (lanes, start, stride, count, out, settled = 0) => {
          counts.calls++;
          counts.keys += count;
          counts.settledLanes += settled.toString(2).replaceAll('0', '').length;
          return hook(lanes, start, stride, count, out, settled);
        };
      }
      return search;
    },
  });
  const classes = geo.classes!.map((one) =>
    one.bind ? { ...one, bind: (column) => counting(one.bind(column)) } : counting(one),
  );
  return { counts, plugin: { ...geo, classes } as Plugin };
}

describe.each([
  // About 50 keys to a leaf and 18 children to a node; or 4 children, and from 28 to 112 keys.
  { using: 'gist', depth: 4, run: 56 },
  { using: 'spgist', depth: 8, run: 112 },
])('points in $using', ({ using, depth, run }) => {
  function indexed(path?: string) {
    const { counts, plugin } = countingGeo();
    const db = openChecked({ plugins: [gist, spgist, plugin] }, path);
    const table = db.createTable('places', { at: point });
    table.insertMany(rows);
    const { pagesWritten } = db.statistics();
    const index = table.createIndex('by_at', { using, on: 'at' });
    const written = db.statistics().pagesWritten - pagesWritten;
    /** The mean cost of a query from each origin. */
    const costOf = (ask: (origin) => unknown) => {
      const { pagesTouched } = db.statistics();
      counts.calls = counts.keys = 0;
      origins.forEach(ask);
      const pages = db.statistics().pagesTouched - pagesTouched;
      const { length } = origins;
      return { pages: pages / length, calls: counts.calls / length, keys: counts.keys / length };
    };
    return { db, table, index, written, costOf };
  }

  test('searches touch one path, test only the edge of a window, and read no row', () => {
    const { table, costOf } = indexed();
    const window = (hits) => costOf((at) => table.where('at', '<@', windowOf(hits, at)).ids());
    const visited = origins.flatMap(
      (at) =>
        table.where('at', '<@', windowOf(0.01, at)).explain({ analyze: true }).actual!.visited,
    );
    expect(visited.length / origins.length).toBeLessThan(depth + 1);
    expect(window(100).keys).toBeLessThan((Math.sqrt(100) + Math.sqrt(run)) ** 2 * 1.2);
    const large = window(10_000);
    expect(large.keys).toBeGreaterThan(0);
    expect(large.keys).toBeLessThan(4 * Math.sqrt(10_000 * run));
    expect(large.calls).toBeLessThan(large.keys / 20);
    expect(large.pages).toBeLessThan(10_000 / 10);

    for (const count of [1, 10, 100]) {
      const nearest = costOf((at) => table.nearest('at', at).limit(count).ids());
      const reach = 2 * Math.sqrt(count / Math.PI);
      expect(nearest.keys).toBeGreaterThan(count);
      expect(nearest.keys).toBeLessThan((reach + Math.sqrt(run)) ** 2 * 1.3);
    }
  });

  test.each([300, 3000, 30_000])('the nearest few of %i rows come from the index', (count) => {
    const db = openChecked({ plugins: [gist, spgist, geo] });
    const table = db.createTable('places', { at: point });
    table.insertMany(rows.slice(0, count));
    table.createIndex('by_at', { using, on: 'at' });
    const query = table.nearest('at', origins[0]);
    query.all();
    expect(query.limit(10).explain().index).toBe('by_at');
  });

  test('the nearest few come from the index when another column breaks their ties', () => {
    const db = openChecked({ plugins: [gist, spgist, geo] });
    const table = db.createTable('places', { rank: int4, at: point });
    table.insertMany(Array.from({ length: 30_000 }, (_, n) => ({ rank: -n, ...rows[n % 3000] })));
    table.createIndex('by_at', { using, on: 'at' });
    const query = table.nearest('at', origins[0]).orderBy('rank').limit(15);
    expect(query.ids()).toEqual(query.using(null).ids());
    const { index, actual } = query.explain({ analyze: true });
    expect(index).toBe('by_at');
    expect(actual!.visited.length).toBeLessThan(4 * depth);
  });

  test('a build writes each page once, in 28 bytes a row, and opening reads a handful', () => {
    const path = temporaryPath();
    const { db, index, written } = indexed(path);
    const { bytes } = index.size();
    expect(bytes / ROWS).toBeLessThanOrEqual(28);
    expect(written).toBeGreaterThanOrEqual(bytes / 8192);
    expect(written).toBeLessThan(bytes / 8192 + 16);
    db.close();

    const reader = open(path, { plugins: [gist, spgist, geo], readOnly: true });
    expect(reader.table('places').where('at', '~=', rows[5].at).ids()).toEqual([6]);
    expect(reader.statistics().pagesRead).toBeLessThan(depth + 12);
    reader.close();
  });
});

describe('boxes', () => {
  function costsOf(using: string, sideOf: (row: number) => number, hits: number) {
    const { counts, plugin } = countingGeo();
    const table = openChecked({ plugins: [gist, spgist, plugin] }).createTable('t', { key: box });
    table.insertMany(
      rows.map(({ at: { x, y } }, row) => ({
        key: { minX: x, minY: y, maxX: x + sideOf(row), maxY: y + sideOf(row) },
      })),
    );
    table.createIndex('by_key', { using, on: 'key' });
    const found = origins.map((at) => table.where('key', '&&', windowOf(hits, at)).count());
    return { ...counts, found: found.reduce((sum, count) => sum + count) };
  }

  test.each(['gist', 'spgist'])(
    'at the edge of a window are tested on few lanes in %s',
    (using) => {
      const { calls, settledLanes } = costsOf(using, () => 0.001, 10_000);
      expect(calls).toBeGreaterThan(0);
      expect(settledLanes / calls).toBeGreaterThan(2.5);
    },
  );

  test('that are large do not draw searches to the small ones in spgist', () => {
    const { keys, found } = costsOf('spgist', (row) => (row % 100 === 0 ? 0.2 : 0.001), 1);
    // The 1,000 large ones may all be tested, and then a few runs of small ones.
    expect(found / origins.length).toBeGreaterThan(30);
    expect(keys / origins.length).toBeLessThan(1000 + 4 * 80);
  });
});

describe('dead versions that searches keep stepping over', () => {
  const TURNS = 6000;

  /** A table whose scale factor alone would put off vacuum until 21,000 versions are dead. */
  function jobs(options = {}) {
    const db = openChecked({ plugins: [btree] });
    const table = db.createTable('jobs', { turn: int4 }, { with: options });
    table.insertMany(rows.map((_, turn) => ({ turn })));
    table.createIndex('by_turn', { on: 'turn', unique: true });
    return table;
  }

  const WORK = {
    'a key that comes and goes': (table) => table.delete(table.insert({ turn: -1 })),
    'the head of a queue': (table) => table.delete(table.orderBy('turn').limit(1).ids()[0]),
  };

  test.each(Object.keys(WORK))('are vacuumed early for %s', (name) => {
    const table = jobs();
    for (let turn = 0; turn < TURNS; turn++) WORK[name](table);
    expect(table.size().deadVersions).toBeLessThan(TURNS / 2);
  });

  test('are left while they are in nobody’s way, or the options say so', () => {
    const unread = jobs();
    for (let id = 1; id <= TURNS; id++) unread.delete(id);
    expect(unread.size().deadVersions).toBe(TURNS);

    for (const options of [{ autovacuum_enabled: false }, { autovacuum_vacuum_threshold: 9000 }]) {
      const table = jobs(options);
      for (let turn = 0; turn < TURNS; turn++) WORK['a key that comes and goes'](table);
      expect(table.size().deadVersions).toBe(TURNS);
    }
  });
});

test('a one-row commit writes no page, and at most a sector to the log', () => {
  const path = temporaryPath();
  const db = openChecked({ sync: false }, path);
  const table = db.createTable('numbers', { n: int4 });
  const [pages, logged] = [db.statistics().pagesWritten, statSync(`${path}-wal`).size];
  for (let n = 0; n < 4000; n++) table.insert({ n });
  expect(db.statistics().pagesWritten).toBe(pages);
  expect(statSync(`${path}-wal`).size - logged).toBeLessThan(4000 * 512);
});

describe('the nearest of many equal keys', () => {
  const SHAPES = {
    point: [point, (x, y) => ({ x, y })],
    lnglat: [lnglat, (lng, lat) => ({ lng, lat })],
    box: [box, (x, y) => ({ minX: x, minY: y, maxX: x + 0.01, maxY: y + 0.01 })],
  } as const;

  describe.each([
    ['point', 'gist', undefined],
    ['point', 'spgist', 'quad_point_ops'],
    ['point', 'spgist', 'kd_point_ops'],
    ['lnglat', 'gist', undefined],
    ['lnglat', 'spgist', undefined],
    ['box', 'spgist', undefined],
  ] as const)('of type %s in %s %s', (name, using, opclass) => {
    test.each(['built', 'inserted'])('are found on a few paths when %s', (how) => {
      const [type, at] = SHAPES[name];
      const table = openChecked({ plugins: [gist, spgist, geo] }).createTable('t', { key: type });
      const index = () => table.createIndex('by_key', { using, on: 'key', opclass });
      if (how === 'inserted') index();
      table.insertMany(
        rows.slice(0, 20_000).map(({ at: { x, y } }, row) => ({
          key: row < 400 ? at(x * 80, y * 80) : at(10.3, 20.7),
        })),
      );
      if (how === 'built') index();

      const originAt = SHAPES[name === 'box' ? 'point' : name][1];
      for (const origin of [originAt(10.3, 20.7), originAt(10.2, 20.55), originAt(10.45, 20.9)]) {
        const query = table.nearest('key', origin).limit(100);
        const distances = (by) =>
          query
            .using(by)
            .entries()
            .map(({ distance }) => distance);
        expect(distances('by_key')).toEqual(distances(null));
        // The equal keys fill more than 170 leaves.
        const { visited } = query.using('by_key').explain({ analyze: true }).actual!;
        expect(visited.length).toBeLessThan(50);
      }
    });
  });
});
