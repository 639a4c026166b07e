import { CoppiceError, show } from '../../../base/error';
import { SqlState } from '../../../base/sql-state';
import { combineHashes } from '../hash';
import type { Settings } from '../settings';
import type { ArrayOf, Comparator, Type, TypeDefinition } from '../type';
import { decodeArray, encodeArray, receiveArray, sendArray } from './array-bytes';
import {
  arrayDimensions,
  arrayElements,
  buildArray,
  checkDepth,
  mapArray,
  notedLowerBounds,
  type ArrayDimension,
} from './array-shape';
import { formatArray, parseArray } from './array-text';

type AnyArray = ArrayOf<unknown>;

/** The definition of the type of arrays of `element`. */
export function arrayDefinition(element: Type): TypeDefinition<AnyArray> {
  const { compare, collate, modifier, present } = element;
  return {
    name: `${element.name}[]`,
    description: `An array of ${element.name}.`,
    oid: element.arrayOid,
    kind: 'array',
    category: 'A',
    delimiter: element.delimiter,
    element,
    parts: [element],
    parse: (text, settings) => parseArray(text, element, settings),
    format: (array, settings) => formatArray(array, element, settings),
    accepts: Array.isArray,
    from: (input: AnyArray, settings) => arrayFrom(input, element, settings),
    present: present && ((array) => mapArray(array, present)),
    encode: (array, out) => encodeArray(array, element, out),
    decode: (from) => decodeArray(from, element),
    send: (array, out) => sendArray(array, element, out),
    receive: (from) => receiveArray(from, element),
    compare: compare && arrayComparator(compare),
    collate: collate && ((collation) => arrayComparator(collate(collation))),
    hash: (array) =>
      arrayElements(array).reduce<number>(
        (hash, item) => combineHashes(hash, item === null ? 0 : element.hash(item)),
        1,
      ),
    modifier: modifier && {
      ...modifier,
      readLiteral: undefined,
      validate: (numbers) => modifier.validate(numbers),
      apply: (array, numbers, explicit) =>
        mapArray(array, (item) => modifier.apply(item, numbers, explicit)),
    },
  };
}

/** Copies a program's array. An inner array is a dimension, unless the element type takes it. */
function arrayFrom(input: AnyArray, element: Type, settings: Settings): AnyArray {
  const lowerBounds = notedLowerBounds(input);
  const dimensions: ArrayDimension[] = [{ length: input.length, lower: lowerBounds?.[0] ?? 1 }];
  let level = input;
  for (let first = level[0]; Array.isArray(first); first = level[0]) {
    if (lowerBounds ? dimensions.length === lowerBounds.length : element.accepts(first)) break;
    const { length } = first;
    checkDepth(dimensions.push({ length, lower: lowerBounds?.[dimensions.length] ?? 1 }));
    level = Array.from(level).flatMap((row) => {
      if (Array.isArray(row) && row.length === length) return Array.from<unknown>(row);
      const message = `the rows of an array must all have ${length} elements, unlike ${show(row)}`;
      throw new CoppiceError(SqlState.arraySubscriptError, message);
    });
  }
  const elements = Array.from(level, (item) =>
    item === null ? null : element.input(item, settings),
  );
  return buildArray(elements, dimensions);
}

/** Orders arrays by their elements, NULL last, and then by their shapes. */
function arrayComparator(compare: Comparator): Comparator<AnyArray> {
  return (a, b) => {
    const left = arrayElements(a);
    const right = arrayElements(b);
    for (let at = 0; at < left.length && at < right.length; at++) {
      const order =
        left[at] === null || right[at] === null
          ? Number(left[at] === null) - Number(right[at] === null)
          : compare(left[at], right[at]);
      if (order !== 0) return order;
    }
    return left.length - right.length || compareShapes(arrayDimensions(a), arrayDimensions(b));
  };
}

function compareShapes(a: readonly ArrayDimension[], b: readonly ArrayDimension[]): number {
  let order = a.length - b.length;
  for (let at = 0; order === 0 && at < a.length; at++) order = a[at].length - b[at].length;
  for (let at = 0; order === 0 && at < a.length; at++) order = a[at].lower - b[at].lower;
  return order;
}
