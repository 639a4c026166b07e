import { checkLogarithm, checkPower, divisionByZero } from '../scalars/errors';
import {
  MAX_INEXACT_SCALE,
  divideAt,
  inexactScale,
  leadingGroup,
  negate,
  subtract,
  whole,
} from './arithmetic';
import {
  Decimal,
  magnitude,
  powerOfTen,
  rescale,
  signOf,
  specialDecimal,
  trimScale,
  wholeDigits,
} from './decimal';
import { MAX_WHOLE_DIGITS, checkSize, decimalOverflow } from './decimal-text';
import { compareDecimals } from './numeric';

// Each function works in fixed point with spare digits, and rounds once at the end.
const GUARD_DIGITS = 20;

/** e to any higher power overflows. */
const MAX_EXPONENT = 6000;

/** The square root. */
export function squareRoot(
  x: Decimal,
  scale = inexactScale(leadingGroup(x).weight * 2 + 1, x),
): Decimal {
  checkPower(signOf(x), 1, false);
  if (!x.isFinite) return x;
  const square = (x.coefficient * powerOfTen(2 * scale + 2)) / powerOfTen(x.scale);
  let root = 1n << BigInt(square.toString(16).length * 2);
  while (root * root > square) root = (root + square / root) / 2n;
  return rescale(new Decimal(root, scale + 1), scale);
}

/** e to a power. */
export function exponential(x: Decimal): Decimal {
  if (!x.isFinite) return x.special < 0 ? whole(0) : x;
  const estimate = x.toNumber();
  if (estimate >= MAX_EXPONENT) throw decimalOverflow();
  const scale = inexactScale(estimate * Math.LOG10E, x);
  return estimate <= -MAX_EXPONENT ? new Decimal(0n, scale) : exponentialAt(x, scale);
}

/** The natural logarithm. */
export function naturalLogarithm(x: Decimal): Decimal {
  checkLogarithm(signOf(x));
  if (!x.isFinite) return x;
  const scale = inexactScale(logarithmWeight(x), x);
  return rescale(logarithmAt(x, scale + GUARD_DIGITS), scale);
}

/** The logarithm to a base. */
export function logarithm(base: Decimal, x: Decimal): Decimal {
  if (Number.isNaN(base.special) || Number.isNaN(x.special)) return specialDecimal(NaN);
  checkLogarithm(Math.min(signOf(base), signOf(x)));
  if (!base.isFinite || !x.isFinite) return specialDecimal(x.special / base.special);
  if (compareDecimals(base, whole(1)) === 0) throw divisionByZero();
  const scale = inexactScale(logarithmWeight(x) - logarithmWeight(base), base, x);
  const digits = scale + GUARD_DIGITS + 2 * Math.abs(logarithmWeight(base));
  return divideAt(logarithmAt(x, digits), logarithmAt(base, digits), scale);
}

/** `base` to the power `exponent`. */
export function power(base: Decimal, exponent: Decimal): Decimal {
  const count = trimScale(exponent);
  if (Number.isNaN(exponent.special)) return limitOfPower(base, exponent);
  checkPower(signOf(base), signOf(exponent), count.scale === 0);
  const isNegative = signOf(base) < 0 && count.coefficient % 2n !== 0n;
  const size = signOf(base) < 0 ? negate(base) : base;
  const result =
    base.isFinite && exponent.isFinite ? finitePower(size, exponent) : limitOfPower(size, exponent);
  return isNegative ? negate(result) : result;
}

function limitOfPower(base: Decimal, exponent: Decimal): Decimal {
  const fromOne = compareDecimals(base, whole(1));
  if (fromOne === 0 || signOf(exponent) === 0) return whole(1);
  if (Number.isNaN(base.special) || Number.isNaN(exponent.special)) return specialDecimal(NaN);
  return fromOne * signOf(exponent) > 0 ? specialDecimal(Infinity) : whole(0);
}

