import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { CheckedFile, isDamage } from '../checked-file';
import { snapshotTooOld } from '../frozen-pages';
import { readHeader, type FileHeader } from '../header';
import { FILE_MAGIC, FrameKind, Header, LOG_MAGIC, MOST_PAGES, SECTOR_SIZE } from '../layout';
import { FrameReader, noteImages, unknownFrame } from '../log-frames';
import type { OpenLog, Sharing } from './sharing';

/** The log of one epoch, as far as it has been read. */
export class Segment {
  /** Where in it the images of overwritten pages are. */
  readonly images = new Map<number, number>();
  /** The end of the last frame that was read. */
  end = SECTOR_SIZE;
  /** The end of the last commit among those. */
  commitsEnd = SECTOR_SIZE;
  /** How much of it is known to be synced. */
  synced = SECTOR_SIZE;
  frames: FrameReader | undefined = undefined;
  private log: OpenLog | undefined = undefined;

  constructor(readonly epoch: number) {}

  /** Reads on from this file. Returns whose log it is. */
  attach(log: OpenLog, name: string): number {
    this.close();
    const file = new CheckedFile((this.log = log), `the log of ${name}`);
    const writer = readHeader(file, LOG_MAGIC)?.writer ?? 0;
    this.frames = new FrameReader(file, writer, this.epoch);
    return writer;
  }

  close(): void {
    this.log?.close();
    this.log = this.frames = undefined;
  }
}

const BLANK: FileHeader = { pageCount: 0, database: 0, writer: 0, epoch: 0 };

/** A header that is read while it is written may be torn. */
const HEADER_ATTEMPTS = 100;

/** How many bytes of commits stay in memory between being found and being redone. */
const MOST_RECENT = 256 * 1024;

/**
 * The logs from one checkpoint on, which a writer elsewhere is adding to.
 *
 * A page as it was at that checkpoint is its first image in these logs, or else in the main file.
 * Images are logged before pages are overwritten. So what was read from the main file is right if
 * a {@link scan} afterwards finds no image of it.
 */
export class LogChain {
  /** The main file's header as last read. */
  header = BLANK;
  /** The checkpoint that the chain starts at, and how many pages it had at most. */
  base: Pick<FileHeader, 'epoch' | 'pageCount'> = BLANK;
  /** One for each epoch from the base's on. */
  segments: Segment[] = [];
  /** Some commits that the last scans found, by where they start. */
  readonly recent = new Map<number, Uint8Array>();
  private recentSize = 0;
  /** Whether the writer was last seen not to confirm each commit. */
  private isUnconfirmed = false;
  private readonly seen = new Uint32Array(Header.size / 4);
  private readonly now = new Uint32Array(Header.size / 4);
  private readonly nowBytes = new Uint8Array(this.now.buffer);

  constructor(
    private readonly main: CheckedFile,
    private readonly sharing: Sharing,
  ) {}

  get last(): Segment {
    return this.segments[this.segments.length - 1];
  }

  /** Whether the header shows a checkpoint that its writer has not yet told the others of. */
  get isBetweenEpochs(): boolean {
    return this.header.epoch !== this.last.epoch;
  }

  /** Starts over at the latest checkpoint, and pins it. */
  restart(): void {
    let { epoch } = this.readHeader();
    for (this.sharing.pin(epoch); this.readHeader().epoch !== epoch; this.sharing.pin(epoch))
      epoch = this.header.epoch;
    this.close();
    this.base = this.header;
    this.segments = [new Segment(epoch)];
  }

  /** Moves the start to the last segment. */
  advance(): void {
    const { header, last, isBetweenEpochs } = this;
    for (const segment of this.segments.splice(0, this.segments.length - 1)) segment.close();
    this.base = { epoch: last.epoch, pageCount: isBetweenEpochs ? MOST_PAGES : header.pageCount };
    this.forgetRecent();
    this.sharing.pin(last.epoch);
  }

  /**
   * Reads what has been logged since the last scan. Error 72000 if a log that it needs is gone.
   *
   * @param takesUnconfirmed - Whether to take the commits that their writer did not live to confirm.
   */
  scan(takesUnconfirmed = false): void {
    for (;;) {
      const segment = this.last;
      this.readFrames(segment, takesUnconfirmed);
      // A log is reused only after the header has changed, so this vouches for the frames.
      const { epoch, writer } = this.readHeader();
      if (epoch !== segment.epoch) {
        if (!this.endSegment(segment)) return;
      } else if (segment.frames || writer === 0 || !this.openCurrent(segment)) return;
    }
  }

