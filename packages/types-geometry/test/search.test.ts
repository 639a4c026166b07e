import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import { nullable, text } from '@coppice/core';
import { greatCircleDistance, lnglat, point } from '@coppice/types-geo';
import { geometries, geometry } from '@coppice/types-geometry';
import { describe, expect, test } from 'vitest';
import { ascending, codeOf, openChecked, seeded } from '../../../test/support/databases';
import { countries, mixedShapes } from '../../../test/support/shapes';

const plugins = [gist, spgist, geometries];
const seed = Number(process.env.SEED ?? 1);
const times = <Item>(length: number, item: (at: number) => Item) =>
  Array.from({ length }, (_, at) => item(at));

function indexed(shapes: readonly unknown[], type: unknown = geometry, using = 'gist') {
  const table = openChecked({ plugins }).createTable('t', {
    key: nullable(type as typeof geometry),
  });
  const rows = shapes.map((key) => ({ key: key as never }));
  table.insertMany(rows.slice(0, rows.length >> 1));
  table.createIndex('i', { using, on: 'key' });
  table.insertMany(rows.slice(rows.length >> 1));
  return table;
}

/** Holds the index to a full scan, and returns how many rows match. */
function matches(table: ReturnType<typeof indexed>, operator: string, operand: unknown): number {
  const query = table.where('key', operator as '@>', operand as never);
  const found = ascending(query.using('i').ids());
  expect(found, `${operator} ${JSON.stringify(operand).slice(0, 300)}`).toEqual(
    query.using(null).ids(),
  );
  return found.length;
}

const holds = (shape: string, operator: string, operand: unknown) =>
  matches(indexed([shape]), operator, operand) === 1;

test('seeded shapes are found as a full scan finds them', () => {
  const place = (x: number, y: number) => [x * 45 - 180, y * 22.5 - 90];
  const table = indexed([...mixedShapes(200, seed, place), null]);
  const random = seeded(seed);
  const position = () => place(Math.round(random() * 32) / 4, Math.round(random() * 32) / 4);
  const somewhere = (_: number, [lng, lat] = position()) => ({ lng, lat });
  const windows = times(12, () => [...position(), ...position()]);
  const circles = times(4, (at) => ({ center: somewhere(at), radius: at * at * 1e6 }));
  const shapes = mixedShapes(22, seed + 1, place);
  const operands = [...shapes, ...windows, ...circles, ...times(40, somewhere)];
  for (const operator of ['@>', '<@', '?#', '&&', '?&']) {
    const counts = (operator === '?&' ? shapes : operands).map((one) =>
      matches(table, operator, one),
    );
    expect(Math.max(...counts)).toBeGreaterThan(3);
  }
  for (const origin of [...times(2, somewhere), { x: 3, y: 4 }, ...shapes.slice(0, 5)]) {
    const entries = (index: string | null) => table.nearest('key', origin).using(index).entries();
    const [ours, scanned] = ['i', null].map((index) => entries(index).map((one) => one.distance));
    expect(ours).toEqual(scanned);
    expect(ours.at(-1)).toBeNull();
  }
});

describe("the world's countries", () => {
  const world = countries('110m').map(({ shape }) => shape);
  const random = seeded(seed);
  const places = times(3000, () => [random() * 360 - 180, random() * 180 - 90]);
  const vertices = JSON.stringify(world).match(/\[[^[\]]+\]/g)!;
  places.push(...vertices.filter((_, at) => at % 20 === 0).map((one) => JSON.parse(one)));

  test('hold the places that a full scan says', () => {
    const table = indexed(world);
    const held = places.slice(2600).filter(([lng, lat]) => matches(table, '@>', { lng, lat }) > 0);
    expect(held.length).toBeGreaterThan(500);
    for (const shape of world.slice(0, 30)) matches(table, '?#', shape);
  });

  test.each([
    ['lnglat', 'gist'],
    ['lnglat', 'spgist'],
    ['point', 'gist'],
    ['point', 'spgist'],
  ])('are searched for in a %s column by its own %s index', (name, using) => {
    const keys = places.map(([x, y]) => (name === 'point' ? { x, y } : { lng: x, lat: y }));
    const table = indexed(keys, name === 'point' ? point : lnglat, using);
    const counts = [...world.slice(0, 25), 'POLYGON EMPTY'].map((shape) =>
      matches(table, '<@', shape),
    );
    expect(Math.max(...counts)).toBeGreaterThan(100);
    const pagesFor = (query: typeof table) =>
      query.using('i').explain({ result: 'ids', analyze: true }).actual!.visited.length;
    expect(pagesFor(table.where('key', '<@', world[1]) as never)).toBeLessThan(pagesFor(table) / 2);
  });
});

