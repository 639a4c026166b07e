import { bool, float8, int4, int8, text } from '@coppice/core';
import { checkAccessMethod, checkOperatorClass } from '@coppice/testkit';
import { point } from '@coppice/types-geo';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { batchPointHooks, customPoints, plainPointHooks, plugins, substrings } from './fixtures';

const method = 'gist';
const coordinate = fc.noBias(fc.integer({ min: -99, max: 99 }));
const points = fc.record({ x: coordinate, y: coordinate });
const boxes = fc.tuple(points, points).map((corners) => corners.map(({ x, y }) => `(${x},${y})`));
const shapes = { type: point, values: points, inputs: { box: boxes.map(String) } };

describe('answers as a plain array does, through crashes, rollbacks and vacuums', () => {
  test.each([
    ['lanes', [int8, bool]],
    ['heaps', [text, float8]],
    ['lanes and heaps', [int4, text]],
  ])('on several columns in %s', (_, types) => {
    const report = checkAccessMethod({ plugins, method, types, rows: 250, seed: 3 });
    expect(report.searches).toBeGreaterThan(500);
    expect(report.recordsRedone).toBeGreaterThan(0);
  });

  test.each([{ buffering: 'on' }, { fillfactor: 10 }])('with %o', (options) => {
    const check = { plugins, method, type: int4, with: options, rows: 1500, seed: 1 };
    expect(checkOperatorClass(check).searches).toBeGreaterThan(100);
  });

  test('for keys from a byte to nearly a page, whose unions may be too large to store', () => {
    const values = fc
      .tuple(fc.constantFrom(0, 0, 300, 1000, 1500, 7000), fc.nat(999), fc.boolean())
      .map(([length, n, first]) => (first ? n + 'x'.repeat(length) : 'x'.repeat(length) + n));
    const check = { plugins, method, type: text, values, rows: 200, seed: 1 };
    expect(checkOperatorClass(check).searches).toBeGreaterThan(100);
  });

  test.each([8, 3000])('for a lossy class whose keys grow to %i bytes', (width) => {
    const report = checkOperatorClass({
      plugins: [...plugins, substrings],
      method,
      type: text,
      opclass: 'pair_ops',
      with: { width },
      rows: 120,
      seed: 1,
    });
    expect(report.searches).toBeGreaterThan(100);
  });

  test.each([
    ['plain', plainPointHooks],
    ['batch', { ...batchPointHooks(), pickSplit: undefined, sortKey: undefined }],
  ])('for a %s class that neither splits nor sorts', (_, hooks) => {
    const check = { ...shapes, method, opclass: 'custom_ops', rows: 600, seed: 1 };
    const report = checkOperatorClass({ ...check, plugins: [...plugins, customPoints(hooks)] });
    expect(report.searches).toBeGreaterThan(100);
  });
});
