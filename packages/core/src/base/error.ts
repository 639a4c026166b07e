/** What a {@link CoppiceError} may say beyond its code and message. */
export interface ErrorFields {
  /** The facts behind the message, such as the valid values. */
  readonly detail?: string;
  /** What to do about it. */
  readonly hint?: string;
  /** The table concerned. */
  readonly table?: string;
  /** The column concerned. */
  readonly column?: string;
  /** The index concerned. */
  readonly index?: string;
  /** The constraint that was violated. */
  readonly constraint?: string;
  /** The plugin hook that failed. */
  readonly hook?: string;
  /** Where in a SQL statement the error lies, in characters from 1. */
  readonly position?: number;
  /** The row that a constraint refused. */
  readonly row?: Readonly<Record<string, unknown>>;
  /** The row that it conflicts with. */
  readonly conflictingRow?: Readonly<Record<string, unknown>>;
  /** The id of the conflicting row. */
  readonly conflictingId?: number;
  /** The error behind this one. */
  readonly cause?: unknown;
}

const ErrorWithFields = Error as new (
  message: string,
  options?: ErrorOptions,
) => Error & ErrorFields;

/** Every error that Coppice throws. */
export class CoppiceError extends ErrorWithFields {
  /** PostgreSQL's SQLSTATE for this kind of error, such as `23P01`. */
  readonly code: string;

  /** Makes an error from a SQLSTATE (see {@link SqlState}) and a one-line message. */
  constructor(code: string, message: string, fields: ErrorFields = {}) {
    const { cause, ...rest } = fields;
    super(message, cause === undefined ? undefined : { cause });
    this.name = 'CoppiceError';
    this.code = code;
    Object.assign(
      this,
      Object.fromEntries(Object.entries(rest).filter(([, v]) => v !== undefined)),
    );
  }
}

/** Whether `error` came from Coppice. Unlike `instanceof`, it holds across two copies of core. */
export function isCoppiceError(error: unknown): error is CoppiceError {
  return (error as Error | null | undefined)?.name === 'CoppiceError';
}

/** The message of anything that was thrown. */
export function messageOf(thrown: unknown): string {
  const message = (thrown as Error | null | undefined)?.message;
  return typeof message === 'string' ? message : show(thrown);
}

const LONGEST_SHOWN = 120;

/** A short, single-line rendering of any value, for an error message. */
export function show(value: unknown): string {
  let text: string;
  try {
    const isData = typeof value === 'string' || typeof value === 'object';
    text = isData
      ? JSON.stringify(value, (_, part: unknown) => (typeof part === 'bigint' ? `${part}` : part))
      : String(value);
  } catch {
    text = Object.prototype.toString.call(value);
  }
  // JSON shows nothing of a promise, a map or a set.
  if (text === '{}' && Symbol.toStringTag in Object(value)) {
    text = Object.prototype.toString.call(value);
  }
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}
