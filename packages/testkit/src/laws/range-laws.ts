import type { Comparator, Type } from '@coppice/core';
import { demand, unlessRefused } from '../conformance';
import { showValue } from '../values';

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

/** Holds a range type's `subtypeDiff` and `canonical` to their laws, on these ranges' bounds. */
export function checkRangeLaws(type: Type, ranges: readonly unknown[]): void {
  if (!('rules' in type)) return;
  const rangeType = type as RangeType;
  const bounds = (ranges as Bounds[])
    .flatMap(({ lower, upper }) => [lower, upper])
    .filter((bound) => bound !== null);
  for (const a of bounds) {
    for (const b of bounds) checkDifference(rangeType, a, b);
    if (rangeType.rules.canonical) checkCanonical(rangeType, a);
  }
}

function checkDifference({ rules }: RangeType, a: unknown, b: unknown): void {
  const difference = unlessRefused(() => rules.difference?.(a, b)) ?? 0;
  const order = Math.sign(rules.compare(a, b));
  demand(
    !(difference * order < 0),
    'the sign of subtypeDiff agrees with the order',
    () =>
      `${showValue(rules.subtype, a)} is ${order < 0 ? 'below' : 'above'} ` +
      `${showValue(rules.subtype, b)}, but subtypeDiff gives ${difference}`,
  );
}

/**
 * When `canonical` turns `a]` into `b)`, or the like, it shows that no value lies between `a` and
 * `b`. Then `(a` and `[b` are the same bound too, and must get the same form.
 */
function checkCanonical(type: RangeType, bound: unknown): void {
  const { subtype, compare } = type.rules;
  const formOf = (range: Bounds): Bounds | undefined =>
    unlessRefused(() => type.parse(quoted(subtype, range)) as Bounds);
  const demandOneForm = (a: Bounds, b: Bounds): void => {
    const [first, second] = [formOf(a), formOf(b)];
    demand(
      !first || !second || type.compare?.(first, second) === 0,
      'canonical gives equal ranges one form',
      () =>
        `${quoted(subtype, a)} and ${quoted(subtype, b)} hold the same values, ` +
        `but become ${showValue(type, first)} and ${showValue(type, second)}`,
    );
  };

  for (const inclusive of [true, false]) {
    for (const range of [from(bound, inclusive), upTo(bound, inclusive)]) {
      const form = formOf(range);
      if (!form || form.isEmpty) continue;
      demandOneForm(range, form);
      const moved = range.lower === null ? form.upper : form.lower;
      const flipped = (form.lowerInclusive || form.upperInclusive) !== inclusive;
      if (!flipped || moved === null || compare(moved, bound) === 0) continue;
      const [low, high] = compare(bound, moved) < 0 ? [bound, moved] : [moved, bound];
      demandOneForm(from(low, false), from(high, true));
      demandOneForm(upTo(low, true), upTo(high, false));
    }
  }
}

function from(lower: unknown, lowerInclusive: boolean): Bounds {
  return { lower, upper: null, lowerInclusive, upperInclusive: false, isEmpty: false };
}

function upTo(upper: unknown, upperInclusive: boolean): Bounds {
  return { lower: null, upper, lowerInclusive: false, upperInclusive, isEmpty: false };
}

/** The text form of bounds just as they are, before `canonical`. */
function quoted(subtype: Type, range: Bounds): string {
  const ends = [range.lower, range.upper].map((end) =>
    end === null ? '' : `"${subtype.format(end).replace(/["\\]/g, '\\$&')}"`,
  );
  return `${range.lowerInclusive ? '[' : '('}${ends.join(',')}${range.upperInclusive ? ']' : ')'}`;
}
