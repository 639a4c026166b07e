import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { defineType } from '../../contracts/types/define-type';
import type { Comparisons, Type } from '../../contracts/types/type';
import { invalidParameter } from '../scalars/errors';
import { compareFloats, hashFloat } from '../scalars/floats';
import { typeNameOf } from '../scalars/printable';
import { Decimal, coefficientAt, rescale, signOf, wholeDigits } from './decimal';
import { decodeDecimal, encodeDecimal, receiveDecimal, sendDecimal } from './decimal-bytes';
import { parseDecimal } from './decimal-text';

/** What a `numeric` column takes. A number stands for the decimal that it prints as. */
export type NumericInput = Decimal | number | bigint | string;

/** The highest precision, and the scale furthest from zero, that a column may declare. */
const MAX_DECLARED = 1000;

/** An exact decimal that keeps its scale, NaN or an infinity. It needs the plugin `numerics`. */
export const numeric: Type<
  Decimal,
  NumericInput,
  Comparisons<NumericInput>
> = /* @__PURE__ */ defineType<Decimal, NumericInput>({
  name: 'numeric',
  description: 'An exact decimal, given as text, a number or a bigint.',
  aliases: ['numeric', 'decimal'],
  oid: 1700,
  arrayOid: 1231,
  category: 'N',
  parse: parseDecimal,
  format: (value) => value.toString(),
  accepts: (input) =>
    typeof input === 'number' || typeof input === 'bigint' || typeNameOf(input) === 'numeric',
  from: (input: NumericInput) =>
    Number.isSafeInteger(input)
      ? new Decimal(BigInt(input as number), 0)
      : parseDecimal(String(input)),
  encode: encodeDecimal,
  decode: decodeDecimal,
  send: sendDecimal,
  receive: receiveDecimal,
  compare: compareDecimals,
  hash: (value) => hashFloat(value.toNumber()),
  difference(a, b) {
    if (!a.isFinite || !b.isFinite) return compareDecimals(a, b) * Infinity || 0;
    const scale = Math.max(a.scale, b.scale);
    const exact = new Decimal(coefficientAt(a, scale) - coefficientAt(b, scale), scale);
    return exact.toNumber() || signOf(exact) * Number.MIN_VALUE;
  },
  ordinal: {
    of: (value) => (Number.isNaN(value.special) ? Infinity : value.toNumber() + 0),
    isExact: () => false,
  },
  modifier: { validate: validatePrecision, apply: applyPrecision },
});

/** Orders decimals by value, whatever their scales. NaN comes last. */
export function compareDecimals(a: Decimal, b: Decimal): number {
  if (!a.isFinite || !b.isFinite) return compareFloats(a.special, b.special);
  const scale = Math.max(a.scale, b.scale);
  const left = coefficientAt(a, scale);
  const right = coefficientAt(b, scale);
  return left < right ? -1 : left > right ? 1 : 0;
}

function validatePrecision(numbers: readonly number[]): readonly number[] {
  const [precision, scale = 0] = numbers;
  if (numbers.length > 2) throw invalidParameter('numeric takes a precision and a scale, no more');
  if (!Number.isInteger(precision) || precision < 1 || precision > MAX_DECLARED) {
    throw invalidParameter(`numeric precision ${precision} must be between 1 and ${MAX_DECLARED}`);
  }
  if (!Number.isInteger(scale) || Math.abs(scale) > MAX_DECLARED) {
    throw invalidParameter(
      `numeric scale ${scale} must be between -${MAX_DECLARED} and ${MAX_DECLARED}`,
    );
  }
  return [precision, scale];
}

function applyPrecision(value: Decimal, [precision, scale = 0]: readonly number[]): Decimal {
  if (Number.isNaN(value.special)) return value;
  const rounded = rescale(value, scale);
  const room = precision - scale;
  if (rounded.isFinite && (signOf(rounded) === 0 || wholeDigits(rounded) <= room)) return rounded;
  throw new CoppiceError(SqlState.numericOutOfRange, 'numeric field overflow', {
    detail: `numeric(${precision},${scale}) holds values below 10^${room} in size, not ${value}.`,
  });
}
