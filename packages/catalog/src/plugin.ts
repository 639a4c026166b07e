import type { Plugin } from '@coppice/core';
import { declareCatalogTypes } from './types/declarations';

/** The `pg_*` tables, which describe every plugin and the schema, and the types that they use. */
export const catalog: Plugin = /* @__PURE__ */ declareCatalog();

function declareCatalog(): Plugin {
  return { name: 'catalog', ...declareCatalogTypes() };
}
