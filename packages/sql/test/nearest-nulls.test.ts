import { gist } from '@coppice/am-gist';
import { geo } from '@coppice/types-geo';
import { expect, test } from 'vitest';
import { openChecked } from '../../../test/support/databases';
import { createSession, loadParser, sql } from '@coppice/sql';

await loadParser();

const methods = gist.methods!.map((method) => ({
  ...method,
  capabilities: { ...method.capabilities, nulls: false },
}));

test.each([
  ['at', 'at'],
  ['at, other', 'at'],
  ['(center(box(at, at)))', 'center(box(at, at))'],
])('nearest-first puts NULLs last, when an index on %s stores none', (keys, target) => {
  const session = createSession(openChecked({ plugins: [sql, geo, { ...gist, methods }] }));
  session.execute(`
    CREATE TABLE t (n int4, at point, other point);
    INSERT INTO t VALUES (1, NULL, '(0,0)'), (2, '(5,5)', '(0,0)'), (3, '(1,1)', NULL);
    CREATE INDEX ON t USING gist (${keys})`);
  const first = (limit: number) =>
    session.query(`SELECT n FROM t ORDER BY ${target} <-> $1::point LIMIT ${limit}`, ['(0,0)'])
      .rows;
  expect(first(1)).toEqual([{ n: 3 }]);
  expect(first(5)).toEqual([{ n: 3 }, { n: 2 }, { n: 1 }]);
});
