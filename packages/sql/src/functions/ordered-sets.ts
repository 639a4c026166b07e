// Aggregates of a sorted group, which WITHIN GROUP calls.
import { anyarray, anyelement, datetimes, float8, interval, mapArray } from '@coppice/core';
import { bindFunction, comparatorOf, isPattern } from '@coppice/core/authoring';
import type {
  AggregateDefinition,
  Callable,
  CallSite,
  Comparator,
  Type,
  TypeRef,
} from '@coppice/core';
import { sqlError } from '../errors';
import { gathering } from './aggregates';

/** The aggregates whose last argument is what WITHIN GROUP sorts by. */
export const ORDERED_SET_AGGREGATES: readonly string[] = [
  'percentile_cont',
  'percentile_disc',
  'mode',
];

type Picker<Value> = (values: Value[], fraction: number) => Value;

/** A percentile in its two forms: of one fraction, and of an array of them. */
function percentiles<Value>(
  name: string,
  type: TypeRef,
  picker: (site: CallSite) => Picker<Value>,
): AggregateDefinition[] {
  const ofArray = isPattern(type) ? anyarray : (type.array as Type);
  return [false, true].map((isArray) =>
    gathering<[number | number[] | null, Value | null]>(
      {
        name,
        parameters: [isArray ? float8.array : float8, type],
        returns: isArray ? ofArray : type,
        // The first release lacked these forms.
        yields: isArray || type === interval,
      },
      (inputs, site) => {
        const [[wanted]] = inputs;
        const values = inputs.map(([, value]) => value).filter((value) => value !== null);
        if (wanted === null || (isArray && values.length === 0)) return null;
        const at = (fraction: number): Value | null => {
          if (fraction >= 0 && fraction <= 1)
            return values.length > 0 ? picker(site)(values, fraction) : null;
          throw sqlError(
            'numericOutOfRange',
            `percentile value ${fraction} is not between 0 and 1`,
          );
        };
        return typeof wanted === 'number' ? at(wanted) : mapArray(wanted, at);
      },
    ),
  );
}

function interpolating<Value>(
  between: (low: Value, high: Value, share: number) => Value,
): Picker<Value> {
  return (values, fraction) => {
    const position = fraction * (values.length - 1);
    const [low, high] = [values[Math.floor(position)], values[Math.ceil(position)]];
    return Number.isInteger(position) ? low : between(low, high, position % 1);
  };
}

function betweenIntervals(site: CallSite): Picker<unknown> {
  const [add, subtract, multiply] = ['interval_pl', 'interval_mi', 'interval_mul'].map((name) =>
    bindFunction(datetimes.operators?.find((each) => each.function === name) as Callable, site),
  );
  return interpolating((low, high, share) => add(multiply(subtract(high, low), share), low));
}

/** The value of the first of the longest runs. */
function commonest(values: readonly unknown[], compare: Comparator): unknown {
  let best = { value: null as unknown, length: 0 };
  for (let start = 0, end = 1; start < values.length; start = end++) {
    while (end < values.length && compare(values[start], values[end]) === 0) end++;
    if (end - start > best.length) best = { value: values[start], length: end - start };
  }
  return best.value;
}

/** `percentile_cont`, `percentile_disc` and `mode`. */
export function orderedSetAggregates(): AggregateDefinition[] {
  return [
    ...percentiles<number>('percentile_cont', float8, () =>
      interpolating((low, high, share) => low + share * (high - low)),
    ),
    ...percentiles('percentile_cont', interval, betweenIntervals),
    ...percentiles(
      'percentile_disc',
      anyelement,
      () => (values, fraction) => values[Math.max(0, Math.ceil(fraction * values.length) - 1)],
    ),
    gathering(
      { name: 'mode', parameters: [anyelement], returns: anyelement },
      (inputs, { returnType, collation }) =>
        commonest(
          inputs.map(([value]) => value).filter((value) => value !== null),
          comparatorOf(returnType, collation) as Comparator,
        ),
    ),
  ];
}
