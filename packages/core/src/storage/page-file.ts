import { CoppiceError, isCoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { CachedPage } from './cached-page';
import { CheckedFile, damaged, ioError } from './checked-file';
import type { Storage } from './file';
import { requireMatchingFiles } from './file-pair';
import { decodeHeader, encodeHeader, randomId, readHeader, type FileHeader } from './header';
import {
  FILE_MAGIC,
  FrameKind,
  Header,
  IMAGE_PREFIX,
  IMAGE_SIZE,
  LOG_MAGIC,
  PageField,
  SECTOR_SIZE,
} from './layout';
import { Log } from './log';
import { noteImages, unknownFrame } from './log-frames';
import { PAGE_SIZE } from './page';
import type { PageHome } from './page-cache';
import type { Sharing } from './sharing/sharing';

/** What a checkpoint records in the header. */
export interface Checkpoint {
  readonly pageCount: number;
  readonly isLogged: boolean;
  readonly closing: boolean;
}

/** How many pages go into one write, or one frame of images. */
const PAGES_AT_ONCE = 64;

/**
 * The main file and its log, which together always hold the last commit.
 *
 * The law: before a page of the last checkpoint is overwritten, its image from that checkpoint is
 * synced to the log. So any page may be written at any time, committed or not, torn or not.
 * Recovery goes back to the checkpoint with those images, then redoes the commits since.
 */
export class PageFile implements PageHome {
  /** The first failed write or sync. What the disk holds is then in doubt, so writing stops. */
  failure: CoppiceError | undefined = undefined;
  pagesRead = 0;
  pagesWritten = 0;
  /** Whether the last writer did not close the file. */
  crashed = false;
  /** Whether readers elsewhere are told of each commit. If not, they take any that is whole. */
  confirmsCommits = true;
  /** A log that has grown beyond this is cut back by the checkpoint. */
  largestIdleLog = 128 * 1024 * 1024;
  readonly main: CheckedFile;
  readonly log: Log;
  private header: FileHeader = { pageCount: 0, database: randomId(), writer: 0, epoch: 0 };
  private readonly sharing: Sharing | undefined;
  private isStarted = false;
  /** Whether the header may name this writer, which keeps all other openers out. */
  private isClaimed = false;
  private hasInheritedLog = false;
  /** Whether the writer before may have stopped halfway through changing the files. */
  private wasInterrupted = false;
  private buffer = new Uint8Array(0);
  private readonly headerBytes = new Uint8Array(Header.size);
  /** Where in the log the checkpoint images of overwritten pages are. */
  private preserved = new Map<number, number>();

  /** @param isPersistent - If false, nothing is ever written, and changes live in the cache. */
  constructor(
    private readonly storage: Storage & { readonly sharing?: Sharing },
    readonly isPersistent: boolean,
  ) {
    const fail = (error: CoppiceError): void => void (this.failure ??= error);
    this.main = new CheckedFile(storage.main, `"${storage.name}"`, fail);
    this.log = new Log(new CheckedFile(storage.log, `the log of "${storage.name}"`, fail));
    this.sharing = storage.sharing;
  }

  get isWritable(): boolean {
    return this.isPersistent && this.failure === undefined;
  }

  /** How many pages the last checkpoint had; 0 in a new file. */
  get checkpointPages(): number {
    return this.header.pageCount;
  }

  /** Whether the file needs its log. */
  get isInUse(): boolean {
    return this.header.writer !== 0;
  }

  get features(): readonly string[] {
    return this.header.features ?? [];
  }

  get logSize(): number {
    return this.log.end;
  }

  get unsyncedLog(): number {
    return this.log.end - this.log.synced;
  }

  /** Checks files that nobody is writing, and hands over the commits that a crash left. */
  open(takeCommit: (commit: Uint8Array) => void): void {
    const { main, log } = this;
    const header = readHeader(main, FILE_MAGIC);
    const logHeader = readHeader(log.file, LOG_MAGIC);
    requireMatchingFiles(main, header, log, logHeader);
    this.header = header ?? this.header;
    this.crashed = this.wasInterrupted = this.isInUse;
    this.hasInheritedLog = header !== undefined && logHeader !== undefined;
    if (!this.crashed) return;

    log.restart(this.header);
    for (const frame of log.read()) {
      if (frame.kind === FrameKind.commit) takeCommit(frame.payload);
      else if (frame.kind === FrameKind.images) noteImages(frame, this.preserved);
      else throw unknownFrame(log.file, frame);
    }
    if (log.end < (this.header.neededLog ?? 0)) {
      const where = `at byte ${log.end}, which had been synced`;
      throw damaged(`${log.file.name} is damaged or truncated ${where}`);
    }
  }

  load(number: number, page: CachedPage): CachedPage {
    // After a crash, overwritten pages are taken from the log until they are copied back.
    return this.read(page, this.wasInterrupted ? this.preserved.get(number) : undefined);
  }

  /** A page as it was at the last checkpoint. */
  loadCheckpointed(number: number): CachedPage {
    return this.read(new CachedPage(number), this.preserved.get(number));
  }

  requirePage(number: number): void {
    if (!Number.isInteger(number) || number < 1) throw this.badPage(number, 'does not exist');
  }

  /** Checks that what was read is this page of this database. */
  accept(page: CachedPage, isWhole: boolean, database: number): CachedPage {
    const { number, u32 } = page;
    this.pagesRead++;
    if (!isWhole) throw this.badPage(number, 'lies past its end: the file is truncated');
    if (u32[PageField.checksum / 4] !== page.checksum(database))
      throw this.badPage(number, 'is damaged: its checksum is wrong');
    const found = u32[PageField.number / 4];
    if (found !== number)
      throw this.badPage(number, `is misplaced: it says that it is page ${found}`);
    page.owner = u32[PageField.owner / 4];
    return page;
  }

  /** Whether writing this page would destroy the only copy of its checkpoint image. */
  isUnpreserved(number: number): boolean {
    return number < this.header.pageCount && !this.preserved.has(number);
  }

  /** Makes it safe to overwrite these pages. */
  preserve(numbers: readonly number[]): void {
    this.start();
    const needed = numbers.filter((number) => this.isUnpreserved(number));
    if (needed.length === 0) return;
    const positions = this.logImages(needed);
    this.log.sync();
    needed.forEach((number, at) => this.preserved.set(number, positions[at]));
    // This needs no sync: it only keeps a log that loses these images from passing as whole.
    this.main.write(encodeHeader(FILE_MAGIC, { ...this.header, neededLog: this.log.end }), 0);
  }

  store(pages: CachedPage[], allDirty: () => CachedPage[]): void {
    // Preserving costs a sync, so do it at once for all that will need it.
    if (pages.some(({ number }) => this.isUnpreserved(number)))
      this.preserve(allDirty().map(({ number }) => number));
    this.write(pages);
    for (const page of pages) page.dirty = false;
  }

  /** Writes pages to the main file, neighbours in one call. */
  write(pages: CachedPage[]): void {
    this.preserve(pages.sort((a, b) => a.number - b.number).map(({ number }) => number));
    const buffer = this.staging(Math.min(pages.length, PAGES_AT_ONCE) * PAGE_SIZE);
    for (let first = 0, count: number; first < pages.length; first += count) {
      const { number } = pages[first];
      for (count = 0; count < PAGES_AT_ONCE && pages[first + count]?.number === number + count;) {
        const page = pages[first + count];
        page.u32[PageField.checksum / 4] = page.checksum(this.header.database);
        buffer.set(page.bytes, count++ * PAGE_SIZE);
      }
      this.main.write(buffer.subarray(0, count * PAGE_SIZE), number * PAGE_SIZE);
    }
    this.pagesWritten += pages.length;
  }

  /** Lists features in the header. Call it before the commit that first uses them. */
  addFeatures(features: readonly string[]): void {
    const header = (): FileHeader => ({
      ...this.header,
      features: [...new Set([...this.features, ...features])],
    });
    if (!this.isPersistent) return void (this.header = header());
    this.start();
    this.writeHeader(header());
  }

  /** Commits by logging. */
  commit(parts: readonly Uint8Array[], sync: boolean): void {
    const { log } = this;
    this.start();
    if (sync) this.sharing?.requireLinked();
    const start = log.end;
    try {
      log.append(FrameKind.commit, parts);
      if (sync) log.sync();
      if (this.confirmsCommits) this.publish(true);
    } catch (error) {
      if (!isCoppiceError(error)) throw error;
      this.failure ??= error;
      log.revoke(start);
      throw error;
    }
  }

  /** Makes the main file whole by itself. Writing the header is the moment of commit. */
  checkpoint(dirty: CachedPage[], { pageCount, isLogged, closing }: Checkpoint): void {
    const { main, log } = this;
    this.write(dirty);
    const size = main.size();
    if (size < pageCount * PAGE_SIZE) main.truncate(pageCount * PAGE_SIZE);
    main.sync();
    const ended = this.header;
    const { database, epoch, features } = ended;
    const writer = closing ? 0 : ended.writer;
    this.writeHeader({ database, features, pageCount, isLogged, writer, epoch: epoch + 1 });

    this.preserved = new Map();
    this.afterCommit(() => {
      const isLong = log.end > this.largestIdleLog;
      const isKept = this.endEpoch(ended);
      if (size > pageCount * PAGE_SIZE) main.truncate(pageCount * PAGE_SIZE);
      if (isLong && !isKept && !closing) log.trim();
    });
    if (closing) this.isStarted = false;
  }

  /** Does what a writer left undone who died just after writing a checkpoint's header. */
  finishEndingEpoch(): void {
    const { header, log, sharing } = this;
    const epoch = header.epoch - 1;
    if (sharing?.status()?.epoch !== epoch) return;
    // Nobody may move on to a header that a power cut could take back.
    this.writeHeader(header);
    const ended = { ...header, epoch, writer: readHeader(log.file, LOG_MAGIC)?.writer ?? 0 };
    log.resume(ended, SECTOR_SIZE, SECTOR_SIZE);
    for (const frames = log.read(); !frames.next().done;);
    this.endEpoch(ended);
  }

  // Writers who take turns call these four instead of `open`.

  /** Whether it has seen the checkpoint and the log that this header shows. */
  isAt({ epoch, writer }: FileHeader): boolean {
    return epoch === this.header.epoch && writer === this.header.writer;
  }

  adopt(header: FileHeader): void {
    if (header.database !== 0) this.header = header;
  }

  /** Carries on after the last frame of the log, whose images it notes in this same map. */
  resume(
    log: Pick<Log, 'end' | 'synced'>,
    images: Map<number, number>,
    wasInterrupted: boolean,
  ): void {
    this.log.resume(this.header, log.end, log.synced);
    this.preserved = images;
    this.wasInterrupted = wasInterrupted;
    this.hasInheritedLog =
      wasInterrupted || (!this.isInUse && this.header.epoch > 0 && this.log.file.size() > 0);
  }

  /** Tells the next writer that the files are in order, if they are. */
  pause(): void {
    if (this.isStarted && !this.failure) this.afterCommit(() => this.publish(false));
    this.isStarted = this.isClaimed = false;
  }

  /** Call before the log is changed or removed. The last writer's header may not be on the disk. */
  settleHeader(): void {
    if (!this.hasInheritedLog) return;
    this.requireOwnHeader();
    this.writeHeader(this.header);
    this.hasInheritedLog = false;
  }

  /** Readies both files for the first write. Until then, opening has changed nothing. */
  private start(): void {
    if (this.failure) throw this.failure;
    if (this.isStarted) return;
    if (this.wasInterrupted || !this.isInUse) {
      this.requireOwnHeader();
      this.finishEndingEpoch();
    }
    if (!this.isInUse) this.log.restart(this.header);
    this.publish(true);
    this.settleHeader();
    if (this.wasInterrupted) {
      this.log.rewriteUnsynced();
      this.log.trim();
      const bytes = new Uint8Array(PAGE_SIZE);
      for (const [number, position] of this.preserved) {
        this.log.file.read(bytes, position);
        this.main.write(bytes, number * PAGE_SIZE);
      }
      this.wasInterrupted = false;
    } else if (!this.isInUse) {
      const header = { ...this.header, writer: randomId() };
      this.requireOwnHeader();
      this.log.create(header);
      this.requireOwnHeader();
      // If this write fails, either header may be in the file.
      this.isClaimed = true;
      this.writeHeader(header);
      this.isClaimed = false;
      this.requireOwnHeader();
    }
    this.isStarted = this.isClaimed = true;
  }

  /** Keeps the log of the epoch that has ended if a reader needs it, and returns whether one does. */
  private endEpoch(ended: FileHeader): boolean {
    const { log, sharing } = this;
    const isKept =
      sharing !== undefined && (sharing.isPinned(ended.epoch) || sharing.hasLog(ended.epoch));
    try {
      if (isKept) this.keepLog(sharing, ended);
    } catch (error) {
      // Readers can start over without it, but must be told to.
      if (!sharing?.hasLog(ended.epoch)) this.publish(true, SECTOR_SIZE);
      throw error;
    }
    log.restart(this.header);
    this.publish(this.isInUse);
    sharing?.dropLogs();
    return isKept;
  }

  private keepLog(sharing: Sharing, ended: FileHeader): void {
    // A reader may need the pages that are about to be cut off.
    const { pageCount } = this.header;
    const length = Math.max(0, Math.floor(this.main.size() / PAGE_SIZE) - pageCount);
    this.logImages(Array.from({ length }, (_, at) => pageCount + at));
    sharing.keepLog(ended.epoch, encodeHeader(LOG_MAGIC, ended));
    this.log.forgetSize();
  }

  /** Logs these pages as the main file has them, and returns where in the log each is. */
  private logImages(numbers: readonly number[]): number[] {
    const positions: number[] = [];
    for (let first = 0; first < numbers.length; first += PAGES_AT_ONCE) {
      const batch = numbers.slice(first, first + PAGES_AT_ONCE);
      const images = this.staging(batch.length * IMAGE_SIZE);
      batch.forEach((number, at) => {
        new Uint32Array(images.buffer, at * IMAGE_SIZE, IMAGE_PREFIX / 4).fill(0)[0] = number;
        const image = images.subarray(at * IMAGE_SIZE + IMAGE_PREFIX, (at + 1) * IMAGE_SIZE);
        this.main.read(image, number * PAGE_SIZE);
      });
      const payload = this.log.append(FrameKind.images, [images]);
      batch.forEach((_, at) => positions.push(payload + at * IMAGE_SIZE + IMAGE_PREFIX));
    }
    return positions;
  }

  private publish(isBusy: boolean, end = this.log.end): void {
    const confirmed = this.confirmsCommits ? end : Infinity;
    this.sharing?.publish({ epoch: this.header.epoch, confirmed, isBusy });
  }

  /** The commit stands whatever becomes of `work`. A failure is the next write's to report. */
  private afterCommit(work: () => void): void {
    try {
      work();
    } catch (cause) {
      if (cause instanceof RangeError) throw cause;
      this.failure ??= ioError('write to', this.log.file.name, cause);
    }
  }

  private read(page: CachedPage, image: number | undefined): CachedPage {
    this.requirePage(page.number);
    const isWhole =
      image === undefined
        ? this.main.read(page.bytes, page.number * PAGE_SIZE)
        : this.log.file.read(page.bytes, image);
    this.storage.verifyUnchanged?.();
    if (!this.isClaimed) this.requireOwnHeader();
    return this.accept(page, isWhole, this.header.database);
  }

  private badPage(number: number, problem: string): CoppiceError {
    this.storage.verifyUnchanged?.();
    return damaged(`page ${number} of ${this.main.name} ${problem}`);
  }

  /**
   * The lock goes by name, so it misses an opener that comes by a hard link, a mount of the one
   * file, or a new name. But a writer changes the header before any page.
   */
  private requireOwnHeader(): void {
    this.main.read(this.headerBytes, 0);
    const { database, writer, epoch } = this.header;
    const now = decodeHeader(this.headerBytes);
    const isNew = now.database === 0 && writer === 0 && epoch === 0 && this.header.pageCount === 0;
    if (isNew || (now.database === database && now.writer === writer && now.epoch === epoch))
      return;
    const message = `${this.main.name} was overwritten, or changed through another name`;
    const hint = 'Open it again. Openers that use different names cannot keep each other out.';
    throw (this.failure = new CoppiceError(SqlState.objectInUse, message, { hint }));
  }

  private staging(size: number): Uint8Array {
    if (this.buffer.length < size) this.buffer = new Uint8Array(size);
    return this.buffer.subarray(0, size);
  }

  private writeHeader(header: FileHeader): void {
    this.main.write(encodeHeader(FILE_MAGIC, header), 0);
    this.main.sync();
    this.header = header;
  }
}
