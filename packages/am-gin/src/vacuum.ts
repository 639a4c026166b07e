import { itemCount, SLOTTED_CAPACITY, type Page, type VacuumResult } from '@coppice/core/am';
import { rewriteNode } from './insert';
import type { PostingList } from './key-batch';
import { Key } from './keys';
import { Category, childAt, LEVEL } from './layout';
import { itemsOf, roomFor, writeNode } from './node';
import { PAGES_PER_FLUSH, type PendingList } from './pending';
import { logRemove } from './redo';
import { Path, type Place, type Tree } from './tree';

/** Leaves merge only into one this full at most, so that it does not split again soon. */
const MERGED_ROOM = SLOTTED_CAPACITY * 0.7;

/**
 * Empties the pending list, and then cleans the leaves from left to right, one in each step.
 *
 * Between steps it keeps only a place in the order of postings, so the tree may change meanwhile.
 */
export function* sweep(
  tree: Tree,
  pending: PendingList,
  isDead: (version: number) => boolean,
): Generator<void, VacuumResult> {
  for (let left = pending.pageCount; left > 0; left -= PAGES_PER_FLUSH) yield pending.flush();
  const tally = { removed: 0, remaining: 0 };
  const path = new Path(tree);
  for (let place: Place | undefined = { key: new Key(-1), version: 0 }; place;) {
    const leaf = path.descend(place.key, place.version);
    place = path.fence();
    const items = liveItems(tree, leaf, isDead, tally);
    if (items) replaceLeaf(tree, path, items);
    yield;
  }
  return tally;
}

/** The segments of a leaf without their dead versions, or `undefined` if it has none. */
function liveItems(
  tree: Tree,
  leaf: Page,
  isDead: (version: number) => boolean,
  tally: { removed: number; remaining: number },
): Uint8Array[] | undefined {
  const lists: PostingList[] = [];
  let hasDead = false;
  for (let slot = 0; slot < itemCount(leaf); slot++) {
    if (slot === 0 || !tree.hasKey(leaf, slot, lists[lists.length - 1].key)) {
      lists.push({ key: tree.keyAt(leaf, slot), versions: [] });
    }
    const { key, versions } = lists[lists.length - 1];
    // Each row is in just one of these two lists.
    const rows = Number(key.tag === Category.anyValue || key.tag === Category.nullValue);
    for (const version of tree.versionsAt(leaf, slot)) {
      if (isDead(version)) {
        hasDead = true;
        tally.removed += rows;
      } else {
        versions.push(version);
        tally.remaining += rows;
      }
    }
  }
  if (!hasDead) return undefined;
  return lists.flatMap(({ key, versions }) => tree.segments.segmentsOf(key, versions));
}

/** Gives the path's leaf fewer items. They join those of the leaf before it, if there is room. */
function replaceLeaf(tree: Tree, path: Path, items: readonly Uint8Array[]): void {
  const { pages } = tree;
  if (path.height > 0 && items.length === 0) return unlink(tree, path);
  if (path.height > 0 && path.slots[1] > 0 && roomFor(items) < MERGED_ROOM) {
    const left = tree.child(path.pages[1], path.slots[1] - 1);
    const merged = [...itemsOf(left), ...items];
    if (roomFor(merged) <= MERGED_ROOM) {
      writeNode(pages, 0, merged, left.number);
      return unlink(tree, path);
    }
  }
  // Segments that were cut anew may, rarely, take more room than before.
  rewriteNode(tree, path, 0, items);
}

/** Frees the path's leaf and the pages that this empties, and lowers the tree if it can. */
function unlink(tree: Tree, path: Path): void {
  const { pages } = tree;
  let level = 0;
  do pages.free(path.pages[level++].number);
  while (level < path.height && itemCount(path.pages[level]) === 1);
  logRemove(pages, path.pages[level].number, path.slots[level]);
  for (let root = tree.root(); root.bytes[LEVEL] > 0 && itemCount(root) === 1; root = tree.root()) {
    tree.setRoot(childAt(root, 0));
    pages.free(root.number);
  }
}
