import { ByteReader, bytea, type Comparator, type Type } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import fc from 'fast-check';
import { demand, unlessRefused, uphold, type Example, type Trial } from '../conformance';
import { identical, showValue, signAgrees } from '../values';
import { neighboursIn, poolOf, Thinning } from './groups';
import { checkInput } from './input-laws';
import { boundsOf, checkRangeLaws, isRangeType } from './range-laws';
import { readBack, storedForm } from './stored-form';

const PADDING = 3;

/** Holds a type's hooks to their laws, on a few values at a time. */
export function upholdTypeLaws(
  trial: Trial,
  type: Type,
  inputs: fc.Arbitrary<unknown>,
  runs: number,
): void {
  const values = inputs.map((input) => type.input(input));
  const check = (sample: readonly unknown[]): void => {
    checkValues(type, sample);
    if (isRangeType(type)) checkRangeLaws(type, boundsOf(sample));
  };
  const few = fc.array(values, { minLength: 1, maxLength: 4 });
  uphold(trial, { cases: few, runs, check, describe: (sample) => exampleOf(type, sample) });
  uphold(trial, {
    cases: inputs,
    runs,
    check: (input) => checkInput(type, input),
    describe: (input) => ({ lines: [show(input)], size: 1 }),
  });
  if (!type.compare) return;

  const upholdOnNeighbours = (of: Type, pool: readonly unknown[], laws: typeof check): void =>
    uphold(trial, {
      cases: new Thinning(neighboursIn(pool, 3).map((values) => ({ values }))),
      runs,
      check: ({ values }) => laws(values),
      describe: ({ values }) => exampleOf(of, values),
    });
  const pool = poolOf(values, trial.seed, type.compare);
  upholdOnNeighbours(type, pool, (sample) => checkValues(type, sample));
  if (!isRangeType(type)) return;
  const { subtype, compare } = type.rules;
  const bounds = new Map(boundsOf(pool).map((bound) => [subtype.format(bound), bound]));
  if (bounds.size === 0) return;
  upholdOnNeighbours(subtype, [...bounds.values()].sort(compare), (sample) => {
    checkValues(subtype, sample);
    checkRangeLaws(type, sample);
  });
}

/** Holds a type's order to inputs that are known to rise. */
export function upholdOrder(trial: Trial, type: Type, ascending: readonly unknown[]): void {
  if (ascending.length < 2) return;
  const rising = ascending.map((input) => type.input(input));
  uphold(trial, {
    cases: new Thinning(fc.constant({ values: rising })),
    runs: 1,
    check: ({ values }) =>
      values.slice(1).forEach((value, at) => {
        const order = type.compare?.(values[at], value);
        demand(
          order !== undefined && order < 0,
          'compare puts the ascending inputs in that order',
          () => `compare(${showValue(type, values[at])}, ${showValue(type, value)}) is ${order}`,
        );
      }),
    describe: ({ values }) => exampleOf(type, values),
  });
}

function exampleOf(type: Type, values: readonly unknown[]): Example {
  return { lines: values.map((value) => showValue(type, value)), size: values.length };
}

function checkValues(type: Type, values: readonly unknown[]): void {
  for (const value of values) checkForms(type, value);
  values
    .map((value) => readBack(type, value))
    .forEach((copy, at) =>
      demand(
        identical(copy, values[at]),
        'decoded values share nothing with each other',
        () =>
          `${showValue(type, values[at])} became ${showValue(type, copy)} when another was decoded`,
      ),
    );
  if (!type.compare) return;
  checkTotalOrder(type, type.compare, values);
  for (const a of values) for (const b of values) checkPair(type, type.compare, a, b);
}

/** Holds a comparator to being a total order on these values. */
export function checkTotalOrder(type: Type, compare: Comparator, values: readonly unknown[]): void {
  const law = 'compare is a total order';
  const shown = (...some: unknown[]): string => some.map((one) => showValue(type, one)).join(', ');
  for (const a of values) {
    for (const b of values) {
      const [forth, back] = [compare(a, b), compare(b, a)];
      demand(
        typeof forth === 'number' && Math.sign(forth) === -Math.sign(back),
        law,
        () => `compare(${shown(a, b)}) is ${forth}, and the other way round it is ${back}`,
      );
      if (forth > 0) continue;
      for (const c of values) {
        const holds = compare(b, c) > 0 || compare(a, c) <= 0;
        demand(holds, law, () => `${shown(a, b, c)} rise in turn, but the first is above the last`);
      }
    }
  }
}

function checkForms(type: Type, value: unknown): void {
  const cameBack = (copy: unknown) => () =>
    `${showValue(type, value)} came back as ${showValue(type, copy)}`;
  const isEqual = (copy: unknown): boolean =>
    type.format(copy) === type.format(value) && (type.compare?.(copy, value) ?? 0) === 0;

  const stored = storedForm(type, value);
  demand(
    type.width === undefined || type.width === stored.length,
    'encode writes width bytes',
    () => `${showValue(type, value)} took ${stored.length} bytes, not ${type.width}`,
  );
  // A value never starts or ends where its page does.
  const page = new Uint8Array(stored.length + 2 * PADDING).fill(0xa5);
  page.set(stored, PADDING);
  const reader = new ByteReader(page);
  reader.skip(PADDING);
  const decoded = type.decode(reader, stored.length);
  const isWhole = (): boolean => identical(decoded, value) && isEqual(decoded);
  demand(isWhole(), 'decode gives back what encode stored', cameBack(decoded));
  page.fill(0x5a);
  demand(isWhole(), 'a decoded value shares nothing with the buffer', cameBack(decoded));

  const parsed = type.parse(type.format(value));
  demand(isEqual(parsed), 'parse gives back what format wrote', cameBack(parsed));
  const received = type.fromBinary(type.toBinary(value));
  demand(isEqual(received), 'receive gives back what send wrote', cameBack(received));
  demand(type.hash(decoded) === type.hash(value), 'equal values hash alike', cameBack(decoded));
}

function checkPair(type: Type, compare: Comparator, a: unknown, b: unknown): void {
  const order = Math.sign(compare(a, b));
  const but = (fact: string) => () =>
    `compare(${showValue(type, a)}, ${showValue(type, b)}) has the sign ${order}, but ${fact}`;

  const alike = order !== 0 || type.hash(a) === type.hash(b);
  demand(alike, 'equal values hash alike', but('their hashes differ'));
  const difference = unlessRefused(() => type.difference?.(a, b));
  if (difference !== undefined) {
    const law = 'the sign of difference agrees with compare';
    demand(signAgrees(difference, order), law, but(`their difference is ${difference}`));
  }
  if (type.bytewise) {
    const byBytes = Math.sign(bytea.compare?.(storedForm(type, a), storedForm(type, b)) ?? NaN);
    const law = 'a bytewise type is stored in order';
    demand(byBytes === order, law, but(`their bytes have ${byBytes}`));
  }

  const { ordinal } = type;
  if (!ordinal) return;
  const [x, y] = [ordinal.of(a), ordinal.of(b)];
  const rises = order === 0 ? x === y : order < 0 ? x <= y : x >= y;
  demand(rises, 'ordinals rise with the values', but(`their ordinals are ${x} and ${y}`));
  if (x !== y || !ordinal.isExact(x)) return;
  demand(order === 0, 'an exact ordinal has one value', but(`both have the exact ordinal ${x}`));
  const restored = ordinal.restore ? ordinal.restore(x) : a;
  demand(
    identical(restored, a),
    'restore gives back the value of an exact ordinal',
    () => `${showValue(type, a)} came back as ${showValue(type, restored)}`,
  );
}
