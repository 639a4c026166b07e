import { ByteReader } from '../../base/byte-reader';
import { copyBytes } from '../../base/byte-writer';
import { SortBuffer, type SortRoom } from './sort-buffer';
import type { Block, RecordSource } from './sort-runs';

/** Orders two rows with equal keys, each given as an array and the position of its first float. */
export type RowComparator = (a: Float64Array, aAt: number, b: Float64Array, bAt: number) => number;

/** Orders two records with equal keys, each given as a reader at its start and its length. */
export type RecordComparator = (
  a: ByteReader,
  aLength: number,
  b: ByteReader,
  bLength: number,
) => number;

/**
 * Sorts any number of fixed-width rows of floats by a float key, in bounded memory.
 *
 * Add every row, then call `next` until it returns false. The sort is stable, NaN keys come last,
 * and nothing is allocated for a row.
 *
 * @example
 * ```ts fragment
 * const sorter = new RowSorter(context, 2);
 * const at = sorter.add(key); // before reading `rows`, which it may replace
 * sorter.rows[at] = x;
 * sorter.rows[at + 1] = version;
 * while (sorter.next()) place(sorter.rows[sorter.at], sorter.rows[sorter.at + 1]);
 * ```
 */
export class RowSorter {
  /** The array that holds the current row. `add` and `next` may replace it. */
  rows: Float64Array;
  /** After `next`, where the current row starts in {@link rows}. */
  at = 0;
  /** After `next`, the key of the current row. */
  key = NaN;
  /** How many rows were added. */
  count = 0;
  private readonly width: number;
  private readonly buffer: SortBuffer;
  private sorted: RecordSource | undefined;

  /** Makes a sorter for rows of `width` floats. `compare` orders rows whose keys are equal. */
  constructor(room: SortRoom, width: number, compare?: RowComparator) {
    this.width = width;
    this.buffer = new SortBuffer(room, {
      sizeOf: () => width,
      compare: compare && ((a, aAt, b, bAt) => compare(a.words, aAt, b.words, bAt)),
    });
    this.rows = this.buffer.block.words;
  }

  /** Adds a row, and returns the position in {@link rows} to write its floats at. */
  add(key: number): number {
    const at = this.buffer.add(key, this.width);
    this.rows = this.buffer.block.words;
    this.count++;
    return at;
  }

  /** Moves to the next row in order, or returns false at the end. */
  next(): boolean {
    const sorted = (this.sorted ??= this.buffer.finish());
    if (!sorted.next()) return false;
    this.rows = sorted.block.words;
    this.at = sorted.at;
    this.key = sorted.key;
    return true;
  }
}

/** A record's length comes before its bytes. */
const LENGTH_SIZE = 4;

/**
 * Sorts any number of byte strings by a float key, in bounded memory.
 *
 * Add every record, then call `next` until it returns false. The sort is stable, and NaN keys come
 * last. With one key for all, the comparator alone gives the order.
 */
export class RecordSorter {
  /** After `next`, a reader at the start of the current record. Copy what must outlive it. */
  readonly record = new ByteReader();
  /** After `next`, the length of the current record. */
  length = 0;
  /** After `next`, the key of the current record. */
  key = NaN;
  /** How many records were added. */
  count = 0;
  private readonly buffer: SortBuffer;
  private sorted: RecordSource | undefined;

  /** Makes a sorter. `compare` orders records whose keys are equal. */
  constructor(room: SortRoom, compare?: RecordComparator) {
    const left = new ByteReader();
    const right = new ByteReader();
    this.buffer = new SortBuffer(room, {
      sizeOf: (block, at) => wordsFor(lengthOf(block, at)),
      compare:
        compare &&
        ((a, aAt, b, bAt) =>
          compare(left, openRecord(left, a, aAt), right, openRecord(right, b, bAt))),
    });
  }

  /** Adds a copy of `bytes` from `start` up to `end`. */
  add(key: number, bytes: Uint8Array, start = 0, end = bytes.length): void {
    const offset = this.buffer.add(key, wordsFor(end - start)) * 8;
    const { block } = this.buffer;
    block.view.setUint32(offset, end - start, true);
    copyBytes(bytes, start, end, block.bytes, offset + LENGTH_SIZE);
    this.count++;
  }

  /** Moves to the next record in order, or returns false at the end. */
  next(): boolean {
    const sorted = (this.sorted ??= this.buffer.finish());
    if (!sorted.next()) return false;
    this.length = openRecord(this.record, sorted.block, sorted.at);
    this.key = sorted.key;
    return true;
  }
}

function wordsFor(length: number): number {
  return (LENGTH_SIZE + length + 7) >>> 3;
}

function lengthOf(block: Block, at: number): number {
  return block.view.getUint32(at * 8, true);
}

/** Moves a reader to the start of a record, and returns the record's length. */
function openRecord(reader: ByteReader, block: Block, at: number): number {
  reader.seek(block, at * 8 + LENGTH_SIZE);
  return lengthOf(block, at);
}
