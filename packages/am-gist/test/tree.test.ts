import { int4, nullable, open, text, type Table } from '@coppice/core';
import { FaultyDisk } from '@coppice/testkit';
import { box, point, type Point } from '@coppice/types-geo';
import { int4range } from '@coppice/types-range';
import { describe, expect, test } from 'vitest';
import {
  ascending,
  checkedDatabases,
  customPoints,
  levelsOf,
  plainPointHooks,
  plugins,
  randomFrom,
  scattered,
  times,
  withCode,
} from './fixtures';

const database = checkedDatabases();
const using = 'gist';
const square = (x: number, y: number, side: number) => ({
  minX: x,
  minY: y,
  maxX: x + side,
  maxY: y + side,
});

/** How many nodes a search opens. */
const opens = (query: Pick<Table, 'explain'>): number =>
  query.explain({ analyze: true, result: 'ids' }).actual!.visited.length;

describe.each(['built in bulk', 'inserted one at a time'])('%s', (way) => {
  function indexed(columns: object, rows: readonly object[]) {
    const table = database().createTable('things', Object.entries(columns));
    if (way === 'built in bulk') table.insertMany(rows as never);
    const index = table.createIndex('by_key', { using, on: Object.keys(columns) });
    if (way !== 'built in bulk') table.insertMany(rows as never);
    return { table, index, search: table.using('by_key') };
  }

  test('finds every copy of a key stored 100,000 times, and a few others without them', () => {
    const rows = times(100_005, (at) => ({ at: { x: Math.max(0, at - 99_999), y: 0 } }));
    const { search, index } = indexed({ at: point }, rows);
    expect(search.where('at', '~=', { x: 0, y: 0 }).count()).toBe(100_000);
    expect(search.where('at', '>>', { x: 0, y: 0 }).count()).toBe(5);
    expect(opens(search.where('at', '>>', { x: 0, y: 0 }))).toBeLessThan(10);
    expect(opens(search.nearest('at', { x: 0, y: 0 }).limit(1))).toBeLessThan(10);
    expect(levelsOf(index.inspect()).length).toBeLessThanOrEqual(5);
  });

  test.each<[string, (at: number) => Point]>([
    ['sorted', (at) => ({ x: at, y: at })],
    ['reversed', (at) => ({ x: -at, y: -at })],
    ['on one line', (at) => ({ x: (at * 7919) % 5000, y: 3 })],
    ['each half as far from zero', (at) => ({ x: 2 ** (1000 - at), y: 2 ** (1000 - at) })],
    ['with a far outlier', (at) => ({ x: at ? (at * 7919) % 5000 : 1e300, y: at % 71 })],
  ])('stays shallow and selective for keys %s', (_, pointAt) => {
    const rows = times(5000, (at) => ({ at: pointAt(at) }));
    const { search, index } = indexed({ at: point }, rows);
    expect(levelsOf(index.inspect()).length).toBeLessThanOrEqual(4);
    const { x, y } = pointAt(700);
    const query = search.where('at', '<@', { minX: x, minY: y, maxX: x, maxY: y });
    expect(query.all()).toEqual([rows[700]]);
    expect(opens(query)).toBeLessThan(40);
  });

  test('keeps NaN and infinite points out of the way of finite ones, and orders them last', () => {
    const odd = [{ x: Infinity, y: 5 }, { x: NaN, y: NaN }, null];
    const rows = scattered(6000).map(({ at }, n) => ({ at: n % 10 < 3 ? odd[n % 10] : at }));
    const { table, search } = indexed({ at: nullable(point) }, rows);
    const within = (from: typeof search) => from.where('at', '<@', square(400, 400, 50));
    expect(ascending(within(search).ids())).toEqual(within(table.using(null)).ids());
    expect(opens(within(search))).toBeLessThan(20);

    const nearest = search.nearest('at', { x: 0, y: 0 }).entries();
    const distances = nearest.map(({ distance }) => distance as number);
    expect(distances.slice(0, 4200)).toEqual(ascending(distances.filter(Number.isFinite)));
    expect(distances.slice(4200)).toEqual(
      [Infinity, NaN, null].flatMap((d) => times(600, () => d)),
    );
  });

  test.each([7, 0])('gives all of %i rows when asked for 50 neighbours', (count) => {
    const rows = times(count, (at) => ({ at: { x: at, y: 0 } }));
    const { search } = indexed({ at: point }, rows);
    expect(search.nearest('at', { x: 99, y: 0 }).limit(50).all()).toEqual(rows.toReversed());
  });

  test.each([
    ['&<', '(0,0),(4,1)', '(0,0),(6,1)'],
    ['&>', '(4,0),(9,1)', '(2,0),(9,1)'],
    ['&<|', '(0,0),(1,4)', '(0,0),(1,6)'],
    ['|&>', '(0,4),(1,9)', '(0,2),(1,9)'],
  ])('finds by %s the boxes that pass, though their union does not', (operator, passes, fails) => {
    const rows = times(400, (at) => ({ area: at % 2 ? fails : passes }));
    const found = indexed({ area: box }, rows).search.where('area', operator, '(3,3),(5,5)').all();
    expect(found).toEqual(times(200, () => ({ area: box.parse(passes) })));
  });

  test('keeps a tree for each set of NULL columns, however many sets there are', () => {
    const names = times(10, (at) => `c${at}`);
    const rows = times(1024, (bits) =>
      Object.fromEntries(names.map((name, at) => [name, (bits >> at) & 1 ? null : bits])),
    );
    const { search } = indexed(Object.fromEntries(names.map((n) => [n, nullable(int4)])), rows);
    expect(search.where('c0', 'is null').where('c9', 'is not null').count()).toBe(256);
    expect(search.where('c1', '<', 8).where('c2', 'is null').select('c1').all()).toHaveLength(2);
  });

  test.each([3, 2000])('looks at few nodes for a booking in one of %i rooms', (rooms) => {
    const random = randomFrom(rooms);
    const booking = () => {
      const start = Math.floor(random() * 1e7);
      const room = `conference room ${Math.floor(random() * rooms)}`;
      return { room, during: `[${start},${start + 9})` };
    };
    const { search } = indexed({ room: text, during: int4range }, times(20_000, booking));
    const counts = times(50, booking).map(({ room, during }) =>
      opens(search.where('room', '=', room).where('during', '&&', during)),
    );
    expect(counts.reduce((sum, count) => sum + count) / counts.length).toBeLessThan(9);
  });

  test('refuses a key that no page can hold', () => {
    const rows = [{ note: 'short' }, { note: 'x'.repeat(8000) }];
    expect(() => indexed({ note: text }, rows)).toThrow(withCode('54000', { index: 'by_key' }));
  });
});

