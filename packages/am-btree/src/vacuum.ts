import { ByteReader } from '@coppice/core';
import {
  freeSpace,
  itemCount,
  itemLength,
  SLOTTED_CAPACITY,
  type IndexContext,
  type Page,
  type VacuumStep,
} from '@coppice/core/am';
import { childAt, downlink, Draft, levelOf, readChild, shareOfPage, versionAt } from './layout';
import { Path } from './path';
import { logRemove } from './redo';
import type { Probe, Tree } from './tree';

/** Neighbours merge only into a page this full at most, so that it does not split again soon. */
const MERGED_FILLFACTOR = 70;

/**
 * Removes dead entries, frees empty pages, merges sparse ones, and lowers the tree if it can. The
 * bookmark is a separator, and no split moves an entry across one.
 */
export function vacuumStep(tree: Tree, step: VacuumStep): boolean {
  const bookmark = step.bookmark.get();
  const from = bookmark.length > 0 ? tree.load(new ByteReader(bookmark)) : undefined;
  const sweeper = new Sweeper(tree, step);
  lower(tree.context, sweeper.sweep(tree.root(), from));
  return !sweeper.hasStopped;
}

/** Removes one entry and the pages that this empties. Returns whether it was there. */
export function remove(tree: Tree, key: readonly unknown[], version: number): boolean {
  const { pages } = tree.context;
  const path = new Path(tree);
  tree.encode(key, version);
  const leaf = path.descend(tree.probe);
  path.slots[0] = tree.search(leaf, tree.probe) - 1;
  if (path.slots[0] < 0 || versionAt(leaf, path.slots[0]) !== version) return false;
  let level = 0;
  while (level < path.height && itemCount(path.pages[level]) === 1)
    pages.free(path.pages[level++].number);
  logRemove(pages, path.pages[level].number, [path.slots[level]]);
  lower(tree.context, tree.root());
  return true;
}

/** While the root has an only child, moves that child into the root's page. */
function lower(context: IndexContext, root: Page): void {
  while (levelOf(root) > 0 && itemCount(root) <= 1) {
    const child = itemCount(root) === 1 ? readChild(context, root, 0) : undefined;
    const draft = new Draft();
    if (child) draft.addFrom(child);
    root = draft.writeTo(context, root.number, child ? levelOf(child) : 0);
    if (child) context.pages.free(child.number);
  }
}

class Sweeper {
  /** Whether the step was spent before the end. */
  hasStopped = false;
  private readonly context: IndexContext;
  private readonly draft = new Draft();
  private readonly mergedRoom: number;

  constructor(
    private readonly tree: Tree,
    private readonly step: VacuumStep,
  ) {
    this.context = tree.context;
    const fillfactor = tree.context.options.fillfactor as number;
    this.mergedRoom = shareOfPage(Math.min(fillfactor, MERGED_FILLFACTOR));
  }

  /** Cleans a subtree from a place on, and returns its top page. It nests once for each level. */
  sweep(page: Page, from?: Probe): Page {
    const slots = levelOf(page) === 0 ? this.deadEntries(page) : this.sweepChildren(page, from);
    return slots.length > 0 ? logRemove(this.context.pages, page.number, slots) : page;
  }

  private deadEntries(leaf: Page): number[] {
    const dead: number[] = [];
    for (let slot = 0; slot < itemCount(leaf); slot++) {
      if (this.step.isDead(versionAt(leaf, slot))) dead.push(slot);
    }
    return dead;
  }

  /** Sweeps the children of a page, and returns the slots of those that it freed. */
  private sweepChildren(parent: Page, from: Probe | undefined): number[] {
    const { context, step } = this;
    const freed: number[] = [];
    const first = from ? this.tree.search(parent, from, 1) - 1 : 0;
    let previous = first > 0 ? readChild(context, parent, first - 1) : undefined;
    for (let slot = first; slot < itemCount(parent) && !this.hasStopped; slot++) {
      if (slot > first && step.isSpent()) {
        step.bookmark.set(downlink(parent, slot, 0));
        this.hasStopped = true;
        break;
      }
      const child = this.sweep(readChild(context, parent, slot), slot === first ? from : undefined);
      if (itemCount(child) > 0) {
        const merged: Page | undefined = previous && this.merge(previous, child, parent, slot);
        previous = merged ?? child;
        if (!merged) continue;
      }
      context.pages.free(child.number);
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
