import { BOOKMARK_SIZE, type Bookmark } from '../../contracts/am/vacuum-step';
import { Anchor, BOOKMARK, BOOKMARK_WORD_BYTES as WORD } from './layout';
import type { RowTree } from './row-tree';

/** The bookmark of an index. A pass is in one index at a time, so the anchor holds just one. */
export function bookmarkOf(tree: RowTree, oid: number): Bookmark {
  const fieldOf = (at: number): number => BOOKMARK + Math.floor(at / WORD) * 8;
  const isCurrent = (): boolean =>
    tree.get(Anchor.passIndex) === oid && tree.get(Anchor.passDead) > 0;
  return {
    get: () =>
      new Uint8Array(isCurrent() ? tree.get(Anchor.bookmarkLength) : 0).map(
        (_, at) => (tree.get(fieldOf(at)) / 256 ** (at % WORD)) % 256,
      ),
    set(bytes) {
      if (bytes.length > BOOKMARK_SIZE) throw new RangeError(`a bookmark of ${bytes.length} bytes`);
      if (!isCurrent()) return;
      tree.set(Anchor.bookmarkLength, bytes.length);
      for (let at = 0; at < bytes.length; at += WORD) {
        const word = bytes.subarray(at, at + WORD).reduceRight((sum, byte) => sum * 256 + byte);
        if (word !== tree.get(fieldOf(at))) tree.set(fieldOf(at), word);
      }
    },
  };
}
