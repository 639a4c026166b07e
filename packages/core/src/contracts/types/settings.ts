/** The settings of a database that text forms and functions may depend on. */
export interface Settings {
  /** The zone in which times without an offset are read, and `timestamptz` is written. */
  readonly timeZone: string;
  /** PostgreSQL's `extra_float_digits`: above 0, floats are written in their shortest exact form. */
  readonly extraFloatDigits: number;
}

/** The settings outside any database: UTC, and exact floats. */
export const defaultSettings: Settings = { timeZone: 'UTC', extraFloatDigits: 1 };
