import { KeySorter } from '@coppice/core/am';
import { Packer } from './build-packer';
import { Tiler } from './build-tiler';
import type { ColumnOrder } from './column';
import { EntrySorter } from './entry-sorter';
import type { GistIndex } from './gist-index';
import type { Inserter } from './insert';
import { WORD_SIZE } from './layout';
import type { Node } from './node';
import { DECODED_KEY_OVERHEAD } from './node-store';
import type { Tree } from './tree';

/** How many keys a class sees before it chooses their sort keys. */
const SAMPLE_SIZE = 1024;

/** How many entries are moved at once when they do not all fit in memory. */
const CHUNK_SIZE = 512;

/** The bytes that sorting takes for an entry: its position, twice, and a spare sort key. */
const SORT_OVERHEAD = 16;

/** A multiplier that scatters consecutive numbers: 2^32 over the golden ratio. */
const SCATTER = 0x9e3779b9;

/**
 * Builds the tree of keys without NULLs by sorting them, column by column, and packing them in
 * that order. Entries that outgrow the work memory wait in the spill until all have been sampled.
 */
export class SortedBuild {
  private chunk: Node;
  private readonly sample: Node;
  /** How many more bytes of decoded keys the chunk may take. */
  private room: number;
  private waiting: EntrySorter | undefined;
  private seen = 0;

  constructor(
    private readonly index: GistIndex,
    private readonly inserter: Inserter,
    expected: number,
  ) {
    const { schema, context } = index;
    const entrySize = (schema.leaf.width + schema.columns.length) * WORD_SIZE + SORT_OVERHEAD;
    const fits = expected * entrySize <= context.workMemory;
    this.chunk = schema.createNode(0, fits ? expected + 1 : CHUNK_SIZE);
    this.room = context.workMemory - this.chunk.stride * entrySize;
    this.sample = schema.createNode(0, Math.min(SAMPLE_SIZE, expected + 1));
  }

  /** Adds the entry for a key. */
  add(tree: Tree, key: readonly unknown[], version: number): void {
    const { chunk } = this;
    tree.store(key, version, chunk, chunk.count);
    if (chunk.slots > 0) this.room -= this.measure(tree, chunk.count);
    if (++chunk.count === chunk.stride || this.room < 0) this.spill(tree);
  }

  /** Sorts and writes all entries. */
  finish(): void {
    if (this.seen + this.chunk.count === 0) return;
    const tree = this.index.directory.treeWith(0);
    const packer = new Packer(this.index, this.inserter, tree);
    const tiler = new Tiler(tree, packer, this.inserter.capacity(0), this.inserter.capacity(1));
    if (this.waiting) this.sortInSpill(tree, this.spill(tree), tiler);
    else this.sortInMemory(tree, tiler);
    packer.finish();
  }

  /** The memory that an entry's plain-form keys take. An oversize entry is refused here. */
  private measure(tree: Tree, position: number): number {
    const { store } = this.index;
    const { heap } = store;
    heap.length = 0;
    for (const column of tree.plainColumns) column.encode(column.keyAt(this.chunk, position), heap);
    store.checkEntrySize(heap.length);
    return heap.length + tree.plainColumns.length * DECODED_KEY_OVERHEAD;
  }

  private spill(tree: Tree): EntrySorter {
    const { chunk, index } = this;
    const waiting = (this.waiting ??= new EntrySorter(index, 1 / 16));
    this.takeSample();
    for (let at = 0; at < chunk.count; at++) waiting.add(0, tree, chunk, at);
    this.chunk = index.schema.createNode(0, CHUNK_SIZE);
    this.room = index.context.workMemory / 4;
    return waiting;
  }

  /** Gives every entry so far the same chance to be in the sample. */
  private takeSample(): void {
    const { chunk, sample } = this;
    for (let at = 0; at < chunk.count; at++) {
      const seen = ++this.seen;
      const place =
        sample.count < sample.stride
          ? sample.count++
          : Math.floor((Math.imul(seen, SCATTER) >>> 0) * 2 ** -32 * seen);
      if (place < sample.stride) sample.set(place, chunk, at);
    }
  }

  private ordersOf(tree: Tree): ColumnOrder[] {
    return tree.columns.map((column) => column.order(this.sample));
  }

  private sortInMemory(tree: Tree, tiler: Tiler): void {
    const { chunk } = this;
    const { count } = chunk;
    this.takeSample();
    const orders = this.ordersOf(tree);
    const sortKeys = orders.map(() => new Float64Array(count));
    orders.forEach((order, column) => order.sortKeys(chunk, sortKeys[column]));
    const positions = new Uint32Array(count);
    for (let at = 0; at < count; at++) positions[at] = at;
    const [first] = sortKeys;
    new KeySorter().sort(first, positions);

    const compare = tieBreaker(orders, sortKeys);
    for (let start = 0, end = 1; compare && start < count; start = end++) {
      while (end < count && first[end] === first[start]) end++;
      if (end - start > 1) positions.subarray(start, end).sort((a, b) => compare(chunk, a, b));
    }

    const { batch } = tiler;
    for (let at = 0; at < count; at += batch.stride) {
      batch.gather(chunk, positions, at, Math.min(batch.stride, count - at));
      tiler.flush();
    }
  }

  private sortInSpill(tree: Tree, waiting: EntrySorter, tiler: Tiler): void {
    const { chunk, index } = this;
    const orders = this.ordersOf(tree);
    const pairKeys = orders.map(() => new Float64Array(2));
    const compare = tieBreaker(orders, pairKeys);
    const sorter = new EntrySorter(
      index,
      3 / 4,
      compare &&
        ((pair) => {
          for (let at = 1; at < orders.length; at++) orders[at].sortKeys(pair, pairKeys[at]);
          return compare(pair, 0, 1);
        }),
    );
    const sortKeys = new Float64Array(CHUNK_SIZE);
    while (refill(chunk, waiting)) {
      orders[0].sortKeys(chunk, sortKeys);
      for (let at = 0; at < chunk.count; at++) sorter.add(sortKeys[at], tree, chunk, at);
    }
    while (refill(tiler.batch, sorter)) tiler.flush();
  }
}

/** Orders two entries whose first sort keys are equal, unless nothing more can tell them apart. */
function tieBreaker(
  orders: readonly ColumnOrder[],
  sortKeys: readonly Float64Array[],
): ColumnOrder['compare'] {
  if (orders.length === 1) return orders[0].compare;
  return (node, a, b) => {
    for (let column = 0; column < orders.length; column++) {
      const bySortKey = column > 0 && sortKeys[column][a] - sortKeys[column][b];
      const order = bySortKey || orders[column].compare?.(node, a, b);
      if (order) return order;
    }
    return 0;
  };
}

/** Replaces the entries of a leaf in memory by the next ones, and returns whether there are any. */
function refill(leaf: Node, source: EntrySorter): boolean {
  leaf.count = 0;
  while (leaf.count < leaf.stride && source.next(leaf, leaf.count)) leaf.count++;
  return leaf.count > 0;
}
