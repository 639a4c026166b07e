import type { Database, Type, TypeRef } from '@coppice/core';
import { snapshotOf } from './snapshot';

/** The catalogs whose objects SQL's `regtype`, `regclass` and `regproc` name. */
export type NamedCatalog = 'pg_type' | 'pg_class' | 'pg_proc';

const NAME_COLUMNS = { pg_type: 'typname', pg_class: 'relname', pg_proc: 'proname' } as const;

/** The OID of a type or pattern in `pg_type`, or 0 if the database does not know it. */
export function typeOid(database: Database, type: TypeRef): number {
  return snapshotOf(database).types.oidOf(type);
}

/** The type with an OID. Patterns and the row types of tables have none. */
export function typeWithOid(database: Database, oid: number): Type | undefined {
  const entry = snapshotOf(database).types.entries.find((each) => each.oid === oid);
  return entry?.element ? (entry.element.type?.array as Type | undefined) : entry?.type;
}

/** The OIDs of what has this name in a catalog, such as `_int4`. Functions may share a name. */
export function oidsNamed(database: Database, catalog: NamedCatalog, name: string): number[] {
  const stored = storedRows(database, catalog, NAME_COLUMNS[catalog], name);
  if (stored.length > 0) return stored.map(({ oid }) => oid as number);
  return namesIn(database, catalog).flatMap((each) => (each.name === name ? each.oid : []));
}

/** The name of what has this OID in a catalog. */
export function nameOfOid(
  database: Database,
  catalog: NamedCatalog,
  oid: number,
): string | undefined {
  const [stored] = storedRows(database, catalog, 'oid', oid);
  if (stored) return stored[NAME_COLUMNS[catalog]] as string;
  return namesIn(database, catalog).find((each) => each.oid === oid)?.name;
}

/** A bootstrapped database has catalogs of its own, whose OIDs its rows refer to. */
function storedRows(
  database: Database,
  catalog: NamedCatalog,
  column: string,
  value: string | number,
): Record<string, unknown>[] {
  const table = database.findTable(catalog);
  if (!table || table.info.persistence === 'virtual') return [];
  const has = (wanted: string): boolean => table.info.columns.some(({ name }) => name === wanted);
  return has('oid') && has(NAME_COLUMNS[catalog])
    ? table.where(column, '=', String(value)).all()
    : [];
}

function namesIn(
  database: Database,
  catalog: NamedCatalog,
): readonly { readonly oid: number; readonly name: string }[] {
  const snapshot = snapshotOf(database);
  if (catalog === 'pg_type') return snapshot.types.entries;
  const described = snapshot.described();
  return catalog === 'pg_class'
    ? described.rows(catalog).map(({ oid, relname }) => ({ oid, name: relname }))
    : described.rows(catalog).map(({ oid, proname }) => ({ oid, name: proname }));
}
