import {
  bool,
  datetimes,
  float4,
  int2,
  int4,
  text,
  type Database,
  type Plugin,
  type Type,
  type VirtualTable,
} from '@coppice/core';
import { snapshotOf } from './live/snapshot';
import { systemSchemas } from './live/system-catalogs';
import { columnType } from './schema/column-type';
import { declareCatalogTypes } from './types/declarations';

/** The `pg_*` tables, which describe every plugin and the schema, and the types that they use. */
export const catalog: Plugin = /* @__PURE__ */ declareCatalog();

function declareCatalog(): Plugin {
  const declarations = declareCatalogTypes();
  const types: Type[] = [bool, int2, int4, float4, text, ...(declarations.types ?? [])];
  const find = (name: string): Type | undefined => types.find((type) => type.name === name);
  const virtualTables = systemSchemas().map((schema): VirtualTable => ({
    name: schema.name,
    // Made on first use, so that a program that never asks does not pay for them.
    get columns() {
      return schema.columns.map(({ name, type }) => ({
        name,
        type: columnType(type, find) ?? text,
      }));
    },
    rows: (database: Database) => snapshotOf(database).rows(schema),
  }));
  // A bootstrapped catalog has `timestamptz` columns.
  return { name: 'catalog', includes: [datetimes], ...declarations, virtualTables };
}
