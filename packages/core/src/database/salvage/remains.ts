import { CoppiceError, isCoppiceError, messageOf } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { rowRedoer } from '../../tables/rows/redo';
import { CachedPage } from '../../storage/cached-page';
import { CheckedFile } from '../../storage/checked-file';
import type { StorageFile } from '../../storage/file';
import {
  decodeHeader,
  encodeHeader,
  isHeaderIntact,
  readHeader,
  type FileHeader,
} from '../../storage/header';
import {
  FILE_MAGIC,
  Frame,
  FrameKind,
  LOG_MAGIC,
  PageField,
  SECTOR_SIZE,
} from '../../storage/layout';
import { Log } from '../../storage/log';
import { noteImages } from '../../storage/log-frames';
import { passingOver } from '../../storage/log-records';
import { memoryStorage } from '../../storage/memory-storage';
import { PAGE_SIZE } from '../../storage/page';
import type { Redoer } from '../../storage/page-store';
import { Pager } from '../../storage/pager';
import type { Replay } from '../../storage/replay';
import type { SharedStorage } from '../../storage/sharing/follower';

/** How many pages are asked for the database's id, when the header cannot tell. */
const WITNESSES = 64;

const MIXED = 'recent commits may be missing, and rows of an unfinished one may show';

/** A damaged database, brought as near to its last commit as its files allow. It writes nothing. */
export class Remains {
  readonly pager: Pager;
  /** No page has this number or a higher one. */
  readonly end: number;
  private readonly main: CheckedFile;
  private readonly log: Log;
  private readonly images = new Map<number, number>();
  private readonly commits: Uint8Array[] = [];

  constructor(
    storage: SharedStorage,
    methods: readonly Redoer[],
    cacheSize: number,
    readonly report: (problem: string) => void,
  ) {
    this.main = new CheckedFile(storage.main, `"${storage.name}"`);
    this.log = new Log(new CheckedFile(storage.log, `the log of "${storage.name}"`));
    const options = { isPersistent: false, sync: false, cacheSize };
    // Indexes are built anew, so their records need not be redone.
    const redoers = [rowRedoer, ...passingOver(methods)];
    const { name, sharing } = storage;
    if (sharing?.status()) {
      // A writer has found the header and the log sound, and may be changing them.
      this.pager = new Pager(storage, options);
      this.follow(redoers);
    } else {
      const header = this.findHeader();
      if (header.writer !== 0) this.readLog(header);
      const verifyUnchanged = (): void => {
        storage.verifyUnchanged?.();
        if (!sharing?.status()) return;
        const message = `"${name}" was written while it was being salvaged`;
        throw new CoppiceError(SqlState.objectInUse, message, { hint: 'Run it again.' });
      };
      this.pager = new Pager(
        { ...memoryStorage(), name, verifyUnchanged, main: this.asAtCheckpoint(header) },
        options,
      );
      this.attempt(() => this.pager.recover(redoers, this.commits));
    }
    const filePages = Math.ceil(this.main.size() / PAGE_SIZE);
    this.end = Math.max(filePages, this.pager.cache.pages.length);
  }

  /** Runs `read`. If it meets damage, that is reported, and the result is `undefined`. */
  attempt<Result>(read: () => Result, report = this.report): Result | undefined {
    try {
      return read();
    } catch (error) {
      const isDamage = isCoppiceError(error)
        ? error.code === SqlState.dataCorrupted || error.code === SqlState.ioError
        : error instanceof RangeError;
      if (!isDamage) throw error;
      report(messageOf(error));
      return undefined;
    }
  }

  private follow(redoers: readonly Redoer[]): void {
    const { pager } = this;
    const { cache, history } = pager;
    const newReplay = (pageCount: number): Replay => pager.newReplay(redoers, pageCount);
    pager.follower?.catchUp({ cache, history, newReplay, beforeChange() {}, onReplaced() {} });
  }

