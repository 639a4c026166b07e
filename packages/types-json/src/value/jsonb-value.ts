import { ByteReader, type ByteWriter } from '@coppice/core';
import type { JsonKind, JsonPart } from './json-part';
import { ARRAY, compareKeys, NUMBER, OBJECT, offsetWidth, readOffset, STRING } from './layout';

const KINDS: readonly JsonKind[] = [
  'null',
  'string',
  'number',
  'boolean',
  'boolean',
  'array',
  'object',
];
const WORDS = ['null', '', '', 'false', 'true'];

const reader = /* @__PURE__ */ new ByteReader();

/** A `jsonb` value as hooks and operators see it: its stored form, which never changes. */
export class Jsonb implements JsonPart {
  /** Where a container's table starts; for a scalar, its end. */
  private readonly table: number;
  private readonly width: number;

  /** Makes a view of a stored form. Programs use `jsonb.parse` or `jsonb.input`. */
  constructor(
    /** The buffer, which may hold other values too. */
    readonly bytes: Uint8Array,
    /** Where the value starts. */
    readonly start: number,
    /** Where it ends. */
    readonly end: number,
  ) {
    const width = (this.width = offsetWidth(end - start));
    this.table = bytes[start] < ARRAY ? end : start + readOffset(bytes, end - width, width);
  }

  /** The name of its type. Unlike `instanceof`, it holds across two copies of this package. */
  get typeName(): 'jsonb' {
    return 'jsonb';
  }

  /** The first byte of its stored form. */
  get tag(): number {
    return this.bytes[this.start];
  }

  /** What `jsonb_typeof` calls it. */
  get kind(): JsonKind {
    return KINDS[this.tag];
  }

  /** Whether it is an array or an object. */
  get isContainer(): boolean {
    return this.tag >= ARRAY;
  }

  /** How many parts it has: the elements of an array, or an object's keys and values together. */
  get partCount(): number {
    return this.isContainer ? ((this.end - this.table) >> (this.width >> 1)) - 1 : 0;
  }

  /** One of its parts. In an object, each key comes just before its value. */
  part(index: number): Jsonb {
    return new Jsonb(this.bytes, this.startOf(index), this.startOf(index + 1));
  }

  /** The value of an object under a key, which is a JSON string; otherwise `null`. */
  field({ bytes, start, end }: Jsonb): Jsonb | null {
    const at = this.tag === OBJECT ? this.findKey(bytes, start, end) : -1;
    return at < 0 ? null : this.part(at + 1);
  }

  /** Which part of an object is the key that is stored in these bytes; or -1. */
  private findKey(key: Uint8Array, start: number, end: number): number {
    for (let low = 0, high = this.partCount >> 1; low < high;) {
      const middle = (low + high) >> 1;
      const from = this.startOf(2 * middle);
      const order = compareKeys(this.bytes, from, this.startOf(2 * middle + 1), key, start, end);
      if (order === 0) return 2 * middle;
      if (order < 0) low = middle + 1;
      else high = middle;
    }
    return -1;
  }

  /** An element of an array, counted from its end if `index` is negative; otherwise `null`. */
  element(index: number): Jsonb | null {
    const count = this.tag === ARRAY ? this.partCount : 0;
    const at = index < 0 ? index + count : index;
    return at >= 0 && at < count ? this.part(at) : null;
  }

  /** The elements of an array, or the values of an object. */
  elements(): Jsonb[] {
    const step = this.tag === OBJECT ? 2 : 1;
    const found: Jsonb[] = [];
    for (let at = step - 1, count = this.partCount; at < count; at += step)
      found.push(this.part(at));
    return found;
  }

  /** The keys and values of an object. */
  members(): [key: string, value: Jsonb][] {
    return this.elements().map((value, at) => [this.part(2 * at).text(), value]);
  }

  /** A string's characters, or the JSON text of anything else. */
  text(): string {
    const { tag } = this;
    if (tag !== STRING && tag !== NUMBER) return WORDS[tag] ?? this.toString();
    reader.bytes = this.bytes;
    reader.position = this.start + 1;
    return reader.utf8(this.end - this.start - 1);
  }

  /** Its text form. */
  toString(): string {
    const { tag } = this;
    if (tag < ARRAY) return tag === STRING ? JSON.stringify(this.text()) : this.text();
    let inner = '';
    for (let at = 0, count = this.partCount; at < count; at++) {
      if (at > 0) inner += tag === OBJECT && at % 2 === 1 ? ': ' : ', ';
      inner += this.part(at).toString();
    }
    return tag === OBJECT ? `{${inner}}` : `[${inner}]`;
  }

  /** Its text form, rather than its buffer. */
  toJSON(): string {
    return this.toString();
  }

  /** Where a part starts, which is where the one before it ends. */
  startOf(index: number): number {
    return this.start + readOffset(this.bytes, this.table + index * this.width, this.width);
  }
}

const SLAB_BYTES = 16384;
/** Up to this size, a loop beats making a subarray to copy from. */
const SHORT_COPY = 192;
let slab = /* @__PURE__ */ new ByteReader();
let slabUsed = 0;

/**
 * Copies a stored form. Making a buffer costs more than searching a small document, so those are
 * cut from a shared one, whose bytes are each written only once.
 */
export function copyJsonb(
  { bytes, view }: ByteReader | ByteWriter,
  start: number,
  end: number,
): Jsonb {
  const size = end - start;
  if (size > SLAB_BYTES / 4) return new Jsonb(new Uint8Array(bytes.subarray(start, end)), 0, size);
  if (slabUsed + size > slab.bytes.length) {
    slab = new ByteReader(new Uint8Array(SLAB_BYTES));
    slabUsed = 0;
  }
  const at = slabUsed;
  if (size > SHORT_COPY) slab.bytes.set(bytes.subarray(start, end), at);
  else {
    const target = slab.view;
    let done = 0;
    for (; done + 4 <= size; done += 4)
      target.setInt32(at + done, view.getInt32(start + done, true), true);
    for (; done < size; done++) target.setUint8(at + done, bytes[start + done]);
  }
  return new Jsonb(slab.bytes, at, (slabUsed += size));
}