describe('a build', () => {
  test('packs points into at most 28 bytes a row, or as fillfactor says', () => {
    const table = database().createTable('places', { at: point });
    table.insertMany(scattered(100_000));
    const bytesPerRow = (fillfactor?: number) =>
      table
        .createIndex(`at_${fillfactor}`, {
          using,
          on: 'at',
          with: fillfactor ? { fillfactor } : {},
        })
        .size().bytes / 100_000;
    expect(bytesPerRow()).toBeLessThanOrEqual(28);
    expect(bytesPerRow(100)).toBeLessThan(26);
    expect(bytesPerRow(50)).toBeGreaterThan(48);
  });

  test.each([[['at']], [['room', 'at']]])('on %j sorts alike in memory and outside it', (on) => {
    const rows = scattered(9000).map(({ at }, n) => ({ at, room: `room number ${n % 7}` }));
    const [inMemory, outside] = [undefined, 256 * 1024].map((cacheSize) => {
      const table = database(undefined, { cacheSize }).createTable('t', { room: text, at: point });
      table.insertMany(rows);
      const index = table.createIndex('by_key', { using, on: on as never });
      const within = (from: string | null) =>
        table
          .using(from)
          .where('at', '<@', square(400, 400, 90))
          .where('room', '=', rows[3].room);
      expect(ascending(within('by_key').ids())).toEqual(within(null).ids());
      return { pages: index.size().pages, opened: opens(within('by_key')) };
    });
    expect(outside.pages).toBe(inMemory.pages);
    expect(Math.max(outside.opened, inMemory.opened)).toBeLessThan(20);
  });

  test('gives a class with only the required hooks a selective tree', () => {
    const table = database(customPoints(plainPointHooks)).createTable('places', { at: point });
    table.insertMany(scattered(5000));
    table.createIndex('by_at', { using, on: 'at', opclass: 'custom_ops' });
    const counts = scattered(50, 2).map(({ at }) =>
      opens(table.using('by_at').where('at', '<@', square(at.x, at.y, 1))),
    );
    expect(counts.reduce((sum, count) => sum + count) / counts.length).toBeLessThan(6);
  });

  test('that is buffered reads far fewer pages once the index outgrows the cache', () => {
    const pagesRead = (buffering: string): number => {
      const db = database(customPoints(plainPointHooks), { cacheSize: 256 * 1024 });
      const table = db.createTable('places', { at: point });
      table.insertMany(scattered(12_000));
      const before = db.statistics().pagesRead;
      table.createIndex('by_at', { using, on: 'at', opclass: 'custom_ops', with: { buffering } });
      return db.statistics().pagesRead - before;
    };
    const unbuffered = pagesRead('off');
    expect(pagesRead('on')).toBeLessThan(unbuffered / 5);
    expect(pagesRead('auto')).toBeLessThan(unbuffered / 5);
  });
});

