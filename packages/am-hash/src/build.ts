import { RowSorter, type BuildResult, type KeyStream } from '@coppice/core/am';
import type { HashTable } from './hash-table';
import { bucketOf, ENTRIES_PER_PAGE, Meta, MOST_BUCKETS, type Entry } from './layout';

const HASH_RANGE = 2 ** 32;

/** Sorts the entries by bucket and hash, and writes each page once. */
export function build(table: HashTable, keys: KeyStream): BuildResult {
  const perBucket = (ENTRIES_PER_PAGE * (table.context.options.fillfactor as number)) / 100;
  const buckets = Math.min(MOST_BUCKETS, Math.ceil(keys.expected / perBucket) || 1);
  const sorter = new RowSorter(table.context, 1);
  while (keys.next()) {
    const hash = table.hashOf(keys.key[0]);
    const at = sorter.add(bucketOf(hash, buckets) * HASH_RANGE + hash);
    sorter.rows[at] = keys.version;
  }

  table.set(Meta.buckets, buckets);
  for (let hasMore = sorter.next(); hasMore;) {
    const bucket = Math.floor(sorter.key / HASH_RANGE);
    const lowest = bucket * HASH_RANGE;
    const entries: Entry[] = [];
    let head = 0;
    for (; hasMore && sorter.key < lowest + HASH_RANGE; hasMore = sorter.next()) {
      entries.push({ hash: sorter.key - lowest, version: sorter.rows[sorter.at] });
      if (entries.length === ENTRIES_PER_PAGE) head = table.prepend(entries.splice(0), head);
    }
    table.setHead(bucket, table.prepend(entries, head));
  }
  return { entries: sorter.count };
}
