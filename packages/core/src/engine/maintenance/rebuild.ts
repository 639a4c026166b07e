import { isCoppiceError } from '../../base/error';
import type { Session } from '../session';
import { Anchor } from '../../tables/rows/layout';
import { RowTree } from '../../tables/rows/row-tree';
import { replacing, type IndexEntry, type TableEntry } from '../../tables/schema/entries';
import { UNBUILT } from '../../tables/schema/staleness';
import { RowStream } from '../../tables/row-stream';
import { maskOf, readRow } from '../../tables/source';
import type { StoredTable } from '../../tables/stored-table';
import { TableKeys } from '../../tables/table-keys';
import { ConflictRule } from '../write/conflict-rule';

/** Fills an index whose first page is new. */
export function buildIndex(table: StoredTable, oid: number): void {
  const index = table.index(oid);
  const keys = new TableKeys(table, index);
  index.call('build', (state) => {
    const { entries } = index.method.build(state, keys);
    if (!keys.isFinished) throw new Error('it did not read all the keys');
    if (entries !== keys.count) throw new Error(`it counted ${entries} of ${keys.count} entries`);
  });
}

/** Throws if the rows break the rule that an index enforces. */
export function verifyIndex(table: StoredTable, oid: number): void {
  const index = table.index(oid);
  const rule = ConflictRule.of(table, index);
  for (const rows = new RowStream(table, maskOf(table, index.reads)); rule && rows.next();) {
    const id = Math.floor(rows.version);
    // The error carries the whole row, which is read only then.
    if (!rule.allows(id, rows.values)) rule.verify(id, readRow(table, id) ?? []);
  }
}

/** An index's entry with a new, empty first page. */
export function withNewPages({ pager }: Session, index: IndexEntry): IndexEntry {
  return { ...index, firstPage: pager.space.allocate().number };
}

/** Rows that a stale index told apart may clash in a new one. Salvage leaves that to its check. */
function verifyIfWasStale(old: StoredTable, table: StoredTable, oid: number): void {
  const index = old.indexes.find(({ entry }) => entry.oid === oid);
  if (!index?.isStale || index.entry.keys[0].fingerprint?.startsWith(UNBUILT)) return;
  try {
    verifyIndex(table, oid);
  } catch (error) {
    if (!isCoppiceError(error) || !error.code.startsWith('23')) throw error;
    const hint = `The stale index "${index.name}" cannot be rebuilt. Delete the rows that clash, or drop it.`;
    throw Object.assign(error, { hint });
  }
}

/** Builds an index anew, maybe with changes, without reading its old pages. */
export function reindex(session: Session, tableOid: number, index: IndexEntry): void {
  const old = session.table(tableOid);
  const table = session.changeTable(tableOid, {
    indexes: replacing(old.entry.indexes, index.oid, withNewPages(session, index)),
  });
  session.pager.space.freeAll(index.firstPage);
  buildIndex(table, index.oid);
  verifyIfWasStale(old, table, index.oid);
}

export function reindexTable(session: Session, oid: number): void {
  for (const index of session.table(oid).entry.indexes) reindex(session, oid, index);
  session.table(oid).marks.clear();
}

/**
 * Moves a table to new pages, with its ids and maybe a changed definition, and rebuilds its indexes.
 *
 * @param fill - Puts the rows into the new tree, and returns how many it put.
 */
export function rewriteTable(
  session: Session,
  old: StoredTable,
  changes: Partial<TableEntry>,
  fill: (table: StoredTable) => number,
): StoredTable {
  const { pager, counters } = session;
  const anchor = RowTree.create(pager, counters.idsOf(old.oid, old.tree).next);
  const indexes = (changes.indexes ?? old.entry.indexes).map((index) =>
    withNewPages(session, index),
  );
  const table = session.changeTable(old.oid, { ...changes, anchor, indexes });
  table.tree.set(Anchor.rows, fill(table));
  freeTable(session, old.entry);
  for (const { oid } of indexes) {
    buildIndex(table, oid);
    verifyIfWasStale(old, table, oid);
  }
  return table;
}

/** Frees the pages of a table and its indexes. */
export function freeTable({ pager }: Session, { anchor, indexes }: TableEntry): void {
  for (const owner of [anchor, ...indexes.map((index) => index.firstPage)])
    pager.space.freeAll(owner);
}

/** Rewrites everything without gaps, and shrinks the file. */
export function compact(session: Session): void {
  if (!session.isWriting) return session.inTurn(() => compact(session));
  const { pager, transactions } = session;
  // First everything moves to the end of the file, so that it can then be packed from the start.
  for (const isAppending of [true, false]) {
    pager.space.isAppending = isAppending;
    try {
      transactions.write(() => {
        for (const { oid } of session.state.tables) {
          const old = session.table(oid);
          rewriteTable(session, old, {}, ({ tree }) => putRows(tree, old.tree.rows()));
        }
        for (const { tree } of [session.schemaTree, session.notes]) rewriteInPlace(session, tree);
      });
    } finally {
      pager.space.isAppending = false;
    }
  }
  transactions.write(() => pager.space.trim());
}

function putRows(tree: RowTree, rows: Iterable<[number, Uint8Array]>): number {
  let count = 0;
  for (const [version, bytes] of rows) {
    tree.draft(Math.floor(version)).raw(bytes);
    tree.put(Math.floor(version));
    count++;
  }
  return count;
}

/** Core's own trees have fixed anchors, and are small enough to hold in memory. */
function rewriteInPlace({ pager }: Session, tree: RowTree): void {
  const rows = [...tree.rows()];
  for (const number of pager.space.pagesOf(tree.anchor))
    if (number !== tree.anchor) tree.pages.free(number);
  tree.set(Anchor.root, tree.pages.allocate().number);
  tree.forget();
  putRows(tree, rows);
}
