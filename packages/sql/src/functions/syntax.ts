// The functions behind SQL's special syntax. Stored expressions call them by name, so the names
// and signatures are part of the file format. Where the arguments cannot tell the type of the
// result, the first one is a NULL of that type.
import {
  anyarray,
  anyelement,
  arrayDimensions,
  arrayElements,
  bool,
  buildArray,
  int4,
  type ArrayDimension,
  type Comparator,
  type FunctionDefinition,
} from '@coppice/core';
import { comparatorOf } from '@coppice/core/authoring';
import { sqlError } from '../errors';
import { rulesOf } from '../types/domain';
import { any, anyRecord } from '../types/patterns';
import { fieldsOf, type Row } from '../types/record';
import { isJson } from './is-json';

type AnyArray = readonly unknown[];

const MAX_ELEMENTS = 2 ** 27 - 1;

/** `value::domain`. */
export const toDomain: FunctionDefinition = {
  name: 'sql_domain',
  parameters: [anyelement, any],
  returns: anyelement,
  strict: false,
  bind({ returnType }) {
    const rules = rulesOf(returnType);
    return (_type: null, value: unknown) => (rules ? rules.admit(value) : value);
  },
};

/** `ROW(…)`. */
export const makeRow: FunctionDefinition = {
  name: 'sql_row',
  parameters: [anyelement, any],
  variadic: true,
  returns: anyelement,
  strict: false,
  call: (_type: null, ...values: unknown[]) => values,
};

/** `(row).field`, by the field's number. */
export const selectField: FunctionDefinition = {
  name: 'sql_field',
  parameters: [anyelement, anyRecord, int4],
  returns: anyelement,
  strict: false,
  bind({ argumentTypes }) {
    const places = new Map(fieldsOf(argumentTypes[1])?.map(({ number }, at) => [number, at]));
    return (_type: null, row: Row | null, number: number) =>
      row?.[places.get(number) ?? -1] ?? null;
  },
};

/** `row IS NULL`, or with false, `row IS NOT NULL`: each asks about every field. */
export const testRow: FunctionDefinition = {
  name: 'sql_row_is_null',
  parameters: [anyRecord, bool],
  returns: bool,
  strict: false,
  call: (row: Row | null, isNull: boolean) =>
    (row ?? [null]).every((value) => (value === null) === isNull),
};

/** `array[i][j]`. */
export const subscript: FunctionDefinition = {
  name: 'sql_subscript',
  parameters: [anyarray, int4],
  variadic: true,
  returns: anyelement,
  call(array: AnyArray, ...subscripts: number[]) {
    const dimensions = arrayDimensions(array);
    if (dimensions.length !== subscripts.length) return null;
    return subscripts.reduce<unknown>(
      (level, at, depth) => (level as AnyArray | null)?.[at - dimensions[depth].lower] ?? null,
      array,
    );
  },
};

/** `array[a:b][c:d]`, with the bounds in turn. */
export const slice: FunctionDefinition = {
  name: 'sql_slice',
  parameters: [anyarray, int4],
  variadic: true,
  returns: anyarray,
  call(array: AnyArray, ...bounds: number[]) {
    const dimensions = arrayDimensions(array);
    if (bounds.length > dimensions.length * 2) return [];
    let items: AnyArray = [array];
    const kept = dimensions.map(({ lower, length }, depth) => {
      const start = Math.max(0, (bounds[depth * 2] ?? lower) - lower);
      const end = Math.max(
        start,
        Math.min(length, (bounds[depth * 2 + 1] ?? Infinity) - lower + 1),
      );
      items = items.flatMap((level) => (level as AnyArray).slice(start, end));
      return { lower: 1, length: end - start };
    });
    return buildArray(items, kept);
  },
};

/** `SET array[i] = value`. An array of one dimension grows to take it. */
export const assignElement: FunctionDefinition = {
  name: 'sql_assign',
  parameters: [anyarray, anyelement, int4],
  variadic: true,
  returns: anyarray,
  strict: false,
  call(array: AnyArray | null, value: unknown, ...subscripts: number[]) {
    if ((subscripts as unknown[]).includes(null)) {
      throw sqlError('nullNotAllowed', 'array subscript in assignment must not be null');
    }
    if (!array?.length) {
      return buildArray(
        [value],
        subscripts.map((lower) => ({ lower, length: 1 })),
      );
    }
    let dimensions = arrayDimensions(array);
    let elements = [...arrayElements(array)];
    if (dimensions.length === 1)
      [dimensions, elements] = grow(dimensions[0], elements, subscripts[0]);
    const fits = ({ lower, length }: ArrayDimension, depth: number): boolean =>
      subscripts[depth] >= lower && subscripts[depth] < lower + length;
    if (dimensions.length !== subscripts.length || !dimensions.every(fits)) {
      throw sqlError('arraySubscriptError', 'array subscript out of range');
    }
    const offset = dimensions.reduce(
      (sum, { lower, length }, depth) => sum * length + subscripts[depth] - lower,
      0,
    );
    elements[offset] = value;
    return buildArray(elements, dimensions);
  },
};

function grow(old: ArrayDimension, elements: AnyArray, at: number): [ArrayDimension[], unknown[]] {
  const lower = Math.min(old.lower, at);
  const length = Math.max(old.lower + old.length, at + 1) - lower;
  if (length > MAX_ELEMENTS) {
    throw sqlError('limitExceeded', `array size exceeds the maximum allowed (${MAX_ELEMENTS})`);
  }
  const grown = Array.from({ length }, (_, index) => elements[index + lower - old.lower] ?? null);
  return [[{ lower, length }], grown];
}

/** Arrays of one shape as the rows of an array with one more dimension. */
export function stackArrays(arrays: readonly (AnyArray | null)[]): AnyArray {
  const shapes = arrays.map((array) => arrayDimensions(array ?? []));
  if (new Set(shapes.map((shape) => JSON.stringify(shape))).size > 1) {
    throw sqlError('arraySubscriptError', 'multidimensional arrays must have matching dimensions');
  }
  const elements = arrays.flatMap((array) => arrayElements(array ?? []));
  return buildArray(elements, [{ lower: 1, length: arrays.length }, ...(shapes[0] ?? [])]);
}

/** `ARRAY[array, array]`. */
export const stack: FunctionDefinition = {
  name: 'sql_stack',
  parameters: [anyarray],
  variadic: true,
  returns: anyarray,
  strict: false,
  call: (...arrays: (AnyArray | null)[]) => stackArrays(arrays),
};

function extreme(name: string, sign: number): FunctionDefinition {
  return {
    name,
    parameters: [anyelement],
    variadic: true,
    returns: anyelement,
    strict: false,
    bind({ returnType, collation }) {
      const compare = comparatorOf(returnType, collation) as Comparator;
      return (...values: unknown[]) =>
        values.reduce((best, value) =>
          value !== null && (best === null || sign * compare(value, best) > 0) ? value : best,
        );
    },
  };
}

/** `GREATEST(…)`. */
export const greatest: FunctionDefinition = /* @__PURE__ */ extreme('greatest', 1);

/** `LEAST(…)`. */
export const least: FunctionDefinition = /* @__PURE__ */ extreme('least', -1);

/** All of these, for the plugin. */
export function syntaxFunctions(): FunctionDefinition[] {
  const forRows = [toDomain, makeRow, selectField, testRow];
  return [...forRows, subscript, slice, assignElement, stack, greatest, least, isJson];
}
