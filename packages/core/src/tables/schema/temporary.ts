// Temporary things lie in the file like any others, each with the id of the session that made it.
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { partsOf } from '../../contracts/types/type';
import { liveColumns, TEMPORARY_NAMESPACE, type Entry } from './entries';
import type { SchemaState } from './schema-state';

export function isTemporary(entry: Entry, state: SchemaState): boolean {
  if (entry.entry === 'object') return entry.object.namespace === TEMPORARY_NAMESPACE;
  const table =
    entry.entry === 'table' ? entry : entry.ownedBy && state.findTable(entry.ownedBy.table);
  return table?.persistence === 'temporary';
}

/** An entry as it is stored. */
export function withOwner(entry: Entry, session: string, state: SchemaState): Entry {
  return { ...entry, session: isTemporary(entry, state) ? (entry.session ?? session) : undefined };
}

/** Objects are not hidden, as what is permanent may depend on them. */
export function isHiddenFrom(session: string, entry: Entry): boolean {
  return entry.entry !== 'object' && entry.session !== undefined && entry.session !== session;
}

/** A new table's sequences are older than it, and turn out to be temporary only now. */
export function withOwnedSequences(saved: readonly Entry[], state: SchemaState): readonly Entry[] {
  const owned = saved.flatMap((entry) =>
    entry.entry === 'table' && entry.persistence === 'temporary' && !state.entries.has(entry.oid)
      ? state.ownedBy(entry.name)
      : [],
  );
  return owned.length > 0 ? [...owned, ...saved] : saved;
}

/** Refuses to change or drop a type that another session's temporary table holds. */
export function refuseHiddenUse(
  oids: readonly number[],
  state: SchemaState,
  hidden: readonly Entry[],
): void {
  const { registry } = state;
  const columns = hidden.flatMap((entry) => (entry.entry === 'table' ? liveColumns(entry) : []));
  for (const type of columns
    .flatMap((column) => registry.findType(column.type) ?? [])
    .flatMap(partsOf)) {
    if (!oids.includes(registry.originOf(type)?.object?.oid ?? 0)) continue;
    const message = `type "${type.name}" is in use by a temporary table of another session`;
    throw new CoppiceError(SqlState.objectInUse, message, { hint: 'Close that session first.' });
  }
}
