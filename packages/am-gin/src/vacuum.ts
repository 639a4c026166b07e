import { ByteReader, ByteWriter } from '@coppice/core';
import {
  itemCount,
  SLOTTED_CAPACITY,
  vacuumAtOnce,
  type Page,
  type VacuumResult,
  type VacuumStep,
} from '@coppice/core/am';
import { rewriteNode } from './insert';
import type { PostingList } from './key-batch';
import { Key } from './keys';
import { Category, childAt, KEY, LEVEL } from './layout';
import { itemsOf, roomFor, writeNode } from './node';
import { PAGES_PER_FLUSH, type PendingList } from './pending';
import { PostingCursor } from './posting-cursor';
import { logRemove, logReplace } from './redo';
import { Path, type Place, type Tree } from './tree';

/** Leaves merge only into one this full at most, so that it does not split again soon. */
const MERGED_ROOM = SLOTTED_CAPACITY * 0.7;

/** A bookmark's first byte. How many pending pages are left follows, or else a place in the tree. */
const IN_PENDING_LIST = 0;
const IN_TREE = 1;

const FIRST_PLACE: Place = { key: /* @__PURE__ */ new Key(-1), version: 0 };

/** Empties the pending list, and then cleans the leaves from left to right. */
export function vacuumStep(tree: Tree, pending: PendingList, step: VacuumStep): boolean {
  const from = new ByteReader(step.bookmark.get());
  const isInTree = from.bytes[0] === IN_TREE;
  const stopAt = (bookmark: ByteWriter): false => (step.bookmark.set(bookmark.toBytes()), false);
  // Pages that came after the first step hold nothing that must go.
  const owed = isInTree ? 0 : from.bytes.length > 0 ? from.view.getUint32(1, true) : Infinity;
  for (let left = Math.min(owed, pending.pageCount); left > 0; left -= PAGES_PER_FLUSH) {
    if (step.isSpent()) return stopAt(new ByteWriter().u8(IN_PENDING_LIST).u32(left));
    pending.flush();
  }

  const path = new Path(tree);
  for (let place: Place | undefined = isInTree ? readPlace(tree, from) : FIRST_PLACE; place;) {
    if (step.isSpent()) {
      const bookmark = new ByteWriter().u8(IN_TREE);
      if (place !== FIRST_PLACE) tree.keys.write(place.key, bookmark.f64(place.version));
      return stopAt(bookmark);
    }
    const leaf = path.descend(place.key, place.version);
    place = path.fence();
    const items = liveItems(tree, leaf, step.isDead);
    if (items) replaceLeaf(tree, path, items);
  }
  return true;
}

export function vacuum(
  tree: Tree,
  pending: PendingList,
  isDead: (version: number) => boolean,
): VacuumResult {
  while (pending.pageCount > 0) pending.flush();
  // A step asks about a row once for each of its keys, so rows are counted apart.
  const result = vacuumAtOnce(isDead, (step) => {
    for (const category of [Category.nullValue, Category.anyValue]) {
      const rows = new PostingCursor(tree, new Key(category), [], undefined);
      while (rows.advance() < Infinity) step.isDead(rows.version);
    }
  });
  vacuumAtOnce(isDead, (step) => vacuumStep(tree, pending, step));
  return result;
}

/** Takes one row out of the pending list, and out of the tree's list for each other key. */
export function remove(tree: Tree, pending: PendingList, keys: Key[], version: number): boolean {
  const taken = pending.take(version);
  if (taken === undefined) return false;
  const path = new Path(tree);
  for (const key of taken === keys.length ? [] : keys) {
    const leaf = path.descend(key, version);
    const slot = tree.slotAfter(leaf, key, version) - 1;
    const versions = tree.hasKey(leaf, slot, key) ? tree.versionsAt(leaf, slot) : [];
    if (!versions.includes(version)) continue;
    const others = versions.filter((other) => other !== version);
    const [segment] = tree.segments.segmentsOf(tree.keyAt(leaf, slot), others, Infinity);
    if (segment) logReplace(tree.pages, leaf, slot, segment);
    else if (itemCount(leaf) > 1) logRemove(tree.pages, leaf.number, slot);
    else replaceLeaf(tree, path, []);
  }
  return true;
}

/** The index may have been rebuilt with keys of another type. Starting over is always safe. */
function readPlace({ keys }: Tree, from: ByteReader): Place {
  if (from.bytes.length === 1) return FIRST_PLACE;
  try {
    return { version: from.view.getFloat64(1, true), key: keys.read(from, 1 + KEY) };
  } catch {
    return FIRST_PLACE;
  }
}

/** The segments of a leaf without their dead versions, or `undefined` if it has none. */
function liveItems(
  tree: Tree,
  leaf: Page,
  isDead: (version: number) => boolean,
): Uint8Array[] | undefined {
  const lists: PostingList[] = [];
  let hasDead = false;
  for (let slot = 0; slot < itemCount(leaf); slot++) {
    if (slot === 0 || !tree.hasKey(leaf, slot, lists[lists.length - 1].key)) {
      lists.push({ key: tree.keyAt(leaf, slot), versions: [] });
    }
    const { versions } = lists[lists.length - 1];
    for (const version of tree.versionsAt(leaf, slot)) {
      if (isDead(version)) hasDead = true;
      else versions.push(version);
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
