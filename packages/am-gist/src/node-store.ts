import { ByteWriter, CoppiceError, SqlState } from '@coppice/core';
import { Prefetcher, type IndexContext, type PageStore } from '@coppice/core/am';
import { Cells } from './cells';
import {
  cellWords,
  countOf,
  levelOf,
  locatorOf,
  NODE_HEAP_USED,
  NODE_LANES,
  NODE_SHAPE,
  PAGE_CELLS,
  pageOf,
  shapeOf,
  strideOf,
  UNBOUNDED,
  WORD_SIZE,
  wordOf,
} from './layout';
import type { Node } from './node';
import type { PlainColumn } from './plain-column';
import { putEntry, setWords, writeNode } from './redo';
import type { KeySchema } from './schema';
import type { Tree } from './tree';

/** About how much memory a decoded key takes beyond its stored form. */
export const DECODED_KEY_OVERHEAD = 80;

/** The lowest levels of a large tree, whose nodes are seldom in the processor's cache. */
export const COLD_LEVELS = 2;

/** For {@link NodeStore.announce}: only what the entries point at will be needed. */
export const ALL_KEY_LANES = -1;

/** Decoded inner keys may take this share of the page cache's size, on top of it. */
const DECODED_SHARE = 1 / 4;

/** Reads nodes from their pages, and writes them there. */
export class NodeStore {
  readonly cells: Cells;
  /** The heap of the node that was packed last. */
  readonly heap = new ByteWriter();
  readonly prefetcher = new Prefetcher();
  private readonly pages: PageStore;
  private readonly leafWidth: number;
  private readonly innerWidth: number;
  private readonly slots: number;
  /** The plain-form keys of inner nodes by address, since every descent needs them again. */
  private readonly decoded = new Map<number, unknown[]>();
  private decodedSize = 0;

  constructor(
    private readonly context: IndexContext,
    private readonly schema: KeySchema,
  ) {
    this.pages = context.pages;
    this.cells = new Cells(context);
    this.leafWidth = schema.leaf.width;
    this.innerWidth = schema.inner.width;
    this.slots = schema.plainColumns.length;
  }

  /** Turns `node` into a window on the node at an address. */
  open(address: number, node: Node): Node {
    const page = pageOf(address);
    const views = this.pages.buffer(page);
    const word = (this.pages.offset(page) >> 3) + wordOf(address);
    const shape = views.f64[word + NODE_SHAPE] | 0;
    node.address = address;
    node.lanes = views.f64;
    node.start = word + NODE_LANES;
    node.count = countOf(shape);
    node.stride = strideOf(shape);
    node.level = levelOf(shape);
    node.width = node.level === 0 ? this.leafWidth : this.innerWidth;
    if (this.slots > 0) {
      node.views = views;
      node.slots = this.slots;
      node.keys = node.level > 0 ? (this.decoded.get(address) ?? this.keepKeys(node)) : undefined;
    }
    return node;
  }

  /** Drops the decoded keys. */
  forget(): void {
    this.decoded.clear();
    this.decodedSize = 0;
  }

  /** Brings a whole node into the processor's cache. */
  prefetch(address: number, level: number): void {
    this.announce(address, level, 0);
    this.prefetcher.fetch();
  }

  /** Lists a node with the {@link prefetcher}, but for the lanes of its keys in `skipped`. */
  announce(address: number, level: number, skipped: number): void {
    const { prefetcher } = this;
    const page = pageOf(address);
    const { u32, f64 } = this.pages.buffer(page);
    const { width, stride } = level === 0 ? this.schema.leaf : this.schema.inner;
    const word = (this.pages.offset(page) >> 3) + wordOf(address);
    let from = word;
    let end = word + NODE_LANES + stride;
    for (let lane = 0; skipped !== ALL_KEY_LANES && lane < width - 1; lane++, end += stride) {
      if (((skipped >> lane) & 1) === 0) continue;
      if (from < end) prefetcher.add(u32, from * WORD_SIZE, end * WORD_SIZE);
      from = end + stride;
    }
    if (skipped === 0 && level === 0 && this.slots > 0) end += f64[word + NODE_HEAP_USED] >> 3;
    if (from < end) prefetcher.add(u32, from * WORD_SIZE, end * WORD_SIZE);
  }

