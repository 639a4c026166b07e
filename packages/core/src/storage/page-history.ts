import { isCoppiceError, messageOf, type CoppiceError } from '../base/error';
import { damaged, isDamage } from './checked-file';
import { FrozenPages, snapshotTooOld } from './frozen-pages';
import { FEWEST_CACHED_PAGES, type PageCache } from './page-cache';
import { PageCopies } from './page-copies';
import type { Scratch } from './scratch';
import { SpaceReader } from './space-map';
import type { UndoJournal } from './undo-journal';

/** The shares of the cache's size that old pages, and the frozen states' own caches, may take. */
const COPIES_SHARE = 1 / 8;
const CACHES_SHARE = 1 / 4;
/** How many frozen states share that. Older ones keep only a few pages. */
const MOST_CACHES = 8;

/**
 * Keeps earlier states of the pages for those in this thread who still read them.
 *
 * The law: before a page changes, the newest frozen state has a copy of it. So a state finds a
 * page in itself or the first newer one that has it, and otherwise among the latest. A change
 * costs one copy at most, however many states there are, and nothing if there is none.
 */
export class PageHistory {
  /** Changes with the newest frozen state; 0 if there is none. See {@link CachedPage.keptFor}. */
  current = 0;
  private lastId = 0;
  private newest: FrozenPages | undefined = undefined;
  /** The last commit while a transaction is open. The undo journal has its pages. */
  private committed: FrozenPages | undefined = undefined;
  private caches: PageCache[] = [];
  private readonly copies: PageCopies;

  constructor(
    private readonly latest: PageCache,
    private readonly journal: UndoJournal,
    readonly scratch: Scratch,
    private readonly capacity: number,
  ) {
    this.copies = new PageCopies(scratch, capacity * COPIES_SHARE);
  }

  /** The pages as they are now, committed or not. Retain them at once. */
  freeze(): FrozenPages {
    if (this.newest?.isLatest) return this.newest;
    const frozen = this.join(new FrozenPages(this));
    frozen.isLatest = true;
    return frozen;
  }

  /** The pages as they were before the open transaction. Unless retained, they go when it ends. */
  lastCommit(): FrozenPages {
    return (this.committed ??= new FrozenPages(this));
  }

  /** Call before a page changes or goes. It never fails: if it cannot keep the page, readers do. */
  keep(number: number): void {
    const { newest } = this;
    if (newest === undefined) return;
    newest.isLatest = false;
    if (number >= newest.end || newest.changed.has(number)) return;
    try {
      newest.changed.set(number, this.copies.make(this.latest.get(number).bytes));
    } catch (error) {
      if (!isCoppiceError(error)) throw error;
      // A free page may hold anything.
      if (isDamage(error)) newest.changed.set(number, null);
      else this.lose(couldNotKeep(error));
    }
  }

  /** Call before the file is cut to this many pages. */
  keepFrom(first: number): void {
    for (let number = first; number < (this.newest?.end ?? 0); number++) this.keep(number);
  }

  /** Call when a transaction is about to commit, or has been rewound. */
  endTransaction(isCommitting: boolean): void {
    const { committed } = this;
    if (committed === undefined) return;
    this.committed = undefined;
    if (committed.users === 0) return this.discard(committed);
    try {
      this.join(committed);
      for (const number of isCommitting ? this.journal.changedNumbers() : []) {
        const bytes = this.journal.bytesAtStart(number);
        if (bytes) committed.own.set(number, this.copies.make(bytes));
      }
    } catch (error) {
      if (!isCoppiceError(error)) throw error;
      committed.loss = couldNotKeep(error);
    }
  }

  /** Gives up every frozen state. Whoever reads on gets this error. */
  lose(error: CoppiceError): void {
    for (let frozen = this.newest; frozen; frozen = this.newest) {
      frozen.loss = error;
      this.unlink(frozen);
    }
  }

  bytesOf(frozen: FrozenPages, number: number): Uint8Array {
    if (frozen === this.committed)
      return this.journal.bytesAtStart(number) ?? this.latest.get(number).bytes;
    let copy: ReturnType<typeof frozen.changed.get> = frozen.own.get(number);
    for (let state: FrozenPages | undefined = frozen; state && copy === undefined;) {
      copy = state.changed.get(number);
      state = state.newer;
    }
    if (copy === null) throw damaged(`page ${number} is damaged`);
    return copy === undefined ? this.latest.get(number).bytes : this.copies.read(copy);
  }

  admit(cache: PageCache): void {
    if (this.caches.push(cache) > MOST_CACHES) this.caches.shift()?.resize(FEWEST_CACHED_PAGES);
    this.shareMemory();
  }

  forget(frozen: FrozenPages): void {
    if (frozen !== this.committed) this.unlink(frozen);
  }

  private join(frozen: FrozenPages): FrozenPages {
    const { newest } = this;
    frozen.end = Math.max(new SpaceReader(this.latest).pageCount(), newest?.end ?? 0);
    if (newest) [newest.newer, newest.isLatest] = [frozen, false];
    frozen.older = newest;
    this.current = ++this.lastId;
    return (this.newest = frozen);
  }

  /** The state before it takes over the copies that it would have looked for here. */
  private unlink(frozen: FrozenPages): void {
    const { older, newer } = frozen;
    if (older) older.newer = newer;
    if (newer) newer.older = older;
    if (frozen === this.newest) {
      this.newest = older;
      this.current = older ? ++this.lastId : 0;
    }
    for (const [number, copy] of frozen.changed) {
      if (older && !older.changed.has(number)) older.changed.set(number, copy);
      else if (copy !== null) this.copies.release(copy);
    }
    for (const copy of frozen.own.values()) this.copies.release(copy);
    this.copies.keepSpare(FEWEST_CACHED_PAGES);
    this.discard(frozen);
  }

  private discard(frozen: FrozenPages): void {
    frozen.changed.clear();
    frozen.own.clear();
    frozen.older = frozen.newer = undefined;
    frozen.isLatest = false;
    frozen.isGone = true;
    if (!frozen.madeCache) return;
    frozen.madeCache.clear();
    this.caches = this.caches.filter((cache) => cache !== frozen.madeCache);
    this.shareMemory();
  }

  private shareMemory(): void {
    const share = Math.floor((this.capacity * CACHES_SHARE) / this.caches.length);
    for (const cache of this.caches) cache.resize(Math.max(share, FEWEST_CACHED_PAGES));
  }
}

function couldNotKeep(cause: unknown): CoppiceError {
  const reason = `its pages could not be kept: ${messageOf(cause)}`;
  return snapshotTooOld(reason, 'Remove the cause, and read again.', cause);
}
