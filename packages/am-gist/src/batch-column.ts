import { hookError, writeKeys, type ScanCondition } from '@coppice/core/am';
import { BatchSearch } from './batch-search';
import type { Column, ColumnOrder, ColumnSearch, Placement, Selection } from './column';
import { positionsUpTo, splitByPenalty } from './default-split';
import { checkedSlices, checkedSplit } from './hook-results';
import { MOST_ENTRIES } from './layout';
import type { Node } from './node';
import type { GistBatchHooks, GistRun } from './opclass';

/** A column whose class has the batch form: its keys lie in the node's lanes. */
export class BatchColumn implements Column {
  readonly position: number;
  readonly leafLanes: number;
  readonly innerLanes: number;
  readonly canFetch: boolean;
  readonly canSort: boolean;
  readonly slice: Column['slice'];
  private readonly leafLane: number;
  private readonly innerLane: number;
  private readonly run: { -readonly [Field in keyof GistRun]: GistRun[Field] };
  /** Room for one inner key, and for a run of two. */
  private readonly key: Float64Array;
  private readonly pair: GistRun;
  private readonly penalties = new Float64Array(MOST_ENTRIES);

  constructor(
    private readonly hooks: GistBatchHooks,
    private readonly owner: string,
    placement: Placement,
  ) {
    this.position = placement.position;
    this.leafLane = placement.leafLane;
    this.innerLane = placement.innerLane;
    this.leafLanes = hooks.leaf.count;
    this.innerLanes = hooks.innerLanes;
    this.canFetch = hooks.leaf.read !== undefined;
    this.canSort = hooks.sortKey !== undefined;
    this.slice = hooks.slice && this.sliceRun.bind(this);
    this.key = new Float64Array(this.innerLanes);
    this.run = { lanes: this.key, start: 0, stride: 0, count: 0 };
    this.pair = { lanes: new Float64Array(this.innerLanes * 2), start: 0, stride: 2, count: 2 };
  }

  store(value: unknown, leaf: Node, position: number): void {
    try {
      this.hooks.leaf.write(value, leaf.lanes, this.startIn(leaf) + position, leaf.stride);
    } catch (cause) {
      throw hookError(this.owner, 'write', cause);
    }
  }

  storeAll(values: readonly unknown[], leaf: Node, position: number): void {
    try {
      writeKeys(this.hooks.leaf, values, leaf.lanes, this.startIn(leaf) + position, leaf.stride);
    } catch (cause) {
      throw hookError(this.owner, 'write', cause);
    }
  }

  fetch(leaf: Node, position: number): unknown {
    try {
      return this.hooks.leaf.read?.(leaf.lanes, this.startIn(leaf) + position, leaf.stride);
    } catch (cause) {
      throw hookError(this.owner, 'read', cause);
    }
  }

  lift(leaf: Node, position: number, target: Node, at: number): void {
    this.unite(this.runOf(leaf, position, 1), true, target, at);
  }

  union(node: Node, target: Node, at: number): void {
    this.unite(this.runOf(node, 0, node.count), node.level === 0, target, at);
  }

  widen(inner: Node, position: number, added: Node, target: Node): boolean {
    const { pair, key } = this;
    const old = this.startIn(inner) + position;
    const other = this.startIn(added);
    for (let lane = 0; lane < key.length; lane++) {
      pair.lanes[lane * 2] = inner.lanes[old + lane * inner.stride];
      pair.lanes[lane * 2 + 1] = added.lanes[other + lane * added.stride];
    }
    this.unite(pair, false, target, 0);
    for (let lane = 0; lane < key.length; lane++) {
      const before = pair.lanes[lane * 2];
      if (key[lane] !== before && (before === before || key[lane] === key[lane])) return true;
    }
    return false;
  }

  prefer(inner: Node, added: Node, selection: Selection): void {
    selection.keepLeast(this.penalize(this.runOf(inner, 0, inner.count), this.keyAt(added, 0)));
  }

