import {
  CoppiceError,
  SqlState,
  type Collation,
  type Comparator,
  type Ordinal,
  type Type,
} from '@coppice/core';

/** Where a range starts and ends. */
export interface Bounds<Value = unknown> {
  /** The lower bound; `null` if there is none, or the range is empty. */
  readonly lower: Value | null;
  /** The upper bound; `null` if there is none, or the range is empty. */
  readonly upper: Value | null;
  /** Whether the lower bound itself belongs to the range. A missing one never does. */
  readonly lowerInclusive: boolean;
  /** Whether the upper bound itself belongs to the range. A missing one never does. */
  readonly upperInclusive: boolean;
  /** Whether the range holds no value. */
  readonly isEmpty: boolean;
}

/** What sets one range type apart from another. Its multirange type shares it. */
export interface RangeRules<Value = unknown> {
  /** The name of the range type. */
  readonly name: string;
  /** The name of its multirange type. */
  readonly multirangeName: string;
  /** The type of the bounds. */
  readonly subtype: Type<Value, unknown, unknown, unknown>;
  /** The order of the bounds. */
  readonly compare: Comparator<Value>;
  /** The collation behind that order, if there is one. */
  readonly collation?: Collation;
  /** That order as floats that also measure distance, if there are such. Indexes store them. */
  readonly ordinal?: Ordinal<Value>;
  /** Rewrites a range that is not empty in the type's one form. */
  canonical?(range: Bounds<Value>): Bounds<Value>;
  /** `a - b` as a float. */
  difference?(a: Value, b: Value): number;
}

/** The bounds of every empty range. */
export const EMPTY: Bounds<never> = {
  lower: null,
  upper: null,
  lowerInclusive: false,
  upperInclusive: false,
  isEmpty: true,
};

/** Bounds exactly as given, but that a missing one is never inclusive. */
export function bounds<Value>(
  lower: Value | null,
  upper: Value | null,
  lowerInclusive: boolean,
  upperInclusive: boolean,
): Bounds<Value> {
  return {
    lower,
    upper,
    lowerInclusive: lowerInclusive && lower !== null,
    upperInclusive: upperInclusive && upper !== null,
    isEmpty: false,
  };
}

/** From the lower bound of one range to the upper bound of another. */
export function spanning<Value>(first: Bounds<Value>, last: Bounds<Value>): Bounds<Value> {
  return bounds(first.lower, last.upper, first.lowerInclusive, last.upperInclusive);
}

/** The form in which a type keeps these bounds. A lower bound above the upper is an error. */
export function normalize<Value>(rules: RangeRules<Value>, range: Bounds<Value>): Bounds<Value> {
  if (holdsNothing(rules, range)) return EMPTY;
  if (!rules.canonical) return range;
  const result = rules.canonical(range);
  if (result === range) return range;
  if (result.isEmpty) return EMPTY;
  const { lower = null, upper = null, lowerInclusive, upperInclusive } = result;
  const canonical = bounds(lower, upper, lowerInclusive, upperInclusive);
  return holdsNothing(rules, canonical) ? EMPTY : canonical;
}

function holdsNothing<Value>(rules: RangeRules<Value>, range: Bounds<Value>): boolean {
  const { lower, upper } = range;
  if (lower === null || upper === null) return range.isEmpty;
  const order = rules.compare(lower, upper);
  if (order <= 0) return order === 0 && !(range.lowerInclusive && range.upperInclusive);
  const { subtype } = rules;
  throw new CoppiceError(SqlState.dataException, 'range lower bound is above its upper bound', {
    detail: `A value of ${rules.name} would run from ${subtype.format(lower)} down to ${subtype.format(upper)}.`,
  });
}

/** Orders the lower bounds of two ranges that are not empty. */
export function compareLowers<Value>(
  rules: RangeRules<Value>,
  a: Bounds<Value>,
  b: Bounds<Value>,
): number {
  if (a.lower === null || b.lower === null) return +(a.lower !== null) - +(b.lower !== null);
  return rules.compare(a.lower, b.lower) || +b.lowerInclusive - +a.lowerInclusive;
}

/** Orders the upper bounds of two ranges that are not empty. */
export function compareUppers<Value>(
  rules: RangeRules<Value>,
  a: Bounds<Value>,
  b: Bounds<Value>,
): number {
  if (a.upper === null || b.upper === null) return +(a.upper === null) - +(b.upper === null);
  return rules.compare(a.upper, b.upper) || +a.upperInclusive - +b.upperInclusive;
}

/** Whether all of `a` lies below all of `b`, where neither is empty. */
export function endsBefore<Value>(
  rules: RangeRules<Value>,
  a: Bounds<Value>,
  b: Bounds<Value>,
): boolean {
  if (a.upper === null || b.lower === null) return false;
  const order = rules.compare(a.upper, b.lower);
  return order < 0 || (order === 0 && !(a.upperInclusive && b.lowerInclusive));
}

/** Whether `b` starts just where `a` ends, with no value between them and none shared. */
export function meets<Value>(
  rules: RangeRules<Value>,
  a: Bounds<Value>,
  b: Bounds<Value>,
): boolean {
  if (a.upper === null || b.lower === null) return false;
  const order = rules.compare(a.upper, b.lower);
  if (order === 0) return a.upperInclusive !== b.lowerInclusive;
  if (order > 0 || !rules.canonical) return false;
  return normalize(rules, bounds(a.upper, b.lower, !a.upperInclusive, !b.lowerInclusive)).isEmpty;
}

/** The order of ranges: empty first, then by lower bound, then by upper bound. */
export function compareRanges<Value>(
  rules: RangeRules<Value>,
  a: Bounds<Value>,
  b: Bounds<Value>,
): number {
  if (a.isEmpty || b.isEmpty) return +b.isEmpty - +a.isEmpty;
  return compareLowers(rules, a, b) || compareUppers(rules, a, b);
}

/**
 * Makes the `canonical` hook of a discrete subtype: every range becomes `[lower,upper)`.
 *
 * `next` gives the value after one, or `undefined` for a value such as infinity that has none.
 */
export function halfOpen<Value>(
  next: (value: Value) => Value | undefined,
): (range: Bounds<Value>) => Bounds<Value> {
  return (range) => {
    const { lower, upper, lowerInclusive, upperInclusive } = range;
    const first = lower === null || lowerInclusive ? undefined : next(lower);
    const end = upper === null || !upperInclusive ? undefined : next(upper);
    if (first === undefined && end === undefined) return range;
    return bounds(
      first ?? lower,
      end ?? upper,
      lowerInclusive || first !== undefined,
      upperInclusive && end === undefined,
    );
  };
}
