import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { SchemaState } from '../../tables/schema/schema-state';

const LONGEST_NAME = 1000;

/** Generated names fit PostgreSQL's limit, so that they survive a dump. */
const LONGEST_GENERATED_NAME = 63;

export function requireName(what: string, name: unknown): void {
  if (typeof name !== 'string' || name === '' || name.includes('\0')) {
    throw new CoppiceError(SqlState.invalidName, `${show(name)} is not a valid name for ${what}`);
  }
  if (name.length <= LONGEST_NAME) return;
  throw new CoppiceError(
    SqlState.nameTooLong,
    `the name ${show(name)} is over ${LONGEST_NAME} characters long`,
  );
}

/** Refuses a name that a table, an index or a sequence has. */
export function requireFreeName(state: SchemaState, what: string, name: string): void {
  requireName(what, name);
  if (!state.isNameTaken(name)) return;
  const holder = state.findTable(name) ? 'table' : state.findIndex(name) ? 'index' : 'relation';
  throw new CoppiceError(SqlState.duplicateTable, `${holder} "${name}" already exists`, {
    [holder]: name,
  });
}

/** A name such as `stays_room_key`, numbered if it is taken. */
export function generateName(
  parts: readonly string[],
  suffix: string,
  isTaken: (name: string) => boolean,
): string {
  const encoder = new TextEncoder();
  for (let attempt = 0; ; attempt++) {
    const end = `_${suffix}${attempt || ''}`;
    const stem = parts.join('_');
    const { read } = encoder.encodeInto(stem, new Uint8Array(LONGEST_GENERATED_NAME - end.length));
    if (!isTaken(stem.slice(0, read) + end)) return stem.slice(0, read) + end;
  }
}
