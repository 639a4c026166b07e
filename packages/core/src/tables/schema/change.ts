import { dependenciesOfTable } from './dependencies';
import type { Entry, IndexEntry, ObjectEntry, TableEntry } from './entries';
import { needsOfTypes } from './needs';
import type { Reviver } from './revive';
import { SchemaState } from './schema-state';
import { isStale, withRecords } from './staleness';

/** A schema after a change, and the entries that the file must take for it. */
export interface SchemaChange {
  readonly state: SchemaState;
  readonly stored: readonly Entry[];
}

/** Works out a change. Each entry records what it needs, and takes along the unsaved ones it uses. */
export function changedSchema(
  before: SchemaState,
  version: number,
  saved: readonly Entry[],
  removed: readonly number[],
  reviver: Reviver,
): SchemaChange {
  // What an entry needs can only be looked up once the objects are revived.
  const draft = new SchemaState(version, saved, reviver, before, removed);
  const all = new Set(saved);
  for (const entry of all) for (const used of unsavedUsedBy(entry, draft)) all.add(used);

  const stored = Array.from(all, (entry): Entry => {
    if (entry.entry === 'sequence') return entry;
    if (entry.entry === 'object') return withNeeds(entry, draft);
    const old = before.entries.get(entry.oid) as TableEntry | undefined;
    const wasStale = ({ oid, firstPage }: IndexEntry): boolean | undefined => {
      const same = old?.indexes.find((one) => one.oid === oid && one.firstPage === firstPage);
      return old && same && isStale(old, same, before.registry);
    };
    return withRecords(entry, draft.registry, wasStale);
  });
  return { state: new SchemaState(version, stored, reviver, draft), stored };
}

/** The objects that an entry uses, and that are in memory alone. */
export function unsavedUsedBy(entry: Entry, state: SchemaState): ObjectEntry[] {
  if (entry.entry === 'sequence' || !state.hasUnsaved) return [];
  const used = new Set(
    entry.entry === 'object'
      ? entry.object.dependencies
      : dependenciesOfTable(entry, state).map(({ on }) => on.oid),
  );
  const unsaved: ObjectEntry[] = [];
  for (const oid of used) {
    const other = state.entries.get(oid);
    if (other?.entry !== 'object') continue;
    if (other.unsaved) unsaved.push(other);
    for (const further of other.object.dependencies) used.add(further);
  }
  return unsaved;
}

function withNeeds({ oid, object, needs }: ObjectEntry, { registry }: SchemaState): ObjectEntry {
  const own = registry.types.filter((type) => registry.originOf(type)?.object === object);
  return { entry: 'object', oid, object, needs: [needs[0], ...needsOfTypes(own, registry)] };
}