describe('vacuum', () => {
  test('frees every page of an emptied index, which then acts as new', () => {
    const db = database();
    const table = db.createTable('places', { at: point });
    const index = table.createIndex('by_at', { using, on: 'at' });
    const sizes = times(2, () => {
      table.insertMany(scattered(5000));
      const { pages } = index.size();
      table.where('at', 'is not null').delete();
      db.vacuum();
      expect(index.size().pages).toBe(1);
      return pages;
    });
    expect(sizes[1]).toBe(sizes[0]);
  });

  test('tightens keys and stops growth while rows keep moving', () => {
    const db = database();
    const table = db.createTable('places', { at: point });
    const index = table.createIndex('by_at', { using, on: 'at' });
    const ids = scattered(2000).map((row) => table.insert(row));
    const random = randomFrom(2);
    const sizes = times(20, (round) => {
      // Most rows drift right in every round; a few stay behind for a while.
      db.transaction(() => {
        for (const id of ids.filter((id) => id % 10 > 0 || round % 5 === 4)) {
          table.update(id, { at: { x: (round + random()) * 1000, y: random() * 1000 } });
        }
      });
      db.vacuum();
      return index.size().pages;
    });
    expect(Math.max(...sizes.slice(10))).toBeLessThanOrEqual(Math.max(...sizes.slice(0, 10)) * 1.2);
    const xs = table.all().map(({ at }) => at.x);
    expect(index.inspect()!.extent!.slice(0, 2)).toEqual([Math.min(...xs), Math.max(...xs)]);
  });
});

test('inspect shows each row once, in a leaf whose extent holds it', () => {
  const table = database().createTable('places', { at: point });
  table.insertMany(scattered(3000));
  const leaves = levelsOf(table.createIndex('by_at', { using, on: 'at' }).inspect()).at(-1)!;
  for (const { extent, versions } of leaves) {
    const points = versions().map((version) => table.get(Math.floor(version))!.at);
    const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
    expect(extent).toEqual([Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)]);
  }
  expect(ascending(leaves.flatMap((leaf) => leaf.versions().map(Math.floor)))).toEqual(table.ids());
});

test('recovery redoes inserts, splits and a vacuum without calling the class', () => {
  const disk = new FaultyDisk();
  const db = open(disk, { plugins: [...plugins, customPoints(plainPointHooks)] });
  const table = db.createTable('places', { at: point });
  table.createIndex('by_at', { using, on: 'at', opclass: 'custom_ops' });
  for (const row of scattered(600)) table.insert(row);
  table.where('at', '<<', { x: 700, y: 0 }).delete();
  db.vacuum();
  table.insert({ at: { x: 1, y: 1 } });

  let calls = 0;
  const union = (keys: never) => (calls++, plainPointHooks.union(keys));
  const counting = customPoints({ ...plainPointHooks, union });
  const recovered = open(disk.afterKill(), { plugins: [...plugins, counting] });
  expect([calls, recovered.statistics().recordsRedone > 600]).toEqual([0, true]);
  const found = recovered
    .table('places')
    .using('by_at')
    .where('at', '<@', square(0, 0, 1000));
  expect(ascending(found.ids())).toEqual(table.ids());
  expect(recovered.check()).toEqual([]);
});

test('a plain class that can slice is built so that a point lies in one leaf', () => {
  const slice = (keys: number[][], tiles: number, sortKeys: Float64Array) => {
    const [width, height] = [0, 1].map((axis) => {
      const values = keys.map((key) => key[axis]);
      return Math.max(...values) - Math.min(...values);
    });
    keys.forEach((key, at) => (sortKeys[at] = key[+(height > width)]));
    return Math.ceil(Math.sqrt(tiles));
  };
  const plugin = customPoints({ ...plainPointHooks, sortKey: () => 0, slice });
  const table = database(plugin).createTable('places', { at: point });
  const random = randomFrom(5);
  const rows = times(392, () => ({ at: { x: random(), y: random() } }));
  table.insertMany(rows);
  const index = table.createIndex('by_at', { using, on: 'at', opclass: 'custom_ops' });
  rows.forEach(({ at }, position) => {
    const search = table.using('by_at').where('at', '<@', square(at.x, at.y, 0));
    expect(search.ids()).toEqual([position + 1]);
    expect(opens(search)).toBe(levelsOf(index.inspect()).length);
  });
});
