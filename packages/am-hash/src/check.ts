import type { Checker } from '@coppice/core/am';
import type { HashTable } from './hash-table';
import {
  bucketOf,
  BUCKETS_PER_PAGE,
  COUNT,
  entriesOf,
  isInLatestSplit,
  Meta,
  MOST_BUCKETS,
  NEXT,
} from './layout';

/** Walks every chain, and holds each entry against its bucket and its row. */
export function check(table: HashTable, checker: Checker): void {
  checker.page(table.context.firstPage);
  const buckets = table.get(Meta.buckets);
  if (buckets < 1 || buckets > MOST_BUCKETS) return checker.problem(`it has ${buckets} buckets`);
  for (let bucket = 0; bucket < buckets; bucket++) {
    const directory =
      bucket % BUCKETS_PER_PAGE === 0 && table.get(Meta.directory + bucket / BUCKETS_PER_PAGE);
    if (directory) checker.page(directory);
    checkChain(table, checker, table.headOf(bucket), (hash) => bucketOf(hash, buckets) === bucket);
  }
  checkChain(table, checker, table.get(Meta.unsplit), (hash) =>
    isInLatestSplit(bucketOf(hash, buckets), buckets),
  );
}

function checkChain(
  table: HashTable,
  checker: Checker,
  head: number,
  belongs: (hash: number) => boolean,
): void {
  for (let number = head; number !== 0 && checker.page(number);) {
    const page = table.pages.read(number);
    const entries = entriesOf(page);
    const problem = (what: string): void => checker.problem(`page ${page.number}: ${what}`);
    if (entries.length !== page.u32[COUNT]) problem('its count is wrong');
    entries.forEach(({ hash, version }, at) => {
      if (!belongs(hash)) problem(`entry ${at} is in the wrong bucket`);
      if (at > 0 && hash < entries[at - 1].hash) problem(`entry ${at} is out of order`);
      checker.entry(version);
      const key = checker.keyOf?.(version);
      if (key && table.hashOf(key[0]) !== hash) problem(`entry ${at} has not its row's hash`);
    });
    number = page.u32[NEXT];
  }
}
