import { itemCount, type IndexNode, type Page } from '@coppice/core/am';
import { LEVEL } from './layout';
import type { Tree } from './tree';

/** A page as a node to draw. A row shows under every leaf that has one of its keys. */
export function inspect(tree: Tree, page: Page = tree.root()): IndexNode {
  const count = itemCount(page);
  const slots = [...Array(count).keys()];
  if (page.bytes[LEVEL] > 0) {
    const children = (): IndexNode[] => slots.map((slot) => inspect(tree, tree.child(page, slot)));
    return { id: page.number, label: `${count} children`, children, versions: () => [] };
  }
  const keyAt = (slot: number): string => tree.keys.format(tree.keyAt(page, slot));
  return {
    id: page.number,
    label: `${count > 0 ? `${keyAt(0)} to ${keyAt(count - 1)}: ` : ''}${count} segments`,
    children: () => [],
    versions: () => [...new Set(slots.flatMap((slot) => tree.versionsAt(page, slot)))],
  };
}
