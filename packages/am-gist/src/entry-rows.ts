import type { Node } from './node';

/**
 * Leaf entries in memory, each with its floats side by side. Picking them in sorted order then
 * costs one miss of the processor's cache for each entry, rather than one for each lane.
 */
export class EntryRows {
  count = 0;
  /** Their plain-form keys, laid out as a node's are. */
  readonly keys: unknown[] = [];
  private readonly rows: Float64Array;

  constructor(
    private readonly width: number,
    readonly capacity: number,
  ) {
    this.rows = new Float64Array(width * capacity);
  }

  /** Appends the entries of a leaf in memory. */
  append({ lanes, start, stride, count, keys, slots }: Node): void {
    const { rows, width } = this;
    for (let lane = 0; lane < width; lane++) {
      const from = start + lane * stride;
      const to = this.count * width + lane;
      for (let at = 0; at < count; at++) rows[to + at * width] = lanes[from + at];
    }
    for (let at = 0; keys && at < count * slots; at++) this.keys.push(keys[at]);
    this.count += count;
  }

  /** Fills a leaf in memory with the entries from `first` on: in an order, or as they came. */
  load(leaf: Node, first: number, order?: Uint32Array): Node {
    const { rows, width } = this;
    const { lanes, start, stride, keys, slots } = leaf;
    const count = (leaf.count = Math.min(stride, this.count - first));
    // Lane by lane, since a short loop lets many misses overlap. The first brings in the rest.
    for (let lane = 0; lane < width; lane++) {
      const to = start + lane * stride;
      for (let at = 0; at < count; at++) {
        lanes[to + at] = rows[(order ? order[first + at] : first + at) * width + lane];
      }
    }
    for (let at = 0; keys && at < count; at++) {
      const row = order ? order[first + at] : first + at;
      for (let slot = 0; slot < slots; slot++) {
        keys[at * slots + slot] = this.keys[row * slots + slot];
      }
    }
    return leaf;
  }
}
