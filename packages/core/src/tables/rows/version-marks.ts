import { PAGE_HEADER_SIZE } from '../../storage/page';
import { Anchor, GENERATIONS, MARK_CHILDREN, MARKS_PER_PAGE } from './layout';
import { RowRecord } from './redo';
import type { RowTree } from './row-tree';

const FIRST_MARK = PAGE_HEADER_SIZE / 2;
const FIRST_CHILD = PAGE_HEADER_SIZE / 4;
/** The mark of a deleted row, but for its parity. */
const DELETED = 0xfffe;
const HALF = GENERATIONS / 2;
/** A row that has used up this many generations is hot. */
const HOT = HALF / 2;
/** Past this many, a row skips no generation between passes, and its mark may outlast the next. */
const FRUGAL = 64;
/** No row has this id. Its mark stands for a pass, and goes if a whole vacuum ends that. */
const PASS_ID = 0;
const CACHE_SIZE = 4096;
const BATCH_MARKS = /* @__PURE__ */ new Uint16Array(256);

/**
 * Which index entries are dead, kept apart from the rows so that a search need not read one.
 *
 * Only a row that was deleted, or whose keys changed, since the last vacuum has a mark: its live
 * generation plus one, or DELETED. Marks lie in a sparse radix tree by row id, which vacuum frees.
 *
 * A pass of vacuum begins by flipping the parity that new marks have. So a mark of the other parity
 * is older than the pass, which has therefore removed every entry that the mark hides.
 */
export class VersionMarks {
  /** How often a dead entry was met since the last vacuum, or since the table was opened. */
  deadEncounters = 0;
  /** For recently used runs of ids: the run's number plus one, and its page or 0. */
  private cachedRuns: Int32Array | undefined = undefined;
  private cachedPages = new Int32Array(0);
  private knownEmpty: boolean | undefined = undefined;

  constructor(private readonly tree: RowTree) {}

  /** Whether every index entry is live. */
  isEmpty(): boolean {
    return (this.knownEmpty ??= this.tree.get(Anchor.marksRoot) === 0);
  }

  isLive(version: number): boolean {
    const id = Math.floor(version);
    const mark = this.markOf(id);
    if (mark === 0 || mark === (version - id) * GENERATIONS + 1) return true;
    this.deadEncounters++;
    return false;
  }

  /** Moves the live ones among the first `count` versions to the front, and returns how many. */
  keepLive(versions: Float64Array, count: number): number {
    let kept = 0;
    for (let first = 0; first < count; first += BATCH_MARKS.length) {
      const size = Math.min(count - first, BATCH_MARKS.length);
      // Each mark is likely a wait for memory. With no branch on them, the waits overlap.
      this.gatherMarks(versions, first, size);
      for (let at = 0; at < size; at++) {
        const version = (versions[kept] = versions[first + at]);
        const own = (version - Math.floor(version)) * GENERATIONS + 1;
        kept += +(BATCH_MARKS[at] === 0) | +(BATCH_MARKS[at] === own);
      }
    }
    this.deadEncounters += count - kept;
    return kept;
  }

  /**
   * A version for a row's new keys that no index entry has, or `undefined` if that takes a vacuum.
   *
   * A row without a mark has one generation in the indexes, so the other half of the generations
   * is free to count through.
   */
  nextVersion(version: number): number | undefined {
    const id = Math.floor(version);
    const generation = (version - id) * GENERATIONS;
    const isMarked = this.markOf(id) !== 0;
    const first = generation < HALF === isMarked ? 0 : HALF;
    let next = isMarked ? generation + 1 : first;
    if (next - first < FRUGAL || this.tree.get(Anchor.passDead) > 0)
      next += (next + 1 + this.tree.get(Anchor.parity)) & 1;
    return next - first < HALF ? id + next / GENERATIONS : undefined;
  }

  /** Whether a row's keys have changed so often that it should keep its generation. */
  isHot(version: number): boolean {
    const id = Math.floor(version);
    return ((version - id) * GENERATIONS) % HALF >= HOT && this.markOf(id) !== 0;
  }

