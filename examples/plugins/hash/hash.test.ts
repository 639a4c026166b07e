import assert from 'node:assert/strict';
import { test } from 'node:test';
import { float8, int4, open, text } from '@coppice/core';
import { checkAccessMethod } from '@coppice/testkit';
import { hash } from './index.js';

const plugins = [hash];

/** A table of 20,000 different keys, and how many pages its hash index takes. */
function indexed(fillfactor: number) {
  const db = open(':memory:', { plugins });
  const users = db.createTable('users', { name: text });
  users.insertMany(Array.from({ length: 20_000 }, (_, n) => ({ name: `user ${n}` })));
  const before = db.statistics().pages;
  users.createIndex('users_name', { using: 'hash', on: 'name', with: { fillfactor } });
  return { users, pages: db.statistics().pages - before };
}

test('the method keeps every law, and its log records are redone after crashes', () => {
  const types = [int4, float8, text];
  const report = checkAccessMethod({
    plugins,
    method: 'hash',
    types,
    with: { fillfactor: 10 },
    seed: 1,
  });
  assert.ok(report.recordsRedone > 0);
});

test('the planner chooses it for equality', () => {
  const query = indexed(75).users.where('name', '=', 'user 1234');
  assert.equal(query.explain().method, 'hash');
  assert.deepEqual(query.all(), [{ name: 'user 1234' }]);
});

test('a lower fillfactor spreads the entries over more pages', () => {
  assert.ok(indexed(10).pages > 4 * indexed(100).pages);
  assert.throws(() => indexed(9), { code: '22023' });
});
