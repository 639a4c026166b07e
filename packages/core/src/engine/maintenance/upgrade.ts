// The first write to a table brings it up to the plugins that are loaded.
import { isCoppiceError } from '../../base/error';
import { unsavedUsedBy } from '../../tables/schema/change';
import type { TableEntry } from '../../tables/schema/entries';
import { hasOtherVersions, isMarkedStale } from '../../tables/schema/staleness';
import type { StoredTable } from '../../tables/stored-table';
import type { Session } from '../session';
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
export function upgradeTable(session: Session, oid: number, addsKeys: boolean): boolean {
  const table = session.findTable(oid);
  if (!table || upToDate.has(table)) return true;
  // Each row written is looked up in the tables that it refers to.
  for (const { references } of table.entry.constraints)
    if (references && references.table !== oid) upgrade(session, references.table, false);
  upgrade(session, oid, addsKeys);
  const upgraded = session.table(oid);
  if (!upgraded.indexes.some((index) => index.isStale)) upToDate.add(upgraded);
  return upToDate.has(upgraded);
}

/** Marks the indexes that recovery may have left behind, lest an earlier plugin trust them again. */
export function markStaleIndexes(session: Session): void {
  const tables = (): TableEntry[] =>
    session.state.tables.filter(({ oid }) => hasUnmarkedIndex(session.table(oid)));
  if (tables().length > 0) session.transactions.write(() => session.changeSchema(tables()));
}

function hasUnmarkedIndex({ indexes }: StoredTable): boolean {
  return indexes.some(({ isStale, entry }) => isStale && !isMarkedStale(entry));
}

function upgrade(session: Session, oid: number, addsKeys: boolean): void {
  const { transactions, state } = session;
  const table = session.table(oid);
  const hasOtherNeeds = hasOtherVersions(table.entry, state.registry);
  const isFirst =
    hasOtherNeeds || hasUnmarkedIndex(table) || unsavedUsedBy(table.entry, state).length > 0;
  if (!isFirst && !(addsKeys && table.indexes.some((index) => index.isStale))) return;

  transactions.write(() => {
    // Another writer may have changed the table before the turn came.
    if (!session.findTable(oid)) return;
    for (const { entry } of session.changeTable(oid, {}).indexes.filter((index) => index.isStale)) {
      try {
        transactions.write(() => reindex(session, oid, entry));
      } catch (error) {
        if (addsKeys || !isCoppiceError(error) || !/^2[23]/.test(error.code)) throw error;
      }
    }
    // A type's own summary may be of another version.
    if (hasOtherNeeds) analyzeTable(session, session.table(oid));
  });
}
