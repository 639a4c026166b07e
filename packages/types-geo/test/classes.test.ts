import { gist } from '@coppice/am-gist';
import { spgist } from '@coppice/am-spgist';
import type { Type } from '@coppice/core';
import { checkOperatorClass, checkType } from '@coppice/testkit';
import { describe, expect, it } from 'vitest';
import {
  box,
  circle,
  geo,
  line,
  lnglat,
  lnglatbox,
  lnglatcircle,
  lseg,
  path,
  polygon,
} from '../src';
import type { LngLat } from '../src';
import { awkwardShapes, seeded } from './awkward-shapes';

const random = seeded(7);
const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(random() * items.length)];
const many = <Item>(count: number, make: (at: number) => Item): Item[] =>
  Array.from({ length: count }, (_, at) => make(at));

/** On a grid, or off it by about the tolerance, so that shapes often just touch or just miss. */
const coordinate = (span: number): number =>
  Math.floor(random() * span) + pick([0, 0, 0, 5e-7, -1e-6, 2e-6, random()]);
const near = ({ x, y } = { x: 0, y: 0 }, span = 40) => ({
  x: x + coordinate(span),
  y: y + coordinate(span),
});

/** The awkward shapes for which no operator overflows, which would fail a full scan. */
const odd = (name: string): string[] =>
  awkwardShapes[name].filter((text) => !/e-?[23]0\d/.test(text));

function place(): LngLat {
  return {
    lng: pick([
      random() * 360 - 180,
      random() * 360 - 180,
      180 - random(),
      random() - 180,
      180,
      -180,
      0,
    ]),
    lat: pick([random() * 180 - 90, random() * 180 - 90, random(), 90 - random(), 90, -90, 0]),
  };
}

const inputs: Record<string, unknown[]> = {
  point: [...odd('point'), ...many(100, () => near())],
  box: [
    ...odd('box'),
    ...many(400, () => {
      const low = near();
      const high = near(low, pick([1, 1, 2, 2, 3, 30]));
      return { minX: low.x, minY: low.y, maxX: high.x, maxY: high.y };
    }),
  ],
  circle: [
    ...odd('circle'),
    ...['<(1e20,0),1e20>', '<(-1e17,5),1e17>'],
    ...many(400, () => ({ center: near(), radius: Math.abs(coordinate(pick([1, 3, 20]))) })),
  ],
  polygon: [
    ...odd('polygon'),
    ...many(400, (at) => {
      const [corner, span] = [near(), pick([1, 3, 30])];
      return many(1 + (at % 5), () => near(corner, span));
    }),
  ],
  lnglat: many(1000, place),
  lnglatbox: many(200, () => {
    const [{ lng: west, lat: south }, { lng: east, lat: north }] = [place(), place()];
    return { west, south, east: east + pick([0, 0, 360]), north };
  }),
  lnglatcircle: many(200, () => ({
    center: place(),
    radius: pick([0, Infinity, 20_015_114.442, random() * 2e7, random() * 3e6, random() * 2e5]),
  })),
};

describe('a class gives what a full scan gives, through whole histories', () => {
  it.each<[string, string, Type]>([
    ['gist', 'circle', circle],
    ['gist', 'polygon', polygon],
    ['gist', 'lnglat', lnglat],
    ['spgist', 'box', box],
    ['spgist', 'polygon', polygon],
    ['spgist', 'lnglat', lnglat],
  ])('%s on %s', (method, _, type) => {
    const plugins = [gist, spgist, geo];
    const report = checkOperatorClass({ plugins, method, type, inputs, seed: 1, rows: 500 });
    expect(report.searches).toBeGreaterThan(0);
  });
});

it.each<Type>([lseg, line, path, lnglatbox, lnglatcircle])(
  '$name keeps the laws of a type',
  (type) => {
    const values = inputs[type.name] ?? awkwardShapes[type.name];
    expect(() => checkType({ type, values, seed: 1 })).not.toThrow();
  },
);
