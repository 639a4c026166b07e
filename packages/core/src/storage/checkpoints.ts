import { isCoppiceError } from '../base/error';
import type { PageCache } from './page-cache';
import type { PageFile } from './page-file';
import type { PageHistory } from './page-history';
import type { Follower } from './sharing/follower';
import { SpaceReader } from './space-map';

/** The fewest pages that a step writes, and how many for each that the commit before it changed. */
const STEP_PAGES = 192;
const PAGES_PER_CHANGED = 3;

/** How much of the log may wait for a sync. A checkpoint's first sync would wait for it all. */
const MOST_UNSYNCED = 2 * 1024 * 1024;

/**
 * Moves the commits from the log into the main file.
 *
 * Any page may be written at any time. So once the log is long enough, each commit writes more
 * pages than it changed, until so few are left that one step can finish the checkpoint.
 */
export class Checkpoints {
  /** The steps go through the pages by number, and the next one starts here. */
  private sweep = 0;

  constructor(
    private readonly file: PageFile,
    private readonly cache: PageCache,
    private readonly history: PageHistory,
    private readonly follower: Follower | undefined,
    private readonly logLimit: number,
  ) {}

  /** Call after a commit by the log. That stands, so a failure here is the next write's to report. */
  step(changedPages: number): void {
    const { file } = this;
    try {
      if (file.logSize > this.logLimit)
        this.writeSome(Math.max(STEP_PAGES, changedPages * PAGES_PER_CHANGED));
      else if (file.unsyncedLog > MOST_UNSYNCED) file.log.sync();
    } catch (error) {
      if (!isCoppiceError(error)) throw error;
    }
  }

  /**
   * Writes every change to the main file. Call it only when all of them are to be committed.
   *
   * @param isLogged - Whether the log has them all. If not, this is their commit.
   */
  finish(isLogged: boolean, closing: boolean): void {
    const { cache, file, follower } = this;
    const pageCount = new SpaceReader(cache).pageCount();
    this.history.keepFrom(pageCount);
    cache.discardFrom(pageCount);
    const dirty = cache.dirtyPages();
    follower?.writeSpilled(Infinity, pageCount);
    file.checkpoint(dirty, { pageCount, isLogged, closing });
    for (const page of dirty) page.dirty = false;
    follower?.afterOwnCheckpoint();
    this.sweep = 0;
  }

  private writeSome(budget: number): void {
    const { cache, file, follower } = this;
    if (cache.dirtyPages().length + (follower?.unwrittenCount ?? 0) <= budget)
      return this.finish(true, false);
    const batch = cache.dirtyPagesFrom(this.sweep, budget);
    this.sweep = (batch.at(-1)?.number ?? -1) + 1;
    if (follower) {
      follower.store(batch);
      follower.writeSpilled(budget, Infinity);
    } else file.store(batch, () => batch);
    file.main.sync();
  }
}
