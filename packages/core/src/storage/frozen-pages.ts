import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { CachedPage } from './cached-page';
import { FEWEST_CACHED_PAGES, PageCache, type PageHome } from './page-cache';
import type { PageCopy } from './page-copies';
import { refuseChange, type Pages } from './pages';
import type { Scratch } from './scratch';
import { SpaceReader } from './space-map';

/** What frozen pages need of the history that keeps them. */
interface Keeper {
  readonly scratch: Scratch;
  /** A page's bytes in this state. */
  bytesOf(frozen: FrozenPages, number: number): Uint8Array;
  /** Gives a new cache its share of the memory. */
  admit(cache: PageCache): void;
  /** Called when the last user has let go. */
  forget(frozen: FrozenPages): void;
}

/** Lets go for the users that were abandoned. */
const abandoned = /* @__PURE__ */ new FinalizationRegistry<() => void>((release) => release());

/**
 * The pages as they were at one moment, whatever has happened since. Its cache holds copies, as
 * the latest pages change in place.
 */
export class FrozenPages implements Pages, PageHome {
  readonly scratch: Scratch;
  readonly isWritable = false;
  pagesRead = 0;
  /** The pages that changed while this was the newest frozen state; `null` if unreadable. */
  readonly changed = new Map<number, PageCopy | null>();
  /** The pages in which it differs from the state at which it joined the history. */
  readonly own = new Map<number, PageCopy>();
  older: FrozenPages | undefined = undefined;
  newer: FrozenPages | undefined = undefined;
  /** No page from this one on is in use, here or in an older state. */
  end = 0;
  /** Whether the latest pages are still the same as these. */
  isLatest = false;
  /** Why it can no longer be read. */
  loss: CoppiceError | undefined = undefined;
  /** Whether its last user has let go. */
  isGone = false;
  users = 0;
  madeCache: PageCache | undefined = undefined;

  constructor(private readonly keeper: Keeper) {
    this.scratch = keeper.scratch;
  }

  get cache(): PageCache {
    if (!this.madeCache)
      this.keeper.admit((this.madeCache = new PageCache(this, FEWEST_CACHED_PAGES)));
    return this.madeCache;
  }

  get space(): SpaceReader {
    return new SpaceReader(this.cache);
  }

  /** Keeps it readable until the function returned is called, or `user` is collected. */
  retain(user: object): () => void {
    let isHeld = true;
    const release = (): void => {
      if (!isHeld) return;
      isHeld = false;
      abandoned.unregister(release);
      if (--this.users === 0) this.keeper.forget(this);
    };
    this.users++;
    abandoned.register(user, release, release);
    return release;
  }

  load(number: number, page: CachedPage): CachedPage {
    if (this.loss) throw this.loss;
    if (this.isGone) throw snapshotTooOld('another session wrote during this read', 'Read again.');
    page.restore(this.keeper.bytesOf(this, number));
    this.pagesRead++;
    return page;
  }

  editor(): never {
    return refuseChange();
  }

  store(): never {
    return refuseChange();
  }
}

/** The error for a reader whose state is gone. */
export function snapshotTooOld(reason: string, hint: string, cause?: unknown): CoppiceError {
  return new CoppiceError(SqlState.snapshotTooOld, `snapshot too old: ${reason}`, { hint, cause });
}
