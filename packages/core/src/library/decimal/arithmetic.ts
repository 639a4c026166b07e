import { divisionByZero } from '../scalars/errors';
import {
  Decimal,
  coefficientAt,
  divideRounded,
  magnitude,
  powerOfTen,
  rescale,
  signOf,
  specialDecimal,
  wholeDigits,
} from './decimal';
import { MAX_SCALE, checkSize } from './decimal-text';

/** An inexact result has at least this many significant digits. */
const MIN_SIGNIFICANT = 16;

/** An inexact result has at most this scale. */
export const MAX_INEXACT_SCALE = 1000;

/** An integer as a decimal. */
export function whole(integer: number | bigint): Decimal {
  return new Decimal(BigInt(integer), 0);
}

/** `-a`. */
export function negate(a: Decimal): Decimal {
  return a.isFinite ? new Decimal(-a.coefficient, a.scale) : specialDecimal(-a.special);
}

/** `a + b`. */
export function add(a: Decimal, b: Decimal): Decimal {
  if (!a.isFinite || !b.isFinite) return specialDecimal(a.special + b.special);
  const scale = Math.max(a.scale, b.scale);
  return checkSize(new Decimal(coefficientAt(a, scale) + coefficientAt(b, scale), scale));
}

/** `a - b`. */
export function subtract(a: Decimal, b: Decimal): Decimal {
  return add(a, negate(b));
}

/** `a * b`. */
export function multiply(a: Decimal, b: Decimal): Decimal {
  if (!a.isFinite || !b.isFinite) return specialDecimal(signOf(a) * signOf(b) * Infinity);
  const product = new Decimal(a.coefficient * b.coefficient, a.scale + b.scale);
  return checkSize(rescale(product, Math.min(product.scale, MAX_SCALE)));
}

/** `a / b`, rounded at the scale that PostgreSQL chooses. */
export function divide(a: Decimal, b: Decimal): Decimal {
  const [top, bottom] = [leadingGroup(a), leadingGroup(b)];
  const weight = top.weight - bottom.weight - (top.group <= bottom.group ? 1 : 0);
  return divideAt(a, b, inexactScale(weight * 4, a, b));
}

/** `a / b` at a given scale. */
export function divideAt(a: Decimal, b: Decimal, scale: number, round = divideRounded): Decimal {
  if (Number.isNaN(a.special)) return a;
  if (signOf(b) === 0) throw divisionByZero();
  if (!a.isFinite || !b.isFinite) return specialDecimal(a.special / (b.special || signOf(b)) + 0);
  const dividend = a.coefficient * powerOfTen(b.scale + scale);
  return checkSize(new Decimal(round(dividend, b.coefficient * powerOfTen(a.scale)), scale));
}

/** What is left of `a` after whole multiples of `b`. It has the sign of `a`. */
export function remainder(a: Decimal, b: Decimal): Decimal {
  if (Number.isNaN(a.special) || Number.isNaN(b.special)) return specialDecimal(NaN);
  if (signOf(b) === 0) throw divisionByZero();
  if (!a.isFinite) return specialDecimal(NaN);
  if (!b.isFinite) return a;
  const scale = Math.max(a.scale, b.scale);
  return new Decimal(coefficientAt(a, scale) % coefficientAt(b, scale), scale);
}

/** A quotient rounded towards zero. */
export function divideTruncated(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor;
}

/** A quotient by a positive divisor, rounded down. */
export function divideFloored(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}

/** The greatest common divisor of two integers. */
export function greatestDivisor(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return magnitude(a);
}

/** The least common multiple of two integers. */
export function leastMultiple(a: bigint, b: bigint): bigint {
  return a === 0n ? 0n : magnitude((a / greatestDivisor(a, b)) * b);
}

/** The scale of an inexact result of about 10^`weight`: no less than that of any input. */
export function inexactScale(weight: number, ...inputs: Decimal[]): number {
  const scale = Math.max(MIN_SIGNIFICANT - Math.trunc(weight), ...inputs.map(({ scale }) => scale));
  return Math.min(scale, MAX_INEXACT_SCALE);
}

/** A value's first digit in base 10,000 and that digit's place, on which result scales depend. */
export function leadingGroup(value: Decimal): { weight: number; group: number } {
  if (value.coefficient === 0n) return { weight: 0, group: 0 };
  const digits = wholeDigits(value);
  const weight = Math.floor((digits - 1) / 4);
  const length = digits - weight * 4;
  const group = Number(String(magnitude(value.coefficient)).padEnd(length, '0').slice(0, length));
  return { weight, group };
}
