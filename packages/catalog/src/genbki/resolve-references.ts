import { show } from '@coppice/core/authoring';
import type { LoadedSource } from '../dat/catalog-source';
import { placeOfKey, type DatRow } from '../dat/parse-dat';
import { isNoReference, mapReferences, referenceNames } from '../dat/references';
import { NULL_WORD, type CatalogColumn } from '../schema/catalog-schema';
import { describePlace, problemAt } from '../source/problem';

/** Something that a name may stand for. */
interface Target {
  readonly oid: string;
  /** How to tell it from others of its name. */
  readonly fullName: string;
  readonly row?: DatRow;
}

type Targets = Map<string, Target[]>;

const MOST_CANDIDATES_SHOWN = 4;

/** Replaces every symbolic reference by an OID, in place. All rows must have their OIDs. */
export function resolveReferences(loaded: LoadedSource): void {
  // Names are made of references, as in `btree/int4_ops`: collect all before replacing any.
  const lookups = new Map<string, Targets>();
  for (const { columns } of loaded.schemas.catalogs) {
    for (const { lookup } of columns) {
      if (lookup && !lookups.has(lookup)) lookups.set(lookup, targetsOf(lookup, loaded));
    }
  }
  for (const { schema, rows } of loaded.catalogs.values()) {
    const resolvers = schema.columns.flatMap((column) => {
      const targets = column.lookup && lookups.get(column.lookup);
      return targets ? columnResolver(column, targets, loaded) : [];
    });
    // Row by row, so that each is brought into the processor's cache once.
    for (const row of rows) for (const resolve of resolvers) resolve(row);
  }
}

function targetsOf(lookup: string, { schemas, catalogs }: LoadedSource): Targets {
  const targets: Targets = new Map();
  const add = (name: string, target: Target): void => {
    if (!targets.get(name)?.push(target)) targets.set(name, [target]);
  };
  const addFallback = (name: string, oid: string | number): void => {
    if (!targets.has(name)) add(name, { oid: String(oid), fullName: name });
  };

  const catalog = catalogs.get(lookup);
  for (const row of catalog?.rows ?? []) {
    const oid = row.values.get('oid');
    if (!catalog || oid === undefined) continue;
    const names = referenceNames(catalog.schema, row.values);
    const target = { oid, fullName: names[names.length - 1], row };
    for (const name of names) add(name, target);
    // A row that no name singles out can be referred to by its OID.
    if (!targets.has(oid)) add(oid, target);
  }
  if (lookup === 'pg_class') for (const { name, oid } of schemas.catalogs) addFallback(name, oid);
  if (schemas.lookups && Object.hasOwn(schemas.lookups, lookup)) {
    for (const [name, number] of Object.entries(schemas.lookups[lookup])) addFallback(name, number);
  }
  return targets;
}

function columnResolver(
  column: CatalogColumn,
  targets: Targets,
  { catalogs, problems }: LoadedSource,
): (row: DatRow) => void {
  // Most values repeat. Those with a problem are not kept, so that each use is reported.
  const known = new Map([[NULL_WORD, NULL_WORD]]);
  return (row) => {
    const value = row.values.get(column.name);
    if (value === undefined) return;
    let resolved = known.get(value);
    if (resolved === undefined) {
      const count = problems.length;
      resolved = mapReferences(column.type, value, (name) => {
        if (column.lookupOptional && isNoReference(name)) return name;
        const found = targets.get(name) ?? targets.get(name.replace(/\s/g, '')) ?? [];
        if (found.length === 1) return found[0].oid;
        if (found.length > 0 || !catalogs.get(column.lookup ?? '')?.unreadable) {
          problems.push(problemAt(placeOfKey(row, column.name), describeMiss(name, column, found)));
        }
        return name;
      });
      if (problems.length === count) known.set(value, resolved);
    }
    if (resolved !== value) row.values.set(column.name, resolved);
  };
}

function describeMiss(name: string, column: CatalogColumn, found: readonly Target[]): string {
  const reference = `reference ${show(name)} in field "${column.name}"`;
  if (found.length === 0) return `unresolved ${reference}: ${column.lookup} has no such entry`;
  const candidates = found
    .slice(0, MOST_CANDIDATES_SHOWN)
    .map(({ fullName, row }) => (row ? `${fullName} at ${describePlace(row)}` : fullName));
  return `ambiguous ${reference}: ${found.length} rows match, such as ${candidates.join('; ')}`;
}