  /**
   * Sets the entry at `position` of an open node to the one at `from` in memory, or appends it
   * there. Returns false, having changed nothing, if the node's heap has no room.
   */
  put(tree: Tree, node: Node, position: number, source: Node, from: number): boolean {
    const { heap } = this;
    heap.length = 0;
    if (this.slots > 0) {
      const used = node.lanes[node.start - NODE_LANES + NODE_HEAP_USED];
      for (const column of tree.plainColumns) {
        const key = column.keyAt(source, from);
        const isKept = position < node.count && key === column.keyAt(node, position);
        source.lanes[column.locatorAt(source, from)] = isKept
          ? node.lanes[column.locatorAt(node, position)]
          : this.packKey(column, source, from, used);
      }
      if (used + heap.length > this.heapRoom(node)) return false;
      for (const column of node.keys ? tree.plainColumns : []) {
        column.setKey(node, position, column.keyAt(source, from));
      }
    }
    node.views = putEntry(this.pages, node, position, source, from, heap);
    node.lanes = node.views.f64;
    node.start = wordOf(node.address) + NODE_LANES;
    if (position === node.count) node.count++;
    return true;
  }

  /**
   * Leaves an open leaf, whose keys are all in lanes, with the entries at some rising positions.
   * The last of them fill the gaps, which logs much less than writing the leaf anew.
   */
  keepOnly(leaf: Node, positions: readonly number[]): void {
    const { pages, heap } = this;
    const count = positions.length;
    heap.length = 0;
    for (let at = 0, next = 0, last = count; at < count; at++) {
      if (positions[next] === at) next++;
      else putEntry(pages, leaf, at, leaf, positions[--last], heap);
    }
    setWords(pages, leaf.address + NODE_SHAPE, shapeOf(count, leaf.stride, 0));
    this.open(leaf.address, leaf);
  }

  /** Encodes the plain-form keys of a node in memory to {@link heap}. Returns whether they fit. */
  pack(tree: Tree, node: Node): boolean {
    const { heap } = this;
    const { largestHeap } = this.schema.geometry(node.level);
    heap.length = 0;
    for (const column of tree.plainColumns) {
      for (let at = 0; at < node.count && heap.length <= largestHeap; at++) {
        node.lanes[column.locatorAt(node, at)] = this.packKey(column, node, at, 0);
      }
    }
    return heap.length <= largestHeap;
  }

  /** Throws unless a leaf has room for an entry whose plain-form keys take this many bytes. */
  checkEntrySize(size: number): void {
    const { largestHeap } = this.schema.leaf;
    if (size <= largestHeap) return;
    const index = this.context.name;
    const message = `index row size ${size} exceeds maximum ${largestHeap} for index "${index}"`;
    throw new CoppiceError(SqlState.limitExceeded, message, {
      index,
      hint: 'Index a shorter value, such as a prefix or a hash of this one.',
    });
  }

  /**
   * Writes the node that was packed last, and returns its address. That is `old`, unless it is 0
   * or the node now needs a cell of another size.
   */
  write(node: Node, old: number): number {
    const geometry = this.schema.geometry(node.level);
    const cells = geometry.cellsFor(node.count, this.heap.length);
    const stays = old !== 0 && this.cells.countAt(old) === cells;
    if (old !== 0 && !stays) this.free(old);
    const address = stays ? old : this.cells.allocate(cells);
    this.decoded.delete(address);
    writeNode(this.pages, address, node, geometry.stride, this.heap);
    return address;
  }

  /** Removes the node at an address. */
  free(address: number): void {
    this.decoded.delete(address);
    this.cells.free(address);
  }

  /** How many bytes the heap of an open node has, taken or not. */
  heapRoom(node: Node): number {
    const cells = node.lanes[node.start - NODE_LANES - wordOf(node.address) + PAGE_CELLS];
    const words = cellWords(cells) - NODE_LANES - node.width * node.stride;
    return words * WORD_SIZE;
  }

  /** Appends a key to {@link heap}, which will go `offset` bytes into a node's. */
  private packKey(column: PlainColumn, node: Node, position: number, offset: number): number {
    const { heap } = this;
    const start = heap.length;
    const key = column.keyAt(node, position);
    if (key === null) return UNBOUNDED;
    column.encode(key, heap);
    const length = heap.length - start;
    if (node.level === 0 || length <= this.schema.inner.longestInnerKey) {
      return locatorOf(offset + start, length);
    }
    heap.length = start;
    column.setKey(node, position, null);
    return UNBOUNDED;
  }

  private keepKeys(node: Node): unknown[] {
    const count = node.stride * this.slots;
    const size = count * DECODED_KEY_OVERHEAD + this.heapRoom(node);
    if (this.decodedSize + size > this.context.cacheSize * DECODED_SHARE) this.forget();
    const keys = new Array<unknown>(count).fill(undefined);
    this.decoded.set(node.address, keys);
    this.decodedSize += size;
    return keys;
  }
}
