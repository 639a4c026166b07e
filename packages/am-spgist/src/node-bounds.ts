import type { Page } from '@coppice/core/am';
import type { Tuple } from './item';
import type { KeyBatch, KeyRange } from './key-batch';
import { field, FIXED, KIND, offsetOf, prefixOffset, slotOf } from './layout';
import { BOUND } from './redo';
import type { ItemStore } from './store';

/** The least of each lane, and then the greatest of each. Only a least can be NaN. */
export type Bounds = readonly number[];

/** The tuples that a key passed, and the node that it took in each. */
interface Way {
  readonly depth: number;
  readonly parents: readonly number[];
  readonly nodes: readonly number[];
}

/**
 * Keeps the bounds of each node's keys after the prefix, for a class that asks for them.
 *
 * A node's bounds hold those of the nodes below it. Inserts widen them, and rebuilds narrow them.
 */
export class NodeBounds {
  private readonly none: Bounds;
  private readonly floats: Float64Array;
  private readonly bytes: Uint8Array;

  constructor(
    private readonly laneCount: number,
    private readonly prefixLanes: number,
    private readonly nodeCount: number,
  ) {
    this.none = Array.from({ length: laneCount * 2 }, (_, at) => (at < laneCount ? 1 : -1) / 0);
    this.floats = new Float64Array(this.start(nodeCount));
    this.bytes = new Uint8Array(this.floats.buffer);
  }

  /** The bounds of a range of keys. */
  measure({ columns, stride }: KeyBatch, { from, to }: KeyRange): Bounds {
    const bounds = this.none.slice();
    for (let lane = 0; lane < this.laneCount; lane++) {
      let least = Infinity;
      let greatest = -Infinity;
      for (let at = (lane + 1) * stride + from, end = at + to - from; at < end; at++) {
        const value = columns[at];
        if (value < least || value !== value) least = value;
        if (value > greatest) greatest = value;
      }
      bounds[lane] = least;
      bounds[this.laneCount + lane] = greatest;
    }
    return bounds;
  }

  /** Puts its nodes' bounds in a tuple that is stored next, and returns the bounds of them all. */
  attach(tuple: Tuple, ofNodes: readonly (Bounds | undefined)[]): Bounds {
    const whole = this.none.slice();
    this.bytes.set(tuple.prefix);
    for (let node = 0; node < this.nodeCount; node++) {
      const bounds = ofNodes[node] ?? this.none;
      for (let at = 0; at < bounds.length; at++) {
        this.floats[this.start(node) + at] = bounds[at];
        whole[at] = this.wider(at, whole[at], bounds[at]);
      }
    }
    tuple.prefix = this.bytes;
    return whole;
  }

  /** Whether a key lies within the bounds of a tuple's node. */
  holds(page: Page, link: number, node: number, batch: KeyBatch, position: number): boolean {
    const { f64 } = page;
    const start = this.startOn(page, link, node);
    for (let lane = 0; lane < this.laneCount; lane++) {
      const value = batch.columns[(lane + 1) * batch.stride + position];
      const least = f64[start + lane];
      if (value > f64[start + this.laneCount + lane]) return false;
      if (!(value >= least) && least === least) return false;
    }
    return true;
  }

  /** Widens the nodes that a key has just passed, from the last up to one that holds it already. */
  widen(store: ItemStore, way: Way, batch: KeyBatch, position: number): void {
    let wanted: Bounds | undefined;
    for (let step = way.depth - 1; step >= 0; step--) {
      const link = way.parents[step];
      const node = way.nodes[step];
      const page = store.page(link);
      if (field(page, offsetOf(page, link), KIND) !== FIXED) continue;
      if (this.holds(page, link, node, batch, position)) return;

      wanted ??= this.roomFor(
        store,
        way,
        step,
        this.measure(batch, { from: position, to: position + 1 }),
      );
      this.include(store, link, node, wanted);
    }
  }

  /** Widens one node to hold a range of keys. */
  cover(store: ItemStore, link: number, node: number, batch: KeyBatch, range: KeyRange): void {
    this.include(store, link, node, this.measure(batch, range));
  }

  private include(store: ItemStore, link: number, node: number, wanted: Bounds): void {
    const page = store.page(link);
    const start = this.startOn(page, link, node);
    const record = store.pages.record(page.number, BOUND).u16(slotOf(link)).u16(this.start(node));
    for (let at = 0; at < wanted.length; at++) {
      record.f64(this.wider(at, wanted[at], page.f64[start + at]));
    }
    store.pages.apply();
  }

  /**
   * Keys that arrive in order would widen every level, every time. So where a key's bounds pass
   * those at the top of its way, they go on by the width of its last node.
   */
  private roomFor(store: ItemStore, way: Way, last: number, key: Bounds): Bounds {
    const fromRoot = way.parents[0] === store.root;
    if (!fromRoot || last < 2 || store.field(way.parents[1], KIND) !== FIXED) return key;
    const { laneCount } = this;
    const topPage = store.page(way.parents[1]);
    const top = this.startOn(topPage, way.parents[1], way.nodes[1]);
    const lastPage = store.page(way.parents[last]);
    const start = this.startOn(lastPage, way.parents[last], way.nodes[last]);
    return key.map((bound, at) => {
      const lane = start + (at % laneCount);
      const width = lastPage.f64[lane + laneCount] - lastPage.f64[lane];
      const outwards = at < laneCount ? -1 : 1;
      const passes = (bound - topPage.f64[top + at]) * outwards > 0;
      return passes && width > 0 && width < Infinity ? bound + width * outwards : bound;
    });
  }

  private wider(at: number, a: number, b: number): number {
    return at < this.laneCount ? Math.min(a, b) : Math.max(a, b);
  }

  private startOn(page: Page, link: number, node: number): number {
    return (prefixOffset(page, offsetOf(page, link)) >> 3) + this.start(node);
  }

  /** Where a node's bounds start in the prefix, in floats. */
  private start(node: number): number {
    return this.prefixLanes + node * this.laneCount * 2;
  }
}