  /** Whether surely no commit has returned since the last scan. It asks less than a scan does. */
  isQuiet(): boolean {
    const { last } = this;
    if (this.header.writer === 0) return false;
    // The status vouches for the log, so it is read second.
    const isLogQuiet = this.isUnconfirmed && last.frames?.readHead(last.end) === false;
    const status = this.sharing.status();
    this.isUnconfirmed = status?.confirmed === Infinity;
    return status?.epoch === last.epoch && (isLogQuiet || status.confirmed <= last.end);
  }

  /** The segment that holds a page's image. */
  holderOf(number: number): Segment | undefined {
    return this.segments.find(({ images }) => images.has(number));
  }

  forgetRecent(): void {
    this.recent.clear();
    this.recentSize = 0;
  }

  close(): void {
    for (const segment of this.segments) segment.close();
    this.forgetRecent();
  }

  tooOld(): CoppiceError {
    return snapshotTooOld(
      `${this.main.name} has changed too much since this read began`,
      'Read again, in shorter steps or from a backup. The writer keeps up to "keptLogSize" bytes of log, and none for a reader who cannot write in the folder or uses another name.',
    );
  }

  readHeader(): FileHeader {
    const { now, seen } = this;
    this.main.read(this.nowBytes, 0);
    let isSame = true;
    for (let at = 0; at < now.length; at++) isSame &&= now[at] === seen[at];
    if (isSame) return this.header;

    const header = this.readWholeHeader();
    if (this.header.database !== 0 && header.database !== this.header.database) {
      const message = `${this.main.name} was overwritten with another database`;
      throw new CoppiceError(SqlState.objectInUse, message, { hint: 'Open it again.' });
    }
    seen.set(now);
    return (this.header = header);
  }

  private readWholeHeader(): FileHeader {
    for (let attempt = 1; ; attempt++) {
      try {
        return readHeader(this.main, FILE_MAGIC) ?? BLANK;
      } catch (error) {
        if (attempt === HEADER_ATTEMPTS || !isDamage(error)) throw error;
      }
    }
  }

  private readFrames(segment: Segment, takesUnconfirmed: boolean): void {
    const { frames } = segment;
    let confirmed = takesUnconfirmed ? Infinity : 0;
    while (frames?.readHead(segment.end)) {
      if (frames.kind === FrameKind.commit && frames.end > confirmed) {
        const status = this.sharing.status();
        confirmed = status?.epoch === segment.epoch ? status.confirmed : Infinity;
        if (frames.end > confirmed) return;
      }
      // A failed commit may have been replaced since its head was read; then its checksum is wrong.
      const frame = frames.readPayload();
      if (!frame) return;
      if (frame.kind === FrameKind.images) noteImages(frame, segment.images);
      else if (frame.kind !== FrameKind.commit) throw unknownFrame(frames.file, frame);
      else {
        const isKept = segment === this.segments[0] && this.recentSize < MOST_RECENT;
        if (isKept) this.recent.set(segment.end, frame.payload);
        this.recentSize += frame.payload.length;
        segment.commitsEnd = frames.end;
      }
      segment.end = frames.end;
      segment.synced = frames.synced;
    }
  }

  /** Opens the log of the epoch that the header shows. Returns false if it is not ready yet. */
  private openCurrent(segment: Segment): boolean {
    const { header, sharing, main } = this;
    if ((sharing.status()?.epoch ?? Infinity) < segment.epoch) return false;
    const log = sharing.openLog();
    const writer = log && segment.attach(log, main.name);
    if (this.readHeader().epoch !== segment.epoch) segment.close();
    else if (writer !== header.writer) {
      segment.close();
      const message = `${main.name} is in use under another name, or its log is missing`;
      throw new CoppiceError(SqlState.objectInUse, message, { hint: 'Open it again.' });
    }
    return true;
  }

  /** Reads the rest of an epoch that is over. Returns false if its writer is still ending it. */
  private endSegment(segment: Segment): boolean {
    const { sharing, main } = this;
    const { epoch } = segment;
    const isEnding = (): boolean => sharing.status()?.epoch === epoch;
    // The writer keeps the log first, and publishes the next epoch then.
    const wasEnding = isEnding() && this.header.epoch === epoch + 1;
    const kept = sharing.openLog(epoch);
    if (kept) {
      segment.attach(kept, main.name);
      // Open logs take room even without their names, so a reader past the limit lets go of them.
      if (!sharing.hasLog(this.base.epoch)) throw this.tooOld();
      this.readFrames(segment, true);
      this.segments.push(new Segment(epoch + 1));
      return true;
    }
    if (!wasEnding) throw this.tooOld();
    const log = segment.frames ? undefined : sharing.openLog();
    if (log) segment.attach(log, main.name);
    this.readFrames(segment, false);
    return sharing.hasLog(epoch) || !isEnding();
  }
}
