import { CATALOG_OIDS, systemSchemas, type CatalogName } from '../live/system-catalogs';
import type { CatalogView } from './catalog-view';

/** The columns that hold an OID, each with the column that says of which catalog. */
const ADDRESSES = [
  ['pg_depend', 'objid', 'classid'],
  ['pg_depend', 'refobjid', 'refclassid'],
  ['pg_description', 'objoid', 'classoid'],
] as const;

export function* uniqueOids(catalog: CatalogView): Iterable<string> {
  for (const [table, rows] of Object.entries(catalog.tables)) {
    const seen = new Set<unknown>();
    for (const { oid } of rows) {
      if (oid !== undefined && seen.has(oid)) yield `${table} has the OID ${oid} twice`;
      seen.add(oid);
    }
  }
}

export function* references(catalog: CatalogView): Iterable<string> {
  const isDangling = (target: string, oid: number): boolean =>
    target in catalog.tables && !catalog.get(target as CatalogName, oid);

  for (const { name, columns } of systemSchemas()) {
    for (const { name: column, lookup, lookupOptional } of columns) {
      // A bootstrapped `pg_class` lists only the first four catalogs.
      if (!lookup || ADDRESSES.some((address) => address[2] === column)) continue;
      for (const row of catalog.tables[name] ?? []) {
        for (const oid of [row[column] ?? []].flat() as number[]) {
          if ((oid === 0 && lookupOptional) || !isDangling(lookup, oid)) continue;
          const subject = row.oid === undefined ? `a row of ${name}` : `${name} ${row.oid}`;
          yield `${subject} has ${column} ${oid}, which is not in ${lookup}`;
        }
      }
    }
  }
  const names = new Map(Object.entries(CATALOG_OIDS).map(([name, oid]) => [oid, name]));
  for (const [table, column, classColumn] of ADDRESSES) {
    for (const row of catalog.tables[table] ?? []) {
      const target = names.get(row[classColumn] as number);
      if (target && isDangling(target, row[column] as number)) {
        yield `a row of ${table} has ${column} ${row[column]}, which is not in ${target}`;
      }
    }
  }
}
