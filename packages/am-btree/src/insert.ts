import { freeSpace, itemCount, SLOT_SIZE, SLOTTED_CAPACITY } from '@coppice/core/am';
import { downlink, Draft, shareOfPage } from './layout';
import { Path } from './path';
import { logInsert } from './redo';
import type { Tree } from './tree';

/** Adds entries to one tree, reusing its buffers from one to the next. */
export class Inserter {
  private readonly path: Path;
  private readonly draft = new Draft();

  constructor(private readonly tree: Tree) {
    this.path = new Path(tree);
  }

  /** Adds an entry to its leaf, and splits pages upwards until one has room. */
  insert(key: readonly unknown[], version: number): void {
    const { tree, path, draft } = this;
    const { context } = tree;
    tree.encode(key, version);
    let page = path.descend(tree.probe);
    let slot = tree.search(page, tree.probe);
    let { bytes: item, length } = tree.entry;

    for (let level = 0; freeSpace(page) < length + SLOT_SIZE; level++) {
      draft.clear();
      draft.addFrom(page, 0, slot);
      draft.add(item, 0, length);
      draft.addFrom(page, slot);
      // Keys that arrive in order never come back to the left half, so it may be left fuller.
      const inOrder = slot === itemCount(page);
      const cut = this.chooseCut(inOrder ? (context.options.fillfactor as number) : 50);
      const right = draft.writeTo(context, context.pages.allocate().number, level, cut);
      item = downlink(right, 0, right.number);
      length = item.length;
      if (level === path.height) return this.growRoot(level, cut, item);
      draft.writeTo(context, page.number, level, 0, cut);
      page = path.pages[level + 1];
      slot = path.slots[level + 1] + 1;
    }
    logInsert(context.pages, page.number, slot, item, length);
  }

  /** How many items of the draft stay on the left: about `percent` of a page, if the rest fit. */
  private chooseCut(percent: number): number {
    const { draft } = this;
    const target = shareOfPage(percent);
    // Two items on each side keep the tree's height logarithmic, however long the keys are.
    let cut = 2;
    while (cut < draft.count - 2 && draft.size(cut + 1) <= target) cut++;
    while (draft.size() - draft.size(cut) > SLOTTED_CAPACITY) cut++;
    return cut;
  }

  /** Moves the left half of a split root to a new page, and makes the root the parent of both. */
  private growRoot(level: number, cut: number, rightLink: Uint8Array): void {
    const { draft } = this;
    const { context } = this.tree;
    const left = draft.writeTo(context, context.pages.allocate().number, level, 0, cut);
    draft.clear();
    for (const link of [downlink(left, 0, left.number), rightLink]) draft.add(link, 0, link.length);
    draft.writeTo(context, context.firstPage, level + 1);
  }
}
