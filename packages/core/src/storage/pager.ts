import { ByteReader } from '../base/byte-reader';
import { ByteWriter, copyViewed, type ViewedBytes } from '../base/byte-writer';
import { CoppiceError, isCoppiceError, messageOf } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { CachedPage } from './cached-page';
import { CheckedFile } from './checked-file';
import { Checkpoints } from './checkpoints';
import { PageField, RecordField } from './layout';
import { encodeRedoers, forEachRecord, PageRecord, pageRedoer } from './log-records';
import { PAGE_HEADER_SIZE, PAGE_SIZE, type Page } from './page';
import { FEWEST_CACHED_PAGES, PageCache } from './page-cache';
import { PageCopies } from './page-copies';
import { PageFile } from './page-file';
import { PageHistory } from './page-history';
import type { Redoer } from './page-store';
import { refuseChange, type PageEditor, type Pages } from './pages';
import { Replay } from './replay';
import { Scratch } from './scratch';
import type { Follower, SharedStorage } from './sharing/follower';
import { SpaceMap } from './space-map';
import { UndoJournal } from './undo-journal';

export interface PagerOptions {
  /** Whether changes reach the files. If not, they last as long as the pager. */
  readonly isPersistent: boolean;
  readonly sync: boolean;
  readonly cacheSize: number;
}

const MEBIBYTE = 1024 * 1024;
const REOPEN = 'No commit is lost. Close the database and open it again.';

/**
 * Changes pages in transactions.
 *
 * Every change is a log record, applied by the function that recovery runs. A small transaction
 * commits by appending its records to the log; a large one drops them and commits by a checkpoint.
 * Rollback puts page images back.
 */
export class Pager implements Pages, PageEditor {
  readonly file: PageFile;
  /** Set if others may write the file. */
  readonly follower: Follower | undefined;
  readonly cache: PageCache;
  readonly scratch: Scratch;
  readonly journal: UndoJournal;
  readonly history: PageHistory;
  readonly space: SpaceMap;
  /** Set when a rollback failed, after which no page can be trusted. */
  wreck: CoppiceError | undefined = undefined;
  /**
   * Raised by whoever starts what must not stop halfway, and lowered when that is done. It takes
   * no call, so it works when the stack has run out, where a `catch` block may fail too.
   */
  unfinished = 0;

  private readonly checkpoints: Checkpoints;
  private readonly redoers: Redoer[] = [pageRedoer];
  private redoerNames: Uint8Array | undefined;
  private readonly reader = new ByteReader();
  private readonly word = new ByteWriter();
  private records = new ByteWriter();
  /** Whether {@link records} holds every change of the transaction. */
  private isComplete = true;
  /** Whether changes are being added to {@link records}. */
  private isRecording = true;
  private readonly recordsLimit: number;
  /** The length of {@link records} at which to ask again whether they are worth keeping. */
  private nextReview: number;
  /** The id of the undo level that steps share, and where the current step's records start. */
  private stepLevel = -1;
  private stepStart = 0;
  private changes = 0;
  private changesBeforeStep = 0;
  /** The features that the transaction is the first to use, each with its undo level. */
  private newFeatures: [feature: string, level: number][] = [];

  constructor(
    storage: SharedStorage,
    private readonly options: PagerOptions,
  ) {
    const { isPersistent, cacheSize } = options;
    const capacity = Math.max(FEWEST_CACHED_PAGES, Math.floor(cacheSize / PAGE_SIZE));
    const file = (this.file = new PageFile(storage, isPersistent));
    const scratch = (this.scratch = new Scratch(
      new CheckedFile(storage.scratch, `the scratch file of "${storage.name}"`),
    ));
    const follower = (this.follower = storage.follow?.(file, scratch));
    const cache = (this.cache = new PageCache(follower ?? file, capacity));
    const copies = new PageCopies(scratch, isPersistent ? capacity / 4 : Infinity);
    this.journal = new UndoJournal(cache, isPersistent && !follower ? file : undefined, copies);
    this.history = new PageHistory(cache, this.journal, scratch, capacity);
    this.space = new SpaceMap(this);
    file.confirmsCommits = options.sync || follower !== undefined;
    file.largestIdleLog = Math.max(file.largestIdleLog, cacheSize);

    const logLimit = Math.min(
      64 * MEBIBYTE,
      Math.max(capacity / 4, FEWEST_CACHED_PAGES) * PAGE_SIZE,
    );
    this.checkpoints = new Checkpoints(file, cache, this.history, follower, logLimit);
    this.recordsLimit = logLimit / 2;
    this.nextReview = Math.min(MEBIBYTE, this.recordsLimit);
  }

  /** What a release must know to read the file. */
  get features(): readonly string[] {
    return (this.follower && !this.follower.hasTurn ? this.follower : this.file).features;
  }

