import { CoppiceError } from '../../base/error';
import { countBelow } from '../../base/sorted';
import { SqlState } from '../../base/sql-state';
import type {
  CallSite,
  FunctionDefinition,
  OperatorDefinition,
} from '../../contracts/plugin/function';
import {
  arrayDimensions,
  arrayElements,
  buildArray,
  checkDimensions,
  countElements,
  type ArrayDimension,
} from '../../contracts/types/array/array-shape';
import { formatBounds } from '../../contracts/types/array/array-text';
import type { ArrayOf, Type } from '../../contracts/types/type';
import { anyarray, anyelement } from '../../contracts/types/type-pattern';
import { elementOrder } from '../scalars/array-operators';
import { bool } from '../scalars/bool';
import { added, func, operator, setFunc, withOptional } from '../scalars/declare';
import { int4 } from '../scalars/integers';
import { series } from '../scalars/series';
import { text } from '../scalars/text';
import { anycompatible, anycompatiblearray } from './patterns';

type AnyArray = ArrayOf<unknown>;

/** The most elements that `array_fill` makes. */
const MAX_FILLED = 0x400_0000;

/** `||` between arrays, and between an array and an element. A NULL array counts as empty. */
export function arrayConcatenations(): OperatorDefinition[] {
  const [array, element] = [anycompatiblearray, anycompatible];
  return [
    operator('||', 'array_cat', [array, array], array, concatenate),
    operator('||', 'array_append', [array, element], array, (list: AnyArray | null, item) =>
      edit(list ?? [], (items) => [...items, item]),
    ),
    operator('||', 'array_prepend', [element, array], array, (item, list: AnyArray | null) =>
      edit(list ?? [], (items) => [item, ...items]),
    ),
  ].map((definition) => ({ ...definition, strict: false }));
}

/** The everyday functions of arrays. */
export function arrayFunctions(): FunctionDefinition[] {
  const measures: Record<string, (dimension: ArrayDimension) => number> = {
    array_length: ({ length }) => length,
    array_lower: ({ lower }) => lower,
    array_upper: ({ lower, length }) => lower + length - 1,
  };
  return [
    ...Object.entries(measures).map(([name, measure]) =>
      func(
        name,
        [anyarray, int4],
        int4,
        (array: AnyArray, depth) => arrayDimensions(array).map(measure)[depth - 1] ?? null,
      ),
    ),
    func(
      'array_ndims',
      [anyarray],
      int4,
      (array: AnyArray) => arrayDimensions(array).length || null,
    ),
    func(
      'array_dims',
      [anyarray],
      text,
      (array: AnyArray) => formatBounds(arrayDimensions(array)) || null,
    ),
    func('cardinality', [anyarray], int4, (array: AnyArray) =>
      countElements(arrayDimensions(array)),
    ),
    func('array_reverse', [anyarray], anyarray, (array: AnyArray) =>
      buildArray(
        arrayElements(array).length === 0
          ? []
          : array.toReversed().flat(arrayDimensions(array).length - 1),
        arrayDimensions(array),
      ),
    ),
    setFunc('unnest', [anyarray], anyelement, (array: AnyArray) => arrayElements(array)),
    ...withOptional(2, setFunc('generate_subscripts', [anyarray, int4, bool], int4, subscripts)),
    ...withOptional(
      2,
      func('array_fill', [anyelement, int4.array, int4.array], anyarray, {
        strict: false,
        bind: () => fill,
      }),
    ),
    ...withOptional(
      2,
      func('array_to_string', [anyarray, text, text], text, {
        strict: false,
        volatility: 'stable',
        bind: joiner,
      }),
    ),
    added(func('width_bucket', [anycompatible, anycompatiblearray], int4, { bind: bucketFinder })),
    ...searchFunctions(),
  ];
}

/** The functions that look for an element, which may be NULL. */
function searchFunctions(): FunctionDefinition[] {
  type Search = (array: AnyArray, isWanted: (item: unknown) => boolean, extra: never) => unknown;
  const search = (
    name: string,
    extra: Type[] | [typeof anycompatible],
    returns: FunctionDefinition['returns'],
    code: Search,
  ): FunctionDefinition => ({
    name,
    parameters: [anycompatiblearray, anycompatible, ...extra],
    returns,
    strict: false,
    bind(site) {
      const compare = elementOrder(site);
      return (array: AnyArray | null, wanted: unknown, last: never) =>
        array &&
        code(
          array,
          (item) =>
            item === null || wanted === null ? item === wanted : compare(item, wanted) === 0,
          last,
        );
    },
  });
  return [
    ...withOptional(
      2,
      search('array_position', [int4], int4, (array, isWanted, from: number | null = -Infinity) => {
        const found = positions(array, isWanted);
        const isHopeless = array.length === 0 || (isWanted(null) && found.length === 0);
        if (from === null && !isHopeless)
          throw new CoppiceError(SqlState.nullNotAllowed, 'initial position must not be null');
        return found.find((at) => at >= Number(from)) ?? null;
      }),
    ),
    search('array_positions', [], int4.array, positions),
    search('array_remove', [], anycompatiblearray, (array, isWanted) =>
      edit(array, (items) => items.filter((item) => !isWanted(item)), SqlState.featureNotSupported),
    ),
    search('array_replace', [anycompatible], anycompatiblearray, (array, isWanted, other) =>
      buildArray(
        arrayElements(array).map((item) => (isWanted(item) ? other : item)),
        arrayDimensions(array),
      ),
    ),
  ];
}

