import type { LoadedCatalog, LoadedSource } from '../dat/catalog-source';
import { fillDefaults } from '../dat/complete-rows';
import type { DatRow } from '../dat/parse-dat';
import {
  hasColumn,
  notNullColumns,
  type CatalogColumn,
  type CatalogSchema,
} from '../schema/catalog-schema';
import { problemAt, type Place } from '../source/problem';

/** The columns that every PostgreSQL table has, numbered from -1 down. */
const SYSTEM_COLUMNS: readonly CatalogColumn[] = [
  { name: 'ctid', type: 'tid' },
  { name: 'xmin', type: 'xid' },
  { name: 'cmin', type: 'cid' },
  { name: 'xmax', type: 'xid' },
  { name: 'cmax', type: 'cid' },
  { name: 'tableoid', type: 'oid' },
];

/** Adds what follows from the schemas and from `descr`. References in it are still symbolic. */
export function deriveRows(loaded: LoadedSource): void {
  const { catalogs } = loaded;
  for (const { values } of catalogs.get('pg_class')?.rows ?? []) {
    const described = catalogs.get(values.get('relname') ?? '');
    if (described) values.set('relnatts', String(described.schema.columns.length));
  }
  for (const catalog of catalogs.values()) {
    if (catalog.schema.bootstrap) describeColumns(catalog.schema, loaded);
    if (!hasColumn(catalog.schema, 'descr')) describeRows(catalog, loaded);
  }
}

function addRow(
  { schema, rows }: LoadedCatalog,
  { file, line }: Place,
  fields: Record<string, string | number | undefined>,
  { problems }: LoadedSource,
): void {
  const row: DatRow = { file, line, values: new Map(), lines: new Map() };
  for (const [key, value] of Object.entries(fields)) {
    if (value !== undefined) row.values.set(key, String(value));
  }
  fillDefaults(schema, row, problems);
  rows.push(row);
}

/** How a column refers to something: by name if it is looked up, and otherwise by number. */
function reference(
  { schema }: LoadedCatalog,
  column: string,
  target: { readonly name: string; readonly oid?: string | number },
): string | number | undefined {
  return schema.columns.find(({ name }) => name === column)?.lookup ? target.name : target.oid;
}

function describeRows({ schema, rows }: LoadedCatalog, loaded: LoadedSource): void {
  const descriptions = loaded.catalogs.get(schema.shared ? 'pg_shdescription' : 'pg_description');
  if (!descriptions) return;
  const classoid = reference(descriptions, 'classoid', schema);
  for (const row of rows) {
    const description = row.values.get('descr');
    const objoid = row.values.get('oid');
    if (description === undefined || objoid === undefined) continue;
    addRow(descriptions, row, { objoid, classoid, objsubid: 0, description }, loaded);
  }
}

function describeColumns(schema: CatalogSchema, loaded: LoadedSource): void {
  const { catalogs, schemas, problems } = loaded;
  const attributes = catalogs.get('pg_attribute');
  if (!attributes || catalogs.get('pg_type')?.unreadable) return;
  const named = (catalog: string, key: string, name: string): DatRow['values'] | undefined =>
    catalogs.get(catalog)?.rows.find(({ values }) => values.get(key) === name)?.values;
  const collation = { name: 'C', oid: named('pg_collation', 'collname', 'C')?.get('oid') };
  const notNull = notNullColumns(schema.columns, ({ type }) => {
    const length = named('pg_type', 'typname', type)?.get('typlen');
    return length === 'NAMEDATALEN' || Number(length) > 0;
  });

  for (const [position, column] of [...schema.columns, ...SYSTEM_COLUMNS].entries()) {
    const isSystem = position >= schema.columns.length;
    const place = schemas.placeOf(isSystem ? schema.name : column.name);
    const type = named('pg_type', 'typname', column.type);
    if (!type) {
      const message = `type "${column.type}" of ${schema.name}.${column.name} is not in pg_type`;
      problems.push(problemAt(place, message));
      continue;
    }
    const isCollatable = (type.get('typcollation') ?? '0') !== '0';
    const fields = {
      attrelid: reference(attributes, 'attrelid', schema),
      attname: column.name,
      atttypid: reference(attributes, 'atttypid', { name: column.type, oid: type.get('oid') }),
      attlen: type.get('typlen'),
      attnum: isSystem ? schema.columns.length - position - 1 : position + 1,
      attndims: type.get('typcategory') === 'A' ? 1 : 0,
      attbyval: type.get('typbyval'),
      attalign: type.get('typalign'),
      attstorage: type.get('typstorage'),
      attnotnull: isSystem || notNull[position] ? 't' : 'f',
      attcollation: isCollatable ? reference(attributes, 'attcollation', collation) : 0,
    };
    addRow(attributes, place, fields, loaded);
  }
}
