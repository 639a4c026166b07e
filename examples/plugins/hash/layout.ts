import { PAGE_HEADER_SIZE, PAGE_SIZE, type Page } from '@coppice/core/am';

// Offsets count 32-bit words. A page of zeros is a valid page of either kind.
const FIRST_WORD = PAGE_HEADER_SIZE / 4;

/** The index's first page: two counts, then the first page of each bucket, or 0 if it is empty. */
export const Meta = { buckets: FIRST_WORD, entries: FIRST_WORD + 1, heads: FIRST_WORD + 2 };

/** A page of a bucket: a count, the next page or 0, the hashes, and at the end their versions. */
export const Bucket = { count: FIRST_WORD, next: FIRST_WORD + 1, hashes: FIRST_WORD + 2 };

/** How many buckets the first page can list. Past that, buckets just grow longer. */
export const MAX_BUCKETS = PAGE_SIZE / 4 - Meta.heads;

/** How many entries a page holds: each is a 4-byte hash and an 8-byte version. */
export const CAPACITY = Math.floor((PAGE_SIZE - Bucket.hashes * 4) / 12);

/** Where the versions start, counted in 64-bit floats. */
export const VERSIONS = PAGE_SIZE / 8 - CAPACITY;

/** The hash of a key, and the row version that has it. */
export type Entry = readonly [hash: number, version: number];

/** A copy of the entries on a page of a bucket. */
export function entriesOf({ u32, f64 }: Page): Entry[] {
  const length = u32[Bucket.count];
  return Array.from({ length }, (_, slot) => [u32[Bucket.hashes + slot], f64[VERSIONS + slot]]);
}
