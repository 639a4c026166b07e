// The stored form of a value is a tag byte, and then:
//
//   string   its UTF-8
//   number   its digits in ASCII, as `numeric` writes them
//   array    its elements, then a table
//   object   each key, as a string, and its value, in the order of the keys; then a table
//
// A table holds the offset from the tag of each part, and lastly its own. Offsets are little-endian,
// and as narrow as the size of the whole value allows. So a part is a value in its own right, which
// is found without reading its neighbours, and used where it lies.

/** The tags, in the order in which their values sort. */
export const NULL = 0;
export const STRING = 1;
export const NUMBER = 2;
export const FALSE = 3;
export const TRUE = 4;
export const ARRAY = 5;
export const OBJECT = 6;

/** The characters of a number. */
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;

/** The bytes in each offset of a container of this size. */
export function offsetWidth(size: number): number {
  return size < 0x100 ? 1 : size < 0x10000 ? 2 : 4;
}

export function readOffset(bytes: Uint8Array, at: number, width: number): number {
  if (width === 1) return bytes[at];
  const low = bytes[at] | (bytes[at + 1] << 8);
  return width === 2 ? low : low | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
}

/** Orders two stretches of bytes as an object's keys are: the shorter first, then by bytes. */
export function compareKeys(
  a: Uint8Array,
  aStart: number,
  aEnd: number,
  b: Uint8Array,
  bStart: number,
  bEnd: number,
): number {
  let order = aEnd - aStart - (bEnd - bStart);
  while (order === 0 && aStart < aEnd) order = a[aStart++] - b[bStart++];
  return order;
}
