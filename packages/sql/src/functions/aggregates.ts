import { anyarray, anyelement, bool, bpchar, bytea, int8, text } from '@coppice/core';
import { comparatorOf } from '@coppice/core/authoring';
import type { AggregateDefinition, Comparator, Type, TypePattern } from '@coppice/core';
import { anyenum } from '@coppice/types-enum';
import { sqlError } from '../errors';
import { any, anynonarray } from '../types/patterns';
import { stackArrays } from './syntax';

/** An aggregate that combines each value with the result so far. */
function folding<Value>(
  name: string,
  type: Type | TypePattern,
  combiner: (
    ...site: Parameters<AggregateDefinition['start']>
  ) => (sofar: Value, value: Value) => Value,
): AggregateDefinition {
  return {
    name,
    parameters: [type],
    returns: type,
    start(site) {
      const combine = combiner(site);
      let result: Value | undefined;
      return {
        add: (value: Value) =>
          void (result = result === undefined ? value : combine(result, value)),
        result: () => result,
      };
    },
  };
}

/** An aggregate that is computed from the list of its inputs. */
export function gathering<Input extends unknown[]>(
  signature: Pick<AggregateDefinition, 'name' | 'parameters' | 'returns' | 'yields'>,
  finish: (inputs: Input[], ...site: Parameters<AggregateDefinition['start']>) => unknown,
): AggregateDefinition {
  return {
    ...signature,
    keepsNulls: true,
    start(site) {
      const inputs: Input[] = [];
      return {
        add: (...input) => void inputs.push(input as unknown as Input),
        result: () => finish(inputs, site),
      };
    },
  };
}

/**
 * What PostgreSQL has `min` and `max` for: any ordered type but these. A domain does not match, so
 * it counts as its base type; one over an enum then finds nothing, as `anyenum` takes no domain.
 */
const ordered: TypePattern = {
  name: 'anyelement',
  oid: anyelement.oid,
  match: (type) =>
    type.compare &&
    !type.base &&
    !/^(bool|uuid|varbit|enum|(multi)?range)$/.test(type.kind === 'base' ? type.name : type.kind)
      ? anyelement.match(type)
      : undefined,
};

function extremes(): AggregateDefinition[] {
  return Object.entries({ min: -1, max: 1 }).flatMap(([name, sign]) =>
    [text, bpchar, anyenum, ordered].map((type) =>
      folding<unknown>(name, type, ({ returnType, collation }) => {
        const compare = comparatorOf(returnType, collation) as Comparator;
        return (best, value) => (sign * compare(best, value) > 0 ? best : value);
      }),
    ),
  );
}

function counting(parameters: AggregateDefinition['parameters']): AggregateDefinition {
  return {
    name: 'count',
    parameters,
    returns: int8,
    ofNoRows: 0n,
    start() {
      let count = 0;
      return { add: () => void count++, result: () => BigInt(count) };
    },
  };
}

/** The values that are not NULL, each but the first after its own delimiter. */
function delimited<Value>(inputs: readonly (Value | null)[][]): Value[] {
  const present = inputs.filter(([value]) => value !== null);
  return present
    .flatMap(([value, delimiter], at) => (at > 0 ? [delimiter, value] : [value]))
    .filter((part) => part !== null);
}

/** The aggregates that work on any type, and those of text and truth values. */
export function sqlAggregates(): AggregateDefinition[] {
  return [
    counting([]),
    counting([any]),
    ...extremes(),
    folding<unknown>('any_value', anyelement, () => (first) => first),
    folding<boolean>('bool_or', bool, () => (a, b) => a || b),
    ...['bool_and', 'every'].map((name) => folding<boolean>(name, bool, () => (a, b) => a && b)),
    gathering({ name: 'array_agg', parameters: [anynonarray], returns: anyarray }, (inputs) =>
      inputs.map(([value]) => value),
    ),
    gathering<[unknown[] | null]>(
      { name: 'array_agg', parameters: [anyarray], returns: anyarray },
      (inputs) => {
        const arrays = inputs.map(([array]) => array);
        if (arrays[0]?.length === 0)
          throw sqlError('arraySubscriptError', 'cannot accumulate empty arrays');
        const firstNull = arrays.indexOf(null);
        const stacked = stackArrays(firstNull < 0 ? arrays : arrays.slice(0, firstNull));
        if (firstNull < 0) return stacked;
        throw sqlError('nullNotAllowed', 'cannot accumulate null arrays');
      },
    ),
    gathering<(string | null)[]>(
      { name: 'string_agg', parameters: [text, text], returns: text },
      (inputs) => {
        const parts = delimited(inputs);
        return parts.length > 0 ? parts.join('') : null;
      },
    ),
    gathering<(Uint8Array | null)[]>(
      { name: 'string_agg', parameters: [bytea, bytea], returns: bytea },
      (inputs) => {
        const parts = delimited(inputs);
        return parts.length > 0 ? Uint8Array.from(parts.flatMap((part) => [...part])) : null;
      },
    ),
  ];
}
