import { ByteReader, ByteWriter, bytea, type Comparator, type Type } from '@coppice/core';
import fc from 'fast-check';
import { demand, unlessRefused, uphold, type Trial } from '../conformance';
import { identical, showValue } from '../values';
import { checkRangeLaws } from './range-laws';

const PADDING = 3;

/** Holds a type's hooks to their laws, on a few values at a time. */
export function upholdTypeLaws(
  trial: Trial,
  type: Type,
  values: fc.Arbitrary<unknown>,
  runs: number,
): void {
  uphold(trial, {
    cases: fc.array(values, { minLength: 1, maxLength: 4 }),
    runs,
    check(sample) {
      for (const value of sample) checkForms(type, value);
      if (type.compare) {
        checkTotalOrder(type, type.compare, sample);
        for (const a of sample) for (const b of sample) checkPair(type, type.compare, a, b);
      }
      if (type.kind === 'range') checkRangeLaws(type, sample);
    },
    describe: (sample) => ({
      lines: sample.map((value) => showValue(type, value)),
      size: sample.length,
    }),
  });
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

function encode(type: Type, value: unknown): Uint8Array {
  const out = new ByteWriter();
  type.encode(value, out);
  return out.toBytes();
}

function checkForms(type: Type, value: unknown): void {
  const cameBack = (copy: unknown) => () =>
    `${showValue(type, value)} came back as ${showValue(type, copy)}`;
  const isEqual = (copy: unknown): boolean =>
    type.format(copy) === type.format(value) && (type.compare?.(copy, value) ?? 0) === 0;

  const stored = encode(type, value);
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
    const byBytes = Math.sign(bytea.compare?.(encode(type, a), encode(type, b)) ?? NaN);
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

/** A difference may round to 0, or be NaN between infinities, but never point the wrong way. */
function signAgrees(difference: number, order: number): boolean {
  return !(difference > 0 && order <= 0) && !(difference < 0 && order >= 0);
}
