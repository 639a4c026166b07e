import { btree } from '@coppice/am-btree';
import { nullable } from '@coppice/core';
import { numeric } from '@coppice/core/decimal';
import { checkType } from '@coppice/testkit';
import { jsonb, jsonbs, jsonNull, jsonpath } from '@coppice/types-json';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { codeOf, openChecked } from '../../../test/support/databases';
import { newSession } from '../../sql/test/support';
import { DOCUMENTS, PATHS } from './statements';

const newTable = () =>
  openChecked({ plugins: [jsonbs, btree] }).createTable('docs', { doc: nullable(jsonb) });
const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);

test('both types keep the laws of a type', () => {
  checkType({ type: jsonb, values: DOCUMENTS.map((text) => jsonb.parse(text)), seed: 1 });
  checkType({ type: jsonpath, values: PATHS, seed: 1 });
});

test('any JSON value comes back as it went in', () => {
  const docs = newTable();
  const values = fc.sample(fc.jsonValue({ stringUnit: 'grapheme' }), { numRuns: 500, seed: 1 });
  const expected = values.map((value) => JSON.parse(JSON.stringify(value)) as never);
  docs.insertMany(expected.map((doc) => ({ doc })));
  expect(docs.all().map(({ doc }) => doc)).toEqual(expected);
});

test('a string is a JSON string, and never JSON text', () => {
  const docs = newTable();
  docs.insertMany([{ doc: '{"a": 1}' }, { doc: jsonb.parse('{"a": 1}') }, { doc: ['x'] }]);
  expect(docs.all()).toEqual([{ doc: '{"a": 1}' }, { doc: { a: 1 } }, { doc: ['x'] }]);
  expect(docs.where('doc', '=', '{"a": 1}').ids()).toEqual([1]);
  expect(docs.where('doc', 'in', ['{"a": 1}']).ids()).toEqual([1]);
  expect(docs.where('doc', '@>', 'x').ids()).toEqual([3]);
  expect(docs.where('doc', '?', 'a').ids()).toEqual([2]);
  expect(docs.where('doc', '?|', ['a', 'x']).ids()).toEqual([2, 3]);
  expect(docs.where('doc', '@@', '$.a < 2').ids()).toEqual([2]);
});

test('so it is in a parameter, a domain and an array', () => {
  const { execute, query, database } = newSession(':memory:', jsonbs);
  execute('CREATE DOMAIN note AS jsonb; CREATE TABLE t (a note, b jsonb[])');
  database.table('t').insert({ a: '1', b: ['1', [1], jsonNull, null] });
  expect(query('SELECT a, b, $1::jsonb, $2::text::jsonb FROM t', ['1', '1']).texts()).toEqual([
    ['"1"', String.raw`{"\"1\"",[1],"null",NULL}`, '"1"', '1'],
  ]);
});

test('a JSON null at the top is not NULL', () => {
  const docs = newTable();
  docs.insertMany([{ doc: jsonNull }, { doc: null }, { doc: [jsonNull] }]);
  expect(docs.all()).toEqual([{ doc: jsonNull }, { doc: null }, { doc: [null] }]);
  expect(docs.where('doc', 'is null').ids()).toEqual([2]);
  expect(JSON.stringify(docs.first())).toBe('{"doc":null}');
});

test('a number that a float would change is a Decimal, and what is read writes back unchanged', () => {
  const exact = ['9007199254740993', '0.1000000000000000000001', '1.50', `1${'0'.repeat(400)}`];
  const text = `{"a": [0.1, 0.0000001, 1000000000000000000000], "b": [${exact.join(', ')}], "typeName": "numeric", "__proto__": 1}`;
  const read = jsonb.present!(jsonb.parse(text)) as Record<string, unknown>;
  expect(read.a).toEqual([0.1, 1e-7, 1e21]);
  expect(read.b).toEqual(exact.map((digits) => numeric.parse(digits)));
  expect(jsonb.format(jsonb.input(read))).toBe(text);
});

test('a bigint, a Date and a member that is undefined go in as JSON has them', () => {
  const value = jsonb.input({ a: 2n ** 64n, b: new Date(0), c: undefined, d: -0 });
  expect(String(value)).toBe(
    '{"a": 18446744073709551616, "b": "1970-01-01T00:00:00.000Z", "d": 0}',
  );
});

test('what JSON cannot hold is refused', () => {
  const loop: unknown[] = [];
  loop.push(loop);
  const strangers = [
    NaN,
    [Infinity],
    [undefined],
    { a: new Map() },
    new Uint8Array(1),
    { a() {} },
    [new Date(NaN)],
    numeric.parse('NaN'),
    '\ud800',
  ];
  for (const stranger of strangers) expect(codeOf(() => jsonb.input(stranger))).toBe('22P02');
  expect(codeOf(() => jsonb.input({ '\0': 1 }))).toBe('22P05');
  expect(codeOf(() => jsonb.input(loop))).toBe('54001');
  expect(String(jsonb.input([1]))).toBe('[1]');
});

test('containers of every size around a wider offset are read back', () => {
  for (const size of [256, 65_536])
    for (let length = size - 30; length < size + 2; length++) {
      const value = { z: 'x'.repeat(length), a: [1] };
      expect(jsonb.present!(jsonb.input(value))).toEqual(value);
    }
});

test('the deepest document works throughout, and nothing makes a deeper one', () => {
  const { query } = newSession(':memory:', jsonbs);
  const deepest = `'${nested(1000)}'::jsonb`;
  expect(
    query(
      `SELECT d, d @> d, d = d, d @? 'strict $.**.a', jsonb_strip_nulls(d) FROM (SELECT ${deepest} d) q`,
    ).texts(),
  ).toEqual([[nested(1000), 't', 't', 'f', nested(1000)]]);
  expect(codeOf(() => query(`SELECT jsonb_build_array(${deepest})`))).toBe('54001');
  expect(codeOf(() => jsonb.parse('['.repeat(10_000)))).toBe('54001');
  for (const path of [
    '('.repeat(10_000),
    '-'.repeat(10_000),
    `$${'.a'.repeat(10_000)}`,
    `${'1+'.repeat(10_000)}1`,
    '$['.repeat(10_000),
  ])
    expect(codeOf(() => jsonpath.parse(path))).toBe('54001');
});
