import { itemCount, type Page } from '@coppice/core/am';
import { levelOf, readChild } from './layout';
import type { Probe, Tree } from './tree';

/** The way from the root to a leaf, by level. It stands in for links between siblings. */
export class Path {
  /** The page at each level; the leaf is first. */
  readonly pages: Page[] = [];
  /** At each inner level, the slot that was followed. */
  readonly slots: number[] = [];
  /** The level of the root. */
  height = 0;

  constructor(
    private readonly tree: Tree,
    private readonly visit?: (page: number) => void,
  ) {}

  /** Goes down to the leaf where a probe belongs, and returns it. */
  descend(probe: Probe): Page {
    let page = this.tree.root();
    this.height = levelOf(page);
    while (this.pages.length <= this.height) {
      this.pages.push(page);
      this.slots.push(0);
    }
    this.visit?.(page.number);
    for (let level = this.height; level > 0; level--) {
      // The first separator of a page counts as lower than everything.
      page = this.follow(page, level, this.tree.search(page, probe, 1) - 1);
    }
    return (this.pages[0] = page);
  }

  /** Moves to the next leaf (`step` 1) or the previous one (-1), if there is one. */
  advance(step: number): Page | undefined {
    const { pages, slots } = this;
    let level = 1;
    for (; level <= this.height; level++) {
      if (slots[level] !== (step > 0 ? itemCount(pages[level]) - 1 : 0)) break;
    }
    if (level > this.height) return undefined;
    let page = this.follow(pages[level], level, slots[level] + step);
    while (--level > 0) page = this.follow(page, level, step > 0 ? 0 : itemCount(page) - 1);
    return (pages[0] = page);
  }

  private follow(page: Page, level: number, slot: number): Page {
    this.pages[level] = page;
    this.slots[level] = slot;
    const child = readChild(this.tree.context, page, slot);
    this.visit?.(child.number);
    return child;
  }
}
