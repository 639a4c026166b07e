import { damaged, type CheckedFile } from './checked-file';
import { checksum } from './checksum';
import { encodeHeader, type FileHeader } from './header';
import { Frame, IMAGE_PREFIX, IMAGE_SIZE, LOG_MAGIC, SECTOR_SIZE } from './layout';

/** A frame that was read back whole. */
export interface LogFrame {
  readonly kind: number;
  /** Where its payload starts in the file. */
  readonly position: number;
  readonly payload: Uint8Array;
}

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
  private synced = SECTOR_SIZE;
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
    const size = Frame.size + padded(length);
    const ahead = this.end + size > this.allocated ? Math.min(this.end, GROWTH) : 0;
    const bytes = this.buffer(size + ahead);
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
    this.allocated = Math.max(this.allocated, this.end + bytes.length);
    this.end += size;
    return this.end - size + Frame.size;
  }

  sync(): void {
    this.file.sync();
    this.synced = this.end;
  }

  /** Reads this epoch's frames, and leaves {@link end} after the last whole one. */
  *read(): Generator<LogFrame> {
    const head = new Uint8Array(Frame.size);
    const words = new Uint32Array(head.buffer);
    const fileSize = this.file.size();
    while (this.file.read(head, this.end) && isFrame(words, 0, this.end, this.writer)) {
      if (words[Frame.epoch / 4] > this.epoch) {
        throw damaged(`${this.file.name} is newer than the database file`);
      }
      const position = this.end + Frame.size;
      const length = words[Frame.length / 4];
      if (words[Frame.epoch / 4] < this.epoch || position + length > fileSize) break;
      const payload = new Uint8Array(padded(length));
      this.file.read(payload, position);
      const sum = checksum(new Uint32Array(payload.buffer), 0, payload.length / 4);
      if (sum !== words[Frame.payloadChecksum / 4]) break;
      this.end = position + payload.length;
      this.synced = new DataView(head.buffer).getFloat64(Frame.synced, true);
      yield { kind: words[Frame.kind / 4], position, payload: payload.subarray(0, length) };
    }
    this.verifyEnd(fileSize);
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

/** Adds where in the log each page of an images frame lies, unless an earlier frame had it. */
export function noteImages({ position, payload }: LogFrame, images: Map<number, number>): void {
  const view = new DataView(payload.buffer);
  for (let at = 0; at + IMAGE_SIZE <= payload.length; at += IMAGE_SIZE) {
    const number = view.getUint32(at, true);
    if (!images.has(number)) images.set(number, position + at + IMAGE_PREFIX);
  }
}

function isFrame(words: Uint32Array, at: number, position: number, writer: number): boolean {
  return (
    words[at + Frame.writer / 4] === writer &&
    words[at + Frame.headerChecksum / 4] === headerChecksum(words, at, position)
  );
}

function headerChecksum(words: Uint32Array, at: number, position: number): number {
  return checksum(words, at + 1, at + Frame.size / 4, position / 8);
}

function padded(length: number): number {
  return Math.ceil(length / 8) * 8;
}
