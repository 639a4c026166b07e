// The functions and aggregates that make a document of SQL's values.
import {
  anyarray,
  anyelement,
  anyRecord,
  anyType,
  arrayDimensions,
  bool,
  CoppiceError,
  json,
  SqlState,
  text,
  type AggregateDefinition,
  type ArrayOf,
  type CallSite,
  type FunctionDefinition,
  type Settings,
  type Type,
  type TypeRef,
} from '@coppice/core';
import { baseOf, declareFunction, show, toJsonText } from '@coppice/core/authoring';
import { invalidParameter } from '../errors';
import { jsonb } from '../jsonb';
import { JsonText } from '../value/json-text';
import type { Jsonb } from '../value/jsonb-value';
import { parseJsonb } from '../value/text-form';
import { arrayValue, objectValue } from '../value/writer';
import type { Flavour } from './flavours';
import { textsOf } from './reading';

function toJsonb(type: Type, value: unknown, settings: Settings): Jsonb {
  return type.name === 'jsonb' && value
    ? (value as Jsonb)
    : parseJsonb(toJsonText(type, value, settings));
}

/** The key that a scalar makes. A NULL is error `nullCode`, which differs from function to function. */
function toKey(type: Type, value: unknown, settings: Settings, nullCode: string): string {
  if (value === null) throw new CoppiceError(nullCode, 'an object key must not be NULL');
  const { element, fields, name } = baseOf(type);
  if (element || fields || name === 'json' || name === 'jsonb')
    throw invalidParameter(`an object key must be a scalar, not ${type.name}`);
  return new JsonText(toJsonText(type, value, settings)).text();
}

/** Pairs up a list of keys and values. An odd one out is error `code`. */
function inPairs<Item>(items: readonly Item[], code: string): [Item, Item][] {
  if (items.length % 2 === 1) throw new CoppiceError(code, 'keys and values must come in pairs');
  return Array.from({ length: items.length / 2 }, (_, at) => [items[2 * at], items[2 * at + 1]]);
}

/** A function of any number of arguments of any types, and its form with none. */
function builders(
  name: string,
  build: (args: (readonly [Type, unknown])[], settings: Settings) => Jsonb,
): FunctionDefinition[] {
  const bind =
    ({ argumentTypes: types, settings }: CallSite) =>
    (...values: unknown[]) =>
      build(
        values.map((value, at) => [types[Math.min(at, types.length - 1)], value]),
        settings,
      );
  const shared = { name, returns: jsonb, strict: false, volatility: 'stable', bind } as const;
  return [
    { ...shared, parameters: [] },
    { ...shared, parameters: [anyType], variadic: true },
  ];
}

/** `array_to_json` and `row_to_json` with the choice of a line for each part. */
function withLineFeeds(name: string, parameter: TypeRef): FunctionDefinition {
  return declareFunction(name, [parameter, bool], json, {
    volatility: 'stable',
    bind:
      ({ argumentTypes: [type], settings }) =>
      (value, isPretty) => {
        const whole = toJsonText(type, value, settings);
        if (!isPretty) return whole;
        const parts = new JsonText(whole)
          .members()
          .map(([key, part]) => (type.element ? '' : `${JSON.stringify(key)}:`) + String(part));
        return whole[0] + parts.join(',\n ') + whole.slice(-1);
      },
  });
}

export function buildingFunctions(): FunctionDefinition[] {
  const { invalidParameterValue } = SqlState;
  return [
    declareFunction('to_jsonb', [anyelement], jsonb, {
      volatility: 'stable',
      bind:
        ({ argumentTypes: [type], settings }) =>
        (value) =>
          toJsonb(type, value, settings),
    }),
    ...builders('jsonb_build_array', (args, settings) =>
      arrayValue(args.map((arg) => toJsonb(...arg, settings))),
    ),
    ...builders('jsonb_build_object', (args, settings) =>
      objectValue(
        inPairs(args, invalidParameterValue).map(([key, value]) => [
          toKey(...key, settings, invalidParameterValue),
          toJsonb(...value, settings),
        ]),
      ),
    ),
    withLineFeeds('array_to_json', anyarray),
    withLineFeeds('row_to_json', anyRecord),
  ];
}

/** `json_object` or its twin: an object of strings, from pairs or from two arrays. */
export function objectFunctions({ type, fromText }: Flavour): FunctionDefinition[] {
  const { arraySubscriptError, nullNotAllowed } = SqlState;
  const build = (pairs: (readonly [string | null, string | null])[]): unknown => {
    if (pairs.some(([key]) => key === null))
      throw new CoppiceError(nullNotAllowed, 'an object key must not be NULL');
    return fromText(
      `{${pairs.map((pair) => pair.map((side) => JSON.stringify(side)).join(' : ')).join(', ')}}`,
    );
  };
  const isFlat = (array: ArrayOf<string>): boolean => arrayDimensions(array).length <= 1;
  const name = `${type.name}_object`;
  return [
    declareFunction(name, [text.array], type, (pairs) => {
      const [, columns, deeper] = arrayDimensions(pairs);
      if (!deeper && (columns?.length ?? 2) === 2)
        return build(inPairs(textsOf(pairs), arraySubscriptError));
      throw new CoppiceError(
        arraySubscriptError,
        'the array must have one dimension, or two columns',
      );
    }),
    declareFunction(name, [text.array, text.array], type, (keys, values) => {
      if (isFlat(keys) && isFlat(values) && keys.length === values.length)
        return build(keys.map((key, at) => [key, values[at]]));
      throw new CoppiceError(
        arraySubscriptError,
        'the arrays must have one dimension and one length',
      );
    }),
  ];
}

/** The aggregates of a type. One that is `strict` leaves out NULL values. */
export function aggregates({ type, fromText }: Flavour): AggregateDefinition[] {
  const nullCode = type === json ? SqlState.nullNotAllowed : SqlState.invalidParameterValue;
  const ofElements = (suffix: string): AggregateDefinition => ({
    name: `${type.name}_agg${suffix}`,
    parameters: [anyelement],
    returns: type,
    keepsNulls: true,
    start({ argumentTypes: [valueType], settings }) {
      const parts: string[] = [];
      const separator = valueType.element || valueType.fields ? ', \n ' : ', ';
      return {
        add(value: unknown) {
          if (value !== null || !suffix) parts.push(toJsonText(valueType, value, settings));
        },
        result: () => fromText(`[${parts.join(separator)}]`),
      };
    },
  });
  const ofMembers = (suffix: string): AggregateDefinition => ({
    name: `${type.name}_object_agg${suffix}`,
    parameters: [anyType, anyType],
    returns: type,
    keepsNulls: true,
    start({ argumentTypes: [keyType, valueType], settings }) {
      const parts: string[] = [];
      const keys = suffix.includes('unique') ? new Set<string>() : undefined;
      return {
        add(given: unknown, value: unknown) {
          const key = toKey(keyType, given, settings, nullCode);
          if (keys?.has(key))
            throw new CoppiceError('22030', `duplicate JSON object key ${show(key)}`);
          keys?.add(key);
          if (value !== null || !suffix.includes('strict'))
            parts.push(`${JSON.stringify(key)} : ${toJsonText(valueType, value, settings)}`);
        },
        result: () => fromText(`{ ${parts.join(', ')} }`),
      };
    },
  });
  // The plain two of `json` come with the plugin `sql`.
  const plain = type === json ? [] : [ofElements(''), ofMembers('')];
  return [
    ...plain,
    ofElements('_strict'),
    ...['_strict', '_unique', '_unique_strict'].map(ofMembers),
  ];
}
