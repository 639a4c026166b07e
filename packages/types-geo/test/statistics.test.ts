import type { Json, Type } from '@coppice/core';
import { describe, expect, it } from 'vitest';
import { box, circle, geo, lnglat, lnglatbox, lnglatcircle, point, polygon } from '../src';
import type { Box, Point } from '../src';
import { corners } from '../src/box';
import { seeded } from './awkward-shapes';

const random = seeded(6);
const bell = (): number =>
  Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
const towns = Array.from({ length: 20 }, () => ({
  x: random() * 340 - 170,
  y: random() * 160 - 80,
}));

function clustered(): Point {
  const { x, y } = towns[Math.floor(random() ** 2 * towns.length)];
  return { x: x + bell() * 0.5, y: y + bell() * 0.5 };
}

function square(half: number, { x, y } = clustered()): Box {
  return { minX: x - half, minY: y - half, maxX: x + half, maxY: y + half };
}

const size = (): number => 0.2 * 100 ** random();
const place = ({ x, y } = clustered()): object => ({ lng: x, lat: y });

function estimatorFor(type: Type, sample: unknown[], operator: string, operandType: Type) {
  const summary = JSON.parse(JSON.stringify(type.statistics!.summarize(sample))) as Json;
  return type.statistics!.estimator(summary, operator, operandType) as (operand: unknown) => number;
}

describe('on clustered data', () => {
  it.each<[string, Type, () => unknown, string, Type, () => unknown]>([
    ['points in boxes', point, clustered, '<@', box, () => square(size())],
    [
      'points in circles',
      point,
      clustered,
      '<@',
      circle,
      () => ({ center: clustered(), radius: size() }),
    ],
    [
      'points in polygons',
      point,
      clustered,
      '<@',
      polygon,
      () => ({ points: corners(square(size())) }),
    ],
    ['points to the left', point, clustered, '<<', point, clustered],
    ['points above', point, clustered, '|>>', point, clustered],
    ['boxes that overlap', box, () => square(random()), '&&', box, () => square(size())],
    ['boxes in boxes', box, () => square(random() / 5), '<@', box, () => square(1 + size())],
    ['boxes round a point', box, () => square(random()), '@>', point, clustered],
    [
      'circles that overlap',
      circle,
      () => ({ center: clustered(), radius: random() }),
      '&&',
      circle,
      () => ({ center: clustered(), radius: size() }),
    ],
    [
      'polygons to the right',
      polygon,
      () => ({ points: corners(square(1)) }),
      '&>',
      polygon,
      () => ({ points: corners(square(1)) }),
    ],
    [
      'places across the antimeridian',
      lnglat,
      place,
      '<@',
      lnglatbox,
      () => lnglatbox.input([100, -90, random() * 100 - 100, 90]),
    ],
    [
      'places near one',
      lnglat,
      place,
      '<@',
      lnglatcircle,
      () => ({ center: place(), radius: size() * 1e5 }),
    ],
  ])(
    'nine in ten estimates of %s are within a factor of two',
    (_, type, value, name, right, operand) => {
      const column = Array.from({ length: 5000 }, value);
      const estimate = estimatorFor(type, column.slice(0, 2000), name, right);
      const test = geo.operators!.find(
        (op) => op.name === name && op.left === type && op.right === right,
      )!;
      const errors = Array.from({ length: 40 }, operand).map((query) => {
        const actual = column.filter((row) => test.call!(row as never, query as never)).length;
        return Math.abs(Math.log2((estimate(query) * column.length + 5) / (actual + 5)));
      });
      expect(errors.sort((a, b) => a - b)[35]).toBeLessThan(1);
    },
  );

  it('a summary takes a few kilobytes', () => {
    const summary = point.statistics!.summarize(Array.from({ length: 30_000 }, clustered));
    expect(JSON.stringify(summary).length).toBeLessThan(10_000);
  });
});

describe('an estimate', () => {
  const plane = square(Infinity, { x: 0, y: 0 });

  it('counts the copies of one point', () => {
    const sample = Array.from({ length: 1000 }, (_, at) => (at % 2 ? { x: 1, y: 1 } : clustered()));
    expect(estimatorFor(point, sample, '~=', point)({ x: 1, y: 1 })).toBeCloseTo(0.5, 1);
  });

  it('is not thrown by huge, infinite and NaN coordinates', () => {
    const odd = [NaN, Infinity, -1.7e308, 1.7e308, 1e300, 5e-324];
    const sample = Array.from({ length: 2000 }, () => ({ x: random(), y: random() }));
    sample.push(...odd.flatMap((x) => odd.map((y) => ({ x, y }))));
    const estimate = estimatorFor(point, sample, '<@', box);
    expect(estimate({ minX: 0, minY: 0, maxX: 0.5, maxY: 0.5 })).toBeCloseTo(0.25, 1);
    expect(estimate(plane)).toBeCloseTo(1, 1);
    expect(estimate({ ...plane, maxX: NaN })).toBe(0);
  });

  it('is zero for a column without values, and absent for an operator that it does not know', () => {
    expect(estimatorFor(point, [], '<@', box)(plane)).toBe(0);
    expect(estimatorFor(point, [], '<>', point)).toBeUndefined();
  });
});
