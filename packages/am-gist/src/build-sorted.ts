import { KeySorter } from '@coppice/core/am';
import { Packer } from './build-packer';
import { slicerOf, Tiler, tilingBytes } from './build-tiler';
import type { ColumnOrder } from './column';
import { EntryRows } from './entry-rows';
import { EntrySorter } from './entry-sorter';
import type { GistIndex } from './gist-index';
import type { Inserter } from './insert';
import { WORD_SIZE } from './layout';
import type { Node } from './node';
import { DECODED_KEY_OVERHEAD } from './node-store';
import type { Tree } from './tree';

/** How many keys a class sees before it chooses their sort keys. */
const SAMPLE_SIZE = 1024;

/** How many entries are moved at once. */
const CHUNK_SIZE = 256;

/** The shares of the work memory for entries that wait in the spill, for sorting and for tiling. */
const WAITING_SHARE = 1 / 16;
const SORTING_SHARE = 3 / 4;
const TILING_SHARE = 1 / 8;

/** Entries that cannot all be tiled at once go in batches that stay in the processor's cache. */
const LARGEST_BATCH = 20_000;

/** The bytes that sorting takes for an entry: its position, twice, and a spare sort key. */
const SORT_OVERHEAD = 16;

/** A multiplier that scatters consecutive numbers: 2^32 over the golden ratio. */
const SCATTER = 0x9e3779b9;

/**
 * Builds the tree of keys without NULLs by sorting them, column by column, and packing them in
 * that order. Entries that outgrow the work memory wait in the spill until all have been sampled.
 */
export class SortedBuild {
  /** The latest entries, which are moved on together. */
  private readonly chunk: Node;
  private readonly sample: Node;
  /** The earlier entries: in memory for as long as they fit. */
  private store: EntryRows | EntrySorter;
  /** How many more bytes of decoded keys may stay in memory. */
  private room: number;
  private seen = 0;

  constructor(
    private readonly index: GistIndex,
    private readonly inserter: Inserter,
    expected: number,
  ) {
    const { schema, context } = index;
    const { width } = schema.leaf;
    const entrySize = (width + schema.columns.length) * WORD_SIZE + SORT_OVERHEAD;
    this.room = context.workMemory - expected * entrySize;
    this.store = new EntryRows(width, this.room < 0 ? 0 : expected);
    this.chunk = schema.createNode(0, CHUNK_SIZE);
    this.sample = schema.createNode(0, SAMPLE_SIZE);
  }

  /** Adds the entry for a key. */
  add(tree: Tree, key: readonly unknown[], version: number): void {
    const { chunk } = this;
    tree.store(key, version, chunk, chunk.count);
    if (chunk.slots > 0) this.room -= this.measure(tree, chunk.count);
    if (++chunk.count === chunk.stride) this.moveChunk(tree);
  }

  /** Sorts and writes all entries. */
  finish(): void {
    if (this.seen + this.chunk.count === 0) return;
    const { index, inserter } = this;
    const tree = index.directory.treeWith(0);
    this.moveChunk(tree);
    const packer = new Packer(index, inserter, tree);
    const room = (index.context.workMemory * TILING_SHARE) / tilingBytes(index.schema);
    const tilesAll = this.store instanceof EntryRows && this.seen <= room && slicerOf(index.schema);
    const most = Math.min(room, this.seen, LARGEST_BATCH);
    const batchSize = tilesAll ? this.seen : packer.subtreeSize(most);
    const tiler = new Tiler(index.schema, packer, batchSize);
    const orders = tree.columns.map((column) => column.order(this.sample));
    if (this.store instanceof EntryRows) this.sortInMemory(this.store, orders, tiler);
    else this.sortInSpill(tree, this.store, orders, tiler);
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

  private moveChunk(tree: Tree): void {
    const { chunk } = this;
    this.takeSample();
    let { store } = this;
    if (store instanceof EntryRows) {
      if (this.room >= 0 && this.seen <= store.capacity) store.append(chunk);
      else store = this.store = this.spill(tree, store);
    }
    if (store instanceof EntrySorter) store.addAll(tree, chunk);
    chunk.count = 0;
  }

  private spill(tree: Tree, rows: EntryRows): EntrySorter {
    const waiting = new EntrySorter(this.index, WAITING_SHARE);
    const leaf = this.index.schema.createNode(0, CHUNK_SIZE);
    for (let at = 0; at < rows.count; at += CHUNK_SIZE) waiting.addAll(tree, rows.load(leaf, at));
    return waiting;
  }

  /** Gives every entry so far the same chance to be in the sample. */
  private takeSample(): void {
    const { chunk, sample } = this;
    for (let at = 0; at < chunk.count; at++) {
      const seen = this.seen + at + 1;
      const place =
        seen <= SAMPLE_SIZE ? sample.count++ : (Math.imul(seen, SCATTER) >>> 0) * 2 ** -32 * seen;
      if (place < SAMPLE_SIZE) sample.set(Math.floor(place), chunk, at);
    }
    this.seen += chunk.count;
  }

  private sortInMemory(rows: EntryRows, orders: readonly ColumnOrder[], tiler: Tiler): void {
    const { count } = rows;
    const sortKeys = orders.map(() => new Float64Array(count));
    for (let at = 0; at < count; at += CHUNK_SIZE) {
      const chunk = rows.load(this.chunk, at);
      orders.forEach((order, column) => order.sortKeys(chunk, sortKeys[column].subarray(at)));
    }
    const [first] = sortKeys;
    const positions = new Uint32Array(count);
    for (let at = 0; at < count; at++) positions[at] = at;
    new KeySorter().sort(first, positions);

    const compare = tieBreaker(orders, sortKeys);
    // Ties are broken by plain-form keys and sort keys alone, so this node needs no lanes.
    const all = Object.assign(this.index.schema.createNode(0, 0), { keys: rows.keys });
    for (let start = 0, end = 1; compare && start < count; start = end++) {
      while (end < count && first[end] === first[start]) end++;
      if (end - start > 1) positions.subarray(start, end).sort((a, b) => compare(all, a, b));
    }
    for (let at = 0; at < count; at += tiler.batch.stride) {
      rows.load(tiler.batch, at, positions);
      tiler.flush();
    }
  }

  private sortInSpill(
    tree: Tree,
    waiting: EntrySorter,
    orders: readonly ColumnOrder[],
    tiler: Tiler,
  ): void {
    const { chunk, index } = this;
    const pairKeys = orders.map(() => new Float64Array(2));
    const compare = tieBreaker(orders, pairKeys);
    const sorter = new EntrySorter(
      index,
      SORTING_SHARE,
      compare &&
        ((pair) => {
          for (let at = 1; at < orders.length; at++) orders[at].sortKeys(pair, pairKeys[at]);
          return compare(pair, 0, 1);
        }),
    );
    const sortKeys = new Float64Array(CHUNK_SIZE);
    while (refill(chunk, waiting)) {
      orders[0].sortKeys(chunk, sortKeys);
      sorter.addAll(tree, chunk, sortKeys);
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
