import type { Json, TypeStatistics } from '@coppice/core';
import type { Bounds, RangeRules } from '../algebra/bounds';
import { piecesOf } from '../algebra/relations';
import { shapeReader } from './patterns';

/** A column's ranges as points on one line. A multirange counts by its outermost bounds. */
type Summary = {
  /** The share of empty ranges. */
  readonly empty: number;
  /** For a subtype without ordinals: values in order, among which a bound has its place. */
  readonly landmarks: readonly string[];
  /** Lower bounds at even steps through their order. */
  readonly lowers: readonly number[];
  /** Upper bounds at even steps through their order. */
  readonly uppers: readonly number[];
  /** The lower and upper bounds of a few ranges in turn, for how the two go together. */
  readonly pairs: readonly number[];
};

const STEPS = 64;
const LONGEST_LANDMARK = 80;
// JSON has no infinity, and the distance between two bounds must be finite.
const FAR = 1e300;

/** The analysis of range and multirange columns: a histogram of each bound. */
export function rangeStatistics(rules: RangeRules): TypeStatistics<Bounds> {
  return {
    summarize: (sample) => summarize(rules, sample),
    estimator(stored: Json, operator, operandType) {
      const summary = stored as Summary | null;
      const share = summary && shareEstimator(summary, operator);
      const line = share && lineOf(rules, summary.landmarks);
      if (!line) return undefined;
      const shapeOf = shapeReader(rules, operandType);
      const { empty } = summary;
      const ofEmpty = operator === '@>' ? 1 : operator === '<@' ? empty : 0;
      const ofPiece = (piece: Bounds): number => share(line.lower(piece), line.upper(piece));
      return (operand) => {
        const shape = shapeOf(operand);
        if (shape.isEmpty) return ofEmpty;
        const isPiecewise = shape.ranges && (operator === '&&' || operator === '<@');
        const matching = isPiecewise
          ? piecesOf(shape).reduce((sum, piece) => sum + ofPiece(piece), 0)
          : ofPiece(shape);
        return Math.min(Math.max(matching, 0), 1) * (1 - empty) + (operator === '<@' ? empty : 0);
      };
    },
  };
}

function summarize(rules: RangeRules, sample: readonly Bounds[]): Summary | null {
  const filled = sample.filter((range) => !range.isEmpty);
  const landmarks = rules.ordinal ? [] : chooseLandmarks(rules, filled);
  const line = lineOf(rules, landmarks);
  if (!line || sample.length === 0) return null;
  const histogram = (place: (range: Bounds) => number): number[] =>
    evenSteps(filled.map(place).sort((a, b) => a - b));
  return {
    empty: 1 - filled.length / sample.length,
    landmarks,
    lowers: histogram(line.lower),
    uppers: histogram(line.upper),
    pairs: evenSteps(filled).flatMap((range) => [line.lower(range), line.upper(range)]),
  };
}

function chooseLandmarks(rules: RangeRules, ranges: readonly Bounds[]): string[] {
  const values = ranges.flatMap(({ lower, upper }) => [lower, upper]);
  return evenSteps(values.filter((value) => value !== null).sort(rules.compare))
    .map((value) => rules.subtype.format(value))
    .filter((text) => text.length <= LONGEST_LANDMARK);
}

function evenSteps<Item>(items: readonly Item[]): Item[] {
  const length = Math.min(items.length, STEPS + 1);
  const step = (items.length - 1) / Math.max(length - 1, 1);
  return Array.from({ length }, (_, at) => items[Math.round(at * step)]);
}

/** Gives each bound of a range its place on a line. */
type Line = Record<'lower' | 'upper', (range: Bounds) => number>;

function lineOf(rules: RangeRules, landmarks: readonly string[]): Line | undefined {
  const { ordinal, compare } = rules;
  let values: unknown[];
  try {
    values = landmarks.map((text) => rules.subtype.parse(text));
  } catch {
    // The subtype changed since the analysis, as when an enum's label is renamed.
    return undefined;
  }
  const place = ordinal
    ? (value: unknown) => Math.min(Math.max(ordinal.of(value), -FAR), FAR)
    : (value: unknown) => countWhile(values.length, (at) => compare(values[at], value) < 0);
  return {
    lower: ({ lower }) => (lower === null ? -FAR : place(lower)),
    upper: ({ upper }) => (upper === null ? FAR : place(upper)),
  };
}

/** How many positions from the start pass a test that, once failed, stays so. */
function countWhile(length: number, passes: (position: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The share of a histogram's values that are below `limit`, or with `orEqual` not above it. */
function shareBelow(steps: readonly number[], limit: number, orEqual: boolean): number {
  const next = countWhile(steps.length, (at) => (orEqual ? steps[at] <= limit : steps[at] < limit));
  if (next === 0) return 0;
  if (next === steps.length) return 1;
  const part = (limit - steps[next - 1]) / (steps[next] - steps[next - 1]);
  return (next - 1 + part) / (steps.length - 1);
}

/** From an operand's bounds to the share of ranges, among those not empty, that match. */
function shareEstimator(
  { lowers, uppers, pairs }: Summary,
  operator: string,
): ((lower: number, upper: number) => number) | undefined {
  // Ranges that start by `start` and last until `end`. The histograms are exact if `end <= start`.
  const reaching = (start: number, end: number): number =>
    shareBelow(lowers, start, true) - shareBelow(uppers, end, false);
  const sampled = (passes: (lower: number, upper: number) => boolean): number => {
    let count = 0;
    for (let at = 0; at < pairs.length; at += 2) count += +passes(pairs[at], pairs[at + 1]);
    return (2 * count) / Math.max(pairs.length, 1);
  };
  switch (operator) {
    case '&&':
      return (lower, upper) => reaching(upper, lower);
    case '@>':
      return (lower, upper) =>
        Math.max(
          reaching(lower, upper),
          lower === upper ? 0 : sampled((start, end) => start <= lower && end >= upper),
        );
    case '<@':
      return (lower, upper) =>
        Math.max(
          shareBelow(uppers, upper, true) - shareBelow(lowers, lower, false),
          sampled((start, end) => start >= lower && end <= upper),
        );
    case '<<':
      return (lower) => shareBelow(uppers, lower, false);
    case '>>':
      return (_, upper) => 1 - shareBelow(lowers, upper, true);
    case '&<':
      return (_, upper) => shareBelow(uppers, upper, true);
    case '&>':
      return (lower) => 1 - shareBelow(lowers, lower, false);
    default:
      return undefined;
  }
}
