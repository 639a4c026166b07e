import type { Ordinal } from '@coppice/core';
import type { KeyLanes } from '@coppice/core/am';
import type { Bounds } from '../algebra/bounds';

// In the batch form a range is a point in a plane: the ordinal of its lower bound, and that of its
// upper bound. A missing bound is infinitely far out, and the empty range is the corner
// (Infinity, -Infinity), away from all others. A third lane holds flags, which matter only where
// ordinals tie.
const LOWER_INCLUSIVE = 1;
const UPPER_INCLUSIVE = 2;
const HAS_LOWER = 4;
const HAS_UPPER = 8;
const IS_EMPTY = 16;

/** The point and flags of a range, or of a multirange's outermost bounds. */
export function rangeLanes(ordinal: Ordinal): KeyLanes<Bounds> {
  return {
    count: 3,
    write({ lower, upper, lowerInclusive, upperInclusive, isEmpty }, lanes, at, stride) {
      const open = isEmpty ? -Infinity : Infinity;
      lanes[at] = lower === null ? -open : ordinal.of(lower);
      lanes[at + stride] = upper === null ? open : ordinal.of(upper);
      lanes[at + 2 * stride] =
        (lowerInclusive ? LOWER_INCLUSIVE : 0) |
        (upperInclusive ? UPPER_INCLUSIVE : 0) |
        (lower === null ? 0 : HAS_LOWER) |
        (upper === null ? 0 : HAS_UPPER) |
        (isEmpty ? IS_EMPTY : 0);
    },
  };
}

/** The range of ordinals that {@link rangeLanes} wrote. */
export function ordinalBounds(lower: number, upper: number, flags: number): Bounds<number> {
  return {
    lower: flags & HAS_LOWER ? lower : null,
    upper: flags & HAS_UPPER ? upper : null,
    lowerInclusive: (flags & LOWER_INCLUSIVE) !== 0,
    upperInclusive: (flags & UPPER_INCLUSIVE) !== 0,
    isEmpty: (flags & IS_EMPTY) !== 0,
  };
}
