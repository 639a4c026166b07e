// What is asked of a document where it lies: containment, keys and paths.
import type { Jsonb } from './jsonb-value';
import { ARRAY, OBJECT } from './layout';
import { equalsScalar } from './order';
import { stringValue } from './writer';

/** `@>`. Only at the top does an array contain a bare scalar. */
export function contains(whole: Jsonb, sought: Jsonb): boolean {
  return whole.tag === ARRAY && !sought.isContainer
    ? hasElement(whole, sought)
    : covers(whole, sought);
}

function covers(whole: Jsonb, sought: Jsonb): boolean {
  if (!sought.isContainer) return equalsScalar(whole, sought);
  if (whole.tag !== sought.tag) return false;
  const count = sought.partCount;
  if (sought.tag === ARRAY) {
    for (let at = 0; at < count; at++) if (!hasElement(whole, sought.part(at))) return false;
    return true;
  }
  // Both have their keys in order, so each search starts where the last one ended.
  for (let at = 0, found = -2; at < count; at += 2) {
    found = whole.findKey(sought.bytes, sought.startOf(at), sought.startOf(at + 1), found + 2);
    if (found < 0) return false;
    const isSame = whole.hasSamePart(found + 1, sought, at + 1);
    if (!isSame && !covers(whole.part(found + 1), sought.part(at + 1))) return false;
  }
  return true;
}

function hasElement(array: Jsonb, sought: Jsonb): boolean {
  for (let at = 0, count = array.partCount; at < count; at++)
    if (covers(array.part(at), sought)) return true;
  return false;
}

/** `?`: whether a JSON string is a key of an object, an element of an array, or the whole value. */
export function hasKey(whole: Jsonb, key: Jsonb): boolean {
  return whole.tag === OBJECT ? whole.field(key) !== null : contains(whole, key);
}

/** The position in an array that a step of a path names, if it is an `int4`. */
export function positionOf(step: string): number | undefined {
  const position = /^\s*[+-]?\d+$/.test(step) ? Number(step) : NaN;
  return position === (position | 0) ? position : undefined;
}

/** `#>`: the part at a path of keys and positions. */
export function follow(whole: Jsonb, path: readonly (string | null)[]): Jsonb | null {
  let part: Jsonb | null = whole;
  for (const step of path) {
    if (part === null || step === null) return null;
    part =
      part.tag === ARRAY ? part.element(positionOf(step) ?? NaN) : part.field(stringValue(step));
  }
  return part;
}
