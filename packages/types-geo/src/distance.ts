// Distances on bare coordinates. Operators and indexes both use these, and so agree bit for bit.

/** Takes more off a distance than rounding can have added. */
const SHAVE = 1 - 2 ** -50;

/**
 * The length of the vector (`dx`, `dy`): infinite if either part is, or else NaN if either is.
 *
 * It scales by the longer leg, so no square overflows, and the last digit is PostgreSQL's. That
 * rounding is not monotonic: bound the distance to a region with {@link leastHypot} instead.
 */
export function hypot(dx: number, dy: number): number {
  const a = Math.abs(dx);
  const b = Math.abs(dy);
  // Picking the legs by weights of 0 and 1 spares a branch that no processor could predict.
  const swap = +(a < b);
  const keep = 1 - swap;
  const long = a * keep + b * swap;
  const ratio = (a * swap + b * keep) / long;
  if (ratio === ratio) return long * Math.sqrt(1 + ratio * ratio);
  return a === Infinity || b === Infinity ? Infinity : a + b;
}

/**
 * At most the {@link hypot} of any vector whose parts are at least this long, and never NaN.
 *
 * It falls just short, so a scan opens every node that ties with a key. Where a node's keys are all
 * the same, bound it with their exact distance instead.
 */
export function leastHypot(dx: number, dy: number): number {
  const squared = dx * dx + dy * dy;
  // A square that underflows may have been rounded up, so it counts as 0.
  if (squared < 1e300) return Math.sqrt(squared) * SHAVE * +(squared > 1e-290);
  return Math.max(Math.abs(dx) || 0, Math.abs(dy) || 0);
}

/** How far `value` lies outside the span from `min` to `max`; 0 if it is inside, or for a NaN. */
export function gap(value: number, min: number, max: number): number {
  return value < min ? min - value : value > max ? value - max : 0;
}

/** The result of `box <-> point`: 0 inside the box, and NaN if a NaN leaves it unknown. */
export function distanceToBox(
  x: number,
  y: number,
  minX: number,
  minY: number,
  maxX: number,
  maxY: number,
): number {
  const dx = x >= minX && x <= maxX ? 0 : x < minX ? minX - x : x - maxX;
  const dy = y >= minY && y <= maxY ? 0 : y < minY ? minY - y : y - maxY;
  return hypot(dx, dy);
}
