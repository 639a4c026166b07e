/** A range this short is left to insertion sort. */
const SHORT_RANGE = 24;
/** The buckets of one pass: few enough that their ends stay in the processor's cache. */
const MOST_BUCKETS = 2048;
/** Keys that this many passes have not parted are too skewed for it, and get compared instead. */
const MOST_PASSES = 10;
/** Up to here, making subarrays takes longer than copying. */
const LONGEST_LOOPED_COPY = 64;

/**
 * A stable radix sort of float keys, each with a 32-bit item. NaN sorts last; -0 equals 0.
 *
 * Each pass deals a range into buckets by the leading digit of `key - least`. It keeps 12 bytes a
 * key of scratch space from call to call, so one sorter serves many ranges without allocating.
 */
export class KeySorter {
  private spareKeys = new Float64Array(0);
  private spareItems = new Uint32Array(0);
  private readonly ends = new Uint32Array(MOST_BUCKETS + 1);
  /** The ranges yet to be dealt, each as its start, its end and the passes it has had. */
  private readonly pending: number[] = [];

  /** Sorts `keys` from `start` up to `end` in place, and moves `items` along with them. */
  sort(keys: Float64Array, items: Uint32Array, start = 0, end = keys.length): void {
    const { pending } = this;
    if (this.spareKeys.length < end - start) {
      this.spareKeys = new Float64Array(end - start);
      this.spareItems = new Uint32Array(end - start);
    }
    if (isSorted(keys, start, end)) return;
    if (!isFiniteRange(keys, start, end)) {
      end = this.moveToEnd(keys, items, start, end, (key) => key !== key);
      end = this.moveToEnd(keys, items, start, end, (key) => key === Infinity);
      start = this.moveToEnd(keys, items, start, end, (key) => key !== -Infinity);
    }
    if (end - start > SHORT_RANGE) pending.push(start, end, 0);
    while (pending.length > 0) {
      const passes = pending.pop() as number;
      const to = pending.pop() as number;
      this.deal(keys, items, pending.pop() as number, to, passes);
    }
    // Every key is now in a short bucket that holds its final place.
    insertionSort(keys, items, start, end);
  }

  private deal(
    keys: Float64Array,
    items: Uint32Array,
    start: number,
    end: number,
    passes: number,
  ): void {
    let least = keys[start];
    let most = least;
    for (let at = start + 1; at < end; at++) {
      const key = keys[at];
      if (key < least) least = key;
      if (key > most) most = key;
    }
    if (least === most) return;
    const buckets = Math.min(MOST_BUCKETS, (end - start) * 2);
    const scale = (buckets - 0.5) / (most - least);
    if (passes === MOST_PASSES || scale === 0 || scale === Infinity) {
      this.compareSort(keys, items, start, end);
      return;
    }

    const { ends, spareKeys, spareItems, pending } = this;
    ends.fill(0, 0, buckets);
    for (let at = start; at < end; at++) ends[((keys[at] - least) * scale) | 0]++;
    for (let bucket = 0, filled = 0; bucket < buckets; bucket++) {
      const size = ends[bucket];
      if (size > SHORT_RANGE) pending.push(start + filled, start + filled + size, passes + 1);
      ends[bucket] = filled;
      filled += size;
    }
    for (let at = start; at < end; at++) {
      const key = keys[at];
      const place = ends[((key - least) * scale) | 0]++;
      spareKeys[place] = key;
      spareItems[place] = items[at];
    }
    this.copyBack(keys, items, start, end - start);
  }

  private compareSort(keys: Float64Array, items: Uint32Array, start: number, end: number): void {
    const places = this.spareItems.subarray(0, end - start);
    for (let at = start; at < end; at++) places[at - start] = at;
    places.sort((a, b) => keys[a] - keys[b] || a - b);
    for (let at = 0; at < places.length; at++) {
      this.spareKeys[at] = keys[places[at]];
      places[at] = items[places[at]];
    }
    this.copyBack(keys, items, start, end - start);
  }

  /** Moves the keys that pass a test behind the others, and returns where they start. */
  private moveToEnd(
    keys: Float64Array,
    items: Uint32Array,
    start: number,
    end: number,
    test: (key: number) => boolean,
  ): number {
    let moved = 0;
    for (let at = start; at < end; at++) {
      if (test(keys[at])) {
        this.spareKeys[moved] = keys[at];
        this.spareItems[moved++] = items[at];
      } else {
        keys[at - moved] = keys[at];
        items[at - moved] = items[at];
      }
    }
    this.copyBack(keys, items, end - moved, moved);
    return end - moved;
  }

  private copyBack(keys: Float64Array, items: Uint32Array, start: number, count: number): void {
    const { spareKeys, spareItems } = this;
    if (count > LONGEST_LOOPED_COPY) {
      keys.set(spareKeys.subarray(0, count), start);
      items.set(spareItems.subarray(0, count), start);
      return;
    }
    for (let at = 0; at < count; at++) {
      keys[start + at] = spareKeys[at];
      items[start + at] = spareItems[at];
    }
  }
}

/** The positions of the first `count` keys, from the least key to the greatest. It is stable. */
export function sortedOrder(keys: ArrayLike<number>, count = keys.length): Uint32Array {
  const copy = new Float64Array(count);
  const order = new Uint32Array(count);
  for (let at = 0; at < count; at++) {
    copy[at] = keys[at];
    order[at] = at;
  }
  new KeySorter().sort(copy, order);
  return order;
}

function isSorted(keys: Float64Array, start: number, end: number): boolean {
  for (let at = start + 1; at < end; at++) if (!(keys[at - 1] <= keys[at])) return false;
  return true;
}

function isFiniteRange(keys: Float64Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (keys[at] * 0 !== 0) return false;
  return true;
}

function insertionSort(keys: Float64Array, items: Uint32Array, start: number, end: number): void {
  for (let next = start + 1; next < end; next++) {
    const key = keys[next];
    if (keys[next - 1] <= key) continue;
    const item = items[next];
    let at = next;
    do {
      keys[at] = keys[at - 1];
      items[at] = items[at - 1];
    } while (--at > start && keys[at - 1] > key);
    keys[at] = key;
    items[at] = item;
  }
}
