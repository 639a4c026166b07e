import { Anchor, KEY_SIZE, LAST_ID, LEVEL } from '../../tables/rows/layout';
import { RowTree } from '../../tables/rows/row-tree';
import { childAt, keyAt } from '../../tables/rows/tree-page';
import { damaged } from '../../storage/checked-file';
import type { Page } from '../../storage/page';
import { checkItems, itemCount, itemLength } from '../../storage/slotted-page';
import type { Remains } from './remains';

/** A page, and the ids that belong under it: from `lower` up to `upper`. */
interface Subtree {
  readonly number: number;
  readonly lower: number;
  readonly upper: number;
  /** Unknown for the root. */
  readonly level?: number;
}

const ignore = (): void => {};

/** The rows of one table that can still be read, by rising id. */
export class SurvivingRows {
  /** Whether any page that it needed could not be read. */
  isDamaged = false;
  private readonly tree: RowTree;
  private leaves: Subtree[] | undefined = undefined;

  constructor(
    private readonly remains: Remains,
    anchor: number,
    private readonly name: string,
  ) {
    this.tree = new RowTree(remains.pager, anchor, name);
  }

  /** A field of the anchor, if that can be read. */
  field(field: number): number | undefined {
    return this.remains.attempt(() => this.tree.get(field), ignore);
  }

  *[Symbol.iterator](): Generator<[number, Uint8Array]> {
    const { tree } = this;
    const root = this.attempt(() => tree.get(Anchor.root));
    const whole = { lower: 0, upper: Infinity };
    const waiting: Subtree[] = root ? [{ ...whole, number: root }] : this.leavesWithin(whole);
    let lastId = 0;
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const subtree = next;
      const page = this.attempt(() => this.read(subtree));
      if (page && page.bytes[LEVEL] === 0) {
        for (let slot = 0; slot < itemCount(page); slot++) {
          const id = Math.floor(keyAt(page, slot));
          const row = id > lastId && this.attempt(() => (tree.open(page, slot), tree.copyRow()));
          if (row) yield [(lastId = id), row];
        }
        continue;
      }
      // Under a lost inner page, the leaves are found by their owner and their ids.
      const lost = (): Subtree[] => (subtree.level === 0 ? [] : this.leavesWithin(subtree));
      for (const child of page ? childrenOf(page, subtree) : lost()) waiting.push(child);
    }
  }

  private attempt<Result>(read: () => Result): Result | undefined {
    return this.remains.attempt(read, (problem) => {
      this.isDamaged = true;
      this.remains.report(problem);
    });
  }

  private read({ number, level }: Subtree): Page {
    const page = this.tree.pages.read(number);
    if (isTreePage(page) && page.bytes[LEVEL] === (level ?? page.bytes[LEVEL])) return page;
    throw damaged(`table "${this.name}": page ${number} is not the page that its parent names`);
  }

  /** From the last to the first. */
  private leavesWithin({ lower, upper }: Pick<Subtree, 'lower' | 'upper'>): Subtree[] {
    this.leaves ??= this.findLeaves().sort((a, b) => b.lower - a.lower);
    return this.leaves.filter((leaf) => leaf.lower >= lower && leaf.lower < upper);
  }

  private findLeaves(): Subtree[] {
    const { remains, tree } = this;
    const leaves: Subtree[] = [];
    let isMapDamaged = false;
    for (let number = 1; number < remains.end; number++) {
      const owner = remains.attempt(() => remains.pager.space.ownerOf(number), ignore);
      if (number === tree.anchor || (owner ?? tree.anchor) !== tree.anchor) continue;
      const page = remains.attempt(() => tree.pages.read(number), ignore);
      if (!page || page.bytes[LEVEL] !== 0 || itemCount(page) === 0 || !isTreePage(page)) continue;
      isMapDamaged ||= owner === undefined;
      leaves.push({ number, level: 0, lower: keyAt(page, 0), upper: Infinity });
    }
    if (isMapDamaged) {
      remains.report(
        `table "${this.name}": the space map is damaged too, so deleted rows may be back`,
      );
    }
    return leaves;
  }
}

/** From the last to the first. */
function childrenOf(page: Page, { upper }: Subtree): Subtree[] {
  const children: Subtree[] = [];
  for (let slot = itemCount(page) - 1; slot >= 0; slot--) {
    const lower = keyAt(page, slot);
    children.push({ number: childAt(page, slot), level: page.bytes[LEVEL] - 1, lower, upper });
    upper = lower;
  }
  return children;
}

/** Tells a page of the row tree from one of marks, or of a long row. */
function isTreePage(page: Page): boolean {
  if (checkItems(page) !== undefined) return false;
  for (let slot = 0, last = -1; slot < itemCount(page); slot++) {
    if (itemLength(page, slot) <= KEY_SIZE) return false;
    const id = Math.floor(keyAt(page, slot));
    if (!(id > last && id <= LAST_ID)) return false;
    last = id;
  }
  return true;
}
