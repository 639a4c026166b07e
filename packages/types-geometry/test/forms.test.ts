import { column, open, text } from '@coppice/core';
import { geometries, geometry, geometryModifier } from '@coppice/types-geometry';
import { describe, expect, test } from 'vitest';
import { errorOf, openChecked, temporaryPath } from '../../../test/support/databases';
import { mixedShapes } from '../../../test/support/shapes';

const shapeTable = (type: unknown = geometry) =>
  openChecked({ plugins: [geometries] }).createTable('shapes', { shape: type as typeof geometry });
const stored = (shape: unknown, table = shapeTable()) =>
  table.get(table.insert({ shape: shape as never }))?.shape;
const crs = { type: 'name', properties: { name: 'EPSG:3857' } };
const shapeOf = (type: string, coordinates: string) => ({
  type,
  coordinates: JSON.parse(coordinates),
});

describe('GeoJSON', () => {
  test('comes out as it went in', () => {
    const table = shapeTable();
    for (const shape of [
      ...mixedShapes(44, 1, (x, y) => [x / 7, -y / 3]),
      ...mixedShapes(22, 2, (x, y) => [x, y, x * y - 0.5]),
      shapeOf('LineString', '[[1,2],[3,4,5]]'),
      { type: 'Point', coordinates: [1, 2], bbox: [1, 2, 1, 2], title: 'é' },
      { type: 'Point', coordinates: [1e6, 2e6], crs },
      { type: 'GeometryCollection', geometries: [{ type: 'GeometryCollection', geometries: [] }] },
    ])
      expect(stored(shape, table)).toEqual(shape);
  });

  test('is not shared with the caller, however large', () => {
    const table = shapeTable();
    const line = () => ({
      type: 'LineString',
      coordinates: Array.from({ length: 2000 }, (_, at) => [at, 1]),
    });
    const given = line();
    const id = table.insert({ shape: given });
    given.coordinates[0][0] = 7;
    table.get(id).shape.coordinates[1][0] = 7;
    expect(table.get(id).shape).toEqual(line());
  });

  const ring = '[[0,0],[1,0],[1,1],[0,0]]';
  test.each([
    [shapeOf('Polygon', `[${ring},[[0,0],[1,1],[0,0]]]`), 'coordinates[1] is a ring of 3'],
    [
      shapeOf('MultiPolygon', `[[${ring}],[[[0,0],[1,0],[1,1],[2,2]]]]`),
      '[1][0] is a ring that is not closed',
    ],
    [shapeOf('Polygon', ring), 'coordinates[0][0] is not a position'],
    [shapeOf('LineString', '[[0,0]]'), 'is a line of 1 position'],
    [{ type: 'MultiPoint', coordinates: [[NaN, 1]] }, 'coordinates[0] has the coordinate NaN'],
    [{ type: 'Point', coordinates: [0, 0, Infinity] }, 'has the coordinate Infinity'],
    [{ type: 'Point', coordinates: ['1', '2'] }, 'coordinates is not a position'],
    [{ type: 'Point', coordinates: [1, 2, 3, 4] }, 'an array of 2 or 3 numbers'],
    [{ type: 'Point' }, 'coordinates is missing'],
    [{ type: 'Circle', coordinates: [0, 0] }, 'type is "Circle"'],
    [{ type: 'GeometryCollection', geometries: [null] }, 'geometries[0].type is missing'],
    [{ type: 'Feature', geometry: null }, 'a Feature is not a geometry'],
    [{ type: 'Point', coordinates: [0, 0], crs: { type: 'link' } }, 'crs names no EPSG code'],
  ])('that is malformed is an error that says where: %j', (shape, message) => {
    expect(errorOf(() => stored(shape))).toMatchObject({
      code: '22023',
      message: expect.stringContaining(message),
    });
  });

  test('that holds itself is an error', () => {
    const loop = { type: 'GeometryCollection', geometries: [] };
    loop.geometries.push(loop);
    expect(errorOf(() => stored(loop)).message).toContain('nest over 100 deep');
  });
});

