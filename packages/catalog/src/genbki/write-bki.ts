import type { LoadedCatalog, LoadedSource } from '../dat/catalog-source';
import type { CatalogColumn, CatalogSchema } from '../schema/catalog-schema';

/** The script that creates and fills the catalogs. References must be resolved. */
export function writeBki({ schemas, catalogs }: LoadedSource): string {
  const lines = [
    schemas.banner === undefined ? [] : `# ${schemas.banner}`,
    [...catalogs.values()].flatMap(createAndFill),
    schemas.catalogs.flatMap(declareToast),
    schemas.catalogs.flatMap(declareIndexes),
    'build indices',
  ];
  return `${lines.flat().join('\n')}\n`;
}

/** A value as one token. `\0` is how a `.dat` file writes the empty `char`. */
function writeValue(value: string): string {
  if (/^[\w-]+$/.test(value)) return value;
  return value === '\\0' ? "''" : `'${value.replaceAll("'", "''")}'`;
}

function createAndFill({ schema, rows }: LoadedCatalog): string[] {
  const { name, columns } = schema;
  const flags = [
    schema.shared ? ' shared_relation' : '',
    schema.bootstrap ? ' bootstrap' : '',
    schema.rowtypeOid ? ` rowtype_oid ${schema.rowtypeOid}` : '',
  ];
  const inserts = rows.map(({ values }) => {
    const tokens = columns.map((column) => writeValue(values.get(column.name) ?? ''));
    return `insert ( ${tokens.join(' ')} )`;
  });
  return [
    `create ${name} ${schema.oid}${flags.join('')}`,
    ` (\n${columns.map(declareColumn).join(' ,\n')}\n )`,
    ...(schema.bootstrap ? [] : [`open ${name}`]),
    ...inserts,
    `close ${name}`,
  ];
}

function declareColumn({ name, type, force }: CatalogColumn): string {
  return ` ${name} = ${type}${force ? ` FORCE ${force.toUpperCase()}` : ''}`;
}

function declareToast({ name, toast }: CatalogSchema): string[] {
  return toast ? [`declare toast ${toast.oid} ${toast.indexOid} on ${name}`] : [];
}

function declareIndexes({ name: table, indexes = [] }: CatalogSchema): string[] {
  return indexes.map(
    ({ name, oid, unique, using = 'btree', on }) =>
      `declare ${unique ? 'unique ' : ''}index ${name} ${oid} on ${table} ` +
      `using ${using}(${on.join(', ')})`,
  );
}
