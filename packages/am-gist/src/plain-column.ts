import { ByteReader, type ByteWriter, type Type } from '@coppice/core';
import { hookError, type PageViews, type ScanCondition } from '@coppice/core/am';
import type { Column, ColumnOrder, ColumnSearch, Placement, Selection } from './column';
import { positionsUpTo, splitByOrder, splitByPenalty } from './default-split';
import { checkedKey, checkedNumber, checkedSlices, checkedSplit, unexpected } from './hook-results';
import { lengthOf, MOST_ENTRIES, offsetOf, UNBOUNDED, WORD_SIZE } from './layout';
import type { Node } from './node';
import type { GistPlainHooks, GistStorage } from './opclass';
import { PlainSearch } from './plain-search';

/**
 * A column whose class has the plain form: its keys lie in the node's heap, and its hooks are
 * called for each. They never see an unbounded key, which is `null` here.
 */
export class PlainColumn implements Column {
  readonly position: number;
  readonly slot: number;
  readonly leafLanes = 1;
  readonly innerLanes = 1;
  readonly canFetch: boolean;
  readonly canSort: boolean;
  readonly slice: Column['slice'];
  private readonly leafLane: number;
  private readonly innerLane: number;
  private readonly storage: GistStorage;
  /** At hand, since storages differ in shape, which makes their members slow. */
  private readonly decodeKey: GistStorage['decode'];
  private readonly isLast: boolean;
  private readonly penalties = new Float64Array(MOST_ENTRIES);
  private readonly reader = new ByteReader();

  constructor(
    readonly hooks: GistPlainHooks,
    readonly owner: string,
    placement: Placement,
    type: Type,
  ) {
    this.position = placement.position;
    this.slot = placement.slot;
    this.leafLane = placement.leafLane;
    this.innerLane = placement.innerLane;
    this.isLast = placement.isLast;
    this.storage = hooks.storage ?? type;
    this.decodeKey = this.storage.decode;
    this.canFetch = hooks.fetch !== undefined || hooks.compress === undefined;
    this.canSort = hooks.sortKey !== undefined || hooks.compare !== undefined;
    this.slice = hooks.slice && this.sliceKeys.bind(this);
  }

  /** Where in a node's lanes an entry's locator is. */
  locatorAt(node: Node, position: number): number {
    return (
      node.start + (node.level === 0 ? this.leafLane : this.innerLane) * node.stride + position
    );
  }

  /** An entry's key, decoded if need be. */
  keyAt(node: Node, position: number): unknown {
    const { keys } = node;
    if (keys === undefined) return this.decodeAt(node, position);
    const at = position * node.slots + this.slot;
    const key = keys[at];
    return key === undefined ? (keys[at] = this.decodeAt(node, position)) : key;
  }

  /** Sets the key of an entry in memory. */
  setKey(node: Node, position: number, key: unknown): void {
    (node.keys as unknown[])[position * node.slots + this.slot] = key;
  }

  /** Appends a key's stored form. */
  encode(key: unknown, out: ByteWriter): void {
    try {
      this.storage.encode(key, out);
    } catch (cause) {
      throw hookError(this.owner, 'encode', cause);
    }
  }

  /** Reads a key's stored form. */
  decode(from: ByteReader, length: number): unknown {
    try {
      return checkedKey(this.decodeKey.call(this.storage, from, length));
    } catch (cause) {
      throw hookError(this.owner, 'decode', cause);
    }
  }

  store(value: unknown, leaf: Node, position: number): void {
    const { hooks } = this;
    try {
      this.setKey(leaf, position, hooks.compress ? checkedKey(hooks.compress(value)) : value);
    } catch (cause) {
      throw hookError(this.owner, 'compress', cause);
    }
  }

  fetch(leaf: Node, position: number): unknown {
    const key = this.keyAt(leaf, position);
    try {
      return this.hooks.fetch ? checkedKey(this.hooks.fetch(key)) : key;
    } catch (cause) {
      throw hookError(this.owner, 'fetch', cause);
    }
  }

  lift(leaf: Node, position: number, target: Node, at: number): void {
    this.setKey(target, at, this.keyAt(leaf, position));
  }

  union(node: Node, target: Node, at: number): void {
    this.setKey(target, at, this.unite(this.keysOf(node)));
  }

  widen(inner: Node, position: number, added: Node, target: Node): boolean {
    const old = this.keyAt(inner, position);
    const union = this.unite([old, this.keyAt(added, 0)]);
    const isSame = old === null || (union !== null && this.same(old, union));
    this.setKey(target, 0, isSame ? old : union);
    return !isSame;
  }

  prefer(inner: Node, added: Node, selection: Selection): void {
    const key = this.keyAt(added, 0);
    const { penalties } = this;
    const { positions } = selection;
    for (let at = 0; at < selection.count; at++) {
      penalties[positions[at]] = this.penalty(this.keyAt(inner, positions[at]), key);
    }
    const least = selection.keepLeast(penalties);
    if (selection.count === 1 || least === Infinity) return;
    if (least > 0 && this.canSort) return this.preferNeighbours(inner, key, selection);
    if (!this.isLast) return;
    // The smallest key wins, which is the one that would add least to the new key.
    for (let at = 0; at < selection.count; at++) {
      penalties[positions[at]] = this.penalty(key, this.keyAt(inner, positions[at]));
    }
    selection.keepLeast(penalties);
  }

