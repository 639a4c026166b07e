// What is asked of a document where it lies: containment, keys and paths.
import { Jsonb } from './jsonb-value';
import { ARRAY, compareKeys, NUMBER, OBJECT, offsetWidth, readOffset } from './layout';
import { equalsScalar } from './order';
import { stringValue } from './writer';

/** `@>`. Only at the top does an array contain a bare scalar. */
export function contains(whole: Jsonb, sought: Jsonb): boolean {
  return holds(whole, new Sought(sought));
}

/** `@>` for one place in a query, where the right side mostly stays the same. */
export function containment(): typeof contains {
  let last: Sought | undefined;
  return (whole, sought) =>
    holds(whole, last?.value === sought ? last : (last = new Sought(sought)));
}

/** A value that is looked for. It is taken apart once, and only as far as a search goes. */
class Sought {
  private known: Sought[] | undefined = undefined;
  readonly tag: number;

  constructor(readonly value: Jsonb) {
    this.tag = value.tag;
  }

  get parts(): readonly Sought[] {
    if (this.known) return this.known;
    const parts: Sought[] = (this.known = []);
    for (let at = 0; at < this.value.partCount; at++) parts.push(new Sought(this.value.part(at)));
    return parts;
  }
}

function holds({ bytes, start, end }: Jsonb, sought: Sought): boolean {
  return bytes[start] === ARRAY && sought.tag < ARRAY
    ? hasElement(bytes, start, end, sought)
    : covers(bytes, start, end, sought);
}

// Every hit of an index is checked here, so the document is walked by its offsets, without views.

function covers(bytes: Uint8Array, start: number, end: number, sought: Sought): boolean {
  const { tag, value } = sought;
  if (bytes[start] !== tag) return false;
  if (tag < ARRAY) {
    if (compareKeys(bytes, start, end, value.bytes, value.start, value.end) === 0) return true;
    return tag === NUMBER && equalsScalar(new Jsonb(bytes, start, end), value);
  }
  const { parts } = sought;
  if (tag === OBJECT) return hasMembers(bytes, start, end, parts);
  for (const part of parts) if (!hasElement(bytes, start, end, part)) return false;
  return true;
}

function hasMembers(
  bytes: Uint8Array,
  start: number,
  end: number,
  parts: readonly Sought[],
): boolean {
  const width = offsetWidth(end - start);
  const table = start + readOffset(bytes, end - width, width);
  const count = (end - table) >> (1 + (width >> 1));
  // Both have their keys in order, so each search starts where the last one ended.
  for (let at = 0, low = 0; at < parts.length; at += 2) {
    const key = parts[at].value;
    for (let high = count; ;) {
      if (low >= high) return false;
      const middle = (low + high) >> 1;
      const slot = table + 2 * middle * width;
      const keyStart = start + readOffset(bytes, slot, width);
      const keyEnd = start + readOffset(bytes, slot + width, width);
      const order = compareKeys(bytes, keyStart, keyEnd, key.bytes, key.start, key.end);
      if (order > 0) high = middle;
      else low = middle + 1;
      if (order !== 0) continue;
      const valueEnd = start + readOffset(bytes, slot + 2 * width, width);
      if (!covers(bytes, keyEnd, valueEnd, parts[at + 1])) return false;
      break;
    }
  }
  return true;
}

function hasElement(bytes: Uint8Array, start: number, end: number, sought: Sought): boolean {
  const width = offsetWidth(end - start);
  const table = start + readOffset(bytes, end - width, width);
  for (let slot = table + width, from = start + 1; slot < end; slot += width) {
    const to = start + readOffset(bytes, slot, width);
    if (covers(bytes, from, to, sought)) return true;
    from = to;
  }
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
