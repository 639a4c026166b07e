import { int4, json, nullable, open } from '@coppice/core';
import { catalog } from '@coppice/catalog';
import { createSession, loadParser, sql } from '@coppice/sql';
import { createEnum } from '@coppice/types-enum';
import { expect, test } from 'vitest';
import { codeOf, openChecked } from '../support/databases';
import { plugins as indexing } from './support/workloads';

const plugins = [...indexing, catalog, sql];
const NAMES = ['__proto__', 'constructor', 'toString'];

test.each(NAMES)('%s is an ordinary name for anything in the schema', (name) => {
  const db = openChecked({ plugins });
  const row = (value: unknown) => ({ [name]: value }) as never;
  for (const ask of [
    () => db.table(name),
    () => db.index(name),
    () => db.sequence(name),
    () => db.registry.type(name),
    () => db.createTable('t', { n: int4 }, { with: row(1) }),
    () => db.createTable('u', { n: int4 }).insert(row(1)),
    () => db.table('u').where('n', name, 1),
    () => db.table('u').createIndex('i', { on: 'n', using: name }),
    () => db.table('u').createIndex('i', { on: 'n', opclass: name }),
    () => db.table('u').createIndex('i', { on: 'n', with: row(1) }),
    () => db.configure(row(1)),
  ])
    expect(codeOf(ask)).toMatch(/^(42...|22023)$/);

  const table = db.createTable(name, [[name, nullable(int4)]]);
  table.addConstraints({ exclude: [{ on: row('=') }], check: [{ name, where: [[name, '>', 0]] }] });
  table.insertMany([row(1), {}]);
  expect([1, 0].map((value) => codeOf(() => table.insert(row(value))))).toEqual(['23P01', '23514']);
  table.where(name, '=', 1).update(row(2));
  db.analyze();
  table.rename('renamed');
  table.createIndex(name, { on: name });
  const copy = open(db.export(), { plugins }).table('renamed');
  const found = copy.orderBy(name).using(name).select(name).all();
  expect(found.map(Object.entries)).toEqual([[[name, 2]], [[name, null]]]);

  db.dropIndex(name);
  expect(db.createSequence(name).next()).toBe(1n);
  db.drop([db.sequence(name).info]);
  createEnum(db, name, NAMES);
  const labels = db.createTable('labels', { label: db.registry.type(name), document: json });
  labels.insert({ label: name, document: row(1) });
  expect(JSON.stringify(labels.all())).toBe(`[{"label":"${name}","document":{"${name}":1}}]`);
});

test.each(NAMES)('%s is an ordinary name in SQL', async (name) => {
  await loadParser();
  const session = createSession(openChecked({ plugins }));
  const run = (text: string) => session.query(text.replaceAll('@', `"${name}"`));
  for (const text of [
    'select @',
    'select @(1)',
    'select 1::@',
    'select * from @',
    'select * from @()',
    "select 'a' collate @",
    'show @',
    'set @ = 1',
    'execute @',
    'explain (@) select 1',
    'create table t (n int) with (@ = 1)',
    `select extract('${name}' from now())`,
    `select date_trunc('${name}', now())`,
    `select '1 ${name}'::interval`,
    `select '${name}'::date`,
    `select '${name}'::bool`,
    `select '${name}'::float8`,
    `select encode('a', '${name}')`,
  ])
    expect([text, codeOf(() => run(text))]).toEqual([
      text,
      expect.stringMatching(/^(42|22|26|0A)...$/),
    ]);

  run('create table @ (@ int constraint @ check (@ > 0))');
  run('create function @(@ int) returns int language sql return @ + 1');
  run('insert into @ (@) values (@(1))');
  const { rows } = run('with @ as (select @ from @) select @.@ as @ from @ as @ group by @');
  expect(rows.map(Object.entries)).toEqual([[[name, 2]]]);
});
