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

  /** Whether it holds all from `min` to `max`. A NaN end stands for any coordinate, NaN too. */
  covers(min: number, max: number): boolean {
    return (min >= this.min && max <= this.max) || (this.holdsNaN && this.min < this.max);
  }

  // The next two have no branch on the values, which a processor could not predict.

  /** Writes the position of each of `count` values that it holds, and returns how many there are. */
  select(lanes: Float64Array, start: number, count: number, matches: Uint16Array): number {
    const { min, max } = this;
    const holdsNaN = +this.holdsNaN;
    let found = 0;
    let key = 0;
    for (; holdsNaN === 0 && key + 3 < count; key += 4) {
      const first = within(lanes[start + key], min, max);
      const second = within(lanes[start + key + 1], min, max);
      const third = within(lanes[start + key + 2], min, max);
      const fourth = within(lanes[start + key + 3], min, max);
      matches[found] = key;
      matches[(found += first)] = key + 1;
      matches[(found += second)] = key + 2;
      matches[(found += third)] = key + 3;
      found += fourth;
    }
    for (; key < count; key++) {
      const value = lanes[start + key];
      matches[found] = key;
      found += within(value, min, max) | (value === value ? 0 : holdsNaN);
    }
    return found;
  }

  /** Like {@link select}, among the first `count` positions of `matches`. */
  narrow(lanes: Float64Array, start: number, count: number, matches: Uint16Array): number {
    const { min, max } = this;
    const holdsNaN = +this.holdsNaN;
    let kept = 0;
    for (let match = 0; match < count; match++) {
      const value = lanes[start + (matches[kept] = matches[match])];
      kept += within(value, min, max) | (value === value ? 0 : holdsNaN);
    }
    return kept;
  }

  /** 1 if it holds nothing from `min` to `max`, and otherwise 0. A NaN `min` stands for NaN or less. */
  misses(min: number, max: number): number {
    const isBelow = +(max < this.min);
    return min === min ? isBelow | +(min > this.max) : isBelow & +!this.holdsNaN;
  }

  private dropNumbers(): void {
    this.min = Infinity;
    this.max = -Infinity;
  }
}

function within(value: number, min: number, max: number): number {
  return +(value >= min) & +(value <= max);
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
