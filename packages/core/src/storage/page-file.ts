import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { CachedPage } from './cached-page';
import { CheckedFile, damaged } from './checked-file';
import { fromLaterRelease } from './features';
import type { Storage } from './file';
import { decodeHeader, encodeHeader, randomId, readHeader, type FileHeader } from './header';
import {
  FILE_MAGIC,
  FrameKind,
  Header,
  IMAGE_PREFIX,
  IMAGE_SIZE,
  LOG_MAGIC,
  PageField,
} from './layout';
import { Log, noteImages } from './log';
import { PAGE_SIZE } from './page';

/** How many pages go into one write, or one frame of images. */
const PAGES_AT_ONCE = 64;
const LARGEST_IDLE_LOG = 128 * 1024 * 1024;

/**
 * The main file and its log, which together always hold the last commit.
 *
 * The law: before a page of the last checkpoint is overwritten, its image from that checkpoint is
 * synced to the log. So any page may be written at any time, committed or not, torn or not.
 * Recovery goes back to the checkpoint with those images, then redoes the commits since.
 */
export class PageFile {
  /** The first failed write or sync. What the disk holds is then in doubt, so writing stops. */
  failure: CoppiceError | undefined = undefined;
  pagesRead = 0;
  pagesWritten = 0;
  /** Whether the last writer did not close the file. */
  readonly crashed: boolean;
  /** The commit frames that a crash left in the log, for recovery to take. */
  readonly unrecovered: Uint8Array[] = [];
  private header: FileHeader;
  private readonly main: CheckedFile;
  private readonly log: Log;
  private isStarted = false;
  /** Whether the header may name this writer, which keeps all other openers out. */
  private isClaimed = false;
  private hasInheritedLog: boolean;
  private buffer = new Uint8Array(0);
  private readonly headerBytes = new Uint8Array(Header.size);
  /** Where in the log the checkpoint images of overwritten pages are. */
  private readonly preserved = new Map<number, number>();
  /** After a crash, where those images are, until they are copied back to the main file. */
  private readonly unrestored = new Map<number, number>();

