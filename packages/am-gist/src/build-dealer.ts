import { KeySorter, scatterFloats } from '@coppice/core/am';
import { MOST_ENTRIES } from './layout';
import type { Node } from './node';

/** Keys are first dealt into buckets of about this many, and into no more buckets than this. */
const BUCKET_SIZE = 2;
const MOST_BUCKETS = 4096;

/** How many keys are looked at to fit the buckets. */
const SAMPLE_SIZE = 64;

/** The slice of a bucket that an edge runs through. */
const DIVIDED = -1;

/** The memory that it takes for each entry: a place, and at worst a sort. */
export const DEALING_BYTES = 4 + 24;

/**
 * Deals entries into slices of given sizes, the least keys into the first. Only the few keys near
 * an edge between two slices are sorted.
 */
export class Dealer {
  /** The bucket of each entry, and then its place. */
  readonly places: Uint32Array;
  private readonly counts = new Int32Array(MOST_BUCKETS);
  private readonly sliceOf = new Int32Array(MOST_BUCKETS);
  /** The next free place in each slice. */
  private readonly next = new Int32Array(MOST_ENTRIES);
  /** The entries of divided buckets, and their keys. */
  private unsure = new Uint32Array(0);
  private unsureKeys = new Float64Array(0);
  private readonly sorter = new KeySorter();

  constructor(capacity: number) {
    this.places = new Uint32Array(capacity);
  }

  /** Reorders the lanes of entries so that slice `n` ends before position `ends[n]`. It overwrites the keys. */
  deal(entries: Node, keys: Float64Array, ends: readonly number[]): void {
    const { lanes, start, stride, count } = entries;
    const bucketCount = this.fillBuckets(keys, count);
    this.findPlaces(keys, count, ends, this.assignBuckets(bucketCount, ends));
    const moved = keys.subarray(0, count);
    for (let lane = 0; lane < entries.width; lane++) {
      scatterFloats(lanes, start + lane * stride, count, keys, 0, this.places);
      lanes.set(moved, start + lane * stride);
    }
  }

  /** Returns how many buckets there are. Keys beyond the sample's go to the outer ones. */
  private fillBuckets(keys: Float64Array, count: number): number {
    let least = Infinity;
    let most = -Infinity;
    for (let at = 0, step = Math.ceil(count / SAMPLE_SIZE); at < count; at += step) {
      if (keys[at] < least && keys[at] > -Infinity) least = keys[at];
      if (keys[at] > most && keys[at] < Infinity) most = keys[at];
    }
    const last = Math.min(Math.ceil(count / BUCKET_SIZE), MOST_BUCKETS) - 1;
    const scale = most > least ? last / (most - least) : 0;
    countBuckets(keys, count, least, scale, last, this.places, this.counts.fill(0, 0, last + 1));
    return last + 1;
  }

  /** Gives each bucket its slice, and returns how many entries are in divided ones. */
  private assignBuckets(bucketCount: number, ends: readonly number[]): number {
    const { counts, sliceOf } = this;
    let divided = 0;
    for (let bucket = 0, slice = 0, before = 0; bucket < bucketCount; before += counts[bucket++]) {
      while (before >= ends[slice] && slice < ends.length - 1) slice++;
      sliceOf[bucket] = before + counts[bucket] <= ends[slice] ? slice : DIVIDED;
      if (sliceOf[bucket] === DIVIDED) divided += counts[bucket];
    }
    return divided;
  }

  private findPlaces(
    keys: Float64Array,
    count: number,
    ends: readonly number[],
    divided: number,
  ): void {
    if (this.unsure.length < divided) {
      this.unsure = new Uint32Array(Math.min(2 * divided, this.places.length));
      this.unsureKeys = new Float64Array(this.unsure.length);
    }
    const { places, sliceOf, unsure, unsureKeys, next } = this;
    for (let slice = 0; slice < ends.length; slice++)
      next[slice] = slice === 0 ? 0 : ends[slice - 1];
    placeSure(count, places, sliceOf, next, unsure);
    for (let at = 0; at < divided; at++) unsureKeys[at] = keys[unsure[at]];
    this.sorter.sort(unsureKeys, unsure, 0, divided);
    for (let at = 0, slice = 0; at < divided; at++) {
      while (next[slice] === ends[slice]) slice++;
      places[unsure[at]] = next[slice]++;
    }
  }
}

/** Four at a time, as a loop's own checks cost more than its work. */
function countBuckets(
  keys: Float64Array,
  count: number,
  least: number,
  scale: number,
  last: number,
  buckets: Uint32Array,
  counts: Int32Array,
): void {
  let at = 0;
  for (; at + 3 < count; at += 4) {
    const first = bucketAt((keys[at] - least) * scale, last);
    const second = bucketAt((keys[at + 1] - least) * scale, last);
    const third = bucketAt((keys[at + 2] - least) * scale, last);
    const fourth = bucketAt((keys[at + 3] - least) * scale, last);
    counts[(buckets[at] = first)]++;
    counts[(buckets[at + 1] = second)]++;
    counts[(buckets[at + 2] = third)]++;
    counts[(buckets[at + 3] = fourth)]++;
  }
  for (; at < count; at++) counts[(buckets[at] = bucketAt((keys[at] - least) * scale, last))]++;
}

function bucketAt(place: number, last: number): number {
  return place < last ? (place > 0 ? place | 0 : 0) : last;
}

/** Turns each entry's bucket into its place, or lists the entry as unsure. */
function placeSure(
  count: number,
  places: Uint32Array,
  sliceOf: Int32Array,
  next: Int32Array,
  unsure: Uint32Array,
): void {
  for (let at = 0, found = 0; at < count; at++) {
    const slice = sliceOf[places[at]];
    if (slice === DIVIDED) unsure[found++] = at;
    else places[at] = next[slice]++;
  }
}
