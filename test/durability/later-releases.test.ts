import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { spgist } from '@coppice/am-spgist';
import { open, type Database } from '@coppice/core';
import { geo } from '@coppice/types-geo';
import { ranges } from '@coppice/types-range';
import { expect, test } from 'vitest';
import { openChecked, temporaryPath } from '../support/databases';
import { plugins } from './support/every-type';

const folder = new URL('fixtures/', import.meta.url);
const read = (file: string) => gunzipSync(readFileSync(new URL(`${file}.gz`, folder)));
const names = readdirSync(folder).flatMap((file) => /^(.*)\.db\.gz$/.exec(file)?.[1] ?? []);

/** The text form of every value, by row id. */
function contentsOf(db: Database): object {
  const { info, relation } = db.table('wide');
  const textsOf = (values: unknown[]) =>
    Object.fromEntries(
      info.columns.map(({ name, type }, at) => [
        name,
        values[at] === null ? null : type.format(values[at]),
      ]),
    );
  return Object.fromEntries(
    db
      .table('wide')
      .ids()
      .map((id) => [id, textsOf(relation.get(id)!)]),
  );
}

test.each(names)('the committed database %s is recovered, read whole and written to', (name) => {
  const path = temporaryPath();
  for (const suffix of ['', '-wal']) writeFileSync(path + suffix, read(`${name}.db${suffix}`));
  const { rows, indexes } = JSON.parse(String(read(`${name}.json`)));

  const db = open(path, { plugins });
  expect(db.statistics().recordsRedone).toBeGreaterThan(indexes);
  expect(db.indexes()).toHaveLength(indexes);
  expect(contentsOf(db)).toEqual(rows);
  expect(db.check()).toEqual([]);
  expect(db.sequence('numbers').next()).toBe(2n);

  rows[db.table('wide').insert(rows[5])] = rows[5];
  db.table('wide').update(4, (rows[4] = rows[6]));
  db.vacuum();
  db.close();
  expect(contentsOf(openChecked({ plugins }, path))).toEqual(rows);
});

test.each(['box', 'polygon', 'lnglat', 'int4range'])(
  'an SP-GiST index of %s without node bounds is stale, not misread',
  (type) => {
    const path = temporaryPath();
    const earlier = [geo, ranges].map((plugin) => ({
      ...plugin,
      classes: plugin.classes?.map((opclass) => ({ ...opclass, version: 1 })),
    }));
    const db = open(path, { plugins: [spgist, ...earlier] });
    db.createTable('t', { v: db.registry.type(type) }).createIndex('i', {
      using: 'spgist',
      on: 'v',
    });
    db.close();
    const index = openChecked({ plugins }, path).index('i');
    expect(index.isStale).toBe(true);
    index.reindex();
    expect(index.isStale).toBe(false);
  },
);
