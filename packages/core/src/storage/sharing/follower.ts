import { isCoppiceError, type CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { CachedPage } from '../cached-page';
import type { Storage, StorageFile } from '../file';
import { FrameKind, FREE, SECTOR_SIZE } from '../layout';
import { frameSize } from '../log-frames';
import { PAGE_SIZE } from '../page';
import type { PageCache, PageHome } from '../page-cache';
import { PageFile } from '../page-file';
import type { PageHistory } from '../page-history';
import type { Replay } from '../replay';
import type { Scratch } from '../scratch';
import { SpaceReader } from '../space-map';
import { LogChain, type Segment } from './log-chain';
import type { Sharing } from './sharing';

/** Files that others may have open too. With `follow`, others may write them. */
export interface SharedStorage extends Storage {
  readonly sharing?: Sharing;
  follow?(file: PageFile, scratch: Scratch): Follower;
  /** Creates a file for `fill` to write, which is as private as these are. */
  readonly createCopy?: (path: string, fill: (file: StorageFile) => void) => void;
}

/** What a follower brings up to date. */
export interface Followed {
  readonly cache: PageCache;
  readonly history: PageHistory;
  newReplay(pageCount: number): Replay;
  /** Called while the old state can still be read. */
  beforeChange(): void;
  /** Called when any page may have changed other than by a record. */
  onReplaced(): void;
}

/** More commits than this, in an epoch that is over, cost more to redo than their pages to read. */
const MOST_REDONE = 4 * 1024 * 1024;
const PAGES_AT_ONCE = 256;

/**
 * The pages of a file that another thread or process may be writing.
 *
 * Its state is a checkpoint and the commits since, which it redoes in its own cache. It never
 * trusts the main file with a changed page, as others overwrite that: a changed page that leaves
 * the cache is spilled to the scratch file. That holds when it has the turn to write, too.
 */
export class Follower implements PageHome {
  readonly isWritable = true;
  /** Whether it has the turn to write, so that nobody else changes the files. */
  hasTurn = false;
  private readonly chain: LogChain;
  /** How far the first segment has been redone. */
  private applied = SECTOR_SIZE;
  private isPinned = true;
  /** Set when the cache no longer holds a state that later commits can be redone on. */
  private needsRestart = false;
  /** Whether the cache has changes of its own, which no commit made. */
  private hasDiverged = false;
  /** Where in the scratch file the changed pages that left the cache are. */
  private readonly spilled = new Map<number, number>();
  /** Those of them that this opener has not written to the main file. */
  private readonly unwritten = new Set<number>();

  constructor(
    storage: Storage,
    private readonly sharing: Sharing,
    private readonly file: PageFile,
    private readonly scratch: Scratch,
  ) {
    // A writer checks the files before it publishes anything, and may be changing them from then on.
    try {
      if (!sharing.status()) new PageFile(storage, false).open(() => {});
    } catch (error) {
      if (!sharing.status()) throw error;
    }
    this.chain = new LogChain(file.main, sharing);
    this.chain.restart();
    file.crashed = this.chain.header.writer !== 0 && sharing.wasAbandoned;
  }

  get pagesRead(): number {
    return this.file.pagesRead;
  }

  get unwrittenCount(): number {
    return this.unwritten.size;
  }

  /** Whether nothing was ever committed. */
  get isBlank(): boolean {
    return this.chain.base.pageCount === 0 && this.applied === SECTOR_SIZE;
  }

  /** What a release must know to read the file. */
  get features(): readonly string[] {
    return this.chain.header.features ?? [];
  }

  load(number: number, page: CachedPage): CachedPage {
    const { chain, file } = this;
    const position = this.spilled.get(number);
    if (position !== undefined) {
      page.restore(this.scratch.readImage(position));
      file.pagesRead++;
      return page;
    }
    if (this.needsRestart) throw chain.tooOld();
    file.requirePage(number);
    for (;;) {
      const holder = chain.holderOf(number);
      const log = this.hasTurn ? file.log.file : holder?.frames?.file;
      const isWhole =
        holder && log
          ? log.read(page.bytes, holder.images.get(number) as number)
          : file.main.read(page.bytes, number * PAGE_SIZE);
      if (!this.hasTurn) this.scan();
      // The scan may have found an image, or the same one in the file that now holds its log.
      const now = chain.holderOf(number);
      if (this.hasTurn || (now === holder && now?.frames?.file === log))
        return file.accept(page, isWhole, chain.header.database);
    }
  }

  store(pages: readonly CachedPage[]): void {
    for (const page of pages) {
      const { number, bytes } = page;
      this.spilled.set(number, this.scratch.storeImage(bytes, this.spilled.get(number)));
      this.unwritten.add(number);
      page.dirty = false;
    }
  }

  /** Brings the cache to the last commit. Returns whether that changed it. */
  catchUp(followed: Followed, takesUnconfirmed = false): boolean {
    const { chain } = this;
    if (!this.isPinned) this.sharing.pin(chain.base.epoch);
    const wasPinned = this.isPinned;
    this.isPinned = true;
    const mayBeQuiet = wasPinned && !takesUnconfirmed;
    if (!this.needsRestart && !(mayBeQuiet && chain.isQuiet()))
      this.attempt(() => this.scan(takesUnconfirmed));
    // A checkpoint that is under way may have missed a new pin.
    if (!wasPinned && chain.isBetweenEpochs) this.needsRestart = true;
    const hasNews = chain.segments.length > 1 || chain.last.commitsEnd > this.applied;
    if (!hasNews && !this.needsRestart) return false;

    followed.beforeChange();
    for (let attempts = 3; ; attempts--) {
      const loss = this.attempt(() => this.moveToLatest(followed, takesUnconfirmed));
      if (!loss) return true;
      if (attempts === 0) throw loss;
    }
  }

  /** Lets the writer reuse its log, until the next {@link catchUp}. Read nothing before that. */
  unpin(): void {
    if (this.isPinned) this.sharing.pin(undefined);
    this.isPinned = false;
  }

  /** Call after changing pages in a way that is not logged. */
  diverge(): void {
    this.hasDiverged = true;
  }

  /**
   * Call with the turn taken: catches up, and readies the files for writing. Returns whether the
   * last writer stopped halfway, so that the first thing to do is a checkpoint.
   */
  beginTurn(followed: Followed): boolean {
    const { chain, file, sharing } = this;
    if (!file.isAt(chain.readHeader()) || chain.header.writer === 0) sharing.reopen();
    const header = chain.readHeader();
    file.adopt(header);
    const status = sharing.status();
    const wasInterrupted = header.writer !== 0 && (status?.isBusy ?? true);
    file.finishEndingEpoch();
    this.catchUp(followed, true);
    file.resume(chain.last, chain.last.images, wasInterrupted);
    if (wasInterrupted) for (const number of this.spilled.keys()) this.unwritten.add(number);
    this.hasTurn = true;
    return wasInterrupted;
  }

  endTurn(): void {
    this.hasTurn = false;
    this.file.pause();
  }

  afterOwnCommit(): void {
    const { last } = this.chain;
    this.applied = last.end = last.commitsEnd = this.file.logSize;
    last.synced = this.file.logSize - this.file.unsyncedLog;
  }

  afterOwnCheckpoint(): void {
    this.forgetSpills();
    this.applied = SECTOR_SIZE;
    this.needsRestart = true;
    this.chain.restart();
    this.needsRestart = false;
    this.file.resume(this.chain.last, this.chain.last.images, false);
  }

  /** Writes up to `most` spilled pages to the main file, leaving out those from `end` on. */
  writeSpilled(most: number, end: number): void {
    const numbers = [...this.unwritten].filter((number) => number < end).sort((a, b) => a - b);
    numbers.length = Math.min(numbers.length, most);
    this.file.preserve(numbers);
    for (let first = 0; first < numbers.length; first += PAGES_AT_ONCE) {
      const batch = numbers.slice(first, first + PAGES_AT_ONCE);
      this.file.write(batch.map((number) => this.load(number, new CachedPage(number))));
      for (const number of batch) this.unwritten.delete(number);
    }
  }

  close(): void {
    this.chain.close();
  }

  private scan(takesUnconfirmed = false): void {
    try {
      this.chain.scan(takesUnconfirmed);
    } catch (error) {
      if (isTooOld(error)) this.giveUp();
      throw error;
    }
  }

  private giveUp(): void {
    this.needsRestart = true;
    this.chain.close();
    this.sharing.pin(undefined);
  }

  /** Runs `work`, and returns its error if that is a lost log. */
  private attempt(work: () => void): CoppiceError | undefined {
    try {
      return void work();
    } catch (error) {
      if (isTooOld(error)) return error;
      throw error;
    }
  }

  private moveToLatest(followed: Followed, takesUnconfirmed: boolean): void {
    const { chain } = this;
    if (this.hasDiverged && !this.needsRestart) this.rewind(followed);
    if (this.needsRestart) this.restart(followed, takesUnconfirmed);
    if (chain.segments.length > 1) this.passEpochs(followed);
    if (this.needsRestart) throw chain.tooOld();
    this.redo(followed, chain.segments[0]);
  }

  private restart({ cache, history, onReplaced }: Followed, takesUnconfirmed: boolean): void {
    history.lose(this.chain.tooOld());
    onReplaced();
    cache.clear();
    this.forgetSpills();
    this.applied = SECTOR_SIZE;
    this.chain.restart();
    this.needsRestart = this.hasDiverged = false;
    this.scan(takesUnconfirmed);
  }

  /** Goes back to its checkpoint, and so drops its own changes. Frozen states keep them. */
  private rewind({ cache, history, onReplaced }: Followed): void {
    const written = this.writtenPages(cache);
    for (const number of written) history.keep(number);
    onReplaced();
    for (const number of written) cache.discard(number);
    this.forgetSpills();
    this.applied = SECTOR_SIZE;
    this.hasDiverged = false;
  }

  /** Moves on to the latest checkpoint. Reading a page scans on, so more may come on the way. */
  private passEpochs(followed: Followed): void {
    const { chain } = this;
    const { cache, history } = followed;
    const [first] = chain.segments;
    const isNext = (): boolean => chain.segments.length === 2 && !chain.isBetweenEpochs;
    if (isNext() && chain.header.isLogged && first.commitsEnd - this.applied <= MOST_REDONE) {
      // With all its commits redone, the cache holds what the checkpoint wrote, but for free pages.
      this.redo(followed, first);
      const space = new SpaceReader(cache);
      const end = space.pageCount();
      const written = history.current === 0 ? [] : this.writtenPages(cache);
      for (const number of written)
        if (number >= end || space.ownerOf(number) === FREE) history.keep(number);
      if (isNext()) {
        cache.discardFrom(end);
        return this.startAtLast(cache);
      }
    }

    let written: Set<number>;
    let epochs: number;
    do {
      epochs = chain.segments.length;
      written = this.writtenPages(cache);
      for (const number of written) history.keep(number);
    } while (epochs < chain.segments.length);
    followed.onReplaced();
    for (const number of written) cache.discard(number);
    this.startAtLast(cache);
  }

  /** The pages that the main file may now hold otherwise than this state does. */
  private writtenPages(cache: PageCache): Set<number> {
    return new Set([
      ...this.chain.segments.slice(0, -1).flatMap(({ images }) => [...images.keys()]),
      ...cache.dirtyPages().map(({ number }) => number),
      ...this.spilled.keys(),
    ]);
  }

  private startAtLast(cache: PageCache): void {
    for (const page of cache.dirtyPages()) page.dirty = false;
    this.forgetSpills();
    this.applied = SECTOR_SIZE;
    this.chain.advance();
  }

  private redo(followed: Followed, segment: Segment): void {
    const { chain } = this;
    const replay = followed.newReplay(chain.base.pageCount);
    for (const end = segment.commitsEnd; this.applied < end;) {
      const [commit, next] = this.frameAt(segment, this.applied);
      if (commit) {
        replay.requireRedoers(commit);
        try {
          replay.apply(commit);
        } catch (error) {
          this.giveUp();
          throw error;
        }
      }
      this.applied = next;
    }
    chain.forgetRecent();
  }

  /** The commit that starts here, if that is what the frame holds, and where the next starts. */
  private frameAt({ frames }: Segment, start: number): [Uint8Array | undefined, number] {
    const recent = this.chain.recent.get(start);
    if (recent) return [recent, start + frameSize(recent.length)];
    if (frames?.readHead(start)) {
      if (frames.kind !== FrameKind.commit) return [undefined, frames.end];
      const frame = frames.readPayload();
      if (frame) return [frame.payload, frames.end];
    }
    this.giveUp();
    throw this.chain.tooOld();
  }

  private forgetSpills(): void {
    for (const position of this.spilled.values()) this.scratch.releaseImage(position);
    this.spilled.clear();
    this.unwritten.clear();
  }
}

function isTooOld(error: unknown): error is CoppiceError {
  return isCoppiceError(error) && error.code === SqlState.snapshotTooOld;
}
