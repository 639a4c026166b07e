import { ByteReader, ByteWriter } from '@coppice/core';
import type { Bookmark } from '@coppice/core/am';
import { LISTS_START, type ListPlace } from './cells';

/** Where a pass of vacuum goes on. No entry that it must remove lies before that. */
export interface Progress {
  /** How many trees of the directory it has swept. */
  readonly trees: number;
  /** The positions that lead from the root of the next tree to the next subtree. */
  readonly path: number[];
  /** Once it has swept them all, how far it has looked for empty pages. */
  readonly free?: ListPlace;
}

export function readProgress(bookmark: Bookmark | undefined): Progress {
  const bytes = bookmark?.get();
  if (!bytes?.length) return { trees: 0, path: [] };
  const from = new ByteReader(bytes);
  const trees = from.u32();
  const free = { cells: from.u8(), kept: from.f64() };
  return { trees, free, path: [...bytes.subarray(from.position)] };
}

export function writeProgress(
  bookmark: Bookmark,
  { trees, path, free = LISTS_START }: Progress,
): void {
  const out = new ByteWriter().u32(trees).u8(free.cells).f64(free.kept);
  bookmark.set(out.raw(Uint8Array.from(path)).toBytes());
}
