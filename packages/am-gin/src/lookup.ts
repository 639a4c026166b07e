import { hookError, itemCount, type Page } from '@coppice/core/am';
import type { KeyBatch, PostingList } from './key-batch';
import { Key, type KeyColumn } from './keys';
import type { GinRange } from './opclass';
import { PostingCursor } from './posting-cursor';
import { inOrder } from './segment';
import { Path, type Tree } from './tree';

/** A partial match drops its repeats whenever it has gathered this many more versions. */
const VERSIONS_BETWEEN_SORTS = 1 << 20;

/** Opens the lists of one search, in the tree and the pending list together. */
export class Lookup {
  constructor(
    private readonly tree: Tree,
    private readonly pending: readonly KeyBatch[],
    private readonly visit: ((node: number) => void) | undefined,
  ) {}

  list(key: Key): PostingCursor {
    let loose: number[] = [];
    for (const batch of this.pending) {
      const lists = batch.sorted();
      const found = lists.at(this.firstFrom(lists, key));
      if (found && this.tree.keys.compare(found.key, key) === 0) {
        loose = loose.concat(found.versions);
      }
    }
    return new PostingCursor(this.tree, key, inOrder(loose), this.visit);
  }

  /** The union of the lists of all keys in a range. */
  range(column: KeyColumn, range: GinRange): PostingCursor {
    const { tree } = this;
    // The tag before a column's keys is that of no list.
    const from =
      range.from === undefined ? new Key(column.tag - 1) : column.keyOf(range.from, 'extractQuery');
    const test = ({ tag, value }: Key): boolean | 'end' => {
      try {
        return tag === column.tag ? range.test(value) : 'end';
      } catch (cause) {
        throw hookError(column.owner, 'test', cause);
      }
    };

    let versions: number[] = [];
    let nextSort = VERSIONS_BETWEEN_SORTS;
    for (const [leaf, slot] of this.segmentsFrom(from)) {
      const verdict = test(tree.keyAt(leaf, slot));
      if (verdict === 'end') break;
      if (verdict && tree.versionsAt(leaf, slot, versions).length > nextSort) {
        versions = inOrder(versions);
        nextSort = 2 * versions.length + VERSIONS_BETWEEN_SORTS;
      }
    }
    for (const batch of this.pending) {
      const lists = batch.sorted();
      for (let at = this.firstFrom(lists, from); at < lists.length; at++) {
        const verdict = test(lists[at].key);
        if (verdict === 'end') break;
        if (verdict) for (const version of lists[at].versions) versions.push(version);
      }
    }
    return new PostingCursor(tree, undefined, inOrder(versions), undefined);
  }

  private *segmentsFrom(key: Key): Generator<[leaf: Page, slot: number]> {
    const path = new Path(this.tree, this.visit);
    let leaf: Page | undefined = path.descend(key, 0);
    for (let slot = this.tree.slotAfter(leaf, key, 0); leaf; leaf = path.advance(), slot = 0) {
      for (; slot < itemCount(leaf); slot++) yield [leaf, slot];
    }
  }

  /** Where the first list is whose key is not before this one. */
  private firstFrom(lists: readonly PostingList[], key: Key): number {
    let first = 0;
    for (let span = lists.length; span > 0;) {
      const half = span >> 1;
      const isBefore = this.tree.keys.compare(lists[first + half].key, key) < 0;
      if (isBefore) first += half + 1;
      span = isBefore ? span - half - 1 : half;
    }
    return first;
  }
}
