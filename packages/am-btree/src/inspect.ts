import { itemCount, type IndexNode, type Page } from '@coppice/core/am';
import { levelOf, readChild, versionAt } from './layout';
import type { Tree } from './tree';

/** A page as a node to draw. An inner page is labelled by its separators, a leaf by its keys. */
export function inspect(tree: Tree, page: Page = tree.root()): IndexNode {
  const slots = Array.from({ length: itemCount(page) }, (_, slot) => slot);
  const isLeaf = levelOf(page) === 0;
  const keyed = isLeaf ? slots : slots.slice(1);
  const contents = `${slots.length} ${isLeaf ? 'entries' : 'children'}`;
  const ends = [keyed[0], keyed[keyed.length - 1]];
  return {
    id: page.number,
    label:
      keyed.length > 0
        ? `${ends.map((slot) => formatKey(tree, page, slot)).join(' to ')}: ${contents}`
        : contents,
    children: () =>
      isLeaf ? [] : slots.map((slot) => inspect(tree, readChild(tree.context, page, slot))),
    versions: () => (isLeaf ? slots.map((slot) => versionAt(page, slot)) : []),
  };
}

function formatKey(tree: Tree, page: Page, slot: number): string {
  const texts = tree
    .keyAt(page, slot)
    .map((value, at) => (value === null ? 'NULL' : tree.context.columns[at].type.format(value)));
  return `(${texts.join(', ')})`;
}