  /** Kills every version of a row but this one. */
  markReplaced(version: number): void {
    const id = Math.floor(version);
    this.setMark(id, (version - id) * GENERATIONS + 1);
  }

  markDeleted(id: number): void {
    this.setMark(id, DELETED + this.tree.get(Anchor.parity));
  }

  /** From now on, tells new marks from those that there are. */
  beginPass(): void {
    const { tree } = this;
    tree.set(Anchor.parity, 1 - tree.get(Anchor.parity));
    tree.set(Anchor.passDead, tree.get(Anchor.deadVersions));
    tree.set(Anchor.passRun, Infinity);
    this.markDeleted(PASS_ID);
  }

  /** Whether these are still the marks that {@link beginPass} found. */
  hasPass(): boolean {
    return this.markOf(PASS_ID) !== 0;
  }

  /**
   * Once the pass is done with every index: clears the older marks on about this many pages, from
   * the highest ids down. With the last page, the pass ends.
   */
  clearSome(most: number): void {
    const { tree } = this;
    const { pages } = tree;
    const newlyDead = tree.get(Anchor.deadVersions) - tree.get(Anchor.passDead);
    const kept = newlyDead > 0 ? tree.get(Anchor.parity) : -1;
    let end = tree.get(Anchor.passRun);

    /** Returns whether the page, which covers `span` runs from `first` on, was freed. */
    const clear = (number: number, first: number, span: number): boolean => {
      if (span === 1) {
        if (first === 0) this.setMark(PASS_ID, 0);
        end = first;
        most--;
        const marks = pages.read(number).u16.slice(FIRST_MARK);
        const left = keepParity(marks, kept);
        if (left > 0) pages.rewrite(number, ({ u16 }) => u16.set(marks, FIRST_MARK));
        if (left > 0) return false;
      } else {
        const children = pages.read(number).u32.slice(FIRST_CHILD);
        span /= MARK_CHILDREN;
        for (let at = MARK_CHILDREN - 1; at >= 0 && most > 0; at--) {
          const from = first + at * span;
          if (children[at] !== 0 && from < end && clear(children[at], from, span))
            children[at] = this.link(number, FIRST_CHILD + at, 0);
        }
        if (children.some((child) => child !== 0)) return false;
      }
      pages.free(number);
      return true;
    };
    if (clear(tree.get(Anchor.marksRoot), 0, spanOf(tree.get(Anchor.marksHeight)))) {
      tree.set(Anchor.marksRoot, 0);
      tree.set(Anchor.marksHeight, 0);
    }
    this.forget();
    tree.set(Anchor.passRun, end);
    if (end > 0) return;
    tree.set(Anchor.deadVersions, newlyDead);
    tree.set(Anchor.passDead, 0);
  }

  /** Forgets all marks, once no index has a dead entry. */
  clear(): void {
    const { tree } = this;
    for (const number of this.pageNumbers()) tree.pages.free(number);
    for (const field of [
      Anchor.marksRoot,
      Anchor.marksHeight,
      Anchor.deadVersions,
      Anchor.passDead,
    ])
      tree.set(field, 0);
    this.deadEncounters = 0;
    this.forget();
  }

  /** Call when the pages have changed behind its back. */
  forget(): void {
    this.cachedRuns?.fill(0);
    this.knownEmpty = undefined;
  }

  pageNumbers(): number[] {
    const { tree } = this;
    let level = this.isEmpty() ? [] : [tree.get(Anchor.marksRoot)];
    let all = level;
    for (let height = tree.get(Anchor.marksHeight); height > 0; height--) {
      level = level.flatMap((number) => [
        ...tree.pages
          .read(number)
          .u32.subarray(FIRST_CHILD)
          .filter((child) => child !== 0),
      ]);
      all = all.concat(level);
    }
    return all;
  }

