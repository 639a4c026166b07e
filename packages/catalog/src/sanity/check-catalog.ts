import { CoppiceError, SqlState, type Database } from '@coppice/core';
import { CATALOG_OIDS } from '../live/system-catalogs';
import { CatalogView, type CatalogRows, type Check } from './catalog-view';
import {
  classOperators,
  commutators,
  negators,
  operatorFunctions,
  supportFunctions,
} from './operator-checks';
import { references, uniqueOids } from './reference-checks';
import { alignment, arrayLinks, domains, ranges, sharedIo, typeFunctions } from './type-checks';

/** Something that {@link checkCatalog} found. */
export interface CatalogFault {
  /** The name of the check, such as `commutators`. */
  readonly check: string;
  /** What is wrong, and with which object. */
  readonly message: string;
}

const CHECKS: Readonly<Record<string, Check>> = {
  uniqueOids,
  references,
  arrayLinks,
  alignment,
  typeFunctions,
  sharedIo,
  domains,
  ranges,
  operatorFunctions,
  commutators,
  negators,
  classOperators,
  supportFunctions,
};

/**
 * Checks that a catalog agrees with itself, and returns the faults: none if it is sound. It reads
 * a database's `pg_*` tables, live or bootstrapped, or rows that are given by table name.
 */
export function checkCatalog(source: Database | CatalogRows): CatalogFault[] {
  const catalog = new CatalogView(isDatabase(source) ? readTables(source) : source);
  return Object.entries(CHECKS).flatMap(([check, run]) =>
    Array.from(run(catalog), (message) => ({ check, message })),
  );
}

function isDatabase(source: Database | CatalogRows): source is Database {
  return typeof source.findTable === 'function';
}

/** Stored tables and computed ones describe different things, so the two are never mixed. */
function readTables(database: Database): CatalogRows {
  const found = Object.keys(CATALOG_OIDS).flatMap((name) => database.findTable(name) ?? []);
  if (found.length === 0) {
    throw new CoppiceError(SqlState.undefinedTable, 'the database has no pg_* tables to check', {
      hint: 'Pass the catalog plugin to open().',
    });
  }
  const stored = found.filter(({ info }) => info.persistence !== 'virtual');
  const tables = stored.length > 0 ? stored : found;
  return Object.fromEntries(tables.map((table) => [table.name, table.all()]));
}
