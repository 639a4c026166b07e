import { type ByteReader, type ByteWriter } from '@coppice/core';
import { combineHashes } from '@coppice/core/authoring';
import { bounds, EMPTY, normalize, type Bounds, type RangeRules } from '../algebra/bounds';

// The stored form is a byte of flags and then the bounds that exist. A lower bound has its length
// before it unless the subtype has a fixed width. PostgreSQL's binary form has the same flags, and
// a 32-bit length before each bound.
const IS_EMPTY = 0x01;
const LOWER_INCLUSIVE = 0x02;
const UPPER_INCLUSIVE = 0x04;
const NO_LOWER = 0x08;
const NO_UPPER = 0x10;

function flagsOf(range: Bounds): number {
  if (range.isEmpty) return IS_EMPTY;
  const lower = range.lower === null ? NO_LOWER : range.lowerInclusive ? LOWER_INCLUSIVE : 0;
  const upper = range.upper === null ? NO_UPPER : range.upperInclusive ? UPPER_INCLUSIVE : 0;
  return lower | upper;
}

function flagged<Value>(flags: number, lower: Value | null, upper: Value | null): Bounds<Value> {
  return bounds(lower, upper, (flags & LOWER_INCLUSIVE) !== 0, (flags & UPPER_INCLUSIVE) !== 0);
}

/** Appends the stored form of a range. */
export function encodeRange({ subtype }: RangeRules, range: Bounds, out: ByteWriter): void {
  out.u8(flagsOf(range));
  if (range.lower !== null) {
    const sized = subtype.width === undefined ? out.beginSized() : undefined;
    subtype.encode(range.lower, out);
    if (sized !== undefined) out.endSized(sized);
  }
  if (range.upper !== null) subtype.encode(range.upper, out);
}

/** Reads `length` bytes that {@link encodeRange} wrote. */
export function decodeRange<Value>(
  { subtype }: RangeRules<Value>,
  from: ByteReader,
  length: number,
): Bounds<Value> {
  const end = from.position + length;
  const flags = from.u8();
  if (flags & IS_EMPTY) return EMPTY;
  const lower = flags & NO_LOWER ? null : subtype.decode(from, subtype.width ?? from.varint());
  const upper = flags & NO_UPPER ? null : subtype.decode(from, end - from.position);
  return flagged(flags, lower, upper);
}

/** Appends a field of PostgreSQL's binary form, after its length. */
export function sendField(field: Uint8Array, out: ByteWriter): void {
  out.u32(field.length).raw(field);
}

/** Reads what {@link sendField} wrote. */
export function receiveField(from: ByteReader): Uint8Array {
  const length = from.u32();
  if (length > from.bytes.length - from.position) throw new RangeError('a field is cut short');
  return from.raw(length);
}

/** Appends PostgreSQL's binary form of a range. */
export function sendRange({ subtype }: RangeRules, range: Bounds, out: ByteWriter): void {
  out.u8(flagsOf(range));
  if (range.lower !== null) sendField(subtype.toBinary(range.lower), out);
  if (range.upper !== null) sendField(subtype.toBinary(range.upper), out);
}

/** Reads and checks PostgreSQL's binary form of a range. */
export function receiveRange<Value>(rules: RangeRules<Value>, from: ByteReader): Bounds<Value> {
  const flags = from.u8();
  if (flags & IS_EMPTY) return EMPTY;
  const lower = flags & NO_LOWER ? null : rules.subtype.fromBinary(receiveField(from));
  const upper = flags & NO_UPPER ? null : rules.subtype.fromBinary(receiveField(from));
  return normalize(rules, flagged(flags, lower, upper));
}

/** A hash that equal ranges share. */
export function hashRange(rules: RangeRules, range: Bounds, hashesBounds: boolean): number {
  let hash = flagsOf(range);
  if (!hashesBounds) return hash;
  if (range.lower !== null) hash = combineHashes(hash, rules.subtype.hash(range.lower));
  if (range.upper !== null) hash = combineHashes(hash, rules.subtype.hash(range.upper));
  return hash;
}
