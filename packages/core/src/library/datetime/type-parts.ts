import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { invalidParameter } from '../scalars/errors';

/** The most digits that the fraction of a second has. */
export const MAX_PRECISION = 6;

/** Whether an input is a `Date`, from any realm. */
export function isDate(input: unknown): input is Date {
  return Object.prototype.toString.call(input) === '[object Date]';
}

/** Whether an input is `Infinity` or `-Infinity`, which stand for the times of those names. */
export function isInfinity(input: unknown): boolean {
  return input === Infinity || input === -Infinity;
}

/** The milliseconds since 1970 of a `Date`. An invalid one is error 22007. */
export function millisecondsOf(date: Date): number {
  const milliseconds = date.getTime();
  if (!Number.isNaN(milliseconds)) return milliseconds;
  throw new CoppiceError(SqlState.invalidDatetimeFormat, 'expected a time, not an invalid Date');
}

/** Checks the number in `timestamp(3)`. A precision above six is six. */
export function validatePrecision(numbers: readonly number[]): readonly number[] {
  const [precision] = numbers;
  if (numbers.length !== 1 || !Number.isInteger(precision) || precision < 0) {
    throw invalidParameter(`precision (${numbers.join()}) must be one number from 0 to 6`);
  }
  return [Math.min(precision, MAX_PRECISION)];
}

/** The microseconds in the last digit that a precision keeps. */
export function stepOf(precision: number): number {
  return 10 ** (MAX_PRECISION - precision);
}

/** `a - b`, where equal infinities are no distance apart. */
export function subtractCounts(a: number, b: number): number {
  return a === b ? 0 : a - b;
}