  /** @param isPersistent - If false, nothing is ever written, and changes live in the cache. */
  constructor(
    private readonly storage: Storage,
    readonly isPersistent: boolean,
  ) {
    const fail = (error: CoppiceError): void => void (this.failure ??= error);
    this.main = new CheckedFile(storage.main, `"${storage.name}"`, fail);
    this.log = new Log(new CheckedFile(storage.log, `the log of "${storage.name}"`, fail));

    const header = readHeader(this.main, FILE_MAGIC);
    const logHeader = readHeader(this.log.file, LOG_MAGIC);
    this.header = header ?? { pageCount: 0, database: randomId(), writer: 0, epoch: 0 };
    this.crashed = this.header.writer !== 0;
    this.hasInheritedLog = header !== undefined && logHeader !== undefined;
    if (header) this.verify(header, logHeader);
    else if (logHeader && this.main.size() > 0 && this.log.hasFrames(logHeader, 0)) {
      throw damaged(`the header of ${this.main.name} is damaged: it is blank, but there is a log`);
    }
    if (this.crashed) this.readLog();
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

  /** Reads a page, as it is or as at the last checkpoint, and checks that it is the one asked for. */
  load(
    number: number,
    when: 'now' | 'checkpoint' = 'now',
    page = new CachedPage(number),
  ): CachedPage {
    const problem = (what: string): CoppiceError => {
      this.storage.verifyUnchanged?.();
      return damaged(`page ${number} of ${this.main.name} ${what}`);
    };
    if (!Number.isInteger(number) || number < 1) throw problem('does not exist');
    const image = (when === 'now' ? this.unrestored : this.preserved).get(number);
    const isWhole =
      image === undefined
        ? this.main.read(page.bytes, number * PAGE_SIZE)
        : this.log.file.read(page.bytes, image);
    this.pagesRead++;
    this.storage.verifyUnchanged?.();
    if (!this.isClaimed) this.requireOwnHeader();
    if (!isWhole) throw problem('lies past its end: the file is truncated');
    if (page.u32[PageField.checksum / 4] !== page.checksum(this.header.database)) {
      throw problem('is damaged: its checksum is wrong');
    }
    const found = page.u32[PageField.number / 4];
    if (found !== number) throw problem(`is misplaced: it says that it is page ${found}`);
    page.owner = page.u32[PageField.owner / 4];
    return page;
  }

  /** Whether writing this page would destroy the only copy of its checkpoint image. */
  isUnpreserved(page: CachedPage): boolean {
    return page.number < this.header.pageCount && !this.preserved.has(page.number);
  }

  /** Makes it safe to overwrite these pages. */
  preserve(pages: readonly CachedPage[]): void {
    this.start();
    const needed = pages.filter((page) => this.isUnpreserved(page));
    const positions: number[] = [];
    for (let first = 0; first < needed.length; first += PAGES_AT_ONCE) {
      const batch = needed.slice(first, first + PAGES_AT_ONCE);
      const images = this.staging(batch.length * IMAGE_SIZE);
      batch.forEach(({ number }, at) => {
        new Uint32Array(images.buffer, at * IMAGE_SIZE, IMAGE_PREFIX / 4).fill(0)[0] = number;
        const image = images.subarray(at * IMAGE_SIZE + IMAGE_PREFIX, (at + 1) * IMAGE_SIZE);
        this.main.read(image, number * PAGE_SIZE);
      });
      const payload = this.log.append(FrameKind.images, [images]);
      batch.forEach((_, at) => positions.push(payload + at * IMAGE_SIZE + IMAGE_PREFIX));
    }
    if (needed.length === 0) return;
    this.log.sync();
    needed.forEach(({ number }, at) => this.preserved.set(number, positions[at]));
    // This needs no sync: it only keeps a log that loses these images from passing as whole.
    this.main.write(encodeHeader(FILE_MAGIC, { ...this.header, neededLog: this.log.end }), 0);
  }

  /** Writes pages to the main file, neighbours in one call. */
  store(pages: CachedPage[]): void {
    this.preserve(pages.sort((a, b) => a.number - b.number));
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
    for (const page of pages) page.dirty = false;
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
    this.start();
    this.log.append(FrameKind.commit, parts);
    if (sync) this.log.sync();
  }

  /** Makes the main file whole by itself. Writing the header is the moment of commit. */
  checkpoint(dirty: CachedPage[], pageCount: number, closing: boolean): void {
    this.store(dirty);
    const size = this.main.size();
    if (size < pageCount * PAGE_SIZE) this.main.truncate(pageCount * PAGE_SIZE);
    this.main.sync();
    const { database, writer, epoch, features } = this.header;
    this.writeHeader({
      database,
      features,
      pageCount,
      writer: closing ? 0 : writer,
      epoch: epoch + 1,
    });

    const logSize = this.log.end;
    this.log.restart(this.header);
    this.preserved.clear();
    try {
      if (size > pageCount * PAGE_SIZE) this.main.truncate(pageCount * PAGE_SIZE);
      if (logSize > LARGEST_IDLE_LOG && !closing) this.log.trim();
    } catch {
      // The commit stands. The failure is recorded, and the next write reports it.
    }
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
    this.settleHeader();
    if (this.crashed) {
      this.log.rewriteUnsynced();
      this.log.trim();
      const bytes = new Uint8Array(PAGE_SIZE);
      for (const [number, position] of this.unrestored) {
        this.log.file.read(bytes, position);
        this.main.write(bytes, number * PAGE_SIZE);
      }
      this.unrestored.clear();
    } else {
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

  private verify(header: FileHeader, logHeader: FileHeader | undefined): void {
    const [size, expected] = [this.main.size(), header.pageCount * PAGE_SIZE];
    if (size < expected) {
      throw damaged(`${this.main.name} is truncated: it has ${size} of its ${expected} bytes`);
    }
    const isForeign = this.crashed
      ? logHeader?.writer !== header.writer
      : logHeader?.database !== header.database;
    if (logHeader && isForeign) {
      const message = `${this.log.file.name} belongs to another database, or another copy of it`;
      throw new CoppiceError(SqlState.dataCorrupted, message, {
        hint: this.crashed
          ? 'The database was not closed. Put its own log back.'
          : 'The database is complete without it. Move the log away.',
      });
    }
    if (logHeader && !this.crashed && this.log.hasFrames(logHeader, header.epoch)) {
      const message = `${this.log.file.name} is newer than the database file, or belongs to another copy of it`;
      throw new CoppiceError(SqlState.dataCorrupted, message, {
        hint: 'If the file was put back from a backup, move the log away.',
      });
    }
    if (!logHeader && this.crashed) {
      const message = `${this.main.name} was not closed, and its log is missing`;
      throw new CoppiceError(SqlState.dataCorrupted, message, {
        hint: 'If it is open under another name, use that one. Otherwise put the "-wal" file back beside it, or save its rows with "coppice salvage". To copy an open database, use backup().',
      });
    }
  }

  private readLog(): void {
    this.log.restart(this.header);
    for (const frame of this.log.read()) {
      if (frame.kind === FrameKind.commit) this.unrecovered.push(frame.payload);
      else if (frame.kind === FrameKind.images) noteImages(frame, this.preserved);
      else throw fromLaterRelease(this.log.file.name, `a frame of kind ${frame.kind}`);
    }
    for (const [number, position] of this.preserved) this.unrestored.set(number, position);
    if (this.log.end < (this.header.neededLog ?? 0)) {
      const where = `at byte ${this.log.end}, which had been synced`;
      throw damaged(`${this.log.file.name} is damaged or truncated ${where}`);
    }
  }
}
