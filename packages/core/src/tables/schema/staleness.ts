// An index is stale if what is loaded might put a row elsewhere in it than what built it did.
//
// Its table's needs record the types, methods and classes. The rest is in each key's fingerprint:
// that of its collation and then, on a line of their own, the revisions of what the index computes with. The
// first release compares a fingerprint whole, so it too keeps away from such an index.
import { canRead, type Versioned } from '../../base/versioned';
import type { Callable } from '../../contracts/plugin/function';
import type { PluginRegistry } from '../../contracts/plugin/plugin-registry';
import { yields } from '../../contracts/plugin/yielding';
import { fingerprintOf, partsOf } from '../../contracts/types/type';
import { columnsOf } from '../expression/walk';
import { declarationsIn } from './dependencies';
import type { IndexEntry, IndexKeyEntry, Need, TableEntry } from './entries';
import { findNeeded, isFromItsPlugin, needOf, needsOfTable } from './needs';

/** Stands for the revisions of an index that was found stale, so that it stays so until rebuilt. */
const STALE = 'stale';

/** The fingerprint of an index that has no entries yet. It matches no collation. */
export const UNBUILT = 'unbuilt';

export function isStale(table: TableEntry, index: IndexEntry, registry: PluginRegistry): boolean {
  const built = revisionsBuiltWith(index);
  return (
    built === STALE ||
    hasOtherCollation(index, registry) ||
    table.needs.some((need) => outdates(need, table, index, registry)) ||
    built !== (revisionsOf(table, index, registry) ?? built)
  );
}

export function isMarkedStale(index: IndexEntry): boolean {
  return revisionsBuiltWith(index) === STALE;
}

/** Whether a collation now orders differently from when the index was built. */
export function hasOtherCollation({ keys }: IndexEntry, registry: PluginRegistry): boolean {
  return keys.some((key) => partsOfFingerprint(key)[0] !== collationOf(key, registry));
}

/** Whether a table was last written with another version of something. */
export function hasOtherVersions({ needs }: TableEntry, registry: PluginRegistry): boolean {
  return needs.some((need) => need.version !== (findNeeded(need, registry)?.version ?? 1));
}

/**
 * A table as it is to be stored, with the needs that it has now. Those no longer tell which of its
 * indexes were stale, so these are marked; and an index on new pages gets today's fingerprints.
 */
export function withRecords(
  table: TableEntry,
  registry: PluginRegistry,
  wasStale: (index: IndexEntry) => boolean | undefined,
): TableEntry {
  const indexes = table.indexes.map((index) => {
    const stale = wasStale(index);
    if (stale === false) return index;
    const revisions = stale ? STALE : revisionsOf(table, index, registry);
    const keys = index.keys.map((key) => {
      const collation = stale ? partsOfFingerprint(key)[0] : collationOf(key, registry);
      return {
        ...key,
        fingerprint: revisions ? `${collation}\n${revisions}` : collation || undefined,
      };
    });
    return { ...index, keys };
  });
  return { ...table, indexes, needs: needsOfTable(table, registry) };
}

function partsOfFingerprint({ fingerprint = '' }: IndexKeyEntry): string[] {
  return fingerprint.split('\n');
}

function revisionsBuiltWith({ keys }: IndexEntry): string {
  return partsOfFingerprint(keys[0])[1] ?? '';
}

function collationOf({ type, collation }: IndexKeyEntry, registry: PluginRegistry): string {
  return fingerprintOf(registry.type(type), registry.collation(collation)) ?? '';
}

/**
 * The corrected functions that an index calls, and those that a namesake may stand in for.
 * `undefined` if one is missing, which fails only what needs it.
 */
function revisionsOf(
  table: TableEntry,
  index: IndexEntry,
  registry: PluginRegistry,
): string | undefined {
  const marks = new Set<string>();
  for (const expression of expressionsOf(index).filter(({ kind }) => kind !== 'column')) {
    const uses = declarationsIn(expression, table, registry);
    if (!uses) return undefined;
    for (const used of uses) {
      const { name = 'cast', revision = 0 } = used as Callable & { name?: string };
      const isYielding = yields(registry, used);
      if (revision || isYielding) marks.add(`${name}${isYielding ? '?' : '@'}${revision}`);
    }
  }
  return [...marks].sort().join();
}

function expressionsOf({ keys, where }: IndexEntry): IndexKeyEntry['expression'][] {
  return [...keys.map((key) => key.expression), ...(where ? [where] : [])];
}

/** Whether a need concerns an index, and what meets it now cannot go on with that index. */
function outdates(
  need: Need,
  table: TableEntry,
  index: IndexEntry,
  registry: PluginRegistry,
): boolean {
  const { what, name, version } = need;
  if (what === 'access method')
    return name === index.method && !canRead(registry.method(name), version);
  if (what === 'type') {
    if (registry.type(name).version === version) return false;
    const read = expressionsOf(index).flatMap(columnsOf);
    return [...index.keys, ...table.columns.filter((column) => read.includes(column.name))]
      .flatMap(({ type }) => partsOf(registry.type(type)))
      .some((part) => part.name === name);
  }
  const isUsed = index.keys.some(({ opclass, type }) => opclass === name && type === need.type);
  if (need.method !== index.method || !isUsed) return false;
  const opclass = findNeeded(need, registry) as Versioned;
  if (!canRead(opclass, version) || !isFromItsPlugin(need, opclass, registry)) return true;

  const now = needOf(what, opclass, registry);
  if (need.source) return need.source !== now.source;
  // The first release recorded an offered class under its method's plugin, and no more.
  const method = table.needs.find(
    (one) => one.what === 'access method' && one.name === index.method,
  );
  const isMethodsOwn = now.plugin === registry.originOf(registry.method(index.method))?.plugin;
  return need.plugin === method?.plugin ? !isMethodsOwn : now.source === 'offered';
}
