import { bindFunction, defaultSettings, type Type } from '@coppice/core';
import { describe, expect, it } from 'vitest';
import { box, circle, geo, point, polygon, type Point } from '../src';
import { pointLanes, PointSearch } from '../src/search/point-search';

const bits = new BigInt64Array(1);
const float = new Float64Array(bits.buffer);

/** A number and the floats next to it. */
function around(value: number): number[] {
  if (!Number.isFinite(value) || value === 0) return [value];
  return [-2n, -1n, 0n, 1n, 2n].map((step) => {
    float[0] = value;
    bits[0] += step;
    return float[0];
  });
}

const LIMITS = [0, 1e-6, -1e-6, 2e-6, 1e-7, 1, -0.3, 1e10, -1e22, 1e308, Infinity, -Infinity, NaN];
LIMITS.push(Number.MAX_VALUE, -Number.MAX_VALUE);

/** The keys that the search finds, and those that the operator itself accepts. */
function compare(operator: string, operandType: Type, operand: unknown, keys: Point[]): Point[][] {
  const definition = geo.operators!.find(
    ({ name, left, right }) => name === operator && left === point && right === operandType,
  )!;
  const site = {
    argumentTypes: [point, operandType],
    returnType: point,
    settings: defaultSettings,
  };
  const holds = bindFunction(definition, site);
  const lanes = new Float64Array(keys.length * 2);
  keys.forEach((key, at) => pointLanes.write(key, lanes, at, keys.length));
  const search = new PointSearch({ conditions: [{ column: 0, operator, operandType }] });
  const matches = new Uint16Array(keys.length);
  const count = search.start([operand], undefined)
    ? search.filter(lanes, 0, keys.length, keys.length, matches)
    : 0;
  return [
    [...matches.slice(0, count)].map((at) => keys[at]),
    keys.filter((key) => holds(key, operand)),
  ];
}

describe('a search of points', () => {
  it.each(['<<', '>>', '<<|', '|>>', '<^', '>^', '~='])(
    'agrees with %s to the last bit',
    (operator) => {
      for (const limit of LIMITS) {
        const edges = [
          ...[limit - 1e-6, limit, limit + 1e-6].flatMap(around),
          ...LIMITS,
          1e-22,
          -1e-22,
        ];
        const keys = edges.flatMap((edge) =>
          [edge, 1, NaN].flatMap((other) => [
            { x: edge, y: other },
            { x: other, y: edge },
          ]),
        );
        for (const operand of [limit, 1, NaN].flatMap((y) => [
          { x: limit, y },
          { x: y, y: limit },
        ])) {
          const [found, expected] = compare(operator, point, operand, keys);
          expect(found).toEqual(expected);
        }
      }
    },
  );

  it.each<[Type, string]>([
    [box, '(0,0),(2,1)'],
    [box, '(-Infinity,0),(Infinity,1)'],
    [box, '(0,0),(NaN,1)'],
    [circle, '<(1,0),1>'],
    [circle, '<(1,0),Infinity>'],
    [circle, '<(NaN,0),1>'],
    [polygon, '((0,0),(2,0),(1,1))'],
    [polygon, '((1,1))'],
  ])('agrees with <@ on shape %#', (type, shape) => {
    const edges = [0, 1, 2].flatMap((edge) => [...around(edge), edge - 9e-7, edge + 9e-7]);
    edges.push(0.5, -1, NaN, Infinity, -Infinity);
    const keys = edges.flatMap((x) => edges.map((y) => ({ x, y })));
    const [found, expected] = compare('<@', type, type.parse(shape), keys);
    expect(found).toEqual(expected);
  });
});
