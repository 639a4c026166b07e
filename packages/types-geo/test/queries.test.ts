import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import { open } from '@coppice/core';
import { describe, expect, it } from 'vitest';
import type { Box } from '../src';
import { box, circle, geo, greatCircleDistance, lines, lnglat, point, polygon } from '../src';
import { seeded } from './awkward-shapes';

const plugins = [gist, spgist, geo];
const ascending = (a: number, b: number): number => a - b;

describe.each(['gist', 'spgist'])('through a %s index', (using) => {
  it('places are found across the antimeridian and over a pole', () => {
    const db = open(':memory:', { plugins });
    const random = seeded(8);
    const places = Array.from({ length: 5000 }, () => ({
      lng: random() * 360 - 180,
      lat: random() * 180 - 90,
    }));
    const table = db.createTable('places', { at: lnglat });
    table.insertMany(places.map((at) => ({ at })));
    table.createIndex('places_at', { using, on: 'at' });
    const indexed = table.using('places_at');

    for (const center of [
      { lng: 179.9, lat: 3 },
      { lng: 20, lat: 89.5 },
    ]) {
      const distances = places.map((place) => greatCircleDistance(place, center)).sort(ascending);
      const nearest = indexed.nearest('at', center).limit(50).entries();
      expect(nearest.map(({ distance }) => distance)).toEqual(distances.slice(0, 50));
      expect(indexed.where('at', '<@', { center, radius: distances[199] }).count()).toBe(200);
    }
    const inWindow = places.filter(({ lng, lat }) => Math.abs(lng) >= 170 && Math.abs(lat) <= 20);
    for (const window of [[170, -20, 190, 20], '(170,-20),(-170,20)']) {
      expect(indexed.where('at', '<@', window).count()).toBe(inWindow.length);
    }
    db.close();
  });

  it.each([1, -1])('places that arrived in order towards corner %i are all found', (sign) => {
    const db = open(':memory:', { plugins });
    const random = seeded(5);
    const table = db.createTable('places', { at: lnglat });
    table.createIndex('places_at', { using, on: 'at' });
    for (let step = 0; step <= 6000; step++) {
      const lat = sign * Math.min(90, step * 0.03 - 90 + random() * 5);
      table.insert({ at: { lng: sign * (step * 0.06 - 180), lat } });
    }
    const answers = (index: string | null, center: { lng: number; lat: number }) => [
      table
        .using(index)
        .nearest('at', center)
        .limit(300)
        .entries()
        .map(({ distance }) => distance),
      table.using(index).where('at', '<@', { center, radius: 900_000 }).ids().sort(ascending),
      table.using(index).where('at', '<@', [170, -90, 190, center.lat]).ids().sort(ascending),
    ];
    for (const lng of [-180, -179, 0, 175, 180]) {
      for (const lat of [-90, -85, 0, 88, 90])
        expect(answers('places_at', { lng, lat })).toEqual(answers(null, { lng, lat }));
    }
    expect(db.check()).toEqual([]);
    db.close();
  });

  it('polygons come out by their own distance, not that of their boxes', () => {
    const db = open(':memory:', { plugins });
    const table = db.createTable('plots', { outline: polygon });
    table.createIndex('plots_outline', { using, on: 'outline' });
    const far = table.insert({ outline: '((0,10),(10,10),(10,0))' });
    const near = table.insert({ outline: '((-2,0),(-3,0),(-3,1))' });
    const indexed = table.using('plots_outline');
    expect(indexed.nearest('outline', { x: 0, y: 0 }).ids()).toEqual([near, far]);
    expect(indexed.where('outline', '@>', { x: 1, y: 1 }).ids()).toEqual([]);
    expect(indexed.where('outline', '@>', { x: 9, y: 9 }).ids()).toEqual([far]);
    db.close();
  });
});

it('tells the shape of an operand, as an object or as text', () => {
  const db = open(':memory:', { plugins: [lines] });
  const table = db.createTable('points', { at: point });
  table.insertMany(['(0,0)', '(3,1)', '(3,3)', '(4,4)'].map((at) => ({ at })));
  const triangle = [
    { x: 0, y: 0 },
    { x: 4, y: 0 },
    { x: 0, y: 4 },
  ];
  const counts = [
    { minX: 4, minY: 4, maxX: 0, maxY: 0 },
    '((0,0),(4,4))',
    { center: { x: 0, y: 0 }, radius: 5 },
    '<(0,0),5>',
    triangle,
    '((0,0),(4,0),(0,4))',
  ].map((shape) => table.where('at', '<@', shape).count());
  expect(counts).toEqual([4, 4, 3, 3, 2, 2]);
  db.close();
});

it('refuses circles that overlap under an exclusion constraint, though not those whose boxes do', () => {
  const db = open(':memory:', { plugins });
  const exclude = [{ using: 'gist', on: { area: '&&' as const } }];
  const table = db.createTable('masts', { area: circle }, { exclude });
  table.insertMany([{ area: '<(0,0),1>' }, { area: '<(1.5,1.5),1>' }]);
  expect(() => table.insert({ area: '<(-1,1),0.5>' })).toThrow(
    expect.objectContaining({ code: '23P01' }),
  );
  expect(table.count()).toBe(2);
  db.close();
});

it('finds small, large and unbounded boxes among each other through SP-GiST', () => {
  const db = open(':memory:', { plugins });
  const random = seeded(9);
  const anyBox = (size: number): Box => {
    const [minX, minY] = [Math.floor(random() * 1000), Math.floor(random() * 1000)];
    return {
      minX,
      minY,
      maxX: minX + Math.floor(random() * size),
      maxY: minY + Math.floor(random() * size),
    };
  };
  const rows = (count: number, rareSize: number): { area: Box }[] =>
    Array.from({ length: count }, (_, at) => ({ area: anyBox(at % 40 ? 8 : rareSize) }));
  const table = db.createTable('areas', { area: box });
  table.insertMany(rows(4000, 12));
  table.createIndex('areas_area', { using: 'spgist', on: 'area' });
  table.insertMany([...rows(2000, 900), ...rows(200, Infinity)]);
  const [indexed, scanned] = [table.using('areas_area'), table.using(null)];

  const operators = [
    '<<',
    '&<',
    '&&',
    '&>',
    '>>',
    '~=',
    '@>',
    '<@',
    '&<|',
    '<<|',
    '|>>',
    '|&>',
  ] as const;
  for (const operand of [anyBox(1), anyBox(30), anyBox(500), table.first()!.area]) {
    for (const operator of operators) {
      const [found, expected] = [indexed, scanned].map((query) =>
        query.where('area', operator, operand).ids().sort(ascending).join(),
      );
      expect(found, operator).toBe(expected);
    }
    const [found, expected] = [indexed, scanned].map((query) =>
      query
        .nearest('area', { x: operand.minX, y: operand.maxY })
        .limit(300)
        .entries()
        .map(({ distance }) => distance),
    );
    expect(found).toEqual(expected);
  }
  expect(db.check()).toEqual([]);
  db.close();
});
