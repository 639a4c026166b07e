import { ByteReader } from '@coppice/core';
import {
  checkItems,
  itemCount,
  itemLength,
  itemOffset,
  type Checker,
  type Page,
} from '@coppice/core/am';
import { CHILD_SIZE, childAt, levelOf, versionAt } from './layout';
import type { Tree } from './tree';

/** An item on a page. */
interface Place {
  readonly page: Page;
  readonly slot: number;
}

/** A page yet to be checked, and the separators that its entries must lie between. */
interface Visit {
  readonly number: number;
  readonly level?: number;
  readonly low?: Place;
  readonly high?: Place;
}

/** Walks the tree, and reports every page, entry and broken invariant. */
export function check(tree: Tree, checker: Checker): void {
  const pending: Visit[] = [{ number: tree.context.firstPage }];
  for (let visit = pending.pop(); visit; visit = pending.pop()) {
    const { number, low, high } = visit;
    if (!checker.page(number)) continue;
    const page = tree.context.pages.read(number);
    const damage = checkItems(page) ?? checkShape(tree, page, visit);
    const problem = damage ?? checkOrder(tree, page, visit);
    if (problem) checker.problem(`page ${number}: ${problem}`);
    if (damage) continue;

    const count = itemCount(page);
    for (let slot = 0; slot < count; slot++) {
      if (levelOf(page) === 0) {
        checker.entry(versionAt(page, slot), tree.keyAt(page, slot));
        continue;
      }
      pending.push({
        number: childAt(page, slot),
        level: levelOf(page) - 1,
        low: slot > 0 ? { page, slot } : low,
        high: slot + 1 < count ? { page, slot: slot + 1 } : high,
      });
    }
  }
}

function checkShape(tree: Tree, page: Page, visit: Visit): string | undefined {
  const level = levelOf(page);
  const isRoot = visit.level === undefined;
  if (!isRoot && level !== visit.level) return `it is at level ${level}, not ${visit.level}`;
  if (itemCount(page) === 0 && (level > 0 || !isRoot)) return 'it is empty';
  const reader = new ByteReader();
  for (let slot = 0; slot < itemCount(page); slot++) {
    const start = itemOffset(page, slot);
    const end = start + itemLength(page, slot) - (level > 0 ? CHILD_SIZE : 0);
    try {
      tree.load(reader.seek(page, start));
    } catch {
      return `item ${slot} runs off the page`;
    }
    if (reader.position !== end) return `item ${slot} is not as long as its fields`;
  }
  return undefined;
}

function checkOrder(tree: Tree, page: Page, { low, high }: Visit): string | undefined {
  const reader = new ByteReader();
  const compare = (slot: number, other: Place): number =>
    tree.compareAt(
      page,
      slot,
      tree.load(reader.seek(other.page, itemOffset(other.page, other.slot))),
    );
  const first = levelOf(page) > 0 ? 1 : 0;
  const last = itemCount(page) - 1;
  if (last < first) return undefined;
  for (let slot = first; slot < last; slot++) {
    if (compare(slot + 1, { page, slot }) <= 0) return `item ${slot + 1} is out of order`;
  }
  if (low && compare(first, low) < 0) return 'it starts before its separator';
  if (high && compare(last, high) >= 0) return "it reaches its neighbour's separator";
  return undefined;
}
