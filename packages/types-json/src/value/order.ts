import { combineHashes, hashBytes } from '@coppice/core/authoring';
import type { Jsonb } from './jsonb-value';
import { ARRAY, compareKeys, MINUS, NUMBER, POINT, STRING, ZERO } from './layout';

/** PostgreSQL's order: null, strings, numbers, booleans, arrays, objects; the fewer parts first. */
export function compareJsonb(a: Jsonb, b: Jsonb): number {
  // PostgreSQL keeps a lone scalar as an array of one, so an empty array comes before it.
  if (a.isContainer !== b.isContainer) {
    const container = a.isContainer ? a : b;
    if (container.tag === ARRAY && container.partCount === 0) return container === a ? -1 : 1;
  }
  return compareParts(a, b);
}

/** The order of values within a document. */
export function compareParts(a: Jsonb, b: Jsonb): number {
  const { tag } = a;
  if (tag !== b.tag) return tag - b.tag;
  if (tag === STRING) return compareBytes(a, a.end, b, b.end);
  if (tag === NUMBER) return compareNumbers(a, b);
  const count = a.partCount;
  let order = count - b.partCount;
  for (let at = 0; order === 0 && at < count; at++) order = compareParts(a.part(at), b.part(at));
  return order;
}

/** Whether a value equals a scalar. */
export function equalsScalar(value: Jsonb, scalar: Jsonb): boolean {
  if (value.tag !== scalar.tag) return false;
  const [end, scalarEnd] = [significantEnd(value), significantEnd(scalar)];
  return compareKeys(value.bytes, value.start, end, scalar.bytes, scalar.start, scalarEnd) === 0;
}

/** The same for values that compare equal. */
export function hashJsonb(value: Jsonb): number {
  if (!value.isContainer) return hashBytes(value.bytes, value.start, significantEnd(value));
  let hash = value.tag;
  for (let at = 0; at < value.partCount; at++)
    hash = combineHashes(hash, hashJsonb(value.part(at)));
  return hash;
}

/** Where a scalar ends without the zeros that end a fraction. Equal scalars agree up to there. */
export function significantEnd(scalar: Jsonb): number {
  const { bytes } = scalar;
  let { end } = scalar;
  if (scalar.tag !== NUMBER || bytes[end - 1] !== ZERO || pointOf(scalar) === end) return end;
  while (bytes[end - 1] === ZERO) end--;
  return bytes[end - 1] === POINT ? end - 1 : end;
}

function pointOf({ bytes, start, end }: Jsonb): number {
  while (start < end && bytes[start] !== POINT) start++;
  return start;
}

/** Digits have no leading zeros, so the longer whole part is the greater. */
function compareNumbers(a: Jsonb, b: Jsonb): number {
  const sign = a.bytes[a.start + 1] === MINUS ? -1 : 1;
  if (sign !== (b.bytes[b.start + 1] === MINUS ? -1 : 1)) return sign;
  const order =
    pointOf(a) - a.start - (pointOf(b) - b.start) ||
    compareBytes(a, significantEnd(a), b, significantEnd(b));
  return order && sign * order;
}

function compareBytes(a: Jsonb, aEnd: number, b: Jsonb, bEnd: number): number {
  const [aSize, bSize] = [aEnd - a.start, bEnd - b.start];
  const shared = Math.min(aSize, bSize);
  return (
    compareKeys(a.bytes, a.start, a.start + shared, b.bytes, b.start, b.start + shared) ||
    aSize - bSize
  );
}
