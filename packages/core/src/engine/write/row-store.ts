import { ByteWriter } from '../../base/byte-writer';
import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { IdCounter } from '../counters';
import { vacuumTable } from '../maintenance/vacuum';
import { LAST_ID } from '../../tables/rows/layout';
import type { RowAppender } from '../../tables/rows/row-appender';
import type { StoredTable } from '../../tables/stored-table';
import type { Type } from '../../contracts/types/type';

/** The key of a row in each index of its table; `undefined` where the index leaves it out. */
export type Keys = readonly (readonly unknown[] | undefined)[];

/** Stores a row that has passed its checks, with its index entries. Returns its id. */
export function storeInsert(
  table: StoredTable,
  ids: IdCounter,
  values: readonly unknown[],
  keys: Keys,
): number {
  const id = takeId(table, ids);
  const { tree } = table;
  table.codec.encode(values, tree.draft(id));
  tree.append(id);
  addEntries(table, keys, id);
  tree.count(1, false, id);
  return id;
}

/** As {@link storeInsert}, for up to 32,767 rows of a table that has no index. */
export function storeInserts(
  table: StoredTable,
  ids: IdCounter,
  rows: readonly (readonly unknown[])[],
  appender: RowAppender,
): void {
  for (const values of rows) {
    const id = takeId(table, ids);
    table.codec.encode(values, appender.draft(id));
    appender.append(id);
  }
  appender.flush();
  table.tree.count(rows.length, false, ids.next - 1);
}

/** Replaces the row `before`. Without `keys`, its index entries stay as they are. */
export function storeUpdate(
  table: StoredTable,
  oldVersion: number,
  before: readonly unknown[],
  values: readonly unknown[],
  keys: Keys | undefined,
): void {
  const { tree, marks } = table;
  const id = Math.floor(oldVersion);
  const isReplaced =
    !!keys && !(marks.isHot(oldVersion) && removeEntries(table, before, oldVersion));
  let version = isReplaced ? marks.nextVersion(oldVersion) : oldVersion;
  if (version === undefined) {
    vacuumTable(table);
    version = marks.nextVersion(oldVersion) as number;
  }
  table.codec.encode(values, tree.draft(version));
  tree.put(id);
  if (isReplaced) marks.markReplaced(version);
  if (keys) addEntries(table, keys, version);
  tree.count(0, isReplaced, id);
}

export function storeDelete(table: StoredTable, id: number): void {
  const isIndexed = table.indexes.length > 0;
  table.tree.remove(id);
  if (isIndexed) table.marks.markDeleted(id);
  table.tree.count(-1, isIndexed, id);
}

let scratch: ByteWriter | undefined;

/** Whether two values are the same in every bit, which equal ones need not be. */
export function isIdentical(type: Type, a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || a === null || b === null) return false;
  const out = (scratch ??= new ByteWriter());
  out.length = 0;
  type.encode(a, out);
  const { length } = out;
  type.encode(b, out);
  const { bytes } = out;
  if (length > 65536) scratch = undefined;
  if (out.length !== 2 * length) return false;
  for (let at = 0; at < length; at++) if (bytes[at] !== bytes[length + at]) return false;
  return true;
}

function takeId({ name }: StoredTable, ids: IdCounter): number {
  if (ids.next <= LAST_ID) return ids.next++;
  throw new CoppiceError(SqlState.limitExceeded, `table "${name}" has used up its row ids`);
}

/** Returns whether no index has an entry left for the row, so that its version can serve again. */
function removeEntries(
  { indexes }: StoredTable,
  values: readonly unknown[],
  version: number,
): boolean {
  return indexes.every((index) => {
    const key = index.keyOf(values);
    return !key || index.call('remove', (state) => index.method.remove?.(state, key, version));
  });
}

function addEntries({ indexes }: StoredTable, keys: Keys, version: number): void {
  for (let at = 0; at < indexes.length; at++) {
    const key = keys[at];
    if (key !== undefined) indexes[at].insert(key, version);
  }
}