  /**
   * Opens files that nobody else writes, and redoes the commits that a crash left in the log, and
   * then `more`. Returns how many records that was.
   */
  recover(loaded: readonly Redoer[], more: readonly Uint8Array[] = []): number {
    const commits: Uint8Array[] = [];
    this.file.open((commit) => commits.push(commit));
    const replay = this.newReplay(loaded, this.file.checkpointPages);
    const all = commits.concat(more);
    for (const commit of all) replay.requireRedoers(commit);
    for (const commit of all) replay.apply(commit);
    return replay.recordsRedone;
  }

  /** @param onChange - Told the owner of each page that a record changes. */
  newReplay(
    loaded: readonly Redoer[],
    pageCount: number,
    onChange?: (owner: number) => void,
  ): Replay {
    return new Replay(
      this.cache,
      (number, redoer, kind, record, length) => {
        const { owner } = this.redo(number, redoer, kind, record, length);
        onChange?.(owner);
      },
      loaded,
      pageCount,
    );
  }

  editor(): this {
    return this.journal.current === 0 ? refuseChange() : this;
  }

  /** Throws if the pages can no longer be trusted. */
  requireSound(): void {
    if (this.unfinished > 0) {
      const message = 'the stack or the memory ran out in the middle of a change';
      this.wreck ??= new CoppiceError(SqlState.tooDeep, message, { hint: REOPEN });
    }
    if (this.wreck) throw this.wreck;
  }

  redoerId(redoer: Redoer): number {
    if (!this.redoers.includes(redoer)) {
      this.redoers.push(redoer);
      this.redoerNames = undefined;
    }
    return this.redoers.indexOf(redoer);
  }

  apply(number: number, redoerId: number, kind: number, payload: ByteWriter): CachedPage {
    const { length } = payload;
    this.keep(number, redoerId, kind, payload, 0, length);
    return this.redo(number, this.redoers[redoerId], kind, this.reader.seek(payload, 0), length);
  }

  /** Turns a free page into an empty page of this owner. */
  create(number: number, owner: number): CachedPage {
    this.word.length = 0;
    return this.apply(number, 0, PageRecord.create, this.word.u32(owner));
  }

  setWord(number: number, offset: number, value: number): void {
    this.word.length = 0;
    this.apply(number, 0, PageRecord.setWord, this.word.u16(offset).u32(value));
  }

  rewrite(number: number, edit: (page: Page) => void): CachedPage {
    const page = this.edit(number);
    const { u32 } = page;
    const ownedCount = u32[PageField.ownedCount / 4];
    this.changes++;
    this.cache.editing = page;
    try {
      edit(page);
    } finally {
      this.cache.editing = undefined;
    }
    // The header is core's, even if the edit cleared or copied a whole page.
    u32[PageField.number / 4] = number;
    u32[PageField.owner / 4] = page.owner;
    u32[PageField.ownedCount / 4] = ownedCount;
    this.keep(number, 0, PageRecord.image, page, PAGE_HEADER_SIZE, PAGE_SIZE);
    return page;
  }

  /** Has the file list a feature, if the current savepoint comes to be committed. */
  useFeature(feature: string): void {
    if (!this.file.features.includes(feature))
      this.newFeatures.push([feature, this.journal.current]);
  }

  /** Opens a transaction, or a savepoint inside one. */
  begin(): void {
    this.endSteps();
    this.journal.push(this.records.length);
  }

  /** Keeps the innermost savepoint's changes. */
  release(): void {
    this.endSteps();
    this.journal.merge();
  }

  /** Makes the transaction durable. If this throws, roll it back. */
  commit(sync = this.options.sync): void {
    this.endSteps();
    const { file, records } = this;
    if (this.newFeatures.length > 0) {
      file.addFeatures(this.newFeatures.map(([feature]) => feature));
      this.newFeatures = [];
    }
    const changedPages = this.journal.top.images.size;
    const isLogged = file.isPersistent && this.isComplete && records.length > 0;
    this.history.endTransaction(changedPages > 0);
    if (isLogged) {
      this.redoerNames ??= encodeRedoers(this.redoers);
      file.commit([this.redoerNames, records.bytes.subarray(0, records.length)], sync);
      this.follower?.afterOwnCommit();
    } else if (file.isPersistent && !this.isComplete) this.checkpoint(false);
    if (this.journal.top.freed) this.space.forgetSearch();
    this.journal.merge();
    this.endTransaction();
    if (isLogged) this.checkpoints.step(changedPages);
  }

  /** Whether the innermost savepoint, or the transaction, has changed a page. */
  hasChanges(): boolean {
    this.endSteps();
    return this.journal.top.images.size > 0;
  }

