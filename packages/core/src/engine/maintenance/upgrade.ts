// The first write to a table brings it up to the plugins that are loaded.
import { isCoppiceError } from '../../base/error';
import { unsavedUsedBy } from '../../tables/schema/change';
import type { TableEntry } from '../../tables/schema/entries';
import { hasOtherVersions, isMarkedStale } from '../../tables/schema/staleness';
import type { StoredTable } from '../../tables/stored-table';
import type { Engine } from '../engine';
import { analyzeTable } from './analyze';
import { reindex } from './rebuild';

const upToDate = /* @__PURE__ */ new WeakSet<StoredTable>();

/**
 * Call before a write to a table's rows: it records today's versions, and rebuilds stale indexes.
 *
 * @param addsKeys - If not, the write goes on even if the rows break an index's constraint, so that
 * those which clash can be deleted.
 * @returns Whether no index is left stale.
 */
export function upgradeTable(engine: Engine, oid: number, addsKeys: boolean): boolean {
  const table = engine.findTable(oid);
  if (!table || upToDate.has(table)) return true;
  // Each row written is looked up in the tables that it refers to.
  for (const { references } of table.entry.constraints)
    if (references && references.table !== oid) upgrade(engine, references.table, false);
  upgrade(engine, oid, addsKeys);
  const upgraded = engine.table(oid);
  if (!upgraded.indexes.some((index) => index.isStale)) upToDate.add(upgraded);
  return upToDate.has(upgraded);
}

/** Marks the indexes that recovery may have left behind, lest an earlier plugin trust them again. */
export function markStaleIndexes(engine: Engine): void {
  const tables = (): TableEntry[] =>
    engine.state.tables.filter(({ oid }) => hasUnmarkedIndex(engine.table(oid)));
  if (tables().length > 0) engine.transactions.write(() => engine.changeSchema(tables()));
}

function hasUnmarkedIndex({ indexes }: StoredTable): boolean {
  return indexes.some(({ isStale, entry }) => isStale && !isMarkedStale(entry));
}

function upgrade(engine: Engine, oid: number, addsKeys: boolean): void {
  const { transactions, state } = engine;
  const table = engine.table(oid);
  const hasOtherNeeds = hasOtherVersions(table.entry, state.registry);
  const isFirst =
    hasOtherNeeds || hasUnmarkedIndex(table) || unsavedUsedBy(table.entry, state).length > 0;
  if (!isFirst && !(addsKeys && table.indexes.some((index) => index.isStale))) return;

  transactions.write(() => {
    // Another writer may have changed the table before the turn came.
    if (!engine.findTable(oid)) return;
    for (const { entry } of engine.changeTable(oid, {}).indexes.filter((index) => index.isStale)) {
      try {
        transactions.write(() => reindex(engine, oid, entry));
      } catch (error) {
        if (addsKeys || !isCoppiceError(error) || !/^2[23]/.test(error.code)) throw error;
      }
    }
    // A type's own summary may be of another version.
    if (hasOtherNeeds) analyzeTable(engine, engine.table(oid));
  });
}
