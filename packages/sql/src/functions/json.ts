// Values of any type as JSON.
import { anyarray, anyelement, json } from '@coppice/core';
import { toJsonText } from '@coppice/core/authoring';
import type { AggregateDefinition, CallSite, FunctionDefinition, Type } from '@coppice/core';
import { sqlError } from '../errors';
import { any, anyRecord } from '../types/patterns';
import { fieldsOf } from '../types/record';
import { gathering } from './aggregates';

function overJson(
  name: string,
  parameters: FunctionDefinition['parameters'],
  combine: (parts: string[], types: readonly Type[]) => string,
): FunctionDefinition {
  const variadic = parameters[0] === any;
  const bind =
    ({ argumentTypes: types, settings }: CallSite) =>
    (...values: unknown[]) =>
      combine(
        values.map((value, at) =>
          toJsonText(types[Math.min(at, types.length - 1)], value, settings),
        ),
        types,
      );
  return {
    name,
    parameters,
    returns: json,
    variadic,
    strict: !variadic,
    volatility: 'stable',
    bind,
  };
}

function buildObject(parts: readonly string[], types: readonly Type[]): string {
  const isJson = (at: number): boolean =>
    /^jsonb?$/.test(types[Math.min(at, types.length - 1)].name);
  if (parts.length % 2 === 1)
    throw sqlError('invalidParameterValue', 'argument list must have an even number of elements');
  const members = parts.flatMap((key, at) => {
    if (at % 2 === 1) return [];
    if (key === 'null' && !isJson(at))
      throw sqlError('nullNotAllowed', 'null value not allowed for object key');
    if (/^[[{]/.test(key) || isJson(at))
      throw sqlError('invalidParameterValue', 'an object key must be a scalar');
    return `${key[0] === '"' ? key : JSON.stringify(key)} : ${parts[at + 1]}`;
  });
  return `{${members.join(', ')}}`;
}

/** `to_json` and the functions that build documents. */
export function jsonFunctions(): FunctionDefinition[] {
  return [
    overJson('to_json', [anyelement], ([part]) => part),
    overJson('row_to_json', [anyRecord], ([part]) => part),
    overJson('array_to_json', [anyarray], ([part]) => part),
    ...[[], [any]].flatMap((parameters) => [
      overJson('json_build_array', parameters, (parts) => `[${parts.join(', ')}]`),
      overJson('json_build_object', parameters, buildObject),
    ]),
  ];
}

/** `json_agg` and `json_object_agg`. */
export function jsonAggregates(): AggregateDefinition[] {
  const ofPairs = gathering(
    { name: 'json_object_agg', parameters: [any, any], returns: json },
    (inputs, { argumentTypes, settings }) => {
      const parts = inputs.flatMap((pair) =>
        pair.map((value, at) => toJsonText(argumentTypes[at], value, settings)),
      );
      return `{ ${buildObject(
        parts,
        inputs.flatMap(() => argumentTypes),
      ).slice(1, -1)} }`;
    },
  );
  return [arrayAggregate(), ofPairs];
}

function arrayAggregate(): AggregateDefinition {
  return gathering(
    { name: 'json_agg', parameters: [anyelement], returns: json },
    (inputs, { argumentTypes: [type], settings }) => {
      const isStructured = type.element !== undefined || fieldsOf(type) !== undefined;
      const lead = (value: unknown, at: number): string =>
        at === 0 ? '' : isStructured && value !== null ? ', \n ' : ', ';
      return `[${inputs.map(([value], at) => lead(value, at) + toJsonText(type, value, settings)).join('')}]`;
    },
  );
}
