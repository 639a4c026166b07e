import fs from 'node:fs';
import { dirname } from 'node:path';
import { int4, open, salvage, text, type Database } from '@coppice/core';
import { PAGE_SIZE } from '@coppice/core/am';
import { FaultyDisk } from '@coppice/testkit';
import { createEnum } from '@coppice/types-enum';
import { expect, test } from 'vitest';
import { Anchor } from '../../packages/core/src/tables/rows/layout';
import { codeOf, errorOf, openChecked, temporaryPath } from '../support/databases';
import { flipped, framesOf, pageOf, specimen, type Files } from './support/specimen';
import { plugins } from './support/workloads';

const { closed, killed, lastCommit } = specimen();
const rowsOf = (db: Database) => db.table('t').using(null).entries();
const [closedRows, committedRows] = [closed, lastCommit].map(({ main }) =>
  rowsOf(open(main, { plugins })),
);

/** The first table's anchor follows the header, the space map and core's two trees. */
const ANCHOR = 6;
const root = new DataView(closed.main.buffer).getFloat64(ANCHOR * PAGE_SIZE + Anchor.root, true);
const pageWith = (main: Uint8Array, words: string) =>
  Math.floor(Buffer.from(main).indexOf(words) / PAGE_SIZE);

function without(main: Uint8Array, ...pages: number[]): Uint8Array {
  const copy = main.slice();
  for (const page of pages) pageOf(copy, page).fill(0xa5);
  return copy;
}

function salvaged(files: Files) {
  const [source, target] = [new FaultyDisk(files), new FaultyDisk()];
  const report = salvage(source, target, { plugins });
  expect(source.counts.write + source.counts.truncate).toBe(0);
  return { ...report, db: open(target.afterPowerCut(), { plugins }) };
}

test.each<[string, Files, typeof closedRows]>([
  ['its header', { main: without(closed.main, 0) }, closedRows],
  ['its space map', { main: without(closed.main, 1) }, closedRows],
  ["the schema's anchor", { main: without(closed.main, 2) }, closedRows],
  ["a table's anchor", { main: without(closed.main, ANCHOR) }, closedRows],
  ['an inner page', { main: without(closed.main, root) }, closedRows],
  ['all of those but the map', { main: without(closed.main, 0, 2, ANCHOR, root) }, closedRows],
  ['its header, beside a log', { ...killed, main: without(killed.main, 0) }, committedRows],
  ["its log's header", { ...killed, log: flipped(killed.log, 3) }, committedRows],
])('saves every row of a database that has lost %s', (_, files, rows) => {
  const { db, tables } = salvaged(files);
  expect(rowsOf(db)).toEqual(rows);
  expect(tables).toMatchObject([{ name: 't', rows: rows.length }]);
  expect(db.indexes().map(({ name }) => name)).toEqual(['btree', 'gist', 'spgist']);
  expect(db.table('t').insert({ n: 0, at: '(0,0)', note: '' })).toBeGreaterThan(rows.at(-1)!.id);
  expect(db.check()).toEqual([]);
});

test('loses only the rows of a damaged leaf, and counts them', () => {
  const leaf = pageWith(closed.main, 'row 333.');
  const onLeaf = Buffer.from(pageOf(closed.main, leaf));
  const kept = closedRows.filter(({ row }) => !onLeaf.includes(`row ${row.n}.`));
  const { db, tables, problems } = salvaged({ main: without(closed.main, leaf) });
  expect(rowsOf(db)).toEqual(kept);
  expect(tables).toEqual([{ name: 't', rows: kept.length, lost: closedRows.length - kept.length }]);
  expect(problems).toEqual([expect.stringContaining(`table "t": page ${leaf} `)]);
});

test('loses only the long row whose chain is broken', () => {
  const { db } = salvaged({ main: without(closed.main, pageWith(closed.main, 'row 250.') + 1) });
  expect(rowsOf(db)).toEqual(closedRows.filter(({ row }) => row.n !== 250));
});

