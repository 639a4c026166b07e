import { ByteReader, ByteWriter } from '@coppice/core';
import type { VacuumStep } from '@coppice/core/am';
import type { HashTable } from './hash-table';
import { continueSplit } from './insert';
import {
  bucketOf,
  COUNT,
  countBelow,
  entriesOf,
  ENTRIES_PER_PAGE,
  HASHES,
  isInLatestSplit,
  Meta,
  VERSIONS,
  type Entry,
} from './layout';
import { logRemove } from './redo';

/** How far into a chain it is worth looking for one entry. */
const MOST_PAGES_SEARCHED = 4;

/** Cleans bucket after bucket. Splits move entries only to the last, so the bookmark is a number. */
export function vacuumStep(table: HashTable, step: VacuumStep): boolean {
  const bookmark = step.bookmark.get();
  let bucket = bookmark.length > 0 ? new ByteReader(bookmark).u32() : 0;
  while (bucket < table.get(Meta.buckets)) {
    if (step.isSpent()) {
      step.bookmark.set(new ByteWriter().u32(bucket).toBytes());
      return false;
    }
    if (table.get(Meta.unsplit) !== 0 && isInLatestSplit(bucket, table.get(Meta.buckets))) {
      continueSplit(table);
    } else {
      cleanBucket(table, bucket++, step.isDead);
    }
  }
  return true;
}

/** Removes one entry. Its page may be left empty, until the bucket is next cleaned or split. */
export function remove(table: HashTable, value: unknown, version: number): boolean {
  const hash = table.hashOf(value);
  let searched = 0;
  for (const page of table.chain(table.headOf(bucketOf(hash, table.get(Meta.buckets))))) {
    const { u32, f64 } = page;
    for (let at = countBelow(page, hash); at < u32[COUNT] && u32[HASHES + at] === hash; at++) {
      if (f64[VERSIONS + at] !== version) continue;
      logRemove(table.pages, page.number, at);
      return true;
    }
    if (++searched === MOST_PAGES_SEARCHED) break;
  }
  return false;
}

function cleanBucket(table: HashTable, bucket: number, isDead: VacuumStep['isDead']): void {
  const dead = new Set<number>();
  let hasEmptyPage = false;
  for (const { u32, f64 } of table.chain(table.headOf(bucket))) {
    hasEmptyPage ||= u32[COUNT] === 0;
    for (const version of f64.subarray(VERSIONS, VERSIONS + u32[COUNT])) {
      if (isDead(version)) dead.add(version);
    }
  }
  if (dead.size === 0 && !hasEmptyPage) return;

  const kept: Entry[] = [];
  let head = 0;
  for (const page of table.chain(table.headOf(bucket))) {
    kept.push(...entriesOf(page).filter(({ version }) => !dead.has(version)));
    table.pages.free(page.number);
    if (kept.length >= ENTRIES_PER_PAGE) {
      head = table.prepend(kept.splice(0, ENTRIES_PER_PAGE), head);
    }
  }
  table.setHead(bucket, table.prepend(kept, head));
}
