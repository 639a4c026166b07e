// Float arithmetic as PostgreSQL's geometry has it: finite operands never quietly give an infinity
// or lose all their digits, and NaN sorts above every number.
import { CoppiceError, SqlState } from '@coppice/core';

/** The error for a result that a float cannot hold. */
export function outOfRange(kind: 'overflow' | 'underflow'): CoppiceError {
  return new CoppiceError(SqlState.numericOutOfRange, `value out of range: ${kind}`);
}

/** Whether `a` is either infinity. */
export function isInfinite(a: number): boolean {
  return Math.abs(a) === Infinity;
}

/** `result`, unless it is an infinity that came from finite operands. */
export function bounded(result: number, a: number, b: number): number {
  if (isInfinite(result) && !isInfinite(a) && !isInfinite(b)) throw outOfRange('overflow');
  return result;
}

/** `a + b`, checked. */
export function plus(a: number, b: number): number {
  return bounded(a + b, a, b);
}

/** `a - b`, checked. */
export function minus(a: number, b: number): number {
  return bounded(a - b, a, b);
}

/** `a * b`, checked. */
export function times(a: number, b: number): number {
  const product = bounded(a * b, a, b);
  if (product === 0 && a !== 0 && b !== 0) throw outOfRange('underflow');
  return product;
}

/** `a / b`, checked. */
export function over(a: number, b: number): number {
  if (b === 0 && a === a) throw new CoppiceError(SqlState.divisionByZero, 'division by zero');
  const quotient = bounded(a / b, a, b);
  if (quotient === 0 && a !== 0 && !isInfinite(b)) throw outOfRange('underflow');
  return quotient;
}

/** Whether `a` sorts before `b`. */
export function precedes(a: number, b: number): boolean {
  return a < b || (b !== b && a === a);
}

/** Whether two floats are equal, or both NaN. */
export function identical(a: number, b: number): boolean {
  return a === b || (a !== a && b !== b);
}

/** The one that sorts first. */
export function lowest(a: number, b: number): number {
  return precedes(a, b) ? a : b;
}

/** The one that sorts last. */
export function highest(a: number, b: number): number {
  return precedes(b, a) ? a : b;
}
