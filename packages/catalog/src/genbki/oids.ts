import { SqlState } from '@coppice/core';
import { loadSource, type CatalogSource, type LoadedSource } from '../dat/catalog-source';
import { oidAt } from '../dat/complete-rows';
import { placeOfKey } from '../dat/parse-dat';
import { firstGeneratedOid, hasColumn, type CatalogSchema } from '../schema/catalog-schema';
import { describePlace, problemAt, refuseProblems, type Place } from '../source/problem';

/** How a catalog's source uses the OIDs that are assigned by hand. */
export interface OidReport {
  /** The runs of free OIDs below the first generated one, ends included. */
  readonly unused: readonly { readonly first: number; readonly last: number }[];
  /** The OIDs that are assigned more than once, with each place. */
  readonly duplicates: readonly { readonly oid: number; readonly places: readonly Place[] }[];
}

interface OidUse {
  readonly oid: number;
  readonly places: Place[];
}

/** Each catalog counts through this many OIDs on its own, so those may repeat across catalogs. */
const GENERATED_OIDS = 2000;

/** Lists the unused and the duplicate OIDs. */
export function listOids(source: CatalogSource): OidReport {
  const loaded = loadSource(source);
  refuseProblems(SqlState.invalidObjectDefinition, loaded.problems);
  const uses = oidUses(loaded);
  const taken = uses.map(({ oid }) => oid);
  const limit = firstGeneratedOid(loaded.schemas);

  const unused = [];
  let first = 1;
  for (const oid of [...taken.filter((oid) => oid < limit), limit]) {
    if (oid > first) unused.push({ first, last: oid - 1 });
    first = oid + 1;
  }
  return { unused, duplicates: uses.filter(({ places }) => places.length > 1) };
}

/** Reports duplicate OIDs, and numbers the rows that have none. */
export function assignOids(loaded: LoadedSource): void {
  for (const { oid, places } of oidUses(loaded)) {
    for (const place of places.slice(1)) {
      const message = `duplicate OID ${oid}, also assigned at ${describePlace(places[0])}`;
      loaded.problems.push(problemAt(place, message));
    }
  }
  for (const { schema, rows } of loaded.catalogs.values()) {
    if (!hasColumn(schema, 'oid')) continue;
    const taken = new Set(rows.map((row) => oidAt(row, 'oid')));
    let next = firstGeneratedOid(loaded.schemas);
    for (const { values } of rows) {
      if (values.has('oid')) continue;
      while (taken.has(next)) next++;
      values.set('oid', String(next++));
    }
  }
}

/** Every OID that is assigned by hand, with the places that assign it. */
function oidUses({ schemas, catalogs }: LoadedSource): OidUse[] {
  const uses = new Map<string, OidUse>();
  const generated = firstGeneratedOid(schemas);
  const add = (oid: number, catalog: string, place: Place): void => {
    const isPerCatalog = oid >= generated && oid < generated + GENERATED_OIDS;
    const key = isPerCatalog ? `${catalog} ${oid}` : `${oid}`;
    if (!uses.get(key)?.places.push(place)) uses.set(key, { oid, places: [place] });
  };
  for (const schema of schemas.catalogs) {
    for (const oid of declaredOids(schema, catalogs)) add(oid, 'pg_class', schemas.placeOf(oid));
  }
  for (const { schema, rows } of catalogs.values()) {
    for (const row of rows) {
      const oid = oidAt(row, 'oid');
      if (oid !== undefined) add(oid, schema.name, placeOfKey(row, 'oid'));
    }
  }
  return [...uses.values()].sort((a, b) => a.oid - b.oid);
}

/** A catalog's own rows in `pg_class` and `pg_type` repeat its OIDs: count those once. */
function declaredOids(schema: CatalogSchema, catalogs: LoadedSource['catalogs']): number[] {
  const unlessListed = (
    oid: number | undefined,
    catalog: string,
    key: string,
  ): number | undefined => {
    const row = catalogs.get(catalog)?.rows.find(({ values }) => values.get(key) === schema.name);
    return row && oidAt(row, 'oid') === oid ? undefined : oid;
  };
  return [
    unlessListed(schema.oid, 'pg_class', 'relname'),
    unlessListed(schema.rowtypeOid, 'pg_type', 'typname'),
    schema.toast?.oid,
    schema.toast?.indexOid,
    ...(schema.indexes ?? []).map((index) => index.oid),
  ].filter((declared) => declared !== undefined);
}
