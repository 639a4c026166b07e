import { CoppiceError, SqlState } from '@coppice/core';
import {
  bounds,
  compareLowers,
  compareRanges,
  compareUppers,
  EMPTY,
  endsBefore,
  meets,
  normalize,
  spanning,
  type Bounds,
  type RangeRules,
} from './bounds';
import { adjacent, overlaps } from './relations';

// Where two bounds are equal but written differently, as 1.0 and 1.00 are, each operation keeps
// the one that PostgreSQL keeps.

/** An operation on two ranges. */
export type Combination = <Value>(
  rules: RangeRules<Value>,
  a: Bounds<Value>,
  b: Bounds<Value>,
) => Bounds<Value>;

/** An operation on two lists of pieces: ranges in order that neither overlap nor meet. */
export type PiecewiseCombination = <Value>(
  rules: RangeRules<Value>,
  a: readonly Bounds<Value>[],
  b: readonly Bounds<Value>[],
) => Bounds<Value>[];

/** The smallest range that holds both. */
export const merge: Combination = (rules, a, b) => {
  if (a.isEmpty || b.isEmpty) return a.isEmpty ? b : a;
  const first = compareLowers(rules, a, b) < 0 ? a : b;
  const last = compareUppers(rules, a, b) > 0 ? a : b;
  return first === last ? first : normalize(rules, spanning(first, last));
};

/** `a + b` */
export const union: Combination = (rules, a, b) => {
  const isWhole = a.isEmpty || b.isEmpty || overlaps(rules, a, b) || adjacent(rules, a, b);
  if (!isWhole) throw inTwoPieces('union');
  return merge(rules, a, b);
};

/** `a * b` */
export const intersection: Combination = (rules, a, b) => {
  if (!overlaps(rules, a, b)) return EMPTY;
  const first = compareLowers(rules, a, b) >= 0 ? a : b;
  const last = compareUppers(rules, a, b) <= 0 ? a : b;
  return normalize(rules, spanning(first, last));
};

/** `a - b` */
export const difference: Combination = (rules, a, b) => {
  if (!overlaps(rules, a, b)) return a;
  const startsEarlier = compareLowers(rules, a, b) < 0;
  const endsLater = compareUppers(rules, a, b) > 0;
  if (startsEarlier && endsLater) throw inTwoPieces('difference');
  if (startsEarlier) return partBelow(rules, a, b);
  return endsLater ? partAbove(rules, a, b) : EMPTY;
};

const partBelow: Combination = (rules, a, b) =>
  normalize(rules, bounds(a.lower, b.lower, a.lowerInclusive, !b.lowerInclusive));

const partAbove: Combination = (rules, a, b) =>
  normalize(rules, bounds(b.upper, a.upper, !b.upperInclusive, a.upperInclusive));

function inTwoPieces(operation: string): CoppiceError {
  const message = `the ${operation} of these ranges would be in two pieces`;
  return new CoppiceError(SqlState.dataException, message, {
    hint: 'Convert them to multiranges first.',
  });
}

/** The pieces that any ranges make up together. */
export function coalesce<Value>(
  rules: RangeRules<Value>,
  ranges: readonly Bounds<Value>[],
): Bounds<Value>[] {
  const sorted = ranges
    .filter((range) => !range.isEmpty)
    .sort((a, b) => compareRanges(rules, a, b));
  const pieces: Bounds<Value>[] = [];
  for (const range of sorted) {
    const last = pieces.at(-1);
    if (!last || (endsBefore(rules, last, range) && !meets(rules, last, range))) pieces.push(range);
    else pieces[pieces.length - 1] = merge(rules, last, range);
  }
  return pieces;
}

/** `a + b` for multiranges. */
export const unionOfPieces: PiecewiseCombination = (rules, a, b) => coalesce(rules, [...a, ...b]);

/** `a * b` for multiranges. */
export const intersectionOfPieces: PiecewiseCombination = (rules, a, b) => {
  const common = [];
  for (let inA = 0, inB = 0; inA < a.length && inB < b.length;) {
    common.push(intersection(rules, a[inA], b[inB]));
    if (compareUppers(rules, b[inB], a[inA]) <= 0) inB++;
    else inA++;
  }
  return coalesce(rules, common);
};

/** `a - b` for multiranges. */
export const differenceOfPieces: PiecewiseCombination = (rules, a, b) => {
  const kept = [];
  let inB = 0;
  for (let rest of a) {
    for (; inB < b.length && !rest.isEmpty && !endsBefore(rules, rest, b[inB]); inB++) {
      const hole = b[inB];
      if (endsBefore(rules, hole, rest)) continue;
      if (compareLowers(rules, rest, hole) < 0) kept.push(partBelow(rules, rest, hole));
      const endsLater = compareUppers(rules, rest, hole) > 0;
      rest = endsLater ? partAbove(rules, rest, hole) : EMPTY;
      // This hole may reach into the next piece too.
      if (!endsLater) break;
    }
    kept.push(rest);
  }
  return coalesce(rules, kept);
};

/** The order of multiranges: piece by piece, and the shorter first. */
export function comparePieces<Value>(
  rules: RangeRules<Value>,
  a: readonly Bounds<Value>[],
  b: readonly Bounds<Value>[],
): number {
  for (let at = 0; at < a.length && at < b.length; at++) {
    const order = compareRanges(rules, a[at], b[at]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}
