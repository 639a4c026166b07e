// A database with every kind of page, for tests to damage.
import { int4, open, text, type Database } from '@coppice/core';
import { PAGE_SIZE } from '@coppice/core/am';
import { FaultyDisk } from '@coppice/testkit';
import { point } from '@coppice/types-geo';
import { CachedPage } from '../../../packages/core/src/storage/cached-page';
import { decodeHeader } from '../../../packages/core/src/storage/header';
import { Frame, SECTOR_SIZE } from '../../../packages/core/src/storage/layout';
import { plugins, TINY } from './workloads';

export interface Files {
  readonly main: Uint8Array;
  readonly log?: Uint8Array;
}

export const filesOf = (disk: FaultyDisk) => ({
  main: disk.contents('main'),
  log: disk.contents('log'),
});

const METHODS = { btree: 'n', gist: 'at', spgist: 'at' };

/** Every row, by a full scan and through each index. */
export const questions: readonly ((db: Database) => unknown)[] = [
  (db) => db.table('t').using(null).entries(),
  (db) => db.table('t').orderBy('n').using('btree').ids(),
  ...['gist', 'spgist'].map((index) => (db: Database) => {
    return db.table('t').where('at', '<@', '(0,0),(999,999)').using(index).ids().sort();
  }),
];

const noteOf = (n: number) => `row ${n}`.padEnd(n % 200 === 50 ? 20_000 : 100, '.');

/** A closed database, and the same one killed in a large transaction after some more commits. */
export function specimen(): { closed: Files; killed: Required<Files>; lastCommit: Files } {
  const disk = new FaultyDisk();
  let db = open(disk, { plugins });
  const rows = Array.from({ length: 600 }, (_, n) => {
    return { n, at: { x: (n * 37) % 100, y: n }, note: noteOf(n) };
  });
  db.createTable('t', { n: int4, at: point, note: text }).insertMany(rows);
  for (const [using, on] of Object.entries(METHODS))
    db.table('t').createIndex(using, { using, on });
  db.table('t').where('n', '>=', 400).where('n', '<', 520).delete();
  db.close();
  const closed = { main: disk.contents('main') };

  db = open(disk, TINY);
  for (let n = 600; n < 603; n++) db.table('t').insert({ n, at: { x: 1, y: n }, note: noteOf(n) });
  const lastCommit = { main: db.export() };
  db.begin();
  db.table('t')
    .where('n', '>=', 0)
    .update({ note: 'never committed'.padEnd(300) });
  return { closed, killed: filesOf(disk), lastCommit };
}

/** A copy with one bit the other way. */
export function flipped(bytes: Uint8Array, position: number, bit = 0): Uint8Array {
  const copy = bytes.slice();
  copy[position] ^= 1 << bit;
  return copy;
}

export const pageOf = (main: Uint8Array, number: number) =>
  main.subarray(number * PAGE_SIZE, (number + 1) * PAGE_SIZE);

/** A copy in which a page is changed, and has the checksum to match. */
export function forged(
  main: Uint8Array,
  number: number,
  edit: (page: CachedPage) => void,
): Uint8Array {
  const copy = main.slice();
  const page = new CachedPage(number);
  page.restore(pageOf(copy, number));
  edit(page);
  page.u32[0] = page.checksum(decodeHeader(copy).database);
  pageOf(copy, number).set(page.bytes);
  return copy;
}

/** Where the frames lie in a log that has not been through a checkpoint. */
export function framesOf(log: Uint8Array): { start: number; end: number; kind: number }[] {
  const view = new DataView(log.buffer);
  const frames = [];
  for (let start = SECTOR_SIZE, end; start < log.length; start = end) {
    const kind = view.getUint32(start + Frame.kind, true);
    if (kind === 0) break;
    end = start + Frame.size + Math.ceil(view.getUint32(start + Frame.length, true) / 8) * 8;
    frames.push({ start, end, kind });
  }
  return frames;
}
