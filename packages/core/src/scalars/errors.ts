import { CoppiceError, show } from '../base/error';
import { SqlState } from '../base/sql-state';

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
