import { execFileSync } from 'node:child_process';
import { int4, json, text } from '@coppice/core';
import { createSession, loadParser, sql } from '@coppice/sql';
import { expect, test } from 'vitest';
import { codeOf, openChecked, temporaryPath } from '../support/databases';
import { bundle } from './support/bundle.js';
import { plugins } from './support/workloads';

test('past each limit comes a refusal, within a heap of 128 MB and a minute', () => {
  const program = bundle('past-limits.ts', temporaryPath('past-limits.mjs'));
  const output = execFileSync(process.execPath, ['--max-old-space-size=128', program], {
    timeout: 60_000,
  });
  expect(JSON.parse(String(output))).toEqual({
    row: '54000',
    'analyze of long values': 'accepted',
    columns: '54011',
    'index keys': '54011',
    name: '42622',
    'B-tree key': '54000',
    'GiST key': '54000',
    'enum label': '42602',
    'numeric digits': '22003',
    'time text': '22007',
    'array text': '54000',
    'array input': '54000',
    'array cycle': '54000',
    'JSON text': '22P02',
    expression: '54001',
    '.dat nesting': '42601',
    problems: [],
  });
});

test('SQL that nests too deeply is refused, however often, and the parser lives on', async () => {
  await loadParser();
  const session = createSession(openChecked({ plugins: [sql] }));
  const deep = [
    '('.repeat(100_000),
    `1${'+1'.repeat(100_000)}`,
    `1${' union select 1'.repeat(5000)}`,
  ];
  for (let round = 0; round < 5; round++) {
    for (const text of deep) expect(codeOf(() => session.query(`select ${text}`))).toBe('54001');
  }
  expect(session.query('select 1 as n').rows).toEqual([{ n: 1 }]);
});

test('SQL takes long lists and deep nesting within its limits, and no value past them', async () => {
  await loadParser();
  const session = createSession(openChecked({ plugins: [sql] }));
  const numbers = Array.from({ length: 5000 }, (_, n) => n);
  for (const text of [
    `select 4999 in (${numbers.join()}) as it`,
    `select ${numbers.map((n) => `${n} = 4999`).join(' or ')} as it`,
    `select count(*) = 5000 as it from (values (${numbers.join('),(')})) v`,
    `select ${'('.repeat(290)}true${')'.repeat(290)} as it`,
    `select 0${'+1'.repeat(590)} = 590 as it`,
  ])
    expect(session.query(text).rows).toEqual([{ it: true }]);
  const long = "select length(x || x || x || x || x || x) from repeat('a', 200000000) x";
  expect(codeOf(() => session.query(long))).toBe('54000');
});

test('JSON may nest deeply', () => {
  const table = openChecked().createTable('t', { document: json });
  const nested = (depth: number) => '['.repeat(depth) + ']'.repeat(depth);
  table.insertMany([{ document: nested(100_000) }, { document: JSON.parse(nested(1000)) }]);
  expect(JSON.stringify(table.get(2)!.document)).toBe(nested(1000));
  const deepest = table.get(1)!.document as object;
  expect(codeOf(() => table.insert({ document: deepest }))).toBe('22P02');
});

test('what lies at a limit is taken', () => {
  const db = openChecked({ plugins });
  const names = Array.from({ length: 1600 }, (_, at) => `c${at}`);
  const wide = db.createTable(
    'n'.repeat(1000),
    names.map((name) => [name, int4] as const),
  );
  wide.createIndex('keys', { on: names.slice(0, 32) });
  const row = Object.fromEntries(names.map((name, at) => [name, at]));
  expect(wide.get(wide.insert(row))).toEqual(row);

  const long = db.createTable('long', { key: text });
  long.createIndex('radix', { using: 'spgist', on: 'key' });
  const key = 'k'.repeat(100_000);
  long.insert({ key });
  expect(long.where('key', '=', key).using('radix').count()).toBe(1);
});
