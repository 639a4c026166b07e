import { btree } from '@coppice/am-btree';
import { int4, open, text } from '@coppice/core';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import {
  codeOf,
  crashCopy,
  errorOf,
  openChecked,
  temporaryPath,
} from '../../../test/support/databases';

const plugins = [btree];

function filled(count: number, cacheSize?: number) {
  const path = temporaryPath();
  const db = openChecked({ plugins, cacheSize }, path);
  const table = db.createTable('t', { n: int4, s: text });
  table.insertMany(Array.from({ length: count }, (_, n) => ({ n, s: `row ${n}` })));
  table.createIndex('n', { on: 'n' });
  return { path, db, table };
}

test('leaves one file behind when it is closed', () => {
  const { path, db } = filled(20_000, 128 * 1024);
  db.close();
  expect(fs.readdirSync(dirname(path))).toEqual(['test.db']);
});

test('reads a handful of pages to open a file and find a row', () => {
  const { path, db } = filled(100_000);
  db.close();
  const reopened = openChecked({ plugins }, path);
  expect(reopened.table('t').where('n', '=', 54_321).all()).toEqual([
    { n: 54_321, s: 'row 54321' },
  ]);
  expect(reopened.statistics().pagesRead).toBeLessThan(15);
});

test('forgets a transaction larger than the cache that a crash cut short', () => {
  const { path, db, table } = filled(20_000, 128 * 1024);
  table.insert({ n: -1, s: 'in the log' });
  db.begin();
  const { pagesWritten } = db.statistics();
  table.where('n', '>=', 0).update({ s: 'changed' });
  expect(db.statistics().pagesWritten - pagesWritten).toBeGreaterThan(50);
  const crashed = crashCopy(path);
  for (const readOnly of [true, false]) {
    const recovered = openChecked({ plugins, readOnly }, crashed);
    expect(recovered.table('t').where('s', '^@', 'row').count()).toBe(20_000);
    expect(recovered.table('t').where('n', '<', 0).all()).toEqual([{ n: -1, s: 'in the log' }]);
    expect(recovered.check()).toEqual([]);
    recovered.close();
  }
});

test('lets one writer have the file, by whatever name, and readers beside it', () => {
  const { path, db } = filled(1);
  const link = join(dirname(path), 'link.db');
  fs.symlinkSync(path, link);
  for (const name of [path, link, `${dirname(path)}/./test.db`]) {
    for (const shared of [false, true])
      expect(codeOf(() => open(name, { plugins, shared, wait: 5 }))).toBe('55006');
  }
  const readers = [1, 2].map(() => openChecked({ plugins, readOnly: true }, link));
  db.close();
  open(path, { plugins }).close();
  expect(codeOf(() => readers[0].table('t').delete(1))).toBe('25006');
  expect(readers[1].table('t').count()).toBe(1);
});

test('creates no file for a reader, and changes no file that is not ours', () => {
  const path = temporaryPath();
  expect(
    [{ readOnly: true }, { create: false }].map((options) => codeOf(() => open(path, options))),
  ).toEqual(['58P01', '58P01']);
  expect(codeOf(() => open(join(path, 'deeper.db')))).toBe('58P01');
  fs.writeFileSync(path, 'name,age\n');
  expect(errorOf(() => open(path)).message).toContain('not a Coppice database');
  expect(fs.readdirSync(dirname(path))).toEqual(['test.db']);
  expect(fs.readFileSync(path, 'utf8')).toBe('name,age\n');
});

test('copies an open database to a file or to bytes', () => {
  const { db, table } = filled(3000);
  const copy = temporaryPath();
  db.backup(copy);
  const bytes = db.export();
  table.truncate();
  for (const location of [copy, bytes])
    expect(openChecked({ plugins }, location).table('t').count()).toBe(3000);
  expect(codeOf(() => db.backup(copy))).toBe('58P02');
  expect(codeOf(() => db.transaction(() => db.export()))).toBe('25001');
});

test('reports a damaged index, and rebuilds it without reading it', () => {
  const { path, db } = filled(5000);
  db.close();
  const bytes = fs.readFileSync(path);
  bytes[bytes.length - 3 * 8192 + 100] ^= 1;
  fs.writeFileSync(path, bytes);
  const reopened = openChecked({ plugins }, path);
  const query = reopened.table('t').where('n', '>=', 0).using('n');
  expect(errorOf(() => query.count())).toMatchObject({ code: 'XX002', index: 'n' });
  expect(reopened.check()).toEqual([expect.stringMatching(/index "n": page \d+ .* checksum/)]);
  reopened.reindex('n');
  expect(query.count()).toBe(5000);
});
