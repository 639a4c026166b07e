import fs from 'node:fs';
import { dirname } from 'node:path';
import { int4, open } from '@coppice/core';
import { PAGE_SIZE } from '@coppice/core/am';
import { FaultyDisk } from '@coppice/testkit';
import { expect, test } from 'vitest';
import { checksum } from '../../packages/core/src/storage/checksum';
import { errorOf, temporaryPath } from '../support/databases';
import { damageEverywhere } from './support/damage';
import { seed } from './support/seed';
import {
  filesOf,
  flipped,
  framesOf,
  pageOf,
  questions,
  specimen,
  type Files,
} from './support/specimen';
import { plugins } from './support/workloads';

const { closed, killed } = specimen();
const frames = framesOf(killed.log);
const openFiles = (files: Files) => open(new FaultyDisk(files), { plugins });

test('damage anywhere is named, gives no wrong answer, and leaves the rest to salvage', () => {
  expect(damageEverywhere(seed, 0.12)).toBeGreaterThan(10);
});

test('every flipped bit of the header is refused', () => {
  for (let bit = 0; bit < 56 * 8; bit++) {
    const main = flipped(pageOf(closed.main, 0), bit >> 3, bit & 7);
    expect(errorOf(() => openFiles({ main })).message).toMatch(/damaged|not a Coppice/);
  }
});

function newerFormat(): Uint8Array {
  const main = closed.main.slice();
  const words = new Uint32Array(main.buffer);
  words[3] = checksum(words, 4, 128, ++words[2]);
  return main;
}

const csv = new TextEncoder().encode('name,age\n'.repeat(2000));
const lastImages = frames.findLast(({ kind }) => kind === 2)!;

test.each<[string, Files, RegExp]>([
  ['a foreign file', { main: csv }, /is not a Coppice database/],
  ['a file of zeros', { main: new Uint8Array(3 * PAGE_SIZE) }, /is not a Coppice database/],
  ['a newer format', { main: newerFormat() }, /has the newer format 2$/],
  ['a truncated file', { main: closed.main.slice(0, -1) }, /is truncated/],
  ['an emptied file with a log', { ...killed, main: new Uint8Array(0) }, /is truncated/],
  ['a foreign file in place of the log', { ...closed, log: csv }, /is not a Coppice log/],
  ['a missing log', { main: killed.main }, /its log is missing/],
  ["another database's log", { ...killed, log: specimen().killed.log }, /another database/],
  [
    "another database's log beside a closed file",
    { ...closed, log: specimen().killed.log },
    /another database/,
  ],
  ['a closed older copy beside a log', { ...closed, log: killed.log }, /is newer than/],
  ['a blank header beside a log', { ...killed, main: new Uint8Array(512) }, /it is blank/],
  [
    'a damaged commit before another',
    { ...killed, log: flipped(killed.log, frames[0].end - 9) },
    /damaged at byte 512, which had been synced/,
  ],
  [
    'a log that lost the images of overwritten pages',
    { ...killed, log: killed.log.slice(0, lastImages.start) },
    /damaged or truncated at byte/,
  ],
])('%s is named, and no file is changed', (_, { main, log }, words) => {
  const path = temporaryPath();
  fs.writeFileSync(path, main);
  if (log) fs.writeFileSync(`${path}-wal`, log);
  for (const readOnly of [false, true]) {
    expect(errorOf(() => open(path, { plugins, readOnly })).message).toMatch(words);
  }
  expect(fs.readFileSync(path).equals(main)).toBe(true);
  if (log) expect(fs.readFileSync(`${path}-wal`).equals(log)).toBe(true);
  expect(fs.readdirSync(dirname(path))).toHaveLength(log ? 2 : 1);
});

test('a log that outlived its database is not in the way of a new one', () => {
  const path = temporaryPath();
  fs.writeFileSync(`${path}-wal`, killed.log);
  const db = open(path);
  expect(db.tables()).toEqual([]);
  db.close();
});

test('an older copy of the file is refused beside the log of a later checkpoint', () => {
  const disk = new FaultyDisk();
  const db = open(disk);
  const table = db.createTable('t', { n: int4 });
  const { main } = filesOf(disk);
  db.checkpoint();
  table.insert({ n: 1 });
  expect(errorOf(() => openFiles({ ...filesOf(disk), main })).message).toContain('is newer than');
});

test('an older version of a page in its own place makes nothing hang or crash', () => {
  const disk = new FaultyDisk(closed);
  const db = open(disk, { plugins });
  db.table('t').where('n', '<', 300).update({ n: 0, at: '(5,5)' });
  db.vacuum();
  db.close();
  const newer = disk.contents('main');
  let noticed = 0;
  for (let number = 1; number < closed.main.length / PAGE_SIZE; number++) {
    const old = pageOf(closed.main, number);
    if (Buffer.compare(old, pageOf(newer, number)) === 0) continue;
    const main = newer.slice();
    pageOf(main, number).set(old);
    const stale = openFiles({ main });
    for (const ask of questions) {
      try {
        ask(stale);
      } catch (error) {
        expect(error).toMatchObject({ name: 'CoppiceError' });
      }
    }
    noticed += Number(stale.check().length > 0);
  }
  expect(noticed).toBeGreaterThan(5);
});

test('reindex repairs any damaged page of any index', () => {
  const expected = questions.map((ask) => ask(openFiles(closed)));
  const repaired = new Set<string>();
  for (let page = 6; page < closed.main.length / PAGE_SIZE; page++) {
    const db = openFiles({ main: flipped(closed.main, page * PAGE_SIZE + 100) });
    const index = /^index "(\w+)"/.exec(db.check()[0] ?? '')?.[1];
    if (!index) continue;
    db.reindex(index);
    expect(db.check()).toEqual([]);
    expect(questions.slice(1).map((ask) => ask(db))).toEqual(expected.slice(1));
    repaired.add(index);
  }
  expect([...repaired].sort()).toEqual(['btree', 'gist', 'spgist']);
});
