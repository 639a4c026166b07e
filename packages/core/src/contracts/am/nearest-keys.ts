import { copyFloats } from './copy-floats';
import { DistanceTally } from './distance-tally';
import { UNSURE, type Hits } from './hits';
import { LONGEST_SHORTLIST, Shortlist } from './shortlist';
import { KeySorter } from './sort-keys';

const FIRST_CAPACITY = 512;

/** Looking through all keys must be earned: by this many for each key added or node passed. */
const CREDIT_FOR_KEY = 16;
const CREDIT_FOR_NODE = 256;

/** The item of a key that was given out. */
const GONE = 0;

/**
 * The keys that a nearest-first scan has measured but not given out.
 *
 * Most are never asked for, so none is queued. The scan says how many it {@link want}s, adds the
 * keys of each run that it reads, and tries to {@link release} them before it opens the next node.
 */
export class NearestKeys {
  /** How many it holds. */
  count = 0;
  /** If the scan returns keys, it stores each here, at the place of its item. */
  readonly keys: (readonly unknown[])[] = [];
  private items = new Float64Array(FIRST_CAPACITY);
  private distances = new Float64Array(FIRST_CAPACITY);
  /** The places of those being released, and their distances. */
  private picks = new Uint32Array(FIRST_CAPACITY);
  private picked = new Float64Array(FIRST_CAPACITY);
  private wanted = 1;
  private credit = 0;
  private hasReleased = false;
  private isTallied = false;
  private readonly shortlist = new Shortlist();
  private readonly tally = new DistanceTally();
  private readonly sorter = new KeySorter();

  /** Forgets them all. */
  clear(): void {
    this.count = 0;
    this.hasReleased = false;
    if (this.keys.length > 0) this.keys.length = 0;
  }

  /** Says how many the next release must give: at least 1. Call it first, and after each release. */
  want(count: number): void {
    if (this.hasReleased) this.closeGaps();
    this.wanted = count;
    this.credit = this.count;
    this.isTallied = false;
    if (count > LONGEST_SHORTLIST) return;
    this.shortlist.reset(count);
    if (this.count > 0) this.shortlist.take(this.distances, this.count, this.distances, 0);
  }

  /**
   * Makes room for `extra` more, and returns where to write their items, from {@link count} on.
   * An item is a row version, or any other positive number; negate it if the key is unsure.
   */
  reserve(extra: number): Float64Array {
    if (this.count + extra > this.items.length) this.grow((this.count + extra) * 2);
    return this.items;
  }

  /** Adds the keys whose items were just written, given the distance of each. */
  add(measured: Float64Array, count: number): void {
    const { distances, count: length } = this;
    if (this.wanted <= LONGEST_SHORTLIST) this.shortlist.take(measured, count, distances, length);
    else if (this.isTallied) this.tally.take(measured, count, distances, length);
    else copyFloats(measured, 0, count, distances, length);
    this.count = length + count;
    this.credit += count * CREDIT_FOR_KEY;
  }

  /**
   * Appends the nearest to `hits`, in order, if it finds as many as are wanted within `bound`: the
   * least distance of any key that has yet to be added, or NaN if all those are. Returns whether it did.
   */
  release(bound: number, hits: Hits): boolean {
    const { wanted, shortlist, tally } = this;
    if (this.count < wanted) return false;
    if (bound !== bound) {
      this.releaseAll(hits);
      return true;
    }
    if (wanted <= LONGEST_SHORTLIST) {
      if (!(shortlist.limit <= bound)) return false;
      this.give(shortlist.places, shortlist.distances, wanted, hits);
      return true;
    }
    if (!this.isTallied) tally.fit(this.distances, this.count, wanted);
    this.isTallied = true;
    if (bound < tally.from || (this.credit += CREDIT_FOR_NODE) < this.count) return false;

    this.credit = 0;
    let found = this.pick(bound > tally.to ? tally.to : bound);
    if (found < wanted && bound > tally.to) found = this.pick(bound);
    if (found >= wanted) this.giveSorted(found, hits);
    return found >= wanted;
  }

  /** Appends them all to `hits`, in order. */
  releaseAll(hits: Hits): void {
    if (this.hasReleased) this.closeGaps();
    for (let at = 0; at < this.count; at++) this.picks[at] = at;
    this.giveSorted(this.count, hits);
    this.clear();
  }

  /** With no branch, as no processor could predict which are within the limit. */
  private pick(limit: number): number {
    const { distances, picks, count } = this;
    let found = 0;
    for (let at = 0; at < count; at++) {
      picks[found] = at;
      found += +(distances[at] <= limit);
    }
    return found;
  }

  private giveSorted(count: number, hits: Hits): void {
    const { distances, picks, picked } = this;
    for (let at = 0; at < count; at++) picked[at] = distances[picks[at]];
    this.sorter.sort(picked, picks, 0, count);
    this.give(picks, picked, count, hits);
  }

  private give(places: Uint32Array, distances: Float64Array, count: number, hits: Hits): void {
    const { items, keys } = this;
    const first = hits.count;
    const versions = hits.reserve(count);
    copyFloats(distances, 0, count, hits.distances, first);
    for (let at = 0; at < count; at++) {
      const item = items[places[at]];
      items[places[at]] = GONE;
      versions[first + at] = Math.abs(item);
      if (item < 0) hits.mark(UNSURE, first + at);
    }
    for (let at = 0; keys.length > 0 && at < count; at++) hits.keys[first + at] = keys[places[at]];
    hits.count = first + count;
    this.hasReleased = true;
  }

  /** Most scans end with their first release, so this waits until one goes on. */
  private closeGaps(): void {
    const { items, distances, keys, count } = this;
    let kept = 0;
    for (let at = 0; at < count; at++) {
      if (items[at] === GONE) continue;
      if (keys.length > 0) keys[kept] = keys[at];
      distances[kept] = distances[at];
      items[kept++] = items[at];
    }
    this.count = kept;
    this.hasReleased = false;
  }

  private grow(capacity: number): void {
    const { items, distances } = this;
    (this.items = new Float64Array(capacity)).set(items);
    (this.distances = new Float64Array(capacity)).set(distances);
    this.picks = new Uint32Array(capacity);
    this.picked = new Float64Array(capacity);
  }
}
