import assert from 'node:assert/strict';
import { test } from 'node:test';
import { spgist } from '@coppice/am-spgist';
import { open } from '@coppice/core';
import { checkOperatorClass, checkType } from '@coppice/testkit';
import fc from 'fast-check';
import { box3, octree, point3 } from './index.js';
import { byAxis } from './point3.js';

const plugins = [spgist, octree];
const coordinates = fc.oneof(
  fc.integer({ min: -9, max: 9 }),
  fc.double({ noNaN: true, noDefaultInfinity: true }),
);
const points = fc.tuple(coordinates, coordinates, coordinates);
const boxes = fc.tuple(points, points);

test('the types and the class keep every law', () => {
  checkType({ type: box3, values: boxes, seed: 1 });
  const inputs = { box3: boxes };
  checkOperatorClass({ plugins, method: 'spgist', type: point3, values: points, inputs, seed: 1 });
});

test('finds neighbours and windows in a grid through a small part of the tree', () => {
  const stars = open(':memory:', { plugins }).createTable('stars', { at: point3 });
  const grid = Array.from({ length: 30 ** 3 }, (_, n) =>
    byAxis((axis) => Math.floor(n / 30 ** axis) % 30),
  );
  stars.insertMany(grid.map((at) => ({ at })));
  stars.createIndex('stars_at', { using: 'spgist', on: 'at' });

  const nearest = stars.nearest('at', [7.2, 8, 9]).limit(2);
  assert.deepEqual(
    nearest.all().map(({ at }) => point3.format(at)),
    ['(7,8,9)', '(8,8,9)'],
  );
  assert.equal(stars.where('at', '<@', '(4,4,4),(2,2,2)').count(), 27);
  const { index, actual } = nearest.explain({ analyze: true });
  assert.equal(index, 'stars_at');
  assert.ok(actual && actual.visited.length < 30);
});

test('refuses what is not a point', () => {
  assert.throws(() => point3.parse('(1,2)'), { code: '22P02' });
  assert.throws(() => point3.input([1, 2, NaN]), { code: '22023' });
});
