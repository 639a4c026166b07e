// The operators and functions that make a changed copy of a document.
import {
  anyType,
  arrayDimensions,
  bool,
  constant,
  CoppiceError,
  int4,
  SqlState,
  text,
  type ArrayOf,
  type FunctionDefinition,
  type OperatorDefinition,
} from '@coppice/core';
import { declareFunction, declareOperator, show } from '@coppice/core/authoring';
import { invalidParameter } from '../errors';
import { jsonb } from '../jsonb';
import { concatenate, editAt, withoutElement, withoutKeys } from '../value/edits';
import { stripNulls } from '../value/json-text';
import type { Jsonb } from '../value/jsonb-value';
import { arrayValue, nullValue, objectValue } from '../value/writer';
import type { Flavour } from './flavours';
import { isPosition, subscriptPath } from './subscripts';

type Texts = ArrayOf<string>;

function flat(array: Texts): Texts {
  if (arrayDimensions(array).length <= 1) return array;
  throw new CoppiceError(SqlState.arraySubscriptError, 'the array must have one dimension');
}

function deletePath(whole: Jsonb, path: Texts): Jsonb {
  return editAt(whole, flat(path), { action: 'delete' });
}

function set(whole: Jsonb, path: Texts, value: Jsonb, creates: boolean): Jsonb {
  return editAt(whole, flat(path), { action: creates ? 'set' : 'replace', value });
}

function setLax(
  whole: Jsonb | null,
  path: Texts | null,
  value: Jsonb | null,
  creates: boolean | null,
  onNull: string | null,
): Jsonb | null {
  if (whole === null || path === null || creates === null) return null;
  if (onNull !== null && value !== null) return set(whole, path, value, creates);
  if (onNull === 'use_json_null') return set(whole, path, nullValue(), creates);
  if (onNull === 'delete_key') return deletePath(whole, path);
  if (onNull === 'return_target') return whole;
  if (onNull === 'raise_exception')
    throw new CoppiceError(SqlState.nullNotAllowed, 'the new value must not be NULL');
  throw invalidParameter(`unknown null_value_treatment: ${show(onNull)}`, {
    detail: 'Valid values are use_json_null, delete_key, return_target and raise_exception.',
  });
}

export function editingOperators(): OperatorDefinition[] {
  return [
    declareOperator('||', 'jsonb_concat', [jsonb, jsonb], jsonb, concatenate),
    declareOperator('-', 'jsonb_delete', [jsonb, text], jsonb, (whole, key) =>
      withoutKeys(whole, [key]),
    ),
    declareOperator('-', 'jsonb_delete', [jsonb, text.array], jsonb, (whole, keys) =>
      withoutKeys(whole, flat(keys)),
    ),
    declareOperator('-', 'jsonb_delete', [jsonb, int4], jsonb, withoutElement),
    declareOperator('#-', 'jsonb_delete_path', [jsonb, text.array], jsonb, deletePath),
  ];
}

export function editingFunctions(): FunctionDefinition[] {
  const parameters = [jsonb, text.array, jsonb, bool] as const;
  const names = ['jsonb_in', 'path', 'replacement'];
  return [
    {
      ...declareFunction('jsonb_set', parameters, jsonb, set),
      parameterNames: [...names, 'create_if_missing'],
      defaults: [constant(bool, true)],
    },
    {
      ...declareFunction('jsonb_set_lax', [...parameters, text], jsonb, setLax),
      strict: false,
      parameterNames: [...names, 'create_if_missing', 'null_value_treatment'],
      defaults: [constant(bool, true), constant(text, 'use_json_null')],
    },
    {
      ...declareFunction('jsonb_insert', parameters, jsonb, (whole, path, value, isAfter) =>
        editAt(whole, flat(path), { action: isAfter ? 'after' : 'before', value }),
      ),
      parameterNames: [...names, 'insert_after'],
      defaults: [constant(bool, false)],
    },
    {
      name: 'with_subscript',
      parameters: [jsonb, jsonb, anyType],
      returns: jsonb,
      variadic: true,
      strict: false,
      bind({ argumentTypes: [, , ...types] }) {
        const pathOf = subscriptPath(types);
        const empty = isPosition(types[0]) ? arrayValue([]) : objectValue([]);
        return (whole: Jsonb | null, value: Jsonb | null, ...subscripts: unknown[]) => {
          if (subscripts.includes(null))
            throw new CoppiceError(SqlState.nullNotAllowed, 'cannot assign to a NULL subscript');
          return editAt(whole ?? empty, pathOf(subscripts), {
            action: 'assign',
            value: value ?? nullValue(),
          });
        };
      },
    },
  ];
}

/** `json_strip_nulls` or its twin. */
export function stripFunction({ type, toPart, fromText }: Flavour): FunctionDefinition {
  return {
    ...declareFunction(`${type.name}_strip_nulls`, [type, bool], type, (whole, inArrays) =>
      fromText(stripNulls(toPart(whole), inArrays)),
    ),
    parameterNames: ['target', 'strip_in_arrays'],
    defaults: [constant(bool, false)],
  };
}
