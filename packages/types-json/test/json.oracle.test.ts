import { jsonb, jsonbs, jsonpath } from '@coppice/types-json';
import { expect, test } from 'vitest';
import { oracle } from '../../../test/support/oracle';
import { differences } from '../../sql/test/support';
import { PATH_STATEMENTS, VALUE_STATEMENTS } from './statements';

test("operators, functions, subscripts and aggregates give PostgreSQL's results", async () => {
  expect(await differences(VALUE_STATEMENTS, jsonbs)).toEqual([]);
});

test('paths are read, written and run as PostgreSQL does', async () => {
  expect(await differences(PATH_STATEMENTS, jsonbs)).toEqual([]);
});

test("the binary forms are PostgreSQL's", async () => {
  const [document, path] = ['{"é": [1.50, null]}', 'strict $.a ? (@ > 1)'];
  const { rows } = await (
    await oracle()
  ).query(`SELECT jsonb_send('${document}') a, jsonpath_send('${path}') b`);
  expect(rows).toEqual([
    { a: jsonb.toBinary(jsonb.parse(document)), b: jsonpath.toBinary(jsonpath.parse(path)) },
  ]);
});
