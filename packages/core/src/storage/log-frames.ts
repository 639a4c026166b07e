import type { CoppiceError } from '../base/error';
import type { CheckedFile } from './checked-file';
import { checksum } from './checksum';
import { fromLaterRelease } from './features';
import { Frame, IMAGE_PREFIX, IMAGE_SIZE } from './layout';

/** A frame that was read back whole. */
export interface LogFrame {
  readonly kind: number;
  /** Where its payload starts in the file. */
  readonly position: number;
  readonly payload: Uint8Array;
}

/** A longer payload is compared with the size of its file before room is made for it. */
const LONGEST_TRUSTED = 1024 * 1024;

/** Reads the frames of one writer and epoch, each in two steps. */
export class FrameReader {
  // What the head that was read last says.
  kind = 0;
  /** Where its frame ends. */
  end = 0;
  /** How much of the log was synced when it was written. */
  synced = 0;
  /** Whether it is this writer's, but of a later epoch. */
  isLater = false;
  private position = 0;
  private readonly words = new Uint32Array(Frame.size / 4);
  private readonly bytes = new Uint8Array(this.words.buffer);
  private readonly floats = new Float64Array(this.words.buffer);

  constructor(
    readonly file: CheckedFile,
    private readonly writer: number,
    private readonly epoch: number,
  ) {}

  /** Returns whether one of its frames starts here. */
  readHead(start: number): boolean {
    const { words } = this;
    const isHead = this.file.read(this.bytes, start) && isFrame(words, 0, start, this.writer >>> 0);
    this.isLater = isHead && words[Frame.epoch / 4] > this.epoch;
    if (!isHead || words[Frame.epoch / 4] !== this.epoch) return false;
    this.kind = words[Frame.kind / 4];
    this.position = start + Frame.size;
    this.end = this.position + padded(words[Frame.length / 4]);
    this.synced = this.floats[Frame.synced / 8];
    return true;
  }

  /** The frame whose head was read last, if it is whole. */
  readPayload(): LogFrame | undefined {
    const { file, words, kind, position } = this;
    const length = words[Frame.length / 4];
    if (length > LONGEST_TRUSTED && position + length > file.size()) return undefined;
    const payload = new Uint8Array(padded(length));
    if (!file.read(payload, position) && position + length > file.size()) return undefined;
    const sum = checksum(new Uint32Array(payload.buffer), 0, payload.length / 4);
    if (sum !== words[Frame.payloadChecksum / 4]) return undefined;
    return { kind, position, payload: payload.subarray(0, length) };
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

export function unknownFrame(file: CheckedFile, { kind }: LogFrame): CoppiceError {
  return fromLaterRelease(file.name, `a frame of kind ${kind}`);
}

export function isFrame(words: Uint32Array, at: number, position: number, writer: number): boolean {
  return (
    words[at + Frame.writer / 4] === writer &&
    words[at + Frame.headerChecksum / 4] === headerChecksum(words, at, position)
  );
}

export function headerChecksum(words: Uint32Array, at: number, position: number): number {
  return checksum(words, at + 1, at + Frame.size / 4, position / 8);
}

/** The size of a frame with so long a payload. */
export function frameSize(length: number): number {
  return Frame.size + padded(length);
}

export function padded(length: number): number {
  return Math.ceil(length / 8) * 8;
}
