import { ByteReader, ByteWriter } from '@coppice/core';
import { copyBytes, copyFloats, scatterFloats, type Page, type Spill } from '@coppice/core/am';
import type { Draft } from './item';
import {
  aligned,
  CAPACITY,
  copyVersions,
  COUNT,
  field,
  isNarrow,
  KEY_BYTES,
  keysOffset,
  KIND,
  MAX_KEY_BYTES,
  NARROW_RUN,
  RUN_HEADER,
  WIDE_RUN,
} from './layout';
import type { SpgistCodec } from './opclass';

/** About what a decoded key takes in memory, beyond twice its stored size. */
const OBJECT_BYTES = 96;

/** The entries of a batch from one position up to another. */
export interface KeyRange {
  readonly from: number;
  readonly to: number;
}

/** Entries in the scratch file. */
export interface Piece {
  readonly position: number;
  readonly length: number;
  readonly count: number;
}

/**
 * Entries in memory. Their keys are lanes (the batch form), decoded values (the plain form), or
 * nothing at all (NULLs).
 */
export class KeyBatch {
  /** How many entries it holds. */
  count = 0;
  /** How many entries it has room for, and so the length of each column. */
  stride = 0;
  /** The versions, then each lane, then a spare column for reordering. */
  columns = new Float64Array(0);
  /** The decoded keys. */
  keys: unknown[] = [];
  /** The node that each key of a range was dealt to, from 0 on. */
  nodes = new Uint16Array(0);
  private destinations = new Uint32Array(0);
  private transfer = new Float64Array(0);
  private keyMemory = 0;
  private readonly writer = new ByteWriter();
  private readonly reader = new ByteReader();

  constructor(
    readonly laneCount: number,
    private readonly codec?: Required<SpgistCodec<unknown>>,
  ) {}

  /** The bytes that an entry takes in typed arrays. */
  get entryBytes(): number {
    return (this.laneCount + 2) * 8 + 6;
  }

  /** About how many bytes its entries take. */
  get memory(): number {
    return this.count * this.entryBytes + this.keyMemory;
  }

  /** Forgets all entries. */
  clear(): this {
    if (this.keyMemory > 0) this.keys = [];
    this.count = this.keyMemory = 0;
    return this;
  }

  /** Makes room for `extra` more entries. */
  reserve(extra: number): void {
    if (this.count + extra <= this.stride) return;
    const { columns, stride, count } = this;
    this.stride = Math.max(count + extra, stride * 2);
    this.columns = new Float64Array(this.stride * (this.laneCount + 2));
    for (let column = 0; column <= this.laneCount; column++) {
      copyFloats(columns, column * stride, count, this.columns, column * this.stride);
    }
    this.nodes = new Uint16Array(this.stride);
    this.destinations = new Uint32Array(this.stride);
  }

  /** Adds an entry whose lanes the caller will write, and returns where its first lane is. */
  add(version: number): number {
    if (this.count === this.stride) this.reserve(1);
    this.columns[this.count] = version;
    return this.stride + this.count++;
  }

  /** Gives the entries their decoded keys, in order. `size` is the length of the stored form. */
  addKey(key: unknown, size: number): void {
    this.keys.push(key);
    this.keyMemory += OBJECT_BYTES + size * 2;
  }

  /** Adds a copy of another batch's entry. */
  addFrom(other: KeyBatch, position: number): void {
    const at = this.add(other.columns[position]);
    for (let lane = 0; lane < this.laneCount; lane++) {
      this.columns[at + lane * this.stride] = other.columns[(lane + 1) * other.stride + position];
    }
    if (this.codec) this.addKey(other.keys[position], other.keySize(position));
  }

  /** Adds the entries of a run. */
  addRun(page: Page, offset: number): void {
    const count = field(page, offset, COUNT);
    const keys = keysOffset(page, offset);
    this.reserve(count);
    copyVersions(page, offset, count, this.columns, this.count);
    this.addLanes(page.f64, keys >> 3, field(page, offset, CAPACITY), count);
    this.decodeKeys(this.reader.seek(page, keys), count);
  }

  /** Adds the entries that {@link spill} wrote. */
  unspill(spill: Spill, { position, length, count }: Piece): void {
    const floats = this.transferRoom(length);
    const bytes = new Uint8Array(floats.buffer, 0, length);
    spill.read(bytes, position);
    this.reserve(count);
    copyFloats(floats, 0, count, this.columns, this.count);
    this.addLanes(floats, count, count, count);
    this.decodeKeys(new ByteReader(bytes.subarray(count * (this.laneCount + 1) * 8)), count);
  }

  /** Writes a range of entries to the scratch file: each column, and then the decoded keys. */
  spill(spill: Spill, from: number, to: number): Piece {
    const count = to - from;
    const keys = this.encodeKeys(from, to);
    const length = count * (this.laneCount + 1) * 8 + keys.length;
    const floats = this.transferRoom(length);
    const bytes = new Uint8Array(floats.buffer, 0, length);
    for (let column = 0; column <= this.laneCount; column++) {
      copyFloats(this.columns, column * this.stride + from, count, floats, column * count);
    }
    copyBytes(keys.bytes, 0, keys.length, bytes, length - keys.length);
    return { position: spill.append(bytes), length, count };
  }

