import type { Checker, VacuumResult } from '@coppice/core/am';
import type { HashTable } from './hash-table.js';
import { entriesOf, Meta } from './layout.js';

/** Refills each bucket that holds a dead entry. */
export function vacuum(table: HashTable, isDead: (version: number) => boolean): VacuumResult {
  let removed = 0;
  for (let bucket = 0; bucket < table.meta(Meta.buckets); bucket++) {
    const before = removed;
    for (const page of table.pagesOf(bucket)) {
      removed += entriesOf(page).filter(([, version]) => isDead(version)).length;
    }
    if (removed > before) table.refill(bucket, ([, version]) => !isDead(version));
  }
  const remaining = table.meta(Meta.entries) - removed;
  table.setMeta(Meta.entries, remaining);
  return { removed, remaining };
}

/** Reports every page and entry, which core holds against its own records. */
export function check(table: HashTable, checker: Checker): void {
  let entries = 0;
  checker.page(table.context.firstPage);
  for (let bucket = 0; bucket < table.meta(Meta.buckets); bucket++) {
    for (const page of table.pagesOf(bucket)) {
      if (!checker.page(page.number)) break;
      for (const [hash, version] of entriesOf(page)) {
        if (table.bucketOf(hash) !== bucket) checker.problem(`hash ${hash} is in bucket ${bucket}`);
        checker.entry(version);
        entries++;
      }
    }
  }
  const counted = table.meta(Meta.entries);
  if (entries !== counted) checker.problem(`it holds ${entries} entries, but counts ${counted}`);
}
