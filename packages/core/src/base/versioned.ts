/** Something whose stored form has versions. */
export interface Versioned {
  readonly name: string;
  readonly version?: number;
  readonly reads?: readonly number[];
}

/** Whether it reads what was stored in this version. */
export function canRead({ version = 1, reads }: Versioned, stored: number): boolean {
  return stored === version || reads?.includes(stored) === true;
}