  pickSplit(node: Node, isLeaf: boolean): readonly number[] {
    const { hooks } = this;
    const { count } = node;
    const keys = this.keysOf(node);
    if (keys.includes(null)) return positionsUpTo(count).filter((at) => keys[at] === null);
    if (!hooks.pickSplit && this.canSort) {
      const ranks = keys.map((key) => this.sortKey(key));
      return splitByOrder(count, (a, b) => ranks[a] - ranks[b] || this.compare(keys[a], keys[b]));
    }
    if (!hooks.pickSplit) {
      return splitByPenalty(keys, {
        penalty: (inner, added) => this.penalty(inner, added),
        union: (a, b) => this.unite([a, b]),
      });
    }
    try {
      return checkedSplit(hooks.pickSplit(keys, isLeaf), count);
    } catch (cause) {
      throw hookError(this.owner, 'pickSplit', cause);
    }
  }

  search(conditions: readonly ScanCondition[], nearest: ScanCondition | undefined): ColumnSearch {
    return new PlainSearch(this, conditions, nearest);
  }

  order(): ColumnOrder {
    return {
      sortKeys: (node, sortKeys) => {
        for (let at = 0; at < node.count; at++) sortKeys[at] = this.sortKey(this.keyAt(node, at));
      },
      compare:
        this.hooks.compare &&
        ((node, a, b) => this.compare(this.keyAt(node, a), this.keyAt(node, b))),
    };
  }

  extent(inner: Node, position: number): readonly number[] | undefined {
    const key = this.keyAt(inner, position);
    try {
      return key === null ? undefined : this.hooks.extent?.(key);
    } catch (cause) {
      throw hookError(this.owner, 'extent', cause);
    }
  }

  private sliceKeys(entries: Node, tiles: number, sortKeys: Float64Array): number {
    try {
      return checkedSlices(this.hooks.slice?.(this.keysOf(entries), tiles, sortKeys), tiles);
    } catch (cause) {
      throw hookError(this.owner, 'slice', cause);
    }
  }

  private decodeAt(node: Node, position: number): unknown {
    const locator = node.lanes[this.locatorAt(node, position)];
    if (locator === UNBOUNDED) return null;
    const offset = (node.start + node.width * node.stride) * WORD_SIZE + offsetOf(locator);
    return this.decode(this.reader.seek(node.views as PageViews, offset), lengthOf(locator));
  }

  private keysOf(node: Node): unknown[] {
    const keys: unknown[] = [];
    for (let at = 0; at < node.count; at++) keys.push(this.keyAt(node, at));
    return keys;
  }

  /** Keeps the last entries that do not sort after a key, or the first ones if all do. */
  private preferNeighbours(inner: Node, key: unknown, selection: Selection): void {
    const { positions, count } = selection;
    let best = this.keyAt(inner, positions[0]);
    let bestIsAfter = this.sortOrder(best, key) > 0;
    let kept = 1;
    for (let at = 1; at < count; at++) {
      const other = this.keyAt(inner, positions[at]);
      const order = this.sortOrder(other, best);
      if (order !== 0) {
        if (order < 0 ? !bestIsAfter : bestIsAfter || this.sortOrder(other, key) > 0) continue;
        best = other;
        bestIsAfter &&= this.sortOrder(best, key) > 0;
        kept = 0;
      }
      positions[kept++] = positions[at];
    }
    selection.count = kept;
  }

  private unite(keys: readonly unknown[]): unknown {
    try {
      return keys.includes(null) ? null : checkedKey(this.hooks.union(keys));
    } catch (cause) {
      throw hookError(this.owner, 'union', cause);
    }
  }

  private same(a: unknown, b: unknown): boolean {
    try {
      const isSame = this.hooks.same(a, b);
      if (typeof isSame !== 'boolean') throw unexpected(isSame, 'true or false');
      return isSame;
    } catch (cause) {
      throw hookError(this.owner, 'same', cause);
    }
  }

  private penalty(inner: unknown, added: unknown): number {
    try {
      return inner === null ? Infinity : checkedNumber(this.hooks.penalty(inner, added));
    } catch (cause) {
      throw hookError(this.owner, 'penalty', cause);
    }
  }

  private sortOrder(a: unknown, b: unknown): number {
    return this.sortKey(a) - this.sortKey(b) || this.compare(a, b);
  }

  private sortKey(key: unknown): number {
    try {
      return this.hooks.sortKey ? checkedNumber(this.hooks.sortKey(key)) : 0;
    } catch (cause) {
      throw hookError(this.owner, 'sortKey', cause);
    }
  }

  private compare(a: unknown, b: unknown): number {
    try {
      return this.hooks.compare ? checkedNumber(this.hooks.compare(a, b)) : 0;
    } catch (cause) {
      throw hookError(this.owner, 'compare', cause);
    }
  }
}
