import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workplace } from './run';

const built = (name: string) =>
  JSON.stringify(new URL(`../../${name}/dist/index.js`, import.meta.url));

/** A plugin with a range type, and a class in the given version. */
const release = (version: number) => `
  import { text } from ${built('core')};
  import { defineRange } from ${built('types-range')};
  const classes = [{ name: 'word_ops', method: 'btree', type: text, operators: ['='], version: ${version} }];
  export default { name: 'words', types: [defineRange({ name: 'textrange', subtype: text })], classes };`;

const files = { 'first.mjs': release(1), 'next.mjs': release(2) };
const sql = (file: string, script: string, ...flags: string[]) => [
  'sql',
  file,
  '-c',
  script,
  ...flags,
];

test('--plugin leaves no trace in a file that does not use it', async () => {
  const { batch, path } = workplace(files);
  await batch('init a.db');
  const before = readFileSync(path('a.db'));
  const [used] = await batch(sql('a.db', `SELECT textrange('a', 'b')`, '--plugin', 'first.mjs'));
  expect(used.stdout).toContain('[a,b)');
  expect(readFileSync(path('a.db')).equals(before)).toBe(true);
});

test('a file with a stale index is checked, salvaged and dumped, and the dump loads with the plugin', async () => {
  const { batch, path } = workplace(files);
  const script = `CREATE TABLE t (word text, span textrange); CREATE INDEX ON t (word word_ops);
    INSERT INTO t VALUES ('oak', '[a,b)')`;
  const outcomes = await batch(
    'init a.db',
    'init b.db',
    sql('a.db', script, '--plugin', 'first.mjs'),
    'check a.db --plugin next.mjs',
    'salvage a.db saved.db --plugin next.mjs',
    'dump a.db --plugin next.mjs',
  );
  writeFileSync(path('dump.sql'), outcomes[5].stdout);
  const loaded = await batch(
    'sql b.db -f dump.sql --plugin next.mjs',
    sql('b.db', 'SELECT span FROM t', '--plugin', 'next.mjs'),
  );
  expect([...outcomes, ...loaded].filter(({ status }) => status !== 0)).toEqual([]);
  expect(loaded[1].stdout).toContain('[a,b)');
});
