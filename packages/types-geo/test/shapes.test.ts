import type { Type } from '@coppice/core';
import { describe, expect, it } from 'vitest';
import { box, circle, line, lseg, path, point, polygon } from '../src';
import { boxPointDistance } from '../src/box';
import { hypot, leastHypot } from '../src/distance';
import {
  polygonHoldsPoint,
  polygonPointDistance,
  polygonPositions,
} from '../src/polygon-relations';
import { seeded } from './awkward-shapes';

const corner = { x: 1, y: 2 };

describe('input', () => {
  it('gives the same box for its corners in any order', () => {
    const expected = { minX: 0, minY: 1, maxX: 2, maxY: 3 };
    expect(box.input({ minX: 2, minY: 3, maxX: 0, maxY: 1 })).toEqual(expected);
    expect(box.input({ minX: 0, minY: 3, maxX: 2, maxY: 1 })).toEqual(expected);
    expect(box.input('(2,1),(0,3)')).toEqual(expected);
  });

  it('shares nothing with what the caller passed', () => {
    const mine = { x: 1, y: 2, label: 'mine' };
    const values = [
      point.input(mine),
      circle.input({ center: mine, radius: 1 }).center,
      polygon.input([mine]).points[0],
      polygon.input({ points: [mine] }).points[0],
      lseg.input({ start: mine, end: mine }).end,
      path.input({ points: [mine], closed: false }).points[0],
    ];
    mine.x = 9;
    expect(values).toEqual(values.map(() => corner));
  });

  it.each<[Type, unknown, string]>([
    [point, { x: 1 }, '42804'],
    [point, { x: '1', y: '2' }, '42804'],
    [point, null, '42804'],
    [box, corner, '42804'],
    [circle, { center: corner, radius: -1 }, '22023'],
    [circle, { radius: 1 }, '42804'],
    [polygon, [], '22023'],
    [polygon, { points: [corner], closed: false }, '42804'],
    [polygon, [corner, null], '42804'],
    [polygon, new Array(2), '42804'],
    [line, { a: 0, b: 0, c: 1 }, '22023'],
    [path, { points: [corner] }, '42804'],
  ])('refuses bad value %#', (type, input, code) => {
    expect(() => type.input(input)).toThrow(expect.objectContaining({ code }));
  });

  it.each<[Type, string]>([
    [point, '00'],
    [polygon, '00000000'],
    [polygon, '7fffffff0000000000000000'],
    [circle, `${'00'.repeat(16)}bff0000000000000`],
    [line, '00'.repeat(24)],
  ])('refuses bad binary form %#', (type, hex) => {
    const read = (): unknown => type.fromBinary(Buffer.from(hex, 'hex'));
    expect(read).toThrow(expect.objectContaining({ code: '22P03' }));
  });

  it('reads a polygon of very many points', () => {
    const points = Array.from({ length: 50_000 }, (_, x) => ({ x, y: x % 2 }));
    expect(polygon.parse(polygon.format({ points })).points.length).toBe(points.length);
  });
});

describe('distances', () => {
  it('neither overflow nor underflow on the way to a result that fits', () => {
    expect(hypot(3 * 2 ** 1000, -4 * 2 ** 1000)).toBe(5 * 2 ** 1000);
    expect(hypot(3 * 2 ** -1060, 4 * 2 ** -1060)).toBe(5 * 2 ** -1060);
  });

  it('are never below the bound that indexes use', () => {
    const random = seeded(5);
    const wrong = [];
    for (let round = 0; round < 100_000; round++) {
      const scale = 10 ** (random() * 630 - 323);
      const [dx, dy] = [random() * scale, random() * scale];
      if (!(leastHypot(dx, dy) <= hypot(dx, dy))) wrong.push([dx, dy]);
    }
    expect(wrong).toEqual([]);
  });

  it('go to the nearest point of a box, however large it is', () => {
    expect(boxPointDistance(box.parse('(0,0),(Infinity,Infinity)'), { x: -3, y: -4 })).toBe(5);
    expect(boxPointDistance(box.parse('(-1e308,0),(1e308,1)'), { x: 2, y: 4 })).toBe(3);
    expect(boxPointDistance(box.parse('(0,0),(1,1)'), { x: 1e-7, y: -1e-7 })).toBe(1e-7);
    expect(boxPointDistance(box.parse('(0,0),(NaN,1)'), { x: 2, y: 4 })).toBeNaN();
  });
});

describe('a polygon', () => {
  it('holds no point with a NaN coordinate', () => {
    const square = polygon.parse('((0,0),(0,4),(4,4),(4,0))');
    for (const text of ['(NaN,NaN)', '(NaN,1)', '(1,NaN)']) {
      expect(polygonHoldsPoint(square, point.parse(text))).toBe(false);
      expect(polygonPointDistance(square, point.parse(text))).toBeNaN();
    }
  });

  it('contains an edge that touches hundreds of its teeth, until one pokes through', () => {
    const comb = (depth: number) => [
      ...Array.from({ length: 401 }, (_, x) => ({ x, y: x % 2 ? (x === 301 ? depth : 1) : 2 })),
      { x: 400, y: 0 },
      { x: 0, y: 0 },
    ];
    const inner = polygon.parse('((0.5,1),(399.5,1),(200,0.5))');
    const contains = polygonPositions()['@>'];
    expect(contains({ points: comb(1) }, inner)).toBe(true);
    expect(contains({ points: comb(0.9) }, inner)).toBe(false);
  });
});
