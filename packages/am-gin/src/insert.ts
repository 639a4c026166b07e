import { freeSpace, itemCount, itemLength, SLOT_SIZE, SLOTTED_CAPACITY } from '@coppice/core/am';
import type { Key } from './keys';
import { downlink, SEGMENT_SIZE, versionAt } from './layout';
import { itemsOf, roomFor, writeNode } from './node';
import { logInsert, logReplace } from './redo';
import { inOrder } from './segment';
import { Path, type Tree } from './tree';

/** New items for one slot of a page. */
interface Change {
  readonly slot: number;
  /** Whether the first takes the place of the item that is there. */
  readonly replaces: boolean;
  readonly items: readonly Uint8Array[];
  /** Whether only the last is expected to grow. */
  readonly isAtEnd: boolean;
}

/** Adds rising versions to a key's list, a segment at a time. */
export function addPostings(tree: Tree, key: Key, versions: readonly number[]): void {
  const path = new Path(tree);
  for (let start = 0, end = 0; start < versions.length; start = end) {
    const leaf = path.descend(key, versions[start]);
    const after = tree.slotAfter(leaf, key, versions[start]);
    const slot = tree.hasKey(leaf, after - 1, key) ? after - 1 : after;
    const replaces = slot < after || tree.hasKey(leaf, slot, key);
    const next = replaces ? slot + 1 : slot;
    let limit = next === itemCount(leaf) ? path.fenceOf(key) : Infinity;
    if (replaces && tree.hasKey(leaf, next, key)) limit = versionAt(leaf, next);

    const merged = replaces ? tree.versionsAt(leaf, slot) : [];
    const isAtEnd = limit === Infinity && versions[start] > (merged.at(-1) ?? 0);
    do merged.push(versions[end++]);
    while (end < versions.length && versions[end] < limit);
    const ordered = inOrder(merged);
    let items = tree.segments.segmentsOf(key, ordered);
    // A full segment that grew in its middle would shed a tiny one each time.
    if (items.length > 1 && !isAtEnd) {
      items = tree.segments.segmentsOf(key, ordered, SEGMENT_SIZE * 0.6);
    }
    change(tree, path, 0, { slot, replaces, items, isAtEnd });
  }
}

/** Changes the path's page at one level, and splits it if the items do not fit. */
function change(tree: Tree, path: Path, level: number, wanted: Change): void {
  const { pages } = tree;
  const { slot, replaces, items, isAtEnd } = wanted;
  const page = path.pages[level];
  if (roomFor(items) <= freeSpace(page) + (replaces ? itemLength(page, slot) + SLOT_SIZE : 0)) {
    items.forEach((item, at) => {
      if (at === 0 && replaces) logReplace(pages, page, slot, item);
      else logInsert(pages, page.number, slot + at, item);
    });
    return;
  }

  const old = itemsOf(page);
  const all = [...old.slice(0, slot), ...items, ...old.slice(slot + Number(replaces))];
  // A long list, or keys that arrive in order, never come back to the left page.
  const settled = isAtEnd && (items.length > 1 || slot >= old.length - 1) ? slot + items.length : 1;
  rewriteNode(tree, path, level, all, roomFor(all.slice(0, settled - 1)));
}

/** Gives the path's page at one level these items. If it must split, it keeps at least `kept` bytes. */
export function rewriteNode(
  tree: Tree,
  path: Path,
  level: number,
  items: readonly Uint8Array[],
  kept = 0,
): void {
  const { number } = path.pages[level];
  if (roomFor(items) <= SLOTTED_CAPACITY) return void writeNode(tree.pages, level, items, number);
  let links = spread(tree, level, items, kept, number);
  if (level < path.height) {
    const added = { slot: path.slots[level + 1] + 1, items: links.slice(1) };
    return change(tree, path, level + 1, { ...added, replaces: false, isAtEnd: false });
  }
  while (roomFor(links) > SLOTTED_CAPACITY) links = spread(tree, ++level, links, 0);
  tree.setRoot(writeNode(tree.pages, level + 1, links));
}

/** Writes items to two pages or more, the first with at least `firstRoom`. Returns their links. */
function spread(
  { pages }: Tree,
  level: number,
  items: readonly Uint8Array[],
  firstRoom: number,
  firstPage?: number,
): Uint8Array[] {
  const target = Math.max(roomFor(items) / 2, firstRoom);
  const links: Uint8Array[] = [];
  for (let start = 0, end = 0; start < items.length; start = end) {
    let room = 0;
    do room += items[end++].length + SLOT_SIZE;
    while (
      end < items.length &&
      (room < target || start > 0) &&
      room + items[end].length + SLOT_SIZE <= SLOTTED_CAPACITY
    );
    const number = writeNode(pages, level, items.slice(start, end), start ? undefined : firstPage);
    links.push(downlink(items[start], number));
  }
  return links;
}
