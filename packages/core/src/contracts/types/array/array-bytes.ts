import type { ByteReader } from '../../../base/byte-reader';
import type { ByteWriter } from '../../../base/byte-writer';
import { CoppiceError } from '../../../base/error';
import { SqlState } from '../../../base/sql-state';
import type { ArrayOf, Type } from '../type';
import {
  arrayDimensions,
  arrayElements,
  buildArray,
  checkDepth,
  countElements,
  type ArrayDimension,
} from './array-shape';

// The stored form is a header byte, each dimension (a varint length, then a 32-bit lower bound if
// HAS_BOUNDS), and each element (a presence byte if HAS_NULLS, then a varint size unless the type
// has a fixed width, then its own stored form).
const DEPTH_MASK = 0x0f;
const HAS_BOUNDS = 0x10;
const HAS_NULLS = 0x20;

/** Appends an array's stored form. */
export function encodeArray(array: ArrayOf<unknown>, element: Type, out: ByteWriter): void {
  const dimensions = arrayDimensions(array);
  const elements = arrayElements(array);
  const hasBounds = dimensions.some(({ lower }) => lower !== 1);
  const hasNulls = elements.includes(null);
  out.u8(dimensions.length | (hasBounds ? HAS_BOUNDS : 0) | (hasNulls ? HAS_NULLS : 0));
  for (const { length, lower } of dimensions) {
    out.varint(length);
    if (hasBounds) out.u32(lower);
  }
  for (const item of elements) {
    if (hasNulls) out.u8(item === null ? 0 : 1);
    if (item === null) continue;
    const start = element.width === undefined ? out.beginSized() : undefined;
    element.encode(item, out);
    if (start !== undefined) out.endSized(start);
  }
}

/** Reads an array's stored form. */
export function decodeArray(from: ByteReader, element: Type): ArrayOf<unknown> {
  const header = from.u8();
  const dimensions: ArrayDimension[] = [];
  for (let left = header & DEPTH_MASK; left > 0; left--) {
    dimensions.push({ length: from.varint(), lower: header & HAS_BOUNDS ? from.i32() : 1 });
  }
  const elements: unknown[] = [];
  for (let left = countElements(dimensions); left > 0; left--) {
    const isNull = (header & HAS_NULLS) !== 0 && from.u8() === 0;
    elements.push(isNull ? null : element.decode(from, element.width ?? from.varint()));
  }
  return buildArray(elements, dimensions);
}

/** Appends PostgreSQL's binary form of an array. */
export function sendArray(array: ArrayOf<unknown>, element: Type, out: ByteWriter): void {
  const dimensions = arrayDimensions(array);
  const elements = arrayElements(array);
  out.u32(dimensions.length).u32(elements.includes(null) ? 1 : 0);
  out.u32(element.oid ?? 0);
  for (const { length, lower } of dimensions) out.u32(length).u32(lower);
  for (const item of elements) {
    const bytes = item === null ? undefined : element.toBinary(item);
    out.u32(bytes?.length ?? -1);
    if (bytes) out.raw(bytes);
  }
}

/** Reads and checks PostgreSQL's binary form of an array. */
export function receiveArray(from: ByteReader, element: Type): ArrayOf<unknown> {
  const [depth, flags, oid] = [from.i32(), from.u32(), from.u32()];
  if (depth < 0 || flags > 1) throw new RangeError('invalid array header');
  checkDepth(depth);
  if (element.oid !== undefined && oid !== element.oid) {
    const message = `binary data has array element type ${oid} instead of ${element.name}`;
    throw new CoppiceError(SqlState.datatypeMismatch, message);
  }
  const dimensions = Array.from({ length: depth }, () => ({
    length: from.u32(),
    lower: from.i32(),
  }));
  const elements: unknown[] = [];
  for (let left = countElements(dimensions); left > 0; left--) {
    const size = from.i32();
    if (size < -1 || size > from.bytes.length - from.position) {
      throw new RangeError('invalid array element size');
    }
    elements.push(size === -1 ? null : element.fromBinary(from.raw(size)));
  }
  return buildArray(elements, dimensions);
}
