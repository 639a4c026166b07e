import { copyBytes, copyFloats, PAGE_HEADER_SIZE } from '@coppice/core/am';
import type { GistIndex } from './gist-index';
import type { Inserter } from './insert';
import {
  addressOf,
  cellWords,
  FIRST_CELL,
  heapStart,
  NODE_HEAP_USED,
  NODE_LANES,
  NODE_SHAPE,
  PAGE_CELLS,
  PAGE_WORDS,
  shapeOf,
} from './layout';
import type { Node } from './node';
import { place, type Placing } from './split';
import type { Tree } from './tree';

/** A page that is being filled in memory, so that it is written only once. */
class Draft {
  readonly f64 = new Float64Array(PAGE_WORDS);
  readonly bytes = new Uint8Array(this.f64.buffer);
  /** The page that it will become, and how many of its cells are filled. */
  number = 0;
  filled = 0;

  constructor(readonly cells: number) {}

  /** The first word of a cell. */
  wordOf(cell: number): number {
    return FIRST_CELL + cell * cellWords(this.cells);
  }
}

/** Writes a tree from the bottom up, given its leaves in order. */
export class Packer {
  /** How many entries a leaf gets. */
  readonly leafSize: number;
  /** For each level, the entries that wait for the node which will hold them. */
  private readonly unwritten: Node[] = [];
  /** Leaves and inner nodes get pages of their own, and so does each size of cell. */
  private readonly drafts = new Map<number, Draft>();
  private readonly placings: readonly Placing[];

  constructor(
    private readonly index: GistIndex,
    private readonly inserter: Inserter,
    private readonly tree: Tree,
  ) {
    const { store } = index;
    this.leafSize = inserter.capacity(0);
    const write = (node: Node): number => this.write(node);
    this.placings = [0, 1].map((level) => ({ store, capacity: inserter.capacity(level), write }));
  }

  /** The entries of the largest full subtree that has at most so many; at least a leaf's. */
  subtreeSize(most: number): number {
    const fanOut = this.inserter.capacity(1);
    let size = this.leafSize;
    while (size * fanOut <= most) size *= fanOut;
    return size;
  }

  /** Writes the next node of a level, and any node above it that this fills. */
  add(node: Node): void {
    for (let full: Node | undefined = node; full;) {
      const parents = place(this.tree, full, this.placings[Math.min(full.level, 1)]);
      full.count = 0;
      full = this.hold(parents);
    }
  }

  /** Writes what is left on each level, and makes the top node the tree's root. */
  finish(): void {
    const { unwritten, index } = this;
    for (let level = 1; level < unwritten.length - 1; level++) {
      if (unwritten[level].count > 0) this.add(unwritten[level]);
    }
    for (const draft of this.drafts.values()) {
      const { number, filled, cells } = draft;
      if (filled === 0) continue;
      this.flush(draft);
      for (let cell = cells - 1; cell >= filled; cell--) {
        index.store.free(addressOf(number, draft.wordOf(cell)));
      }
    }
    this.inserter.crown(this.tree, unwritten[unwritten.length - 1]);
  }

  /** Keeps entries for their node, and returns that node once it is full. */
  private hold(entries: Node): Node | undefined {
    const { level } = entries;
    const capacity = this.inserter.capacity(level);
    let node = (this.unwritten[level] ??= this.index.schema.createNode(level, capacity));
    if (node.count + entries.count > node.stride) {
      node = this.unwritten[level] = this.tree.copy(node, entries.count);
    }
    for (let at = 0; at < entries.count; at++) node.set(node.count++, entries, at);
    return node.count >= capacity ? node : undefined;
  }

  private write(node: Node): number {
    const { schema, store, context } = this.index;
    const { heap } = store;
    const geometry = schema.geometry(node.level);
    const { stride } = geometry;
    const draft = this.draftFor(node.level, geometry.cellsFor(node.count, heap.length));
    if (draft.filled === 0) draft.number = context.pages.allocate().number;

    const { f64 } = draft;
    const word = draft.wordOf(draft.filled++);
    f64[word + NODE_SHAPE] = shapeOf(node.count, stride, node.level);
    f64[word + NODE_HEAP_USED] = heap.length;
    for (let lane = 0; lane < node.width; lane++) {
      const from = node.start + lane * node.stride;
      const to = word + NODE_LANES + lane * stride;
      copyFloats(node.lanes, from, node.count, f64, to);
    }
    copyBytes(heap.bytes, 0, heap.length, draft.bytes, heapStart(word, node.width, stride));
    if (draft.filled === draft.cells) this.flush(draft);
    return addressOf(draft.number, word);
  }

  private draftFor(level: number, cells: number): Draft {
    const kind = level === 0 ? cells : -cells;
    let draft = this.drafts.get(kind);
    if (!draft) this.drafts.set(kind, (draft = new Draft(cells)));
    return draft;
  }

  private flush(draft: Draft): void {
    draft.f64[PAGE_CELLS] = draft.cells;
    const content = draft.bytes.subarray(PAGE_HEADER_SIZE);
    this.index.context.pages.rewrite(draft.number, (page) => {
      page.bytes.set(content, PAGE_HEADER_SIZE);
    });
    draft.f64.fill(0);
    draft.filled = 0;
  }
}