  /** Puts a range together as a run with room for `capacity` keys. */
  draftRun(from: number, to: number, capacity: number, draft: Draft): Draft {
    const { columns } = this;
    const { u16, u32, f64 } = draft;
    const count = to - from;
    let narrow = true;
    for (let key = 0; key < count && narrow; key++) {
      u32[RUN_HEADER / 4 + key] = columns[from + key];
      narrow = isNarrow(columns[from + key]);
    }
    if (!narrow) copyFloats(columns, from, count, f64, RUN_HEADER / 8);
    const keys = this.encodeKeys(from, to);
    u16[KIND] = narrow ? NARROW_RUN : WIDE_RUN;
    u16[COUNT] = count;
    u16[CAPACITY] = capacity;
    u16[KEY_BYTES] = keys.length;

    const start = keysOffset(draft, 0);
    const keyRoom = keys.length + Math.min((keys.length / count) * (capacity - count), 512);
    draft.length = start + this.laneCount * capacity * 8 + aligned(Math.ceil(keyRoom));
    draft.bytes.fill(0, RUN_HEADER + count * (narrow ? 4 : 8), draft.length);
    for (let lane = 0; lane < this.laneCount; lane++) {
      const source = (lane + 1) * this.stride + from;
      copyFloats(columns, source, count, f64, (start >> 3) + lane * capacity);
    }
    copyBytes(keys.bytes, 0, keys.length, draft.bytes, start);
    return draft;
  }

  /** The decoded keys of a range, each after its length, in a writer that the next call reuses. */
  encodeKeys(from: number, to: number): ByteWriter {
    const { writer, codec } = this;
    writer.length = 0;
    for (let position = from; codec && position < to; position++) {
      const start = writer.beginSized();
      codec.encode(this.keys[position], writer);
      writer.endSized(start);
    }
    return writer;
  }

  /** The length of a decoded key's stored form. */
  keySize(position: number): number {
    return this.codec ? this.codec.size(this.keys[position]) : 0;
  }

  /** Whether an entry's key is too long for any page. */
  isOversize(position: number): boolean {
    return this.keySize(position) > MAX_KEY_BYTES;
  }

  /** The position of a key in a range that is not stored as the first one is, or -1. */
  findDifferent(from: number, to: number): number {
    const { columns, stride } = this;
    for (let lane = stride; lane <= this.laneCount * stride; lane += stride) {
      for (let position = from + 1; position < to; position++) {
        if (!Object.is(columns[lane + position], columns[lane + from])) return position;
      }
    }
    if (!this.codec) return -1;
    const first = this.encodeKeys(from, from + 1).toBytes();
    for (let position = from + 1; position < to; position++) {
      const { bytes, length } = this.encodeKeys(position, position + 1);
      if (length !== first.length || first.some((byte, at) => byte !== bytes[at])) return position;
    }
    return -1;
  }

  /**
   * Prepares to sort `count` entries by their `groups`. Returns where each group would start, and
   * where the last would end.
   */
  rank(groups: Uint16Array | Uint32Array, count: number, groupCount: number): Uint32Array {
    const starts = new Uint32Array(groupCount + 1);
    rankInGroups(groups, count, starts, this.destinations);
    for (let group = 0, start = 0; group <= groupCount; group++) {
      const size = starts[group];
      starts[group] = start;
      start += size;
    }
    return starts;
  }

  /** Sorts the entries from `from` on as {@link rank} prepared. Each group keeps its order. */
  regroup(from: number, groups: Uint16Array | Uint32Array, starts: Uint32Array): void {
    const { columns, destinations, stride } = this;
    const count = starts[starts.length - 1];
    addStarts(groups, count, starts, destinations);

    const spare = (this.laneCount + 1) * stride;
    for (let start = from; start < spare; start += stride) {
      scatterFloats(columns, start, count, columns, spare, destinations);
      columns.copyWithin(start, spare, spare + count);
    }
    if (!this.codec) return;
    const keys = this.keys.slice(from, from + count);
    for (let key = 0; key < count; key++) this.keys[from + destinations[key]] = keys[key];
  }

  private transferRoom(length: number): Float64Array {
    if (this.transfer.byteLength < length) this.transfer = new Float64Array(aligned(length) / 8);
    return this.transfer;
  }

  private addLanes(source: Float64Array, start: number, stride: number, count: number): void {
    for (let lane = 0; lane < this.laneCount; lane++) {
      const at = (lane + 1) * this.stride + this.count;
      copyFloats(source, start + lane * stride, count, this.columns, at);
    }
    this.count += count;
  }

  private decodeKeys(reader: ByteReader, count: number): void {
    for (let key = 0; this.codec && key < count; key++) {
      const size = reader.varint();
      const end = reader.position + size;
      this.addKey(this.codec.decode(reader, size), size);
      reader.position = end;
    }
  }
}

// These two go four at a time, as a loop's own checks cost more than its work.

/** Counts the entries of each group, and notes for each entry how many came before it there. */
function rankInGroups(
  groups: Uint16Array | Uint32Array,
  count: number,
  sizes: Uint32Array,
  ranks: Uint32Array,
): void {
  let key = 0;
  for (; key + 3 < count; key += 4) {
    ranks[key] = sizes[groups[key]]++;
    ranks[key + 1] = sizes[groups[key + 1]]++;
    ranks[key + 2] = sizes[groups[key + 2]]++;
    ranks[key + 3] = sizes[groups[key + 3]]++;
  }
  for (; key < count; key++) ranks[key] = sizes[groups[key]]++;
}

function addStarts(
  groups: Uint16Array | Uint32Array,
  count: number,
  starts: Uint32Array,
  ranks: Uint32Array,
): void {
  let key = 0;
  for (; key + 3 < count; key += 4) {
    ranks[key] += starts[groups[key]];
    ranks[key + 1] += starts[groups[key + 1]];
    ranks[key + 2] += starts[groups[key + 2]];
    ranks[key + 3] += starts[groups[key + 3]];
  }
  for (; key < count; key++) ranks[key] += starts[groups[key]];
}