  pickSplit(keys: Node): readonly number[] {
    const { hooks } = this;
    if (!hooks.pickSplit) return this.splitByPenalty(keys);
    try {
      return checkedSplit(hooks.pickSplit(this.runOf(keys, 0, keys.count)), keys.count);
    } catch (cause) {
      throw hookError(this.owner, 'pickSplit', cause);
    }
  }

  search(conditions: readonly ScanCondition[], nearest: ScanCondition | undefined): ColumnSearch {
    const { hooks, owner, leafLane, innerLane } = this;
    return new BatchSearch(hooks, owner, { leafLane, innerLane, conditions, nearest });
  }

  order(sample: Node): ColumnOrder {
    let write: ((run: GistRun, sortKeys: Float64Array) => void) | undefined;
    const sortKeys = (node: Node, keys: Float64Array): void => {
      try {
        write ??= this.hooks.sortKey?.(this.runOf(sample, 0, sample.count));
        (write as NonNullable<typeof write>)(this.runOf(node, 0, node.count), keys);
      } catch (cause) {
        throw hookError(this.owner, 'sortKey', cause);
      }
    };
    return { sortKeys, compare: undefined };
  }

  extent(inner: Node, position: number): readonly number[] | undefined {
    try {
      return this.hooks.extent?.(this.keyAt(inner, position));
    } catch (cause) {
      throw hookError(this.owner, 'extent', cause);
    }
  }

  private splitByPenalty(node: Node): number[] {
    const { pair } = this;
    const keys = positionsUpTo(node.count).map((at) => Array.from(this.keyAt(node, at)));
    const pairOf = (...two: number[][]): GistRun => {
      two.forEach((key, at) => key.forEach((float, lane) => (pair.lanes[lane * 2 + at] = float)));
      return pair;
    };
    return splitByPenalty(keys, {
      penalty: (inner, added) => {
        this.key.set(added);
        return this.penalize({ ...pairOf(inner), count: 1 }, this.key)[0];
      },
      union: (a, b) => Array.from(this.unionOf(pairOf(a, b), false)),
    });
  }

  private sliceRun(entries: Node, tiles: number, sortKeys: Float64Array): number {
    try {
      const run = this.runOf(entries, 0, entries.count);
      return checkedSlices(this.hooks.slice?.(run, tiles, sortKeys), tiles);
    } catch (cause) {
      throw hookError(this.owner, 'slice', cause);
    }
  }

  private startIn(node: Node): number {
    return node.start + (node.level === 0 ? this.leafLane : this.innerLane) * node.stride;
  }

  private runOf(node: Node, first: number, count: number): GistRun {
    const { run } = this;
    run.lanes = node.lanes;
    run.start = this.startIn(node) + first;
    run.stride = node.stride;
    run.count = count;
    return run;
  }

  private keyAt(inner: Node, position: number): Float64Array {
    const { key } = this;
    const start = this.startIn(inner) + position;
    for (let lane = 0; lane < key.length; lane++) {
      key[lane] = inner.lanes[start + lane * inner.stride];
    }
    return key;
  }

  private unionOf(run: GistRun, isLeaf: boolean): Float64Array {
    try {
      this.hooks.union(run, isLeaf, this.key);
    } catch (cause) {
      throw hookError(this.owner, 'union', cause);
    }
    return this.key;
  }

  private unite(run: GistRun, isLeaf: boolean, target: Node, at: number): void {
    const key = this.unionOf(run, isLeaf);
    const start = this.startIn(target) + at;
    for (let lane = 0; lane < key.length; lane++) {
      target.lanes[start + lane * target.stride] = key[lane];
    }
  }

  private penalize(run: GistRun, added: Float64Array): Float64Array {
    try {
      this.hooks.penalty(run, added, this.penalties);
    } catch (cause) {
      throw hookError(this.owner, 'penalty', cause);
    }
    return this.penalties;
  }
}
