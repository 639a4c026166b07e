import {
  freeSpace,
  itemCount,
  itemLength,
  SLOTTED_CAPACITY,
  type IndexContext,
  type Page,
  type VacuumResult,
} from '@coppice/core/am';
import { childAt, downlink, Draft, levelOf, readChild, shareOfPage, versionAt } from './layout';
import { logRemove } from './redo';
import type { Tree } from './tree';

/** Neighbours merge only into a page this full at most, so that it does not split again soon. */
const MERGED_FILLFACTOR = 70;

/** Removes dead entries, frees empty pages, merges sparse ones, and lowers the tree if it can. */
export function vacuum(tree: Tree, isDead: (version: number) => boolean): VacuumResult {
  const sweeper = new Sweeper(tree.context, isDead);
  sweeper.lower(sweeper.sweep(tree.root()));
  return { removed: sweeper.removed, remaining: sweeper.remaining };
}

class Sweeper {
  removed = 0;
  remaining = 0;
  private readonly draft = new Draft();
  private readonly mergedRoom: number;

  constructor(
    private readonly context: IndexContext,
    private readonly isDead: (version: number) => boolean,
  ) {
    const fillfactor = context.options.fillfactor as number;
    this.mergedRoom = shareOfPage(Math.min(fillfactor, MERGED_FILLFACTOR));
  }

  /** Cleans the subtree under a page, and returns that page. It nests once for each level. */
  sweep(page: Page): Page {
    const slots = levelOf(page) === 0 ? this.deadEntries(page) : this.sweepChildren(page);
    return slots.length > 0 ? logRemove(this.context.pages, page.number, slots) : page;
  }

  /** While the root has an only child, moves that child into the root's page. */
  lower(root: Page): void {
    const { context, draft } = this;
    while (levelOf(root) > 0 && itemCount(root) <= 1) {
      const child = itemCount(root) === 1 ? readChild(context, root, 0) : undefined;
      draft.clear();
      if (child) draft.addFrom(child);
      root = draft.writeTo(context, root.number, child ? levelOf(child) : 0);
      if (child) context.pages.free(child.number);
    }
  }

  private deadEntries(leaf: Page): number[] {
    const dead: number[] = [];
    for (let slot = 0; slot < itemCount(leaf); slot++) {
      if (this.isDead(versionAt(leaf, slot))) dead.push(slot);
    }
    this.removed += dead.length;
    this.remaining += itemCount(leaf) - dead.length;
    return dead;
  }

  /** Sweeps each child of a page, and returns the slots of those that it freed. */
  private sweepChildren(parent: Page): number[] {
    const freed: number[] = [];
    let previous: Page | undefined;
    for (let slot = 0; slot < itemCount(parent); slot++) {
      const child = this.sweep(readChild(this.context, parent, slot));
      if (itemCount(child) > 0) {
        const merged: Page | undefined = previous && this.merge(previous, child, parent, slot);
        previous = merged ?? child;
        if (!merged) continue;
      }
      this.context.pages.free(child.number);
      freed.push(slot);
    }
    return freed;
  }

  /** Moves the items of `right`, which is at `slot` of its parent, to `left` if there is room. */
  private merge(left: Page, right: Page, parent: Page, slot: number): Page | undefined {
    const { draft } = this;
    const level = levelOf(left);
    // An inner page's first separator is not kept up to date, so the parent's takes its place.
    const growth = level > 0 ? itemLength(parent, slot) - itemLength(right, 0) : 0;
    const size = 2 * SLOTTED_CAPACITY - freeSpace(left) - freeSpace(right) + growth;
    if (size > this.mergedRoom) return undefined;
    draft.clear();
    draft.addFrom(left);
    if (level > 0) {
      const link = downlink(parent, slot, childAt(right, 0));
      draft.add(link, 0, link.length);
    }
    draft.addFrom(right, draft.count - itemCount(left));
    return draft.writeTo(this.context, left.number, level);
  }
}
