import { CoppiceError } from '../../../base/error';
import { SqlState } from '../../../base/sql-state';

/** The most dimensions that an array may have. */
const MAX_DIMENSIONS = 6;

const MAX_SUBSCRIPT = 0x7ffffffe;
const MIN_SUBSCRIPT = -0x80000000;

// An element may itself be a JavaScript array, so nesting alone cannot tell the dimensions.
const LOWER_BOUNDS = /* @__PURE__ */ Symbol.for('coppice.lowerBounds');

/** One dimension of an array. */
export interface ArrayDimension {
  /** How many subscripts it has. */
  readonly length: number;
  /** Its first subscript, usually 1. */
  readonly lower: number;
}

/** The first subscripts that {@link buildArray} noted on an array, if it had to. */
export function notedLowerBounds(array: readonly unknown[]): readonly number[] | undefined {
  return (array as { [LOWER_BOUNDS]?: readonly number[] })[LOWER_BOUNDS];
}

/** The dimensions of an array value, outermost first. An empty array has none. */
export function arrayDimensions(array: readonly unknown[]): ArrayDimension[] {
  if (array.length === 0) return [];
  let level = array;
  return (notedLowerBounds(array) ?? [1]).map((lower) => {
    const { length } = level;
    level = level[0] as readonly unknown[];
    return { length, lower };
  });
}

/** The elements of an array value in one flat list, last dimension fastest. */
export function arrayElements<Element>(array: readonly Element[]): readonly Element[] {
  const depth = notedLowerBounds(array)?.length ?? 1;
  return depth === 1 ? array : ((array as readonly unknown[]).flat(depth - 1) as Element[]);
}

/**
 * Makes an array value from a flat list of elements.
 *
 * Any JavaScript array is a value of one dimension that starts at 1. Every other shape must be
 * made here: it is nested, and carries its lower bounds in a hidden property.
 */
export function buildArray<Element>(
  elements: readonly Element[],
  dimensions: readonly ArrayDimension[],
): Element[] {
  if (elements.length === 0) return [];
  checkDimensions(dimensions);
  let level: unknown[] = elements.slice();
  for (let depth = dimensions.length - 1; depth > 0; depth--) {
    const { length } = dimensions[depth];
    const rows: unknown[] = [];
    for (let at = 0; at < level.length; at += length) rows.push(level.slice(at, at + length));
    level = rows;
  }
  if (dimensions.length > 1 || dimensions[0].lower !== 1) {
    Object.defineProperty(level, LOWER_BOUNDS, { value: dimensions.map(({ lower }) => lower) });
  }
  return level as Element[];
}

/** An array of the same shape whose non-NULL elements went through `convert`. */
export function mapArray<From, To>(
  array: readonly (From | null)[],
  convert: (element: From) => To,
): (To | null)[] {
  const elements = arrayElements(array).map((item) => (item === null ? null : convert(item)));
  return notedLowerBounds(array) ? buildArray(elements, arrayDimensions(array)) : elements;
}

/** How many elements an array of these dimensions holds. */
export function countElements(dimensions: readonly ArrayDimension[]): number {
  return dimensions.reduce((count, { length }) => count * length, Math.sign(dimensions.length));
}

/** Refuses more dimensions than an array may have. */
export function checkDepth(depth: number): void {
  if (depth <= MAX_DIMENSIONS) return;
  const message = `number of array dimensions exceeds the maximum allowed (${MAX_DIMENSIONS})`;
  throw new CoppiceError(SqlState.limitExceeded, message);
}

/** Refuses dimensions whose subscripts do not fit 32 bits. */
export function checkDimensions(dimensions: readonly ArrayDimension[]): void {
  checkDepth(dimensions.length);
  for (const { length, lower } of dimensions) {
    if (lower >= MIN_SUBSCRIPT && lower + length - 1 <= MAX_SUBSCRIPT) continue;
    throw new CoppiceError(SqlState.limitExceeded, `array bound is out of range: ${lower}`);
  }
}