// Whether the first covers the second, whether they intersect, and whether their interiors meet.
const FRAME = 'POLYGON((0 0,8 0,8 8,0 8,0 0),(2 2,6 2,6 6,2 6,2 2))';
const HALVES = 'GEOMETRYCOLLECTION(POLYGON((0 0,3 1,0 4,0 0)),POLYGON((3 1,4 4,0 4,3 1)))';
test.each([
  [FRAME, 'POINT(2 4)', true, true, false],
  [FRAME, 'POINT(4 4)', false, false, false],
  [FRAME, 'POLYGON((2 2,6 2,6 6,2 6,2 2))', false, true, false],
  [FRAME, 'LINESTRING(2 2,6 2,6 6,2 6,2 2)', true, true, false],
  [FRAME, 'POLYGON((1 1,7 1,7 7,1 7,1 1))', false, true, true],
  [FRAME, 'LINESTRING(0 4,4 0)', true, true, true],
  [FRAME, 'LINESTRING(2 2,6 6)', false, true, false],
  [HALVES, 'LINESTRING(0 1,3.5 4)', true, true, true],
  [HALVES, 'POINT(1.5 2.5)', true, true, true],
  ['LINESTRING(0 0,1 1,3 3)', 'LINESTRING(2 2,0.5 0.5)', true, true, true],
  ['LINESTRING(0 0,3 1)', 'LINESTRING(0 1,1 0)', false, true, true],
  ['LINESTRING(0 0,2 0)', 'LINESTRING(1 0,1 1)', false, true, false],
  ['LINESTRING(0 0,1 1)', 'POINT(0.5 0.5000000000000001)', false, false, false],
  [`GEOMETRYCOLLECTION(${FRAME},LINESTRING(7 1,10 2))`, 'LINESTRING(8 0,8 9)', false, true, false],
  [FRAME, 'POINT EMPTY', false, false, false],
])('%s and %s', (a, b, ...wanted) => {
  expect(['@>', '?#', '?&'].map((operator) => holds(a, operator, b))).toEqual(wanted);
  expect(['<@', '?#', '?&'].map((operator) => holds(b, operator, a))).toEqual(wanted);
});