function finitePower(base: Decimal, exponent: Decimal): Decimal {
  const count = trimScale(exponent);
  const isSmallInteger =
    count.scale === 0 && BigInt.asIntN(32, count.coefficient) === count.coefficient;
  if (signOf(base) === 0) {
    const scale = isSmallInteger ? inexactScale(0, base, exponent) : inexactScale(0);
    return rescale(whole(signOf(exponent) === 0 ? 1 : 0), scale);
  }
  const weight = estimateLog10(base) * exponent.toNumber() || 0;
  const limit = isSmallInteger ? MAX_WHOLE_DIGITS : MAX_EXPONENT * Math.LOG10E;
  if (weight > limit) throw decimalOverflow();
  if (weight < -MAX_INEXACT_SCALE - 1) return new Decimal(0n, MAX_INEXACT_SCALE);
  const scale = inexactScale(weight, base, exponent);
  const digits = Math.max(0, scale + Math.ceil(weight)) + GUARD_DIGITS;
  if (isSmallInteger) return integerPower(base, Number(count.coefficient), digits, scale);
  const logarithm = logarithmAt(base, digits + Math.max(0, wholeDigits(exponent)));
  const product = logarithm.coefficient * exponent.coefficient;
  return exponentialAt(new Decimal(product, logarithm.scale + exponent.scale), scale);
}

/** Squares and multiplies, keeping `digits` significant digits. */
function integerPower(base: Decimal, exponent: number, digits: number, scale: number): Decimal {
  const times = (a: Decimal, b: Decimal): Decimal => {
    const product = new Decimal(a.coefficient * b.coefficient, a.scale + b.scale);
    return rescale(product, Math.max(0, Math.min(product.scale, digits - wholeDigits(product))));
  };
  let result = whole(1);
  for (const bit of Math.abs(exponent).toString(2)) {
    result = times(result, result);
    if (bit === '1') result = times(result, base);
  }
  return exponent < 0 ? divideAt(whole(1), result, scale) : checkSize(rescale(result, scale));
}

/** Halves the power until its series is short, sums that, and squares the sum back. */
function exponentialAt(x: Decimal, scale: number): Decimal {
  const estimate = x.toNumber();
  const digits = scale + GUARD_DIGITS + Math.ceil(Math.max(0, estimate) * Math.LOG10E);
  const one = powerOfTen(digits);
  const halvings = 8 + Math.ceil(Math.log2(Math.abs(estimate) + 1));
  const small = rescale(x, digits).coefficient >> BigInt(halvings);
  let sum = 0n;
  for (let term = one, n = 1n; term !== 0n; n++) {
    sum += term;
    term = (term * small) / (one * n);
  }
  for (let done = 0; done < halvings; done++) sum = (sum * sum) / one;
  return rescale(new Decimal(sum, digits), scale);
}

/** Splits off a power of ten, and refines a float's logarithm of the rest by Halley's method. */
function logarithmAt(x: Decimal, scale: number): Decimal {
  const one = powerOfTen(scale);
  const refine = (target: Decimal): bigint => {
    const wanted = rescale(target, scale).coefficient;
    let guess = (BigInt(Math.round(Math.log(target.toNumber()) * 1e15)) * one) / 10n ** 15n;
    for (let correct = 14; correct < scale; correct *= 3) {
      const reached = exponentialAt(new Decimal(guess, scale), scale).coefficient;
      guess += (2n * one * (wanted - reached)) / (wanted + reached);
    }
    return guess;
  };
  const tens = wholeDigits(x) - 1;
  const rest = refine(new Decimal(x.coefficient, x.scale + tens));
  return new Decimal(tens === 0 ? rest : rest + BigInt(tens) * refine(whole(10)), scale);
}

/** About where the first digit of a value's natural logarithm lies. */
function logarithmWeight(x: Decimal): number {
  const estimate = x.toNumber();
  if (estimate < 0.9 || estimate > 1.1) {
    return Math.trunc(Math.log10(Math.abs(estimateLog10(x) * Math.LN10)));
  }
  const excess = subtract(x, whole(1));
  return signOf(excess) === 0 ? 0 : wholeDigits(excess) - 1;
}

function estimateLog10(x: Decimal): number {
  const excess = subtract(x, whole(1)).toNumber();
  if (Math.abs(excess) < 0.01) return Math.log1p(excess) * Math.LOG10E;
  const digits = magnitude(x.coefficient).toString();
  return Math.log10(Number(`${digits[0]}.${digits.slice(1, 17)}`)) + (wholeDigits(x) - 1);
}
