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

/** Lists the unused and the duplicate OIDs. */
export function listOids(source: CatalogSource): OidReport {
  const loaded = loadSource(source);
  refuseProblems(SqlState.invalidObjectDefinition, loaded.problems);
  const uses = oidUses(loaded);
  const taken = [...uses.keys()].sort((a, b) => a - b);
  const limit = firstGeneratedOid(loaded.schemas);

  const unused = [];
  let first = 1;
  for (const oid of [...taken.filter((oid) => oid < limit), limit]) {
    if (oid > first) unused.push({ first, last: oid - 1 });
    first = oid + 1;
  }
  const all = taken.map((oid) => ({ oid, places: uses.get(oid) ?? [] }));
  return { unused, duplicates: all.filter(({ places }) => places.length > 1) };
}

/** Reports duplicate OIDs, and numbers the rows that have none. */
export function assignOids(loaded: LoadedSource): void {
  for (const [oid, [first, ...others]] of oidUses(loaded)) {
    for (const place of others) {
      const message = `duplicate OID ${oid}, also assigned at ${describePlace(first)}`;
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
function oidUses({ schemas, catalogs }: LoadedSource): Map<number, Place[]> {
  const uses = new Map<number, Place[]>();
  const add = (oid: number, place: Place): void => {
    if (!uses.get(oid)?.push(place)) uses.set(oid, [place]);
  };
  const oidsIn = (name: string): Set<unknown> =>
    new Set(catalogs.get(name)?.rows.map((row) => oidAt(row, 'oid')));
  const described = { relations: oidsIn('pg_class'), types: oidsIn('pg_type') };

  for (const schema of schemas.catalogs) {
    for (const oid of declaredOids(schema, described)) add(oid, schemas.placeOf(oid));
  }
  for (const { rows } of catalogs.values()) {
    for (const row of rows) {
      const oid = oidAt(row, 'oid');
      if (oid !== undefined) add(oid, placeOfKey(row, 'oid'));
    }
  }
  return uses;
}

/** A bootstrap catalog's own rows in `pg_class` and `pg_type` repeat its OIDs: count them once. */
function declaredOids(
  { oid, rowtypeOid, bootstrap, toast, indexes = [] }: CatalogSchema,
  described: Record<'relations' | 'types', ReadonlySet<unknown>>,
): number[] {
  return [
    bootstrap && described.relations.has(oid) ? undefined : oid,
    bootstrap && described.types.has(rowtypeOid) ? undefined : rowtypeOid,
    toast?.oid,
    toast?.indexOid,
    ...indexes.map((index) => index.oid),
  ].filter((declared) => declared !== undefined);
}
