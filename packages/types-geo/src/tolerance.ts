// Most geometric operators take coordinates a millionth apart for equal. All of these are false
// when either side is NaN. Each rounds in its own way, so none is the negation of another.

/** How far apart two coordinates may be and still count as equal. */
export const EPSILON = 1e-6;

/** Whether `a` is zero, within the tolerance. */
export function nearZero(a: number): boolean {
  return Math.abs(a) <= EPSILON;
}

/** Whether `a` equals `b`, within the tolerance. */
export function near(a: number, b: number): boolean {
  return a === b || Math.abs(a - b) <= EPSILON;
}

/** Whether `a` and `b` differ by more than the tolerance. */
export function apart(a: number, b: number): boolean {
  return Math.abs(a - b) > EPSILON;
}

/** Whether `a` is less than `b` by more than the tolerance. */
export function less(a: number, b: number): boolean {
  return a + EPSILON < b;
}

/** Whether `a` is less than `b`, or within the tolerance of it. */
export function atMost(a: number, b: number): boolean {
  return a <= b + EPSILON;
}

/** Whether `a` is greater than `b` by more than the tolerance. */
export function greater(a: number, b: number): boolean {
  return a > b + EPSILON;
}

/** Whether `a` is greater than `b`, or within the tolerance of it. */
export function atLeast(a: number, b: number): boolean {
  return a + EPSILON >= b;
}