  /** Undoes the innermost savepoint, or the transaction. */
  rollback(): void {
    this.endSteps();
    if (this.isComplete) this.records.length = this.journal.top.logStart;
    this.newFeatures = this.newFeatures.filter(([, level]) => level < this.journal.current);
    this.rewind();
    this.journal.drop();
    if (this.journal.current !== 0) return;
    this.history.endTransaction(false);
    this.endTransaction();
  }

  /**
   * Starts a step: a savepoint for one row, too brief to be worth copying pages for. Many steps
   * share one undo level. To undo one, the level is rewound and the others' records are redone.
   */
  beginStep(): void {
    if (this.journal.current !== this.stepLevel || !this.isRecording) {
      this.endSteps();
      if (!this.isComplete) this.records.length = 0;
      this.journal.push(this.records.length);
      this.stepLevel = this.journal.current;
      this.isRecording = true;
    }
    this.stepStart = this.records.length;
    this.changesBeforeStep = this.changes;
  }

  /** Undoes the step that was begun last. Returns whether it had changed anything. */
  rollbackStep(): boolean {
    if (this.changes === this.changesBeforeStep) return false;
    this.records.length = this.stepStart;
    const earlier = this.records.bytes.subarray(0, this.stepStart);
    this.rewind(() => {
      forEachRecord(earlier, this.journal.top.logStart, this.redoers, (...record) => {
        this.redo(...record);
      });
    });
    this.endSteps();
    return true;
  }

  /** Writes every change to the main file. Call it only when all of them are to be committed. */
  checkpoint(closing: boolean): void {
    this.unfinished++;
    try {
      this.checkpoints.finish(this.journal.current === 0, closing);
    } catch (error) {
      if (isCoppiceError(error)) this.unfinished--;
      throw error;
    }
    this.unfinished--;
  }

  private redo(
    number: number,
    redoer: Redoer,
    kind: number,
    record: ByteReader,
    length: number,
  ): CachedPage {
    if (kind === PageRecord.create && redoer === pageRedoer) {
      this.history.keep(number);
      this.journal.saveFree(number);
      const page = this.cache.create(number);
      page.u32[PageField.number / 4] = number;
      page.u32[PageField.owner / 4] = page.owner = record.u32();
      page.dirty = true;
      return page;
    }
    const page = this.edit(number);
    redoer.redo(page, kind, record, length);
    return page;
  }

  private edit(number: number): CachedPage {
    const page = this.cache.get(number);
    if (page.keptFor !== this.history.current) {
      this.history.keep(number);
      page.keptFor = this.history.current;
    }
    if (page.savedAt !== this.journal.current) this.journal.save(page);
    page.dirty = true;
    return page;
  }

  private keep(
    number: number,
    redoerId: number,
    kind: number,
    source: ViewedBytes,
    start: number,
    end: number,
  ): void {
    this.changes++;
    if (!this.isRecording) return;
    const { records } = this;
    const at = records.reserve(RecordField.size + end - start);
    const { bytes, view } = records;
    view.setUint32(at + RecordField.page, number, true);
    bytes[at + RecordField.redoer] = redoerId;
    bytes[at + RecordField.kind] = kind;
    view.setUint16(at + RecordField.length, end - start, true);
    copyViewed(source, start, end, records, at + RecordField.size);
    if (records.length > this.nextReview) this.reviewRecords();
  }

  /** Records are not worth keeping once they take too much memory, or as much as their pages. */
  private reviewRecords(): void {
    const { length } = this.records;
    const isBulk = this.isComplete && this.journal.changedPages() * PAGE_SIZE < 2 * length;
    if (isBulk || length > this.recordsLimit) this.isComplete = this.isRecording = false;
    this.nextReview = Math.min(length + MEBIBYTE, this.recordsLimit);
  }

  private endSteps(): void {
    if (this.journal.current === this.stepLevel) this.journal.merge();
    this.isRecording = this.isComplete;
  }

  private endTransaction(): void {
    if (this.records.bytes.length > this.recordsLimit) this.records = new ByteWriter();
    this.nextReview = Math.min(MEBIBYTE, this.recordsLimit);
    this.records.length = 0;
    this.isComplete = this.isRecording = true;
    this.scratch.reset();
  }

  private rewind(then?: () => void): void {
    this.space.forgetSearch();
    if (this.history.current !== 0)
      for (const number of this.journal.top.images.keys()) this.history.keep(number);
    // A failed write stops evictions, so a second attempt needs no more than reads.
    for (let attempts = 2; this.wreck === undefined;) {
      try {
        this.journal.rewind();
        return then?.();
      } catch (cause) {
        if (--attempts > 0) continue;
        this.wreck = new CoppiceError(SqlState.ioError, `a rollback failed: ${messageOf(cause)}`, {
          hint: REOPEN,
          cause,
        });
      }
    }
  }
}
