import { atLeast, EPSILON, greater, less, near } from '../tolerance';

/** Taking this share of itself from a normal float gives the float before it. */
const ONE_PLACE = 2 ** -53 + 2 ** -105;

/**
 * The coordinates on one axis that meet some conditions: a closed span, and perhaps NaN.
 *
 * The tolerance is folded into its ends, to the last bit, so keys are compared without it.
 */
export class Span {
  /** The least number that it holds. */
  min = -Infinity;
  /** The greatest number that it holds. It is below `min` if there is none. */
  max = Infinity;
  /** Whether it holds NaN. */
  holdsNaN = true;

  /** Holds everything again. */
  reset(): void {
    this.min = -Infinity;
    this.max = Infinity;
    this.holdsNaN = true;
  }

  /** Keeps the numbers from `min` to `max`: none, if either is NaN. */
  keepBetween(min: number, max: number): void {
    this.holdsNaN = false;
    if (min <= max) {
      if (min > this.min) this.min = min;
      if (max < this.max) this.max = max;
    } else {
      this.dropNumbers();
    }
  }

  /** Keeps what is less than `limit` by more than the tolerance. */
  keepLess(limit: number): void {
    const max = greatest((value) => less(value, limit), limit - EPSILON);
    this.keepBetween(-Infinity, max);
  }

  /** Keeps what is greater than `limit` by more than the tolerance. */
  keepGreater(limit: number): void {
    const min = -greatest((value) => greater(-value, limit), -limit - EPSILON);
    this.keepBetween(min, Infinity);
  }

  /** Keeps what is less than `limit`, or within the tolerance of it. */
  keepAtMost(limit: number): void {
    this.keepBetween(-Infinity, limit + EPSILON);
  }

  /** Keeps what is greater than `limit`, or within the tolerance of it. */
  keepAtLeast(limit: number): void {
    // Away from zero the plain difference is nearly always the least float that passes.
    let min = limit - EPSILON;
    if (!(atLeast(min, limit) && less(min - Math.abs(min) * ONE_PLACE, limit))) {
      min = -greatest((value) => atLeast(-value, limit), EPSILON - limit);
    }
    this.keepBetween(min, Infinity);
  }

  /** Keeps what equals `center` within the tolerance. */
  keepNear(center: number): void {
    this.keepBetween(-greatestNear(-center), greatestNear(center));
  }

  /** Keeps `value` alone, which may be NaN. */
  keepIdentical(value: number): void {
    if (value === value) this.keepBetween(value, value);
    else this.dropNumbers();
  }

  /** Whether it holds nothing. */
  isEmpty(): boolean {
    return this.min > this.max && !this.holdsNaN;
  }

  /** Whether it holds a coordinate. */
  holds(value: number): boolean {
    return (value >= this.min && value <= this.max) || (this.holdsNaN && value !== value);
  }

  /** Whether it holds all from `min` to `max`. A NaN end stands for any coordinate, NaN too. */
  covers(min: number, max: number): boolean {
    return (min >= this.min && max <= this.max) || (this.holdsNaN && this.min < this.max);
  }

  private dropNumbers(): void {
    this.min = Infinity;
    this.max = -Infinity;
  }
}

function greatestNear(center: number): number {
  return greatest((value) => value <= center || near(value, center), center + EPSILON);
}

/**
 * The greatest float that passes a test which holds up to about `guess` and fails above it, or NaN
 * if none passes.
 */
function greatest(passes: (value: number) => boolean, guess: number): number {
  const { MAX_VALUE } = Number;
  if (passes(MAX_VALUE)) return passes(Infinity) ? Infinity : MAX_VALUE;
  if (!passes(-MAX_VALUE)) return passes(-Infinity) ? -Infinity : NaN;
  const roundingError = (Math.abs(guess) + EPSILON) * 2 ** -50;
  let low = Math.max(guess - roundingError, -MAX_VALUE);
  let high = Math.min(guess + roundingError, MAX_VALUE);
  for (;;) {
    const middle = low + (high - low) / 2;
    if (middle === low || middle === high) return low;
    if (passes(middle)) low = middle;
    else high = middle;
  }
}