test('reads on past sectors that the disk cannot read', () => {
  const source = new FaultyDisk(closed);
  const read = (target: Uint8Array, position: number) => {
    if (position === root * PAGE_SIZE) throw new Error('EIO');
    return source.main.read(target, position);
  };
  const storage = { ...source, main: { ...source.main, read }, close() {} };
  expect(salvage(storage, new FaultyDisk(), { plugins })).toMatchObject({
    tables: [{ rows: closedRows.length, lost: 0 }],
    problems: [expect.stringContaining('could not read')],
  });
});

test('keeps the commits before the damage in a log, and nothing uncommitted', () => {
  const second = framesOf(killed.log).filter(({ kind }) => kind === 1)[1];
  const { db, problems } = salvaged({ ...killed, log: flipped(killed.log, second.start + 40) });
  expect(rowsOf(db)).toEqual(committedRows.slice(0, -2));
  expect(problems).toEqual([expect.stringMatching(/log .* is damaged/)]);
});

test('goes back to the last checkpoint without a log, and says so', () => {
  const disk = new FaultyDisk(closed);
  open(disk, { plugins }).table('t').delete(1);
  const { db, problems } = salvaged({ main: disk.contents('main') });
  expect(rowsOf(db)).toEqual(closedRows);
  expect(problems).toEqual([expect.stringMatching(/log .* is missing/)]);
});

test('leaves out what needs a lost definition, and reports keys that lost their rows', () => {
  const db = openChecked({ plugins });
  const mood = createEnum(db, 'mood', ['low', 'high']);
  db.createTable('gone', { n: int4 }, { primaryKey: 'n' });
  for (const { oid } of [...db.schema.objects, ...db.tables()])
    db.comment({ oid }, 'lost '.repeat(2000));
  db.createTable('moods', { mood });
  db.createTable('parents', { name: text }, { primaryKey: 'name' }).insert({ name: 'p' });
  const references = [
    { on: 'n', table: 'gone' },
    { on: 'name', table: 'parents' },
  ] as const;
  db.table('gone').insert({ n: 1 });
  db.createTable('children', { n: int4, name: text }, { references }).insert({ n: 1, name: 'p' });
  db.table('parents')
    .addColumn('note', { type: text, nullable: true })
    .update(1, { note: 'doomed' });

  const main = db.export();
  const doomed = Array.from({ length: main.length / PAGE_SIZE }, (_, page) => page).filter((page) =>
    /lost lost|doomed/.test(Buffer.from(pageOf(main, page)).toString('latin1')),
  );
  const { tables, problems } = salvaged({ main: without(main, ...doomed) });
  expect(tables).toEqual([
    { name: 'parents', rows: 0, lost: 1 },
    { name: 'children', rows: 1, lost: 0 },
  ]);
  for (const words of [
    '"moods" is left out',
    'table that it refers to is lost',
    'violates foreign key',
  ]) {
    expect(problems).toContainEqual(expect.stringContaining(words));
  }
});

test('overwrites nothing, and can be tried again with the plugin that it asks for', () => {
  const [source, target] = [temporaryPath(), temporaryPath()];
  fs.writeFileSync(source, closed.main);
  expect(errorOf(() => salvage(source, target)).message).toContain('from the plugin "geo"');
  expect(salvage(source, target, { plugins }).problems).toEqual([]);
  expect(codeOf(() => salvage(source, target, { plugins }))).toBe('58P02');
  expect(codeOf(() => salvage(source, source, { plugins }))).toBe('58P02');
  expect(fs.readFileSync(source).equals(closed.main)).toBe(true);
  expect(fs.readdirSync(dirname(target))).toEqual(['test.db']);
  expect(rowsOf(openChecked({ plugins }, target))).toEqual(closedRows);

  fs.writeFileSync(source, 'name,age\n'.repeat(5000));
  expect(errorOf(() => salvage(source, temporaryPath())).message).toContain('no page of a Coppice');
});
