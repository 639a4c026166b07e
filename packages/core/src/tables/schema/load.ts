import { partsOf } from '../../contracts/types/type';
import { kindNamed, objectFor } from './declared-types';
import { OIDS_EACH, type Entry, type ObjectEntry } from './entries';
import { requireKnownEntry } from './features';
import { needOf, requireNeed } from './needs';
import type { Reviver } from './revive';
import { SchemaState } from './schema-state';
import { fromStored } from './system-tree';

/**
 * The schema of a file's entries, or an error if the plugins lack something that these need. The
 * types that plugins declare as objects are in it too, unsaved: loading a plugin leaves no trace.
 *
 * @param nextOid - The lowest OID that the file has not given out.
 */
export function loadSchema(
  version: number,
  entries: { values(): Iterable<Entry> },
  reviver: Reviver,
  nextOid: number,
): SchemaState {
  const { plugins } = reviver;
  let state = fromStored('the schema', () => {
    for (const entry of entries.values()) requireKnownEntry(entry);
    const stored = new SchemaState(version, entries, reviver);
    for (const { name, needs, columns } of stored.tables) {
      for (const need of needs) {
        // The first release recorded a type's width only with its columns.
        const width = columns.find(({ type }) => need.what === 'type' && type === need.name)?.width;
        requireNeed({ width, ...need }, `table "${name}"`, stored.registry);
      }
    }
    return stored;
  });

  const declared = plugins.plugins.flatMap(({ types = [] }) =>
    types.filter((type) => type.declaration),
  );
  for (const type of declared.flatMap(partsOf)) {
    const object = objectFor(state, type, () => (nextOid += OIDS_EACH) - OIDS_EACH);
    if (!object) continue;
    const { oid, kind } = object;
    const old = state.entries.get(oid) as ObjectEntry | undefined;
    const needs = old?.needs ?? [needOf('object kind', kindNamed(plugins, kind), plugins)];
    const unsaved = old ? (old.unsaved ?? 'changed') : 'new';
    const entry: Entry = { entry: 'object', oid, object, needs, unsaved };
    state = new SchemaState(version, [entry], reviver, state);
  }
  return state;
}
