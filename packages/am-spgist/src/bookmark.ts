import { ByteReader, ByteWriter } from '@coppice/core';
import { BOOKMARK_SIZE, type Bookmark } from '@coppice/core/am';

/** The phases of a pass of vacuum, in their order. */
export const Phase = { sweep: 0, free: 1, move: 2, freeAgain: 3 } as const;

/** Where a pass of vacuum goes on. */
export interface Progress {
  phase: number;
  /** In a walk of the tree, the nodes that lead from the root to the next item. */
  path: number[];
  /** In a walk of the lists of pages: which list, and the last page that it kept there, or 0. */
  list: number;
  page: number;
  /** How many sparse pages that walk has met, beyond the first of each list. */
  sparse: number;
}

export function readProgress(bookmark: Bookmark | undefined): Progress {
  const bytes = bookmark?.get();
  if (!bytes?.length) return { phase: Phase.sweep, path: [], list: 0, page: 0, sparse: 0 };
  const from = new ByteReader(bytes);
  const [phase, list, page, sparse] = [from.u8(), from.u8(), from.u32(), from.u32()];
  const path: number[] = [];
  while (from.position < bytes.length) {
    const node = from.varint();
    for (let times = from.varint(); times > 0; times--) path.push(node);
  }
  return { phase, path, list, page, sparse };
}

/** Returns whether the whole path fitted. A shorter one only has vacuum do some work again. */
export function writeProgress(bookmark: Bookmark, progress: Progress): boolean {
  const { phase, path, list, page, sparse } = progress;
  const out = new ByteWriter().u8(phase).u8(list).u32(page).u32(sparse);
  // Down a chain of all-the-same tuples, one node repeats thousands of times.
  let at = 0;
  for (let end = 0; at < path.length && out.length < BOOKMARK_SIZE - 8; at = end) {
    while (path[end] === path[at]) end++;
    out.varint(path[at]).varint(end - at);
  }
  bookmark.set(out.toBytes());
  return at === path.length;
}

/**
 * Call when what hangs at the end of a path has moved down, under a `node` of a new tuple there;
 * or, with no node, has been built anew. Nothing that vacuum has yet to see gets behind it.
 */
export function followChange(
  bookmark: Bookmark | undefined,
  changed: readonly number[],
  node?: number,
): void {
  const progress = readProgress(bookmark);
  const { path } = progress;
  if (path.length <= changed.length || changed.some((taken, at) => taken !== path[at])) return;
  if (node === undefined) path.length = changed.length;
  else path.splice(changed.length, 0, node);
  writeProgress(bookmark as Bookmark, progress);
}