describe('on Earth', () => {
  test('the distance to an edge is that to the nearest of many points on it', () => {
    const random = seeded(seed);
    const table = indexed([]);
    for (let round = 0; round < 120; round++) {
      const size = [0.01, 1, 30, 300][round % 4];
      const near = (at: number, limit: number) =>
        Math.max(-limit, Math.min(limit, at + (random() - 0.5) * size));
      const [x, y] = [[0, 179.99, -70][round % 3], [0, 60, 89.99, -88, 30][round % 5]];
      const [a, b, c] = times(3, () => [near(x, 180), near(y, 90)]);
      const origin = { lng: round % 7 === 0 ? -c[0] : c[0], lat: c[1] };
      const at = (share: number) =>
        greatCircleDistance(origin, {
          lng: a[0] + share * (b[0] - a[0]),
          lat: a[1] + share * (b[1] - a[1]),
        });
      let best = 0;
      for (let step = 1e-3; step > 1e-13; step /= 500) {
        const shares = times(2001, (n) => Math.max(0, Math.min(1, best + (n - 1000) * step)));
        best = shares.reduce((least, share) => (at(share) < at(least) ? share : least));
      }
      const id = table.insert({ key: { type: 'LineString', coordinates: [a, b] } });
      expect(table.nearest('key', origin).entries()[0].distance).toBeCloseTo(at(best), 3);
      table.delete(id);
    }
  });

  const CUT =
    'MULTIPOLYGON(((170 -9,180 -9,180 9,170 9,170 -9)),((-180 -9,-170 -9,-170 9,-180 9,-180 -9)))';
  const WEST = 'POLYGON((170 -9,180 -9,180 9,170 9,170 -9))';
  const CAP = 'POLYGON((-180 80,180 80,180 90,-180 90,-180 80))';
  const circle = (lng: number, lat: number, km: number) => ({
    center: { lng, lat },
    radius: km * 1000,
  });
  // A degree of a great circle is 111.2 km.
  test.each([
    [WEST, '?#', circle(-179, 0, 112), true],
    [WEST, '?#', circle(-179, 0, 111), false],
    [CUT, '@>', circle(179, 0, 900), true],
    [CUT, '@>', circle(179, 0, 1010), false],
    [WEST, '@>', circle(179, 0, 111), true],
    [WEST, '@>', circle(179, 0, 112), false],
    [CAP, '@>', circle(20, 89, 1000), true],
    [CAP, '@>', circle(20, 89, 1002), false],
    [CAP, '<@', circle(0, 90, 1113), true],
    [CAP, '<@', circle(0, 90, 1111), false],
    ['LINESTRING(-170 80,170 80)', '<@', circle(180, 80, 2000), false],
    [CUT, '@>', [175, -1, -175, 1], true],
    [WEST, '@>', [175, -1, -175, 1], false],
    [WEST, '@>', [175, -1, 180, 1], true],
    [CUT, '<@', [160, -10, -160, 10], true],
    [CUT, '?#', [-10, -1, 10, 1], false],
    [WEST, '?#', [-180, -1, -170, 1], true],
    ['POINT(50 90)', '?#', [0, 80, 10, 90], true],
  ])('%s %s %j is %s', (shape, operator, operand, wanted) => {
    expect(holds(shape, operator, operand)).toBe(wanted);
  });

  test('shapes in another system are an error, even where the index has none near', () => {
    const table = indexed(times(300, (at) => `SRID=3857;POINT(${1e6 + at} 0)`));
    const place = { lng: 1, lat: 1 };
    for (const query of [table.using('i'), table.using(null)]) {
      expect(codeOf(() => query.where('key', '@>', place).ids())).toBe('22023');
      expect(codeOf(() => query.nearest('key', place).first())).toBe('22023');
      expect(query.nearest('key', { x: 1e6, y: 5 }).entries()[0].distance).toBe(5);
    }
    expect(codeOf(() => indexed(['POINT(0 1000)']).nearest('key', place).first())).toBe('22003');
  });
});

test('an exclusion constraint refuses zones that overlap, and lets neighbours touch', () => {
  const zones = openChecked({ plugins }).createTable(
    'zones',
    { name: text, shape: geometry },
    { exclude: [{ using: 'gist', on: { shape: '?&' } }] },
  );
  const add = (shape: string) => zones.insert({ name: shape, shape });
  const frame = add(FRAME);
  add('POLYGON((2 2,6 2,6 6,2 6,2 2))');
  add('POLYGON((8 0,9 0,8 8,8 0))');
  expect(codeOf(() => add(FRAME))).toBe('23P01');
  expect(codeOf(() => add('POLYGON((7.999 0,9 -1,8 1,7.999 0))'))).toBe('23P01');
  zones.update(frame, { shape: 'POLYGON((0 0,2 0,2 8,0 0))' });
  expect(zones.count()).toBe(3);
});

test('an index finds copies of one shape, shapes on one line, and ever smaller ones', () => {
  const wedge = (x: number, size: number) =>
    `POLYGON((${x} 0,${x + size} 0,${x + size} ${size},${x} 0))`;
  const table = indexed([
    ...times(4000, () => wedge(-5, 1)),
    ...times(1000, (at) => wedge(2 ** (20 - at), 2 ** (20 - at))),
    ...times(1000, (at) => wedge(at - 2000, 1)),
    ...times(300, () => 'POINT EMPTY'),
  ]);
  const counts = [-4.5, 2 ** -30, -1500, 3].map((x) => matches(table, '@>', { x, y: 0 }));
  expect(counts).toEqual([4000, 2, 2, 1]);
  expect(matches(table, '&&', 'LINESTRING(-1e300 -1e300,1e300 1e300)')).toBe(6000);
});
