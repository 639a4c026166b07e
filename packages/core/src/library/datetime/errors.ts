import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';

/** Error 22007, for text that is not a date, a time or an interval. */
export function invalidFormat(typeName: string, text: string): CoppiceError {
  const message = `invalid input syntax for type ${typeName}: ${show(text)}`;
  return new CoppiceError(SqlState.invalidDatetimeFormat, message);
}

/** Error 22008, for a month, day, hour or other field that the calendar does not have. */
export function fieldOutOfRange(text: string): CoppiceError {
  const message = `date/time field value out of range: ${show(text)}`;
  return new CoppiceError(SqlState.datetimeOverflow, message);
}

/** Error 22008, for an input or a result that its type cannot hold. */
export function datetimeOutOfRange(typeName: string, text?: string): CoppiceError {
  const message = `${typeName} out of range${text === undefined ? '' : `: ${show(text)}`}`;
  return new CoppiceError(SqlState.datetimeOverflow, message);
}
