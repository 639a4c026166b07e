import {
  editPage,
  itemCount,
  itemOffset,
  type IndexContext,
  type Page,
  type PageStore,
} from '@coppice/core/am';
import { Keys, type Key } from './keys';
import { childAt, damaged, itemEnd, KEY, LEVEL, Meta, versionAt } from './layout';
import type { GinClass } from './opclass';
import { readSegment, SegmentWriter } from './segment';

/** A place in the order of postings: by key, and then by version. */
export interface Place {
  readonly key: Key;
  readonly version: number;
}

/** The B+tree of segments: how its pages are found and searched. */
export class Tree {
  readonly pages: PageStore;
  readonly keys: Keys;
  readonly segments: SegmentWriter;

  constructor(readonly context: IndexContext<GinClass>) {
    this.pages = context.pages;
    this.keys = new Keys(context);
    this.segments = new SegmentWriter(this.keys);
  }

  /** The words of the first page. */
  meta(): Uint32Array {
    return this.pages.read(this.context.firstPage).u32;
  }

  editMeta(edit: (words: Uint32Array) => void): void {
    editPage(this.pages, this.context.firstPage, ({ u32 }) => edit(u32));
  }

  setRoot(number: number): void {
    this.editMeta((words) => void (words[Meta.root] = number));
  }

  root(): Page {
    return this.pages.read(this.meta()[Meta.root]);
  }

  /** Levels must fall, so no walk can go in circles. */
  child(parent: Page, slot: number): Page {
    const child = this.pages.read(childAt(parent, slot));
    if (child.bytes[LEVEL] === parent.bytes[LEVEL] - 1) return child;
    throw damaged(this.context, `page ${child.number} is at the wrong level`);
  }

  keyAt(page: Page, slot: number): Key {
    return this.keys.read(page, itemOffset(page, slot) + KEY);
  }

  placeAt(page: Page, slot: number): Place {
    return { key: this.keyAt(page, slot), version: versionAt(page, slot) };
  }

  /** Whether there is an item at this slot, and it has this key. */
  hasKey(page: Page, slot: number, key: Key): boolean {
    if (slot < 0 || slot >= itemCount(page)) return false;
    return this.keys.compareStored(page, itemOffset(page, slot) + KEY, key) === 0;
  }

  /** Appends the versions of a leaf's item to `versions`. */
  versionsAt(leaf: Page, slot: number, versions: number[] = []): number[] {
    readSegment(leaf, itemOffset(leaf, slot), itemEnd(leaf, slot), versions);
    return versions;
  }

  /** The first slot from `low` on whose item starts after a place, or else the count of items. */
  slotAfter(page: Page, key: Key, version: number, low = 0): number {
    for (let high = itemCount(page); low < high;) {
      const middle = (low + high) >>> 1;
      const at = itemOffset(page, middle);
      const order = this.keys.compareStored(page, at + KEY, key);
      if (order > 0 || (order === 0 && page.view.getFloat64(at, true) > version)) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

/** The way from the root to one leaf. It is valid until the tree changes. */
export class Path {
  /** By level: the leaf comes first. */
  readonly pages: Page[] = [];
  /** For each inner page, the slot that leads down. */
  readonly slots: number[] = [];
  height = 0;

  constructor(
    private readonly tree: Tree,
    private readonly visit?: (node: number) => void,
  ) {}

  /** Goes to the leaf in which a posting belongs. */
  descend(key: Key, version: number): Page {
    const { tree, pages, slots } = this;
    let page = tree.root();
    this.visit?.(page.number);
    for (let level = (this.height = page.bytes[LEVEL]); level > 0; level--) {
      // The first item of an inner page stands for everything below the second.
      pages[level] = page;
      slots[level] = tree.slotAfter(page, key, version, 1) - 1;
      page = tree.child(page, slots[level]);
      this.visit?.(page.number);
    }
    return (pages[0] = page);
  }

  /** Where the next leaf starts, if there is one. */
  fence(): Place | undefined {
    const { pages, slots } = this;
    for (let level = 1; level <= this.height; level++) {
      const next = slots[level] + 1;
      if (next < itemCount(pages[level])) return this.tree.placeAt(pages[level], next);
    }
    return undefined;
  }

  /** The version from which a key's postings lie beyond this leaf. */
  fenceOf(key: Key): number {
    const fence = this.fence();
    return fence && this.tree.keys.compare(fence.key, key) === 0 ? fence.version : Infinity;
  }

  /** Goes on to the next leaf, if there is one. */
  advance(): Page | undefined {
    const { pages, slots, tree } = this;
    let level = 1;
    while (level <= this.height && slots[level] + 1 >= itemCount(pages[level])) level++;
    if (level > this.height) return undefined;
    for (slots[level]++; level > 0; level--) {
      pages[level - 1] = tree.child(pages[level], slots[level]);
      slots[level - 1] = 0;
      this.visit?.(pages[level - 1].number);
    }
    return pages[0];
  }
}
