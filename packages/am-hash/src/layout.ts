import { PAGE_HEADER_SIZE, PAGE_SIZE, type Page } from '@coppice/core/am';

// DESIGN.md draws the bytes. Places count 32-bit words from the start of a page.

const FIRST = PAGE_HEADER_SIZE / 4;

/** The first page. */
export const Meta = {
  buckets: FIRST,
  /** The pages that the latest split has yet to share out. */
  unsplit: FIRST + 1,
  /** The numbers of the directory's pages start here. */
  directory: FIRST + 2,
} as const;

/** A page of the directory holds the first page of each of so many buckets; 0 for an empty one. */
export const BUCKETS_PER_PAGE = 2040;
export const FIRST_BUCKET = FIRST;

/** So that a bucket's number and a hash fit one float together. Beyond it, chains grow instead. */
export const MOST_BUCKETS = 2 ** 21;

/** A page of a bucket: rising hashes in one lane, and their versions in another. */
export const COUNT = FIRST;
export const NEXT = FIRST + 1;
export const HASHES = FIRST + 2;
export const ENTRIES_PER_PAGE = 680;
/** This one place counts floats. */
export const VERSIONS = PAGE_SIZE / 8 - ENTRIES_PER_PAGE;

export interface Entry {
  readonly hash: number;
  readonly version: number;
}

/** The highest power of two that is at most `count`. */
function roundOf(count: number): number {
  return 1 << (31 - Math.clz32(count));
}

/** The bucket of a hash: its low bits, or one bit fewer if that bucket is yet to come. */
export function bucketOf(hash: number, buckets: number): number {
  const round = roundOf(buckets);
  const bucket = hash & (round * 2 - 1);
  return bucket < buckets ? bucket : bucket - round;
}

/** Whether the latest split, which made the last of so many buckets, concerns this one. */
export function isInLatestSplit(bucket: number, buckets: number): boolean {
  return bucket === buckets - 1 || bucket === parentOf(buckets - 1);
}

/** The bucket that another is split from. */
export function parentOf(bucket: number): number {
  return bucket - roundOf(bucket);
}

/** How many of a page's hashes are below this one. */
export function countBelow({ u32 }: Page, hash: number): number {
  let low = HASHES;
  for (let high = HASHES + u32[COUNT]; low < high;) {
    const middle = (low + high) >> 1;
    if (u32[middle] < hash) low = middle + 1;
    else high = middle;
  }
  return low - HASHES;
}

export function entriesOf({ u32, f64 }: Page): Entry[] {
  return Array.from({ length: Math.min(u32[COUNT], ENTRIES_PER_PAGE) }, (_, at) => ({
    hash: u32[HASHES + at],
    version: f64[VERSIONS + at],
  }));
}
