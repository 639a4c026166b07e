import { copyFloats, type Hits, type ScanCondition } from '@coppice/core/am';
import { MOST_ENTRIES } from './layout';
import type { Node } from './node';

/** The entries of one node that are still in the running. */
export class Selection {
  count = 0;
  readonly positions = new Uint16Array(MOST_ENTRIES);
  /** For each chosen entry of an inner node, the bits of the searches that all below it passes. */
  readonly settled = new Int32Array(MOST_ENTRIES);
  /** Likewise the lanes of its class's leaf keys that are settled, if one column chose alone. */
  readonly settledLanes = new Int32Array(MOST_ENTRIES);
  /** Whether the chosen entries of a leaf must be checked against their rows. */
  lossy = false;

  /** Chooses every entry of a node. */
  selectAll(count: number): void {
    const { positions, settled } = this;
    for (let position = 0; position < count; position++) {
      positions[position] = position;
      settled[position] = 0;
    }
    this.count = count;
  }

  /** Writes the row version or child's address of each chosen entry, from `target[to]` on. */
  copyTargets(node: Node, target: Float64Array, to: number): void {
    const { lanes, start } = node;
    const { positions, count } = this;
    if (count === node.count) copyFloats(lanes, start, count, target, to);
    else for (let at = 0; at < count; at++) target[to + at] = lanes[start + positions[at]];
  }

  /** Keeps the entries with the least of the penalties by position, and returns it. NaN loses. */
  keepLeast(penalties: Float64Array): number {
    const { positions, count } = this;
    let least = Infinity;
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const penalty = penalties[positions[at]];
      if (!(penalty <= least)) continue;
      if (penalty < least) kept = 0;
      least = penalty;
      positions[kept++] = positions[at];
    }
    if (kept > 0) this.count = kept;
    return least;
  }
}

/** One column's part of a search. */
export interface ColumnSearch {
  /** Takes the operands of this column's conditions. Returns false if nothing can match. */
  start(operands: readonly unknown[], origin: unknown): boolean;
  /** Chooses the entries of a node that pass. `bit` marks those that it settles. */
  select(node: Node, selection: Selection, bit: number): void;
  /** A quicker `select` for a leaf, which appends the matches to `hits`. */
  collect?(leaf: Node, settledLanes: number, hits: Hits): void;
  /** Like `select`, among the entries that are chosen already. */
  narrow(node: Node, selection: Selection, bit: number): void;
  /** Writes the distance of each chosen entry, in turn. */
  measure(node: Node, selection: Selection, distances: Float64Array): void;
}

/** How a column's leaf keys are ordered for a build. */
export interface ColumnOrder {
  /** Writes the sort key of each entry. */
  sortKeys(node: Node, sortKeys: Float64Array): void;
  /** Orders two entries whose sort keys are equal. */
  readonly compare: ((node: Node, a: number, b: number) => number) | undefined;
}

/** Where a column's keys lie in a node. */
export interface Placement {
  /** Its position in the index. */
  readonly position: number;
  /** Its first lane in leaves, and in inner nodes. */
  readonly leafLane: number;
  readonly innerLane: number;
  /** Its position among the plain-form columns. */
  readonly slot: number;
  /** Whether no column comes after it. */
  readonly isLast: boolean;
}

/**
 * A column's class, of either form, as the tree algorithms see it: it works on whole nodes, and
 * whatever a hook does wrong becomes an error with the hook's name.
 *
 * Every `target` is an inner node in memory.
 */
export interface Column {
  /** Its position in the index. */
  readonly position: number;
  readonly leafLanes: number;
  readonly innerLanes: number;
  /** Whether `fetch` works. */
  readonly canFetch: boolean;
  /** Whether `order` works. */
  readonly canSort: boolean;

  /** Writes a value's key to a leaf in memory. */
  store(value: unknown, leaf: Node, position: number): void;
  /** Likewise for several values, from a position on. Only a column whose keys are lanes has it. */
  storeAll?(values: readonly unknown[], leaf: Node, position: number): void;
  /** The value of a leaf's entry. */
  fetch(leaf: Node, position: number): unknown;
  /** Writes a key that stands for one entry of a leaf among inner keys. */
  lift(leaf: Node, position: number, target: Node, at: number): void;
  /** Writes the key that covers all entries of a node. */
  union(node: Node, target: Node, at: number): void;
  /**
   * Writes the key that covers an inner entry and `added`'s first to `target`'s first, and returns
   * whether it differs from that entry's.
   */
  widen(inner: Node, position: number, added: Node, target: Node): boolean;
  /** Keeps those of the chosen entries that take `added`'s first with the least penalty. */
  prefer(inner: Node, added: Node, selection: Selection): void;
  /** Divides inner or lifted keys in two, and returns the positions of one group: maybe none. */
  pickSplit(keys: Node, isLeaf: boolean): readonly number[];
  search(conditions: readonly ScanCondition[], nearest: ScanCondition | undefined): ColumnSearch;
  /** Prepares to sort leaf keys like those of a sample. */
  order(sample: Node): ColumnOrder;
  /** Writes where each entry lies across the slices to cut them into, and returns their number. */
  readonly slice?: (entries: Node, tiles: number, sortKeys: Float64Array) => number;
  /** The region that an inner entry covers, if the class can say. */
  extent(inner: Node, position: number): readonly number[] | undefined;
}
