// Aggregates of a sorted group, which WITHIN GROUP calls.
import {
  anyelement,
  comparatorOf,
  float8,
  type AggregateDefinition,
  type Comparator,
} from '@coppice/core';
import { sqlError } from '../errors';
import { gathering } from './aggregates';

/** The aggregates whose last argument is what WITHIN GROUP sorts by. */
export const ORDERED_SET_AGGREGATES: readonly string[] = [
  'percentile_cont',
  'percentile_disc',
  'mode',
];

function percentile<Value>(
  name: string,
  type: AggregateDefinition['returns'],
  pick: (values: Value[], fraction: number) => Value,
): AggregateDefinition {
  return gathering<[number | null, Value | null]>(
    { name, parameters: [float8, type], returns: type },
    (inputs) => {
      const [[fraction]] = inputs;
      if (fraction === null) return null;
      if (!(fraction >= 0 && fraction <= 1))
        throw sqlError('numericOutOfRange', `percentile value ${fraction} is not between 0 and 1`);
      const values = inputs.map(([, value]) => value).filter((value) => value !== null);
      return values.length > 0 ? pick(values, fraction) : null;
    },
  );
}

function interpolated(values: number[], fraction: number): number {
  const position = fraction * (values.length - 1);
  const [low, high] = [values[Math.floor(position)], values[Math.ceil(position)]];
  return Number.isInteger(position) ? low : low + (position % 1) * (high - low);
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
    percentile('percentile_cont', float8, interpolated),
    percentile(
      'percentile_disc',
      anyelement,
      (values, fraction) => values[Math.max(0, Math.ceil(fraction * values.length) - 1)],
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
