import { copyFloats, type PageViews } from '@coppice/core/am';

const NO_LANES = /* @__PURE__ */ new Float64Array(0);

/**
 * A run of entries: either a window on a node in a page, or a copy in memory that may be changed.
 *
 * Lane `l` of entry `k` is `lanes[start + l * stride + k]`. Lane 0 is what the entry points at.
 */
export class Node {
  lanes: Float64Array = NO_LANES;
  start = 0;
  stride = 0;
  count = 0;
  /** How many lanes it has. */
  width = 0;
  /** 0 for a leaf. */
  level = 0;
  /** For a window, the views that its lanes are among, and its address. */
  views: PageViews | undefined = undefined;
  address = 0;
  /**
   * The keys of plain-form columns, `slots` to an entry; `null` for an unbounded one. In memory it
   * holds them all. In a window it holds those that have been decoded, if any are kept.
   */
  keys: unknown[] | undefined = undefined;
  slots = 0;

  /** The row version or child's address of an entry. */
  target(position: number): number {
    return this.lanes[this.start + position];
  }

  /** In memory: overwrites an entry with one of another node in memory. */
  set(position: number, source: Node, from: number): void {
    const { lanes, stride, keys, slots } = this;
    for (let lane = 0; lane < this.width; lane++) {
      lanes[this.start + lane * stride + position] =
        source.lanes[source.start + lane * source.stride + from];
    }
    for (let slot = 0; keys && slot < slots; slot++) {
      keys[position * slots + slot] = source.keys?.[from * slots + slot];
    }
  }

  /** Becomes a window on `count` entries of a node in memory. Plain-form keys are copied. */
  look(source: Node, first: number, count: number): void {
    this.keys = source.keys?.slice(first * this.slots, (first + count) * this.slots);
    this.lanes = source.lanes;
    this.start = source.start + first;
    this.stride = source.stride;
    this.count = count;
  }

  /** In memory: replaces all entries by `count` of another node's, from `first` on. */
  copyFrom(source: Node, first: number, count: number): void {
    const { keys, slots } = this;
    for (let lane = 0; lane < this.width; lane++) {
      const from = source.start + lane * source.stride + first;
      copyFloats(source.lanes, from, count, this.lanes, this.start + lane * this.stride);
    }
    for (let at = 0; keys && at < count * slots; at++) keys[at] = source.keys?.[first * slots + at];
    this.count = count;
  }

  /** In memory: replaces all entries by `count` of another node's, at `positions[first]` on. */
  gather(source: Node, positions: ArrayLike<number>, first: number, count: number): void {
    const { lanes, keys, slots } = this;
    const sourceLanes = source.lanes;
    for (let lane = 0; lane < this.width; lane++) {
      const to = this.start + lane * this.stride;
      const from = source.start + lane * source.stride;
      for (let at = 0; at < count; at++) lanes[to + at] = sourceLanes[from + positions[first + at]];
    }
    for (let at = 0; keys && at < count * slots; at++) {
      keys[at] = source.keys?.[positions[first + Math.floor(at / slots)] * slots + (at % slots)];
    }
    this.count = count;
  }
}
