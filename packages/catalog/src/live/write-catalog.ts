import type { Database, Type } from '@coppice/core';
import { withoutDefaults } from '../dat/format-dat';
import { isNoReference, mapReferences, referenceNames } from '../dat/references';
import { writeRow } from '../dat/write-dat';
import { NULL_WORD, type CatalogColumn, type CatalogSchemas } from '../schema/catalog-schema';
import { columnType } from '../schema/column-type';
import type { OutputFile } from '../source/source-file';
import { snapshotOf } from './snapshot';
import { systemSchemas, type SystemSchema } from './system-catalogs';

/** The columns that the names of rows are made of, beyond the name itself. */
const IN_NAMES = ['proargtypes', 'oprleft', 'oprright', 'opcmethod', 'opfmethod'];

/** The live catalog as a `schemas.json` and `.dat` files, which {@link genbki} accepts. */
export function writeCatalog(database: Database): OutputFile[] {
  const writer = new CatalogWriter(database);
  const catalogs = writer.schemas.map((schema) => ({
    ...schema,
    columns: schema.columns.map((column) => ({
      ...column,
      default: column.default === undefined ? undefined : writer.symbolic(column, column.default),
    })),
  }));
  const schemas: CatalogSchemas = { banner: 'Coppice', catalogs };
  const files = catalogs.map((schema) => {
    const rows = writer
      .rows(schema, () => true)
      .map((values) => `${writeRow(schema, withoutDefaults(schema, values))}\n`);
    return { name: `${schema.name}.dat`, content: `[\n\n${rows.join('')}\n]\n` };
  });
  return [{ name: 'schemas.json', content: `${JSON.stringify(schemas, null, 2)}\n` }, ...files];
}

class CatalogWriter {
  readonly schemas = systemSchemas();
  private readonly names = new Map<string, Map<string, string>>();

  constructor(private readonly database: Database) {}

  /** A table's rows as text, with names for the references in the columns that are asked for. */
  rows({ name }: SystemSchema, wantsNames: (column: string) => boolean): Map<string, string>[] {
    const { registry } = this.database;
    const schema = this.schemas.find((each) => each.name === name) as SystemSchema;
    const types = schema.columns.map(({ type }) => columnType(type, (id) => registry.findType(id)));
    const field = (value: unknown, at: number): [string, string] => {
      const column = schema.columns[at];
      const text = value === null ? NULL_WORD : escape((types[at] as Type).format(value));
      return [column.name, wantsNames(column.name) ? this.symbolic(column, text) : text];
    };
    return snapshotOf(this.database)
      .rows(schema)
      .map((row) => new Map(row.map(field)));
  }

  /** A value with a name for each OID that has one of its own. */
  symbolic({ type, lookup }: CatalogColumn, text: string): string {
    if (!lookup || text === NULL_WORD) return text;
    return mapReferences(type, text, (oid) => this.namesIn(lookup).get(oid) ?? oid);
  }

  private namesIn(catalog: string): ReadonlyMap<string, string> {
    let names = this.names.get(catalog);
    if (!names) {
      const schema = this.schemas.find(({ name }) => name === catalog) as SystemSchema;
      const rows = this.rows(schema, (column) => IN_NAMES.includes(column));
      const candidates = rows.map((values) => referenceNames(schema, values));
      const uses = new Map<string, number>();
      for (const name of candidates.flat()) uses.set(name, (uses.get(name) ?? 0) + 1);

      names = new Map();
      for (const [at, values] of rows.entries()) {
        const name = candidates[at].find((each) => uses.get(each) === 1 && isWritable(each));
        if (name !== undefined) names.set(values.get('oid') as string, name);
      }
      this.names.set(catalog, names);
    }
    return names;
  }
}

/** Whether a name reads back as itself, also inside an array or a vector. */
function isWritable(name: string): boolean {
  const isPlain = /^[^\s,(){}\\]+(\([^\s()\\]*\))?$/.test(name);
  return isPlain && !/^\d+$/.test(name) && !isNoReference(name) && name !== NULL_WORD;
}

/** The loader of a BKI script reads backslash escapes. One of them keeps text from being NULL. */
function escape(text: string): string {
  if (text === NULL_WORD) return `\\${text}`;
  return text.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\r', '\\r');
}