/** The first subscript of an array that must have at most one dimension. */
function firstSubscript(array: AnyArray, errorCode: string): number {
  const dimensions = arrayDimensions(array);
  if (dimensions.length <= 1) return dimensions[0]?.lower ?? 1;
  throw new CoppiceError(errorCode, 'the array must be empty or have one dimension');
}

function edit(
  array: AnyArray,
  change: (items: AnyArray) => AnyArray,
  errorCode: string = SqlState.dataException,
): AnyArray {
  const lower = firstSubscript(array, errorCode);
  const items = change(array);
  return buildArray(items, [{ length: items.length, lower }]);
}

function positions(array: AnyArray, isWanted: (item: unknown) => boolean): number[] {
  const lower = firstSubscript(array, SqlState.featureNotSupported);
  return array.flatMap((item, at) => (isWanted(item) ? [lower + at] : []));
}

/** Joins along the first dimension. An array with one dimension fewer counts as one row. */
function concatenate(a: AnyArray | null, b: AnyArray | null): AnyArray | null {
  if (!a?.length || !b?.length) return a?.length ? a : (b ?? a);
  const shapes = [arrayDimensions(a), arrayDimensions(b)];
  const [outer, ...inner] = shapes[shapes[1].length > shapes[0].length ? 1 : 0];
  let length = 0;
  for (const shape of shapes) {
    const isRow = shape.length === inner.length;
    if (formatBounds(isRow ? shape : shape.slice(1)) !== formatBounds(inner)) {
      throw new CoppiceError(
        SqlState.arraySubscriptError,
        'cannot concatenate incompatible arrays',
      );
    }
    length += isRow ? 1 : shape[0].length;
  }
  return buildArray([...arrayElements(a), ...arrayElements(b)], [{ ...outer, length }, ...inner]);
}

function subscripts(array: AnyArray, depth: number, isReversed = false): Iterable<number> {
  const { lower, length } = arrayDimensions(array)[depth - 1] ?? { lower: 1, length: 0 };
  const upper = lower + length - 1;
  const [first, last, step] = isReversed ? [upper, lower, -1] : [lower, upper, 1];
  return series(
    first,
    last,
    step,
    (a, b) => a - b,
    (at) => at + step,
  );
}

function fill(
  item: unknown,
  lengths: ArrayOf<number> | null,
  lowers = lengths && (lengths.map((): number | null => 1) as ArrayOf<number> | null),
): AnyArray {
  if (!lengths || !lowers || [...lengths, ...lowers].includes(null)) {
    throw new CoppiceError(SqlState.nullNotAllowed, 'dimensions and lower bounds cannot be null');
  }
  if (lengths.length !== lowers.length || [...lengths, ...lowers].some(Array.isArray)) {
    throw new CoppiceError(SqlState.arraySubscriptError, 'wrong number of array subscripts');
  }
  const dimensions = lengths.map((length, at) => ({ length, lower: lowers[at] }) as ArrayDimension);
  checkDimensions(dimensions);
  const count = countElements(dimensions);
  if (count > MAX_FILLED || dimensions.some(({ length }) => length < 0)) {
    throw new CoppiceError(SqlState.limitExceeded, `array size must be from 0 to ${MAX_FILLED}`);
  }
  return buildArray(new Array<unknown>(count).fill(item), dimensions);
}

/** `width_bucket` by a sorted array of the buckets' lower bounds. */
function bucketFinder(site: CallSite): (value: unknown, bounds: AnyArray) => number {
  const compare = elementOrder({ ...site, argumentTypes: site.argumentTypes.slice(1) });
  return (value, bounds) => {
    firstSubscript(bounds, SqlState.arraySubscriptError);
    if (bounds.includes(null))
      throw new CoppiceError(SqlState.nullNotAllowed, 'the bounds of buckets must not be null');
    // A bucket includes its lower bound, so an equal bound counts as below.
    return countBelow(bounds, value, (bound) => (compare(value, bound) < 0 ? 1 : -1));
  };
}

function joiner(
  site: CallSite,
): (array: AnyArray | null, separator: string | null, nullText?: string | null) => string | null {
  const element = site.argumentTypes[0].element as Type;
  return (array, separator, nullText) => {
    if (array === null || separator === null) return null;
    return arrayElements(array)
      .flatMap((item) => (item === null ? (nullText ?? []) : element.format(item, site.settings)))
      .join(separator);
  };
}
