import type { HashTable } from './hash-table';
import {
  bucketOf,
  COUNT,
  entriesOf,
  ENTRIES_PER_PAGE,
  Meta,
  MOST_BUCKETS,
  NEXT,
  parentOf,
  type Entry,
} from './layout';
import { logInsert } from './redo';

/** How many pages of a bucket that is being split one write shares out. */
const PAGES_PER_STEP = 3;

/** Adds an entry to the head of its bucket. When any bucket overflows, the next in turn splits. */
export function insert(table: HashTable, value: unknown, version: number): void {
  const { pages } = table;
  const hash = table.hashOf(value);
  const buckets = table.get(Meta.buckets);
  const bucket = bucketOf(hash, buckets);
  let head = table.headOf(bucket);
  const overflows = head !== 0 && pages.read(head).u32[COUNT] === ENTRIES_PER_PAGE;
  if (head === 0 || overflows) {
    const next = head;
    table.set(NEXT, next, (head = pages.allocate().number));
    table.setHead(bucket, head);
  }
  logInsert(pages, head, hash, version);

  if (overflows && table.get(Meta.unsplit) === 0 && buckets < MOST_BUCKETS) {
    const parent = parentOf(buckets);
    table.set(Meta.unsplit, table.headOf(parent));
    table.setHead(parent, 0);
    table.set(Meta.buckets, buckets + 1);
  }
  continueSplit(table);
}

/** Moves a few of the pages that a split left over into its two buckets. */
export function continueSplit(table: HashTable): void {
  let unsplit = table.get(Meta.unsplit);
  if (unsplit === 0) return;
  const entries: Entry[] = [];
  for (let step = 0; step < PAGES_PER_STEP && unsplit !== 0; step++) {
    unsplit = takePage(table, unsplit, entries);
  }
  table.set(Meta.unsplit, unsplit);

  const buckets = table.get(Meta.buckets);
  for (const bucket of [parentOf(buckets - 1), buckets - 1]) {
    const own = entries.filter(({ hash }) => bucketOf(hash, buckets) === bucket);
    if (own.length === 0) continue;
    // The head of a chain is the page that has room.
    const head = table.headOf(bucket);
    table.setHead(bucket, table.prepend(own, head && takePage(table, head, own)));
  }
}

/** Appends a page's entries to `entries` and frees it. Returns the next page of its chain. */
function takePage({ pages }: HashTable, number: number, entries: Entry[]): number {
  const page = pages.read(number);
  const next = page.u32[NEXT];
  entries.push(...entriesOf(page));
  pages.free(number);
  return next;
}
