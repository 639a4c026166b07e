/**
 * PostgreSQL's catalog toolchain, and live `pg_*` tables that describe every plugin.
 *
 * @module @coppice/catalog
 */

// The plugin and its types
export { catalog } from './plugin';
export { char, name } from './types/name';
export { oid, regclass, regproc, regtype, xid, type OidType } from './types/oid';
export { int2vector, oidvector, type VectorType } from './types/vectors';

// The live catalog
export { nameOfOid, oidsNamed, typeOid, typeWithOid, type NamedCatalog } from './live/lookups';
export { writeCatalog } from './live/write-catalog';
export type { CatalogRows } from './sanity/catalog-view';
export { checkCatalog, type CatalogFault } from './sanity/check-catalog';
export { definePluginFromDat, type DatPluginDefinition } from './dat/dat-plugin';
export { initDatabase, type InitOptions } from './init';

// Declaring catalogs
export {
  defineCatalog,
  type CatalogColumn,
  type CatalogIndex,
  type CatalogRow,
  type CatalogSchema,
  type CatalogSchemas,
  type CatalogValue,
  type CatalogValues,
} from './schema/catalog-schema';

// The toolchain
export { bootstrap, type BootstrapOptions, type BootstrapResult } from './bki/bootstrap';
export type { CatalogSource } from './dat/catalog-source';
export { formatDat, type FormatOptions } from './dat/format-dat';
export { parseDat, type DatRow } from './dat/parse-dat';
export { genbki, type GeneratedCatalog } from './genbki/genbki';
export { listOids, type OidReport } from './genbki/oids';
export { describePlace, type Place, type Problem, type SourceError } from './source/problem';
export type { OutputFile, SourceFile } from './source/source-file';
export { methodWithHandler } from './live/handlers';
