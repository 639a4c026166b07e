import type { Database } from '../../contracts/api/database';
import { messageOf } from '../../base/error';
import type { PluginRegistry } from '../../contracts/plugin/plugin-registry';
import type { Entry } from '../../tables/schema/entries';
import { needsOfTable } from '../../tables/schema/needs';
import { SchemaState } from '../../tables/schema/schema-state';

/** The entries of a damaged schema that can stand without those that are lost. */
export function selfContained(
  found: readonly Entry[],
  plugins: PluginRegistry,
  report: (problem: string) => void,
): Entry[] {
  const entries = new Map(found.map((entry) => [entry.oid, entry]));
  for (let size = 0; size !== entries.size;) {
    size = entries.size;
    for (const entry of entries.values()) {
      if (entry.entry !== 'object') continue;
      const { kind, name, dependencies } = entry.object;
      if (dependencies.every((oid) => entries.has(oid))) continue;
      entries.delete(entry.oid);
      report(`${kind} "${name}" is left out, as something that it needs is lost`);
    }
  }

  // Objects are revived only to decode rows, which asks nothing of a database.
  const reviver = { plugins, database: {} as Database, committedObject: () => undefined };
  const { registry, tables } = new SchemaState(0, entries, reviver);
  for (const table of tables) {
    try {
      needsOfTable(table, registry);
    } catch (error) {
      entries.delete(table.oid);
      report(`table "${table.name}" is left out: ${messageOf(error)}`);
    }
  }

  return [...entries.values()].map((entry) => {
    if (entry.entry !== 'table') return entry;
    const constraints = entry.constraints.filter(({ name, references }) => {
      const isKept = !references || entries.has(references.table);
      if (!isKept)
        report(`foreign key "${name}" is left out, as the table that it refers to is lost`);
      return isKept;
    });
    return { ...entry, constraints };
  });
}
