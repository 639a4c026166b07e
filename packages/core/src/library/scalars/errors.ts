import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';

/** Error 22P02, for text that is not a type's text form. */
export function invalidSyntax(typeName: string, text: string, detail?: string): CoppiceError {
  const message = `invalid input syntax for type ${typeName}: ${show(text)}`;
  return new CoppiceError(SqlState.invalidText, message, detail ? { detail } : {});
}

/** Error 22003, for an input or a result that its type cannot hold. */
export function outOfRange(typeName: string, input?: unknown): CoppiceError {
  const message =
    input === undefined
      ? `${typeName} out of range`
      : `value ${show(input)} is out of range for type ${typeName}`;
  return new CoppiceError(SqlState.numericOutOfRange, message);
}

/** Error 22012. */
export function divisionByZero(): CoppiceError {
  return new CoppiceError(SqlState.divisionByZero, 'division by zero');
}

/** Error 22023, for an argument that a function or a type modifier cannot take. */
export function invalidParameter(message: string): CoppiceError {
  return new CoppiceError(SqlState.invalidParameterValue, message);
}

/** Refuses what has no logarithm, with error 2201E. Takes the argument or its sign. */
export function checkLogarithm(sign: number): void {
  if (!(sign <= 0)) return;
  const what = sign === 0 ? 'zero' : 'a negative number';
  throw new CoppiceError('2201E', `cannot take logarithm of ${what}`);
}

/** Refuses the powers that have no real value, with error 2201F. */
export function checkPower(baseSign: number, exponentSign: number, isWhole: boolean): void {
  if (baseSign === 0 && exponentSign < 0) {
    throw new CoppiceError('2201F', 'zero raised to a negative power is undefined');
  }
  if (baseSign < 0 && !isWhole) {
    throw new CoppiceError('2201F', 'a negative number has no real root');
  }
}

/** Refuses the step of a series that would never end. */
export function checkStep(sign: number): void {
  if (sign === 0) throw invalidParameter('step size cannot equal zero');
}

/** Error 2201G. */
export function invalidBuckets(): CoppiceError {
  const message = 'width_bucket needs a number, two different finite bounds and a positive count';
  return new CoppiceError('2201G', message);
}