describe('text and bytes', () => {
  // As PostGIS 3.6 prints them.
  test.each([
    ['POINT EMPTY', '0101000000000000000000F87F000000000000F87F'],
    ['POLYGON EMPTY', '010300000000000000'],
    [
      'SRID=4326;POINT Z(1 2 3)',
      '01010000A0E6100000000000000000F03F00000000000000400000000000000840',
    ],
  ])('%s is written as PostGIS does', (given, hex) => {
    expect(geometry.format(geometry.parse(given))).toBe(hex);
    expect(stored(Buffer.from(hex, 'hex'))).toEqual(stored(given));
  });

  test('an SRID comes out as a crs', () => {
    expect(stored('SRID=3857;POINT(1 2)')).toEqual({ type: 'Point', coordinates: [1, 2], crs });
  });

  test.each([
    ['POINT(1)', '22P02'],
    ['POINT(1 2) x', '22P02'],
    ['LINESTRING(0 0,1 1 1)', '22P02'],
    ['POINT Z(1 2)', '22P02'],
    ['CIRCULARSTRING(0 0,1 1,2 0)', '22P02'],
    ['{"type":', '22P02'],
    ['', '22P02'],
    ['0102000000FFFFFFFF', '22P02'],
    ['01010', '22P02'],
    ['POINT M(1 2 3)', '0A000'],
    ['POINT(1e999 0)', '22023'],
    ['POLYGON((0 0,1 1,1 0,0 1))', '22023'],
    ['SRID=1000000;POINT(0 0)', '22023'],
    ['GEOMETRYCOLLECTION('.repeat(50_000), '22023'],
  ])('refuses bad text, case %#', (given, code) => {
    expect(errorOf(() => geometry.parse(given)).code).toBe(code);
  });

  test('every prefix of a binary form is refused', () => {
    const bytes = geometry.toBinary(geometry.parse('MULTIPOLYGON(((0 0,1 0,1 1,0 0)),EMPTY)'));
    for (let length = 0; length < bytes.length; length++)
      expect(errorOf(() => geometry.fromBinary(bytes.subarray(0, length))).code).toBe('22P03');
  });
});

test('a column of one kind and SRID refuses others, and fills in what it can', () => {
  const table = shapeTable(column(geometry, { modifier: geometryModifier('MultiPoint', 3857) }));
  expect(stored('POINT(1 2)', table)).toEqual({ type: 'MultiPoint', coordinates: [[1, 2]], crs });
  for (const other of ['LINESTRING(0 0,1 1)', 'SRID=4326;POINT(1 2)', 'POINT(1 2 3)'])
    expect(errorOf(() => stored(other, table)).code).toBe('22023');
});

test('a long row is read anew after an update, a rollback and a delete', () => {
  const db = open(':memory:', { plugins: [geometries], cacheSize: 2 ** 20 });
  const table = db.createTable('roads', { name: text, shape: geometry });
  const road = (y: number) => ({
    name: `road ${y}`,
    shape: {
      type: 'LineString',
      coordinates: Array.from({ length: 3000 }, (_, x) => [x / 100, y]),
    },
  });
  const at = (lat: number) => table.where('shape', '?#', { lng: 1, lat }).select('name');
  const namesAt = (lat: number) => Array.from(at(lat), ({ name }) => name);
  // More than is kept at once.
  table.insertMany(Array.from({ length: 10 }, (_, y) => road(y)));
  expect(namesAt(9)).toEqual(['road 9']);
  table.update(10, road(20));
  expect([namesAt(9), namesAt(20)]).toEqual([[], ['road 20']]);
  db.begin();
  table.update(10, road(30));
  expect(namesAt(30)).toEqual(['road 30']);
  db.rollback();
  expect(table.get(10)).toEqual(road(20));
  table.get(9);
  table.update(10, { name: 'renamed' });
  expect([namesAt(8), namesAt(20), db.check()]).toEqual([['road 8'], ['renamed'], []]);
  table.delete(10);
  expect([table.get(10), namesAt(20)]).toEqual([undefined, []]);
  db.close();
});

test('each session and reader sees a long row as of its own state', () => {
  const path = temporaryPath();
  const db = openChecked({ plugins: [geometries] }, path);
  const lineAt = (y: number) => ({
    type: 'LineString',
    coordinates: Array.from({ length: 200 }, (_, x) => [x, y]),
  });
  const table = db.createTable('roads', { shape: geometry });
  const id = table.insert({ shape: lineAt(1) });
  const reader = openChecked({ plugins: [geometries], readOnly: true }, path);
  const views = [db, db.connect(), reader, db.snapshot()];
  const seen = () => views.map((one) => one.table('roads').get(id).shape.coordinates[0][1]);
  expect(seen()).toEqual([1, 1, 1, 1]);
  db.begin();
  table.update(id, { shape: lineAt(2) });
  expect(seen()).toEqual([2, 1, 1, 1]);
  db.commit();
  expect(seen()).toEqual([2, 2, 2, 1]);
  views[1].table('roads').update(id, { shape: lineAt(3) });
  expect(seen()).toEqual([3, 3, 3, 1]);
});
