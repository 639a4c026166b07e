import { hashBytes } from '@coppice/core/authoring';
import { FACTS } from './postgres-facts';
import { CATALOG_OIDS, type CatalogName } from './system-catalogs';

/** Derived OIDs lie far above those of schema objects, and still fit an `int4`. */
const FIRST_DERIVED = 2 ** 30;
/** Each catalog has a stretch of its own, so that no OID occurs in two. */
const DERIVED_PER_CATALOG = 2 ** 25;

const parsedFacts = /* @__PURE__ */ new Map<string, ReadonlyMap<string, string>>();

/** What PostgreSQL has under a key, such as the OID of `int4eq(23,23)` in `pg_proc`. */
export function postgresFact(
  topic: CatalogName | 'layouts' | 'strategies' | 'supports' | 'signatures',
  key: string,
): string | undefined {
  let facts = parsedFacts.get(topic);
  if (!facts) {
    const pairs = (FACTS as Record<string, string>)[topic]?.match(/\S+/g) ?? [];
    facts = new Map(pairs.map((pair) => pair.split(':') as [string, string]));
    parsedFacts.set(topic, facts);
  }
  return facts.get(key);
}

/** The key of a function or operator. It holds OIDs, so that renaming a type does not change it. */
export function signatureKey(name: string, types: readonly number[]): string {
  return `${name}(${types.join(',')})`;
}

/** Gives OIDs to what the schema does not number: PostgreSQL's, or else a hash of its key. */
export class OidSpace {
  private readonly keys = new Map<number, string>();
  private readonly encoder = new TextEncoder();
  private readonly catalogs = Object.keys(CATALOG_OIDS);

  oidOf(catalog: CatalogName, key: string): number {
    const known = postgresFact(catalog, key);
    return known === undefined ? this.runOf(catalog, key, 1) : Number(known);
  }

  /** The first of `length` OIDs in a row. */
  runOf(catalog: CatalogName, key: string, length: number): number {
    const first = FIRST_DERIVED + this.catalogs.indexOf(catalog) * DERIVED_PER_CATALOG;
    for (let hash = hashBytes(this.encoder.encode(key)) >>> 0; ; hash++) {
      const oid = first + (hash % DERIVED_PER_CATALOG);
      const run = Array.from({ length }, (_, at) => oid + at);
      const isTaken = (each: number): boolean => (this.keys.get(each) ?? key) !== key;
      if (oid + length > first + DERIVED_PER_CATALOG || run.some(isTaken)) continue;
      for (const each of run) this.keys.set(each, key);
      return oid;
    }
  }
}
