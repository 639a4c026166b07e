import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { trimSpace } from '../../base/whitespace';
import { invalidSyntax } from '../scalars/errors';
import { parseInteger } from '../scalars/integers';
import { Decimal, magnitude, powerOfTen, specialDecimal, wholeDigits } from './decimal';

/** The most digits that a decimal may have before its point. */
export const MAX_WHOLE_DIGITS = 131072;

/** The most digits that a decimal may have after its point. */
export const MAX_SCALE = 16383;

const DECIMAL = /^([+-]?)(?=\.?\d)(\d[\d_]*)?(?:\.(\d[\d_]*)?)?(?:e([+-]?\d[\d_]*))?$/i;

/** Reads the text form of a decimal. */
export function parseDecimal(text: string): Decimal {
  const word = trimSpace(text);
  const match = DECIMAL.exec(word);
  if (!match || /_(?!\d)/.test(word)) {
    if (/^nan$/i.test(word)) return specialDecimal(NaN);
    if (/^[+-]?inf(inity)?$/i.test(word)) {
      return specialDecimal(word[0] === '-' ? -Infinity : Infinity);
    }
    if (/^[+-]?0[xob]/i.test(word)) return checkSize(new Decimal(parseInteger(text, 'numeric'), 0));
    throw invalidSyntax('numeric', text);
  }
  const [, sign, whole, fraction, exponent] = match.map((part = '') => part.replaceAll('_', ''));
  const digits = (whole + fraction).replace(/^0+/, '');
  const scale = fraction.length - Number(exponent);
  const isTooLarge = digits === '' ? scale <= -(2 ** 30) : digits.length - scale > MAX_WHOLE_DIGITS;
  if (isTooLarge || scale > MAX_SCALE) throw decimalOverflow();
  if (digits === '') return new Decimal(0n, Math.max(scale, 0));
  const coefficient = BigInt(sign + digits);
  if (scale >= 0) return new Decimal(coefficient, scale);
  return new Decimal(coefficient * powerOfTen(-scale), 0);
}

/** Passes on a value that is not too large for the type. */
export function checkSize(value: Decimal): Decimal {
  const isSmall = magnitude(value.coefficient) >> BigInt(3 * MAX_WHOLE_DIGITS) === 0n;
  if (isSmall || wholeDigits(value) <= MAX_WHOLE_DIGITS) return value;
  throw decimalOverflow();
}

/** Error 22003, for a value with too many digits. */
export function decimalOverflow(): CoppiceError {
  return new CoppiceError(SqlState.numericOutOfRange, 'value overflows numeric format', {
    detail: `It may have ${MAX_WHOLE_DIGITS} digits before the point and ${MAX_SCALE} after it.`,
  });
}
