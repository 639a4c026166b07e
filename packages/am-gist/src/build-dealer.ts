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

/** The memory that it takes for each entry: a bucket, a place, and at worst a sort. */
export const DEALING_BYTES = 2 + 4 + 24;

/**
 * Deals entries into slices of given sizes, the least keys into the first. Only the few keys near
 * an edge between two slices are sorted.
 */
export class Dealer {
  private readonly buckets: Uint16Array;
  private readonly places: Uint32Array;
  private readonly counts = new Int32Array(MOST_BUCKETS);
  private readonly sliceOf = new Int32Array(MOST_BUCKETS);
  /** The next free place in each slice. */
  private readonly next = new Int32Array(MOST_ENTRIES);
  /** The entries of divided buckets, and their keys. */
  private unsure = new Uint32Array(0);
  private unsureKeys = new Float64Array(0);
  private readonly sorter = new KeySorter();

  constructor(capacity: number) {
    this.buckets = new Uint16Array(capacity);
    this.places = new Uint32Array(capacity);
  }

  /** Copies the entries of `from` to `to`. Slice `n` is to end before position `ends[n]`. */
  deal(from: Node, keys: Float64Array, ends: readonly number[], to: Node): void {
    const { count } = from;
    const bucketCount = this.fillBuckets(keys, count);
    this.findPlaces(keys, count, ends, this.assignBuckets(bucketCount, ends));
    for (let lane = 0; lane < from.width; lane++) {
      const first = from.start + lane * from.stride;
      scatterFloats(from.lanes, first, count, to.lanes, to.start + lane * to.stride, this.places);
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
    const { buckets, counts } = this;
    const last = Math.min(Math.ceil(count / BUCKET_SIZE), MOST_BUCKETS) - 1;
    const scale = most > least ? last / (most - least) : 0;
    counts.fill(0, 0, last + 1);
    for (let at = 0; at < count; at++) {
      const place = (keys[at] - least) * scale;
      counts[(buckets[at] = place < last ? (place > 0 ? place | 0 : 0) : last)]++;
    }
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
    const { buckets, places, sliceOf, unsure, unsureKeys } = this;
    const { next } = this;
    for (let slice = 0; slice < ends.length; slice++)
      next[slice] = slice === 0 ? 0 : ends[slice - 1];
    for (let at = 0, found = 0; at < count; at++) {
      const slice = sliceOf[buckets[at]];
      if (slice === DIVIDED) unsureKeys[found] = keys[(unsure[found++] = at)];
      else places[at] = next[slice]++;
    }
    this.sorter.sort(unsureKeys, unsure, 0, divided);
    for (let at = 0, slice = 0; at < divided; at++) {
      while (next[slice] === ends[slice]) slice++;
      places[unsure[at]] = next[slice]++;
    }
  }
}
