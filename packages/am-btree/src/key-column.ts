import {
  ByteReader,
  type ByteWriter,
  type Comparator,
  type Ordinal,
  type Type,
} from '@coppice/core';
import { comparatorOf, show } from '@coppice/core/authoring';
import { hookError, type IndexColumn } from '@coppice/core/am';
import type { BtreeClass } from './opclass';

/** A page, reader or writer. */
type Buffer = Pick<ByteReader, 'bytes' | 'view'>;

/** How many leading bytes of a bytewise value make its ordinal: as many as a float holds. */
const ORDINAL_BYTES = 6;

/** Sorts after every byte of UTF-8. */
const PAST_UTF8 = 0xff;

/** One column's part of an entry, left where it lies: an ordinal, then the value's bytes. */
export class Field {
  /** Negated in a descending column, and NaN for NULL. */
  ordinal = NaN;
  buffer!: Buffer;
  start = 0;
  length = 0;
  /** The value, or `undefined` until it is decoded. */
  value: unknown = undefined;

  /** Points at the field under a reader, and moves the reader past it. */
  read(from: ByteReader): this {
    this.ordinal = from.f64();
    this.length = from.varint();
    this.start = from.skip(this.length);
    this.buffer = from;
    this.value = undefined;
    return this;
  }
}

/** Stores and compares the values of one column. It alone calls the type and the class. */
export class KeyColumn {
  /** Whether the stored bytes are in the values' order, so that nothing is decoded to compare. */
  readonly bytewise: boolean;
  /** 1 if values rise through the index, and -1 if they fall. */
  readonly direction: number;
  /** 1 if NULLs come last, and -1 if first. */
  readonly nullSide: number;
  readonly opclass: BtreeClass;
  private readonly type: Type;
  private readonly ordinal: Ordinal | undefined;
  private readonly comparator: Comparator;
  private readonly reader = new ByteReader();

  constructor({ type, opclass, collation, descending, nullsFirst }: IndexColumn<BtreeClass>) {
    if (opclass.ignoresCollation || !type.collate) collation = undefined;
    const natural = !opclass.compare && !collation;
    this.type = type;
    this.opclass = opclass;
    this.bytewise = natural && type.bytewise === true;
    this.ordinal = this.bytewise ? undefined : natural ? type.ordinal : opclass.ordinal;
    this.comparator = opclass.compare ?? (comparatorOf(type, collation) as Comparator);
    this.direction = descending ? -1 : 1;
    this.nullSide = nullsFirst ? -1 : 1;
  }

  /** Appends a value or NULL to `out` as a field, and points `field` at it. */
  write(value: unknown, out: ByteWriter, field: Field): void {
    this.writeField(value, out, field, false);
  }

  /** Like `write`, for a place just after all the text that starts with `prefix`. */
  writePastPrefix(prefix: unknown, out: ByteWriter, field: Field): void {
    this.writeField(prefix, out, field, true);
  }

  /** The value of a field, or `null`. */
  valueOf(field: Field): unknown {
    if (field.value !== undefined) return field.value;
    if (field.ordinal !== field.ordinal) return null;
    const ordinal = field.ordinal * this.direction;
    return (field.value = this.isRestorable(ordinal)
      ? this.ordinal?.restore?.(ordinal)
      : this.decode(field));
  }

  /** Orders two fields as the index does. */
  compare(a: Field, b: Field): number {
    if (a.ordinal < b.ordinal) return -1;
    if (a.ordinal > b.ordinal) return 1;
    if (a.ordinal !== b.ordinal) {
      return (+(a.ordinal !== a.ordinal) - +(b.ordinal !== b.ordinal)) * this.nullSide;
    }
    const order = compareBytes(a, b);
    return (order === 0 || this.bytewise ? order : this.compareValues(a, b)) * this.direction;
  }

  private writeField(value: unknown, out: ByteWriter, field: Field, pastPrefix: boolean): void {
    let ordinal = value === null ? NaN : this.ordinalOf(value);
    const ordinalAt = out.reserve(8);
    const sizeAt = out.beginSized();
    if (value !== null && !this.isRestorable(ordinal)) this.encode(value, out);
    if (pastPrefix) out.u8(PAST_UTF8);
    const length = out.length - sizeAt - 1;
    out.endSized(sizeAt);
    field.start = out.length - length;
    if (this.bytewise && value !== null) ordinal = leadingBytes(out.bytes, field.start, length);
    field.ordinal = ordinal * this.direction;
    field.length = length;
    field.buffer = out;
    field.value = value;
    out.view.setFloat64(ordinalAt, field.ordinal, true);
  }

  private encode(value: unknown, out: ByteWriter): void {
    try {
      this.type.encode(value, out);
    } catch (cause) {
      throw hookError(`type "${this.type.name}"`, 'encode', cause);
    }
  }

  private decode({ buffer, start, length }: Field): unknown {
    try {
      const value = this.type.decode(this.reader.seek(buffer, start), length);
      if (value === undefined) throw new TypeError('it returned no value');
      return value;
    } catch (cause) {
      throw hookError(`type "${this.type.name}"`, 'decode', cause);
    }
  }

  /** Whether the ordinal says all there is to say of a value, whose bytes are then left out. */
  private isRestorable(ordinal: number): boolean {
    return this.ordinal?.restore !== undefined && this.ordinal.isExact(ordinal);
  }

  private ordinalOf(value: unknown): number {
    if (!this.ordinal) return 0;
    try {
      return expectNumber(this.ordinal.of(value));
    } catch (cause) {
      throw this.failure('ordinal', cause);
    }
  }

  private compareValues(a: Field, b: Field): number {
    const left = this.valueOf(a);
    const right = this.valueOf(b);
    try {
      return expectNumber(this.comparator(left, right));
    } catch (cause) {
      throw this.failure('compare', cause);
    }
  }

  private failure(hook: string, cause: unknown): Error {
    const { opclass, type } = this;
    const owner = opclass.compare ? `operator class "${opclass.name}"` : `type "${type.name}"`;
    return hookError(owner, hook, cause);
  }
}

function expectNumber(result: unknown): number {
  if (typeof result === 'number' && result === result) return result;
  throw new TypeError(`it returned ${show(result)} where a number was expected`);
}

function leadingBytes(bytes: Uint8Array, start: number, length: number): number {
  let ordinal = 0;
  for (let at = 0; at < ORDINAL_BYTES; at++) {
    ordinal = ordinal * 256 + (at < length ? bytes[start + at] : 0);
  }
  return ordinal;
}

function compareBytes(a: Field, b: Field): number {
  const left = a.buffer.bytes;
  const right = b.buffer.bytes;
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    const order = left[a.start + at] - right[b.start + at];
    if (order !== 0) return order;
  }
  return a.length - b.length;
}