  private findHeader(): FileHeader {
    const bytes = new Uint8Array(SECTOR_SIZE);
    this.attempt(() => this.main.read(bytes, 0));
    if (isHeaderIntact(bytes)) {
      return this.attempt(() => readHeader(this.main, FILE_MAGIC)) ?? decodeHeader(bytes);
    }

    const ignore = (): void => {};
    const logHeader = this.attempt(() => readHeader(this.log.file, LOG_MAGIC), ignore);
    const database =
      this.databaseOfPages() ?? (logHeader?.pageCount === 0 ? logHeader.database : undefined);
    if (database === undefined) {
      throw new CoppiceError(
        SqlState.dataCorrupted,
        `${this.main.name} has no page of a Coppice database`,
      );
    }
    this.report(`the header of ${this.main.name} is damaged`);
    if (!logHeader || logHeader.database >>> 0 !== database >>> 0) {
      return { database, pageCount: 0, writer: 0, epoch: 0 };
    }

    // The log's frames are spent if what is left of the header shows the checkpoint after them.
    const frame = new Uint32Array(Frame.size / 4);
    this.attempt(() => this.log.file.read(new Uint8Array(frame.buffer), SECTOR_SIZE));
    const epoch = frame[Frame.epoch / 4];
    const isSpent = decodeHeader(bytes).epoch === epoch + 1;
    return { ...logHeader, epoch: isSpent ? epoch + 1 : epoch };
  }

  /** Each page's checksum holds part of the id, so two pages that agree give it away. */
  private databaseOfPages(): number | undefined {
    const seen = new Set<number>();
    const end = this.main.size() / PAGE_SIZE;
    for (let number = 1; number < end && seen.size < WITNESSES; number++) {
      const page = new CachedPage(number);
      this.attempt(() => this.main.read(page.bytes, number * PAGE_SIZE));
      if (page.u32[PageField.number / 4] !== number) continue;
      const database = page.checksum(page.u32[PageField.checksum / 4]);
      if (seen.has(database)) return database;
      seen.add(database);
    }
    return undefined;
  }

  /** Takes the commits up to the first damage, as each builds on the last, but every image. */
  private readLog(header: FileHeader): void {
    const { log } = this;
    const logHeader = this.attempt(() => readHeader(log.file, LOG_MAGIC));
    let isUnbroken = true;
    let isDamaged = false;
    const noteDamage = (): void => void (isDamaged = true);
    log.restart(header);
    do {
      this.attempt(() => {
        for (const frame of log.read()) {
          if (frame.kind !== FrameKind.commit) noteImages(frame, this.images);
          else if (isUnbroken) this.commits.push(frame.payload);
        }
      }, noteDamage);
      isUnbroken = false;
    } while (this.attempt(() => log.skipDamage(), noteDamage));

    if (log.end === SECTOR_SIZE && logHeader?.writer !== header.writer) {
      this.report(`${log.file.name} is missing or is not its own: ${MIXED}`);
    } else if (isDamaged || log.end < (header.neededLog ?? 0)) {
      this.report(`${log.file.name} is damaged: ${MIXED}`);
    }
  }

  /** The main file as at its last checkpoint, under a sound header. */
  private asAtCheckpoint({ database, epoch }: FileHeader): StorageFile {
    const pageCount = Math.ceil(this.main.size() / PAGE_SIZE);
    const header = encodeHeader(FILE_MAGIC, { database, epoch, pageCount, writer: 0 });
    const refuse = (): never => {
      throw new Error('salvage changes nothing in its source');
    };
    return {
      // The pager reads a whole page at a time, or the start of the header.
      read: (target, position) => {
        const image = this.images.get(position / PAGE_SIZE);
        if (position === 0) target.fill(0).set(header.subarray(0, target.length));
        else if (image !== undefined) this.log.file.read(target, image);
        else if (!this.main.read(target, position)) return 0;
        return target.length;
      },
      size: () => pageCount * PAGE_SIZE,
      write: refuse,
      sync: refuse,
      truncate: refuse,
    };
  }
}
