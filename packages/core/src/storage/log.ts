import { damaged, type CheckedFile } from './checked-file';
import { checksum } from './checksum';
import { encodeHeader, type FileHeader } from './header';
import { Frame, LOG_MAGIC, SECTOR_SIZE } from './layout';
import {
  FrameReader,
  frameSize,
  headerChecksum,
  isFrame,
  padded,
  type LogFrame,
} from './log-frames';

/** The log grows by zeros ahead of its frames, as syncing a file that keeps its size is quicker. */
const GROWTH = 256 * 1024;
const SEARCH_WINDOW = 1024 * 1024;
const LARGEST_KEPT_BUFFER = 1024 * 1024;

/**
 * The write-ahead log: checksummed frames, appended since the last checkpoint.
 *
 * A checkpoint starts a new epoch, whose frames overwrite the old ones from the start.
 */
export class Log {
  /** Where the next frame goes. */
  end = SECTOR_SIZE;
  /** How much of it is known to be on the disk. */
  synced = SECTOR_SIZE;
  private allocated = SECTOR_SIZE;
  private writer = 0;
  private epoch = 0;
  private kept = new Uint8Array(0);

  constructor(readonly file: CheckedFile) {}

  /** Empties the file, and marks it as the log of this writer. */
  create(header: FileHeader): void {
    this.file.truncate(0);
    this.file.write(encodeHeader(LOG_MAGIC, header), 0);
    this.file.sync();
    this.allocated = SECTOR_SIZE;
    this.restart(header);
  }

  /** Moves to the start of the header's epoch. */
  restart(header: FileHeader): void {
    this.writer = header.writer >>> 0;
    this.epoch = header.epoch;
    this.end = this.synced = SECTOR_SIZE;
  }

  /** Carries on where another writer left off. */
  resume(header: FileHeader, end: number, synced: number): void {
    if (header.epoch !== this.epoch || header.writer >>> 0 !== this.writer) this.allocated = 0;
    this.restart(header);
    this.end = end;
    this.synced = synced;
    if (this.allocated < end + SECTOR_SIZE) this.allocated = this.file.size();
  }

  /** Call when a new file has taken the place of the old one. */
  forgetSize(): void {
    this.allocated = SECTOR_SIZE;
  }

  /** Tries to make sure that nobody takes the frame that starts here, whose commit has failed. */
  revoke(start: number): void {
    this.end = start;
    try {
      this.file.write(new Uint8Array(Frame.size), start);
      this.file.sync();
    } catch {
      // The first failure is the one to report.
    }
  }

  /** Whether the log starts with a frame of this writer, of this epoch or a later one. */
  hasFrames({ writer }: FileHeader, sinceEpoch: number): boolean {
    const words = new Uint32Array(Frame.size / 4);
    this.file.read(new Uint8Array(words.buffer), SECTOR_SIZE);
    return isFrame(words, 0, SECTOR_SIZE, writer >>> 0) && words[Frame.epoch / 4] >= sinceEpoch;
  }

  /**
   * Writes again the frames that are not known to be synced. After a failed sync, a system may
   * go on showing them, yet never send them to the disk.
   */
  rewriteUnsynced(): void {
    for (let at = this.synced; at < this.end; at += LARGEST_KEPT_BUFFER) {
      const bytes = this.buffer(Math.min(LARGEST_KEPT_BUFFER, this.end - at));
      this.file.read(bytes, at);
      this.file.write(bytes, at);
    }
  }

  /** Cuts off whatever follows the last frame, and makes the rest durable. */
  trim(): void {
    this.file.truncate((this.allocated = this.end));
    this.sync();
  }

  /** Appends a frame whose payload is these parts, and returns where the payload starts. */
  append(kind: number, parts: readonly Uint8Array[]): number {
    const length = parts.reduce((sum, part) => sum + part.length, 0);
    const size = frameSize(length);
    if (this.end + size > this.allocated) this.growPast(this.end + size);
    const bytes = this.buffer(size);
    let at = Frame.size;
    for (const part of parts) {
      bytes.set(part, at);
      at += part.length;
    }
    bytes.fill(0, at);

    const words = new Uint32Array(bytes.buffer, 0, size / 4);
    words[Frame.payloadChecksum / 4] = checksum(words, Frame.size / 4, words.length);
    words[Frame.writer / 4] = this.writer;
    words[Frame.epoch / 4] = this.epoch;
    words[Frame.kind / 4] = kind;
    words[Frame.length / 4] = length;
    new DataView(bytes.buffer).setFloat64(Frame.synced, this.synced, true);
    words[Frame.headerChecksum / 4] = headerChecksum(words, 0, this.end);

    this.file.write(bytes, this.end);
    this.end += size;
    return this.end - size + Frame.size;
  }

  sync(): void {
    this.file.sync();
    this.synced = this.end;
  }

  /** Reads this epoch's frames, and leaves {@link end} after the last whole one. */
  *read(): Generator<LogFrame> {
    const frames = new FrameReader(this.file, this.writer, this.epoch);
    for (let frame; frames.readHead(this.end) && (frame = frames.readPayload());) {
      this.end = frames.end;
      this.synced = frames.synced;
      yield frame;
    }
    if (frames.isLater) throw damaged(`${this.file.name} is newer than the database file`);
    this.verifyEnd(this.file.size());
  }

  /** Moves {@link end} past a bad frame to the next one. Returns false if there is none. */
  skipDamage(): boolean {
    for (const { position } of this.laterFrames(this.file.size())) {
      if (position === this.end) continue;
      this.end = position;
      return true;
    }
    return false;
  }

  /** The zeros go first: if the disk has no room for them, the frame has not been written. */
  private growPast(end: number): void {
    const zeros = this.buffer(Math.min(this.end, GROWTH)).fill(0);
    this.file.write(zeros, end);
    this.allocated = end + zeros.length;
  }

  /** A bad frame is a torn end, unless a later frame shows that it had been synced. */
  private verifyEnd(fileSize: number): void {
    for (const { synced } of this.laterFrames(fileSize)) {
      if (synced <= this.end) continue;
      throw damaged(`${this.file.name} is damaged at byte ${this.end}, which had been synced`);
    }
  }

  /** Searches from {@link end} on for the headers of this epoch's frames. */
  private *laterFrames(fileSize: number): Generator<{ position: number; synced: number }> {
    const bytes = new Uint8Array(padded(Math.min(SEARCH_WINDOW, fileSize)) + Frame.size);
    const words = new Uint32Array(bytes.buffer);
    const floats = new Float64Array(bytes.buffer);
    for (let start = this.end; start < fileSize; start += bytes.length - Frame.size) {
      this.file.read(bytes, start);
      for (let at = 0; at < bytes.length - Frame.size; at += 8) {
        const isOurs =
          words[(at + Frame.epoch) / 4] === this.epoch &&
          isFrame(words, at / 4, start + at, this.writer);
        if (isOurs) yield { position: start + at, synced: floats[(at + Frame.synced) / 8] };
      }
    }
  }

  private buffer(size: number): Uint8Array {
    if (size > LARGEST_KEPT_BUFFER) return new Uint8Array(size);
    if (size > this.kept.length) this.kept = new Uint8Array(size);
    return this.kept.subarray(0, size);
  }
}
