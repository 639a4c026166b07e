import type { Comparator, Type } from '@coppice/core';
import { demand, unlessRefused } from '../conformance';
import { showValue, signAgrees } from '../values';

interface Bounds {
  readonly lower: unknown;
  readonly upper: unknown;
  readonly lowerInclusive: boolean;
  readonly upperInclusive: boolean;
  readonly isEmpty: boolean;
}

/** What these laws need of a range type. */
interface RangeType extends Type {
  readonly rules: {
    readonly subtype: Type;
    readonly compare: Comparator;
    readonly canonical?: unknown;
    difference?(a: unknown, b: unknown): number;
  };
}

/** Whether these laws apply to a type. */
export function isRangeType(type: Type): type is RangeType {
  return type.kind === 'range' && 'rules' in type;
}

/** The finite bounds of some ranges. */
export function boundsOf(ranges: readonly unknown[]): unknown[] {
  return (ranges as Bounds[])
    .flatMap(({ lower, upper }) => [lower, upper])
    .filter((bound) => bound !== null);
}

/** Holds a range type's `subtypeDiff` and `canonical` to their laws, on ranges with these bounds. */
export function checkRangeLaws(type: RangeType, bounds: readonly unknown[]): void {
  for (const a of bounds) for (const b of bounds) checkDifference(type, a, b);
  if (!type.rules.canonical) return;
  bounds.forEach((bound, at) => {
    for (const far of [null, bounds[(at + 1) % bounds.length]])
      checkCanonical(type, bound, far, bounds);
  });
}

function checkDifference({ rules }: RangeType, a: unknown, b: unknown): void {
  const difference = unlessRefused(() => rules.difference?.(a, b)) ?? 0;
  const order = Math.sign(rules.compare(a, b));
  demand(
    signAgrees(difference, order),
    'the sign of subtypeDiff agrees with the order',
    () =>
      `${showValue(rules.subtype, a)} is ${['below', 'equal to', 'above'][order + 1]} ` +
      `${showValue(rules.subtype, b)}, but subtypeDiff gives ${difference}`,
  );
}

/**
 * Tries the ranges between `bound` and `far`, which is `null` for no end.
 *
 * When `canonical` turns `a]` into `b)`, or the like, it shows that no value lies between `a` and
 * `b`. Then `(a` and `[b` are the same bound too, and must get the same form, whatever the other end.
 */
function checkCanonical(
  type: RangeType,
  bound: unknown,
  far: unknown,
  others: readonly unknown[],
): void {
  const { compare } = type.rules;
  for (const inclusive of [true, false]) {
    for (const range of [from(bound, inclusive, far), upTo(bound, inclusive, far)]) {
      const form = formOf(type, range);
      if (!form) continue;
      demandOneForm(type, range, form);
      for (const value of others) demandSameValues(type, range, form, value);
      if (form.isEmpty) continue;

      for (const [given, moved, flipped] of [
        [range.lower, form.lower, range.lowerInclusive !== form.lowerInclusive],
        [range.upper, form.upper, range.upperInclusive !== form.upperInclusive],
      ]) {
        if (!flipped || given === null || moved === null || compare(moved, given) === 0) continue;
        const [low, high] = compare(given, moved) < 0 ? [given, moved] : [moved, given];
        for (const end of new Set([null, others[0], others.at(-1)])) {
          demandOneForm(type, from(low, false, end), from(high, true, end));
          demandOneForm(type, upTo(low, true, end), upTo(high, false, end));
        }
      }
    }
  }
}

/** What `canonical` makes of some bounds, unless they are no range. */
function formOf(type: RangeType, range: Bounds): Bounds | undefined {
  if (range.isEmpty) return range;
  return unlessRefused(() => type.parse(quoted(type.rules.subtype, range)) as Bounds);
}

function demandOneForm(type: RangeType, a: Bounds, b: Bounds): void {
  const { subtype } = type.rules;
  const [first, second] = [formOf(type, a), formOf(type, b)];
  demand(
    !first || !second || type.compare?.(first, second) === 0,
    'canonical gives equal ranges one form',
    () =>
      `${quoted(subtype, a)} and ${quoted(subtype, b)} hold the same values, ` +
      `but become ${showValue(type, first)} and ${showValue(type, second)}`,
  );
}

function demandSameValues(type: RangeType, range: Bounds, form: Bounds, value: unknown): void {
  const { subtype, compare } = type.rules;
  const holds = ({ lower, upper, lowerInclusive, upperInclusive, isEmpty }: Bounds): boolean =>
    !isEmpty &&
    (lower === null || Math.sign(compare(lower, value)) < Number(lowerInclusive)) &&
    (upper === null || Math.sign(compare(value, upper)) < Number(upperInclusive));
  demand(
    holds(range) === holds(form),
    'canonical keeps the values of a range',
    () =>
      `${quoted(subtype, range)} becomes ${showValue(type, form)}, ` +
      `which ${holds(form) ? 'gains' : 'loses'} ${showValue(subtype, value)}`,
  );
}

function from(lower: unknown, lowerInclusive: boolean, upper: unknown): Bounds {
  return { lower, upper, lowerInclusive, upperInclusive: false, isEmpty: false };
}

function upTo(upper: unknown, upperInclusive: boolean, lower: unknown): Bounds {
  return { lower, upper, lowerInclusive: lower !== null, upperInclusive, isEmpty: false };
}

/** The text form of bounds just as they are, before `canonical`. */
function quoted(subtype: Type, range: Bounds): string {
  const ends = [range.lower, range.upper].map((end) =>
    end === null ? '' : `"${subtype.format(end).replace(/["\\]/g, '\\$&')}"`,
  );
  return `${range.lowerInclusive ? '[' : '('}${ends.join(',')}${range.upperInclusive ? ']' : ')'}`;
}
