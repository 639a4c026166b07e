import type { Checker } from '../../contracts/am/access-method';
import { Anchor, LEVEL } from '../../tables/rows/layout';
import type { RowTree } from '../../tables/rows/row-tree';
import { childAt, keyAt } from '../../tables/rows/tree-page';
import { checkItems, itemCount } from '../../storage/slotted-page';

/** Walks a row tree, and reports its pages and whatever is wrong with its shape. */
export function checkRowTree(
  tree: RowTree,
  checker: Pick<Checker, 'page' | 'problem'>,
  hasRisingIds: boolean,
): void {
  const { pages } = tree;
  const root = tree.get(Anchor.root);
  const endId = hasRisingIds ? tree.get(Anchor.nextId) : Infinity;
  const waiting = [
    { number: root, level: pages.read(root).bytes[LEVEL], lower: 0, upper: Infinity },
  ];
  let rows = 0;
  checker.page(tree.anchor);

  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { number, level, lower, upper } = next;
    if (!checker.page(number)) continue;
    const page = pages.read(number);
    const count = itemCount(page);
    let fault = checkItems(page);
    if (page.bytes[LEVEL] !== level) fault ??= `it is at level ${page.bytes[LEVEL]}, not ${level}`;
    if (level > 0 && (count === 0 || keyAt(page, 0) !== lower))
      fault ??= 'it does not start where its parent says';

    for (let slot = 0, last = lower - 1; slot < count && !fault; slot++) {
      const id = Math.floor(keyAt(page, slot));
      if (!(id > last && id < upper && id < endId)) fault = `id ${id} is out of order`;
      last = id;
      if (level === 0) {
        rows++;
        for (const overflow of tree.chainOf(page, slot)) {
          if (checker.page(overflow)) pages.read(overflow);
        }
      } else {
        const end = slot + 1 < count ? keyAt(page, slot + 1) : upper;
        waiting.push({ number: childAt(page, slot), level: level - 1, lower: id, upper: end });
      }
    }
    if (fault) checker.problem(`page ${number}: ${fault}`);
  }
  if (rows !== tree.get(Anchor.rows))
    checker.problem(`it has ${rows} rows, but counts ${tree.get(Anchor.rows)}`);
}
