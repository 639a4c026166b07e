import { CoppiceError, isCoppiceError, SqlState, type ErrorFields } from '@coppice/core';

/** The SQLSTATEs that only statements can raise. */
const STATEMENT_STATES = {
  protocolViolation: '08P01',
  invalidPrecedingOrFollowing: '22013',
  invalidNtileArgument: '22014',
  invalidNthValueArgument: '22016',
  invalidEscapeSequence: '22025',
  invalidLimit: '2201W',
  invalidOffset: '2201X',
  badCopyFormat: '22P04',
  invalidStatementName: '26000',
  invalidSavepoint: '3B001',
  invalidSchemaName: '3F000',
  insufficientPrivilege: '42501',
  ambiguousColumn: '42702',
  duplicateAlias: '42712',
  ambiguousFunction: '42725',
  groupingError: '42803',
  generatedAlways: '428C9',
  undefinedParameter: '42P02',
  duplicateStatement: '42P05',
  ambiguousAlias: '42P09',
  invalidFunctionDefinition: '42P13',
  indeterminateDatatype: '42P18',
  invalidRecursion: '42P19',
  windowingError: '42P20',
  collationMismatch: '42P21',
  indeterminateCollation: '42P22',
  fixedParameter: '55P02',
} as const;

/** The name of a SQLSTATE. */
export type Condition = keyof typeof SqlState | keyof typeof STATEMENT_STATES;

/** Where the parser saw a node, in bytes from 0. It is absent or -1 if it does not say. */
export type Location = number | undefined;

/** An error in a statement. Until the session converts it, its position counts bytes. */
export function sqlError(
  condition: Condition,
  message: string,
  location?: Location,
  fields?: ErrorFields,
): CoppiceError {
  const code = { ...SqlState, ...STATEMENT_STATES }[condition];
  const position = location === undefined || location < 0 ? {} : { position: location + 1 };
  return new CoppiceError(code, message, { ...fields, ...position });
}

/** Error 0A000, for a feature that PostgreSQL has and Coppice lacks. */
export function unsupported(feature: string, location?: Location): CoppiceError {
  return sqlError('featureNotSupported', `${feature} is not supported`, location);
}

/** Refuses the first of these features that a statement uses, so that none is ignored. */
export function refuse(features: Readonly<Record<string, unknown>>, location?: Location): void {
  for (const [feature, used] of Object.entries(features)) {
    if (used) throw unsupported(feature, location);
  }
}

/** Runs `work`, and places any error of it that has no position yet. */
export function located<Result>(location: Location, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (isCoppiceError(error) && location !== undefined && location >= 0) {
      Object.assign(error, { position: error.position ?? location + 1 });
    }
    throw error;
  }
}

/** Runs `work` on a text other than the statement's, where an error's position would mislead. */
export function withoutPosition<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (isCoppiceError(error)) Reflect.deleteProperty(error, 'position');
    throw error;
  }
}