  /** Fills {@link BATCH_MARKS}. Up to 8 million ids, the root lists every page of marks. */
  private gatherMarks(versions: Float64Array, first: number, size: number): void {
    const { tree } = this;
    if (tree.get(Anchor.marksHeight) !== 1) {
      for (let at = 0; at < size; at++)
        BATCH_MARKS[at] = this.markOf(Math.floor(versions[first + at]));
      return;
    }
    const { pages } = tree;
    const children = pages.read(tree.get(Anchor.marksRoot)).u32;
    for (let at = 0; at < size; at++) {
      const version = versions[first + at];
      const id = version | 0;
      const run = (id / MARKS_PER_PAGE) | 0;
      const number = version < MARK_CHILDREN * MARKS_PER_PAGE ? children[FIRST_CHILD + run] : 0;
      BATCH_MARKS[at] =
        number === 0
          ? 0
          : pages.buffer(number).u16[
              (pages.offset(number) >> 1) + FIRST_MARK + id - run * MARKS_PER_PAGE
            ];
    }
  }

  private markOf(id: number): number {
    const run = Math.floor(id / MARKS_PER_PAGE) | 0;
    const place = run & (CACHE_SIZE - 1);
    const number =
      this.cachedRuns?.[place] === run + 1 ? this.cachedPages[place] : this.pageOf(run, false);
    if (number === 0) return 0;
    const { pages } = this.tree;
    const { u16 } = pages.buffer(number);
    return u16[(pages.offset(number) >> 1) + FIRST_MARK + (id - run * MARKS_PER_PAGE)];
  }

  private setMark(id: number, mark: number): void {
    const run = Math.floor(id / MARKS_PER_PAGE);
    const { pages } = this.tree;
    const place = FIRST_MARK + id - run * MARKS_PER_PAGE;
    pages.record(this.pageOf(run, true), RowRecord.setMark).u16(place).u16(mark);
    pages.apply();
  }

  /** The page of a run of ids; 0 if it has none and none is to be made. */
  private pageOf(run: number, create: boolean): number {
    const { tree } = this;
    if (create) this.reach(run);
    let span = spanOf(tree.get(Anchor.marksHeight));
    let number = run < span ? tree.get(Anchor.marksRoot) : 0;
    while (span > 1 && number !== 0) {
      span /= MARK_CHILDREN;
      const place = FIRST_CHILD + (Math.floor(run / span) % MARK_CHILDREN);
      const child = tree.pages.read(number).u32[place];
      number =
        child === 0 && create ? this.link(number, place, tree.pages.allocate().number) : child;
    }
    if (!this.cachedRuns) {
      this.cachedRuns = new Int32Array(CACHE_SIZE);
      this.cachedPages = new Int32Array(CACHE_SIZE);
    }
    this.cachedRuns[run & (CACHE_SIZE - 1)] = run + 1;
    return (this.cachedPages[run & (CACHE_SIZE - 1)] = number);
  }

  /** Makes the tree tall enough to hold a run. Its root is never a page of marks. */
  private reach(run: number): void {
    const { tree } = this;
    for (let height = tree.get(Anchor.marksHeight); height === 0 || run >= spanOf(height);) {
      const root = tree.pages.allocate().number;
      this.link(root, FIRST_CHILD, tree.get(Anchor.marksRoot));
      this.knownEmpty = undefined;
      tree.set(Anchor.marksRoot, root);
      tree.set(Anchor.marksHeight, ++height);
    }
  }

  private link(parent: number, place: number, child: number): number {
    this.tree.pages.record(parent, RowRecord.setChild).u16(place).u32(child);
    this.tree.pages.apply();
    return child;
  }
}

/** Clears the marks that lack a parity, and returns how many are left. */
function keepParity(marks: Uint16Array, parity: number): number {
  let left = 0;
  for (let at = 0; at < marks.length; at++) {
    if ((marks[at] & 1) !== parity) marks[at] = 0;
    else if (marks[at] !== 0) left++;
  }
  return left;
}

/** How many runs a tree of this height covers. */
function spanOf(height: number): number {
  let span = 1;
  while (height-- > 0) span *= MARK_CHILDREN;
  return span;
}
