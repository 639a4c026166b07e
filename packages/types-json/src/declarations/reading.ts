// The operators and functions that search a document or take it apart.
import {
  anyRecord,
  anyType,
  arrayElements,
  bool,
  int4,
  int8,
  text,
  type ArrayOf,
  type FunctionDefinition,
  type OperatorDefinition,
  type Type,
} from '@coppice/core';
import {
  declareComparisons,
  declareFunction,
  declareOperator,
  declareSetFunction,
  extendHash,
} from '@coppice/core/authoring';
import { jsonb } from '../jsonb';
import { textOrNull, type JsonPart } from '../value/json-part';
import type { Jsonb } from '../value/jsonb-value';
import { compareJsonb, hashJsonb } from '../value/order';
import { containment, contains, follow, hasKey } from '../value/search';
import { formatIndented } from '../value/text-form';
import { rememberingKeys, stringValue } from '../value/writer';
import { expectKind, type Flavour } from './flavours';
import { subscriptPath } from './subscripts';

/** The texts of an array of any shape. */
export function textsOf(array: ArrayOf<string>): (string | null)[] {
  return arrayElements(array) as (string | null)[];
}

export function readingOperators(): OperatorDefinition[] {
  const keysOf = (array: ArrayOf<string>): string[] => textsOf(array).filter((key) => key !== null);
  return [
    ...declareComparisons(jsonb, 'jsonb_', bool),
    {
      ...declareOperator('@>', 'jsonb_contains', [jsonb, jsonb], bool, { bind: containment }),
      commutator: '<@',
    },
    {
      ...declareOperator('<@', 'jsonb_contained', [jsonb, jsonb], bool, (a, b) => contains(b, a)),
      commutator: '@>',
    },
    declareOperator('?', 'jsonb_exists', [jsonb, text], bool, {
      bind() {
        const keyOf = rememberingKeys();
        return (whole, key) => hasKey(whole, keyOf(key));
      },
    }),
    declareOperator('?|', 'jsonb_exists_any', [jsonb, text.array], bool, (whole, keys) =>
      keysOf(keys).some((key) => hasKey(whole, stringValue(key))),
    ),
    declareOperator('?&', 'jsonb_exists_all', [jsonb, text.array], bool, (whole, keys) =>
      keysOf(keys).every((key) => hasKey(whole, stringValue(key))),
    ),
    ...extractors('->', 'jsonb_object_field', text, () => {
      const keyOf = rememberingKeys();
      return (whole, key: string) => whole.field(keyOf(key));
    }),
    // As in PostgreSQL, a lone scalar passes for an array of itself.
    ...extractors(
      '->',
      'jsonb_array_element',
      int4,
      () => (whole, at: number) =>
        whole.isContainer ? whole.element(at) : ([whole].at(at) ?? null),
    ),
    ...extractors(
      '#>',
      'jsonb_extract_path',
      text.array,
      () => (whole, path: ArrayOf<string>) => follow(whole, textsOf(path)),
    ),
  ];
}

/** An operator that gives a part, and its twin that gives the part's text. */
function extractors(
  name: string,
  functionName: string,
  right: Type,
  bind: () => (whole: Jsonb, place: never) => Jsonb | null,
): OperatorDefinition[] {
  const bindText = () => {
    const extract = bind();
    return (whole: Jsonb, place: never) => textOrNull(extract(whole, place));
  };
  const place = right === text ? 'field_name' : right === int4 ? 'element_index' : 'path_elems';
  const operands = { left: jsonb, right, parameterNames: ['from_json', place] };
  return [
    { ...operands, name, function: functionName, returns: jsonb, bind },
    {
      ...operands,
      name: `${name}>`,
      function: `${functionName}_text`,
      returns: text,
      bind: bindText,
    },
  ];
}

export function readingFunctions(): FunctionDefinition[] {
  const elementsOf = (whole: Jsonb): Jsonb[] => expectKind(whole, 'array').elements();
  return [
    declareFunction('jsonb_typeof', [jsonb], text, ({ kind }) => kind),
    declareFunction('jsonb_pretty', [jsonb], text, (whole) => formatIndented(whole)),
    declareFunction('jsonb_cmp', [jsonb, jsonb], int4, (a, b) => Math.sign(compareJsonb(a, b))),
    declareFunction('jsonb_hash', [jsonb], int4, hashJsonb),
    declareFunction('jsonb_hash_extended', [jsonb, int8], int8, (whole, seed) =>
      extendHash(hashJsonb(whole), seed),
    ),
    declareFunction(
      'jsonb_array_length',
      [jsonb],
      int4,
      (whole) => expectKind(whole, 'array').partCount,
    ),
    declareSetFunction('jsonb_object_keys', [jsonb], text, (whole) =>
      expectKind(whole, 'object')
        .members()
        .map(([key]) => key),
    ),
    ...[
      declareSetFunction('jsonb_array_elements', [jsonb], jsonb, elementsOf),
      declareSetFunction('jsonb_array_elements_text', [jsonb], text, (whole) =>
        elementsOf(whole).map(textOrNull),
      ),
    ].map((definition) => ({
      ...definition,
      parameterNames: ['from_json'],
      outputs: [{ name: 'value', type: definition.returns }],
    })),
    ...[
      declareFunction('jsonb_extract_path', [jsonb, text], jsonb, (whole, ...path) =>
        follow(whole, path),
      ),
      declareFunction('jsonb_extract_path_text', [jsonb, text], text, (whole, ...path) =>
        textOrNull(follow(whole, path)),
      ),
      declareFunction('subscript', [jsonb, anyType], jsonb, {
        bind({ argumentTypes }) {
          const pathOf = subscriptPath(argumentTypes.slice(1));
          return (whole, ...subscripts) => follow(whole, pathOf(subscripts));
        },
      }),
    ].map((definition) => ({ ...definition, variadic: true })),
  ];
}

/** `json_each`, `json_each_text` and their twins. */
export function eachFunctions({ type, toPart, fromPart }: Flavour): FunctionDefinition[] {
  const each = (
    name: string,
    valueType: Type,
    show: (part: JsonPart) => unknown,
  ): FunctionDefinition => ({
    ...declareSetFunction(`${type.name}_${name}`, [type], anyRecord, (whole) =>
      expectKind(toPart(whole), 'object')
        .members()
        .map(([key, value]) => [key, show(value)]),
    ),
    parameterNames: ['from_json'],
    outputs: [
      { name: 'key', type: text },
      { name: 'value', type: valueType },
    ],
  });
  return [each('each', type, fromPart), each('each_text', text, textOrNull)];
}
