import { gist } from '@coppice/am-gist';
import * as core from '@coppice/core';
import * as geo from '@coppice/types-geo';
import { expect, test } from 'vitest';
import { gist as plainGist } from '../../packages/am-gist/dist/index.js';
import * as plainCore from '../../packages/core/dist/node.js';
import * as plainGeo from '../../packages/types-geo/dist/index.js';
import { ascending, crashCopy, temporaryPath } from '../support/databases';

const BUILDS = {
  shortened: { ...core, ...geo, gist },
  plain: { ...plainCore, ...plainGeo, gist: plainGist },
};
const rows = Array.from({ length: 3000 }, (_, n) => ({ n, at: { x: (n * 37) % 100, y: n } }));

test('these tests run on short names, and Node keeps the long ones', () => {
  const [shortened, plain] = Object.values(BUILDS).map(({ open, int4 }) => {
    const db = open(':memory:');
    const cursor = db.createTable('t', { n: int4 }).relation.prepare({}).run([]);
    db.close();
    return Object.keys(cursor).filter((name) => name.length === 1);
  });
  expect(shortened).not.toEqual([]);
  expect(plain).toEqual([]);
});

test.each([
  ['shortened', 'plain'],
  ['plain', 'shortened'],
] as const)('the files of the %s build are read and written by the %s one', (first, second) => {
  const openWith = (build, path) => build.open(path, { plugins: [build.gist, build.geo] });
  const path = temporaryPath();
  const db = openWith(BUILDS[first], path);
  const places = db.createTable('places', { n: BUILDS[first].int4, at: BUILDS[first].point });
  places.insertMany(rows.slice(0, 2000));
  places.createIndex('by_place', { using: 'gist', on: 'at' });
  places.insertMany(rows.slice(2000));
  places.where('n', '<', 100).delete();
  db.analyze();
  const schema = JSON.stringify(db.schema.tables);
  const killed = crashCopy(path);
  db.close();

  for (const file of [path, killed]) {
    const other = openWith(BUILDS[second], file);
    expect(JSON.stringify(other.schema.tables)).toBe(schema);
    const table = other.table('places');
    table.insertMany(rows.slice(0, 100));
    const found = table.where('at', '<@', '(0,0),(9,2500)').using('by_place').all();
    const expected = rows.filter(({ at }) => at.x <= 9 && at.y <= 2500);
    expect(ascending(found.map(({ n }) => n))).toEqual(expected.map(({ n }) => n));
    expect(other.check()).toEqual([]);
    other.close();
  }
});
