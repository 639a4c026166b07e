// info, check, vacuum and wal.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { spgist } from '@coppice/am-spgist';
import { open, text } from '@coppice/core';
import { geo, point } from '@coppice/types-geo';
import { expect, test } from 'vitest';
import { failureOf, workplace } from './run';

const SCRIPT = `CREATE TYPE mood AS ENUM ('low', 'high');
CREATE TABLE dots (n int NOT NULL, at point, note text) WITH (fillfactor = 80);
INSERT INTO dots SELECT n, point(n % 71, n / 71), 'note ' || n FROM generate_series(1, 5000) n;
CREATE INDEX dots_at ON dots USING gist (at) WITH (fillfactor = 70);
DELETE FROM dots WHERE n <= 300;`;

test('info describes, vacuum cleans, and check tells a sound file from a damaged one', async () => {
  const { batch, path } = workplace({ 'dots.sql': SCRIPT });
  const [, before, vacuum, after, sound] = await batch(
    'sql a.db -f dots.sql',
    'info a.db',
    'vacuum a.db --compact',
    'info a.db dots',
    'check a.db',
  );
  expect(before.stdout).toMatch(/Table dots: 4,700 rows, 300 dead versions, .* KiB, fillfactor=80/);
  expect(before.stdout).toMatch(/n +int4 not null/);
  expect(before.stdout).toMatch(
    /dots_at: gist \(at point_ops\)\n.*KiB.*depth [2-4], fillfactor=70/,
  );
  expect(before.stdout).toContain('enum mood');
  expect(vacuum.stdout).toContain('Removed 300 dead row versions.');
  expect(after.stdout).toMatch(/Table dots: 4,700 rows, [\d.]+ KiB/);
  expect(sound).toMatchObject({ status: 0, stdout: expect.stringContaining('is sound') });

  const bytes = readFileSync(path('a.db'));
  bytes[bytes.indexOf('note 4000')] ^= 1;
  writeFileSync(path('a.db'), bytes);
  const [damaged] = await batch('check a.db');
  expect(failureOf(damaged)).toMatch(/a\.db has \d+ problem/);
  expect(damaged.stdout).toContain('checksum');
});

test('wal prints the records of a live writer as their owners describe them', async () => {
  const { batch, path } = workplace();
  const db = open(path('a.db'), { plugins: [spgist, geo] });
  const dots = db.createTable('dots', { name: text, at: point });
  dots.createIndex('dots_at', { using: 'spgist', on: 'at' });
  for (const x of [1, 2]) dots.insert({ name: 'a', at: { x, y: 0 } });
  const [log, info] = await batch('wal a.db', 'info a.db');
  db.close();
  expect(log.stdout).toMatch(/\| table +\| put id 2.*\n.*\| spgist +\| \w+/);
  expect(info.stdout).toContain('Table dots: 2 rows');
});

test('a command that only reads makes no database from a mistyped name', async () => {
  const { batch, path } = workplace();
  const commands = ['info', 'check', 'vacuum', 'wal', 'dump', 'export'].map(
    (name) => `${name} typo.db`,
  );
  const outcomes = await batch(
    ...commands,
    'near typo.db t 1,2',
    'within typo.db t 1,2,3,4',
    'plot typo.db i --out i.svg',
    ['sql', 'typo.db', '-c', 'SELECT * FROM t'],
  );
  for (const outcome of outcomes) expect(failureOf(outcome)).toContain('typo.db');
  expect(readdirSync(path('.'))).toEqual([]);
});

test('vacuum counts the pages that a live file has only in its log', async () => {
  const { batch, path } = workplace();
  const db = open(path('a.db'), { shared: true });
  db.createTable('notes', { note: text }).insert({ note: 'a' });
  const { pages } = db.statistics();
  const [vacuum] = await batch('vacuum a.db --shared');
  db.close();
  expect(vacuum.stdout).toContain(`went from ${pages * 8} KiB to`);
});
