import type {
  Collation,
  ColumnInfo,
  IndexInfo,
  OptionValues,
  TableInfo,
  Type,
} from '@coppice/core';
import { clipName } from '../schema/array-type-name';
import type { CatalogBuilder } from './catalog-builder';
import { collationOf, relationOfType } from './describe-types';
import type { RowDraft } from './system-catalogs';
import { namespaceOfTable, type TypeEntry } from './type-index';
import { layoutOf } from './type-layout';

/** What `pg_attribute` shows of a column, a field or an index key. */
type Attribute = Pick<ColumnInfo, 'name' | 'type'> &
  Partial<ColumnInfo> & { readonly options?: OptionValues };

/** What the catalog reads of a composite type. */
interface CompositeType extends Type {
  readonly fields?: readonly (Omit<Attribute, 'collation'> & { readonly collation?: Collation })[];
}

/** PostgreSQL adds the size of a length word to the modifiers of types whose length varies. */
const LENGTH_WORD = 4;

/** Fills `pg_class`, `pg_attribute` and `pg_index`. */
export function describeRelations(builder: CatalogBuilder): void {
  for (const entry of builder.types.entries) {
    if (entry.table) describeTable(entry.table, entry, builder);
    else if (entry.kind === 'composite') describeComposite(entry, builder);
  }
  for (const sequence of builder.schema.sequences) {
    addRelation(sequence, [], { relkind: 'S', relnamespace: builder.namespace('public') }, builder);
  }
}

/** The numbers of a table's columns. */
export function columnNumbers(table: TableInfo, names: readonly string[]): number[] {
  return names.map((name) => table.columns.find((column) => column.name === name)?.number ?? 0);
}

/** What each key of an index holds: a column, or an expression. */
function keyColumns(index: IndexInfo, table: TableInfo, { registry }: CatalogBuilder): Attribute[] {
  return index.keys.map(({ expression, type, collation, options }) => {
    const isColumn = expression.kind === 'column';
    const column = isColumn
      ? table.columns.find(({ name }) => name === expression.name)
      : undefined;
    return {
      name: column?.name ?? (expression.kind === 'function' ? expression.name : 'expr'),
      type: registry.type(type),
      modifier: column?.modifier,
      collation: collation ?? column?.collation,
      options,
    };
  });
}

function describeTable(table: TableInfo, rowType: TypeEntry, builder: CatalogBuilder): void {
  const shared = {
    relnamespace: builder.namespace(namespaceOfTable(table)),
    relpersistence: table.persistence === 'virtual' ? 'p' : table.persistence[0],
  };
  const own = {
    reltype: rowType.oid,
    relhasindex: table.indexes.length > 0,
    relchecks: table.constraints.filter(({ kind }) => kind === 'check').length,
    reloptions: optionList(table.options),
  };
  addRelation(table, table.columns, { ...shared, ...own }, builder);
  for (const index of table.indexes) describeIndex(index, table, shared, builder);
}

function describeIndex(
  index: IndexInfo,
  table: TableInfo,
  shared: Partial<RowDraft<'pg_class'>>,
  builder: CatalogBuilder,
): void {
  const keys = keyColumns(index, table, builder);
  const included = index.include.flatMap((name) =>
    table.columns.filter((column) => column.name === name).map(({ type }) => ({ name, type })),
  );
  const relam = builder.find('pg_am', index.method);
  const own = { relkind: 'i', relam, reloptions: optionList(index.options) };
  addRelation(index, [...keys, ...included], { ...shared, ...own }, builder);

  const constraint = table.constraints.find(
    ({ kind, index: oid }) => kind !== 'references' && oid === index.oid,
  );
  const expressions = index.keys.map((key) => key.expression);
  const computed = expressions.filter(({ kind }) => kind !== 'column');
  const names = expressions.map((key) => (key.kind === 'column' ? key.name : ''));
  builder.add('pg_index', {
    indexrelid: index.oid,
    indrelid: table.oid,
    indnatts: keys.length + included.length,
    indnkeyatts: keys.length,
    indisunique: index.unique || constraint?.withoutOverlaps === true,
    indisprimary: constraint?.kind === 'primaryKey',
    indisexclusion: constraint?.kind === 'exclude' || constraint?.withoutOverlaps === true,
    indimmediate: !constraint?.deferrable,
    indkey: columnNumbers(table, [...names, ...index.include]),
    indcollation: keys.map((key) =>
      collationOf(builder.types.find(key.type), builder, key.collation),
    ),
    indclass: index.keys.map(
      (key) => builder.find('pg_opclass', `${index.method}/${key.opclass}`) ?? 0,
    ),
    indoption: index.keys.map((key) => Number(key.descending) + 2 * Number(key.nullsFirst)),
    indexprs: computed.length > 0 ? JSON.stringify(computed) : null,
    indpred: index.where ? JSON.stringify(index.where) : null,
  });
}

function describeComposite(entry: TypeEntry, builder: CatalogBuilder): void {
  const declared = (entry.type as CompositeType | undefined)?.fields ?? [];
  const fields = declared.map((field) => ({ ...field, collation: field.collation?.name }));
  const oid = relationOfType(entry, builder);
  const own = {
    relkind: 'c',
    reltype: entry.oid,
    relnamespace: builder.namespace(entry.namespace),
  };
  addRelation({ oid, name: entry.name }, fields, own, builder);
  builder.depend({ catalog: 'pg_class', oid }, { catalog: 'pg_type', oid: entry.oid }, 'i');
}

function addRelation(
  { oid, name, comment }: Pick<TableInfo, 'oid' | 'name' | 'comment'>,
  attributes: readonly Attribute[],
  own: Partial<RowDraft<'pg_class'>>,
  builder: CatalogBuilder,
): void {
  const address = { catalog: 'pg_class', oid } as const;
  const relnatts = attributes.at(-1)?.number ?? attributes.length;
  builder.add('pg_class', { ...own, oid, relname: clipName(name), relnatts });
  builder.addresses.set(oid, address);
  builder.describe(address, comment);
  for (const [at, attribute] of attributes.entries()) {
    const column = attribute.number ?? at + 1;
    addAttribute(oid, column, attribute, builder);
    builder.describe({ ...address, column }, attribute.comment);
  }
}

function addAttribute(
  attrelid: number,
  attnum: number,
  attribute: Attribute,
  builder: CatalogBuilder,
): void {
  const { type, identity } = attribute;
  const entry = builder.types.find(type);
  if (!entry) return;
  const { typlen, typbyval, typalign, typstorage } = layoutOf(entry, builder.types);
  builder.add('pg_attribute', {
    attrelid,
    attnum,
    attname: clipName(attribute.name),
    atttypid: entry.oid,
    attlen: typlen,
    attbyval: typbyval,
    attalign: typalign,
    attstorage: typstorage,
    atttypmod: packModifier(type.element ?? type, attribute.modifier),
    attndims: type.element ? 1 : 0,
    attnotnull: attribute.nullable === false,
    atthasdef: attribute.default !== undefined && !identity,
    attidentity: identity && (identity === 'always' ? 'a' : 'd'),
    attcollation: collationOf(entry, builder, attribute.collation),
    attoptions: optionList(attribute.options ?? {}),
  });
}

/** A modifier as PostgreSQL packs it into one number. */
function packModifier({ name, category }: Type, modifier: readonly number[] = []): number {
  if (modifier.length === 0) return -1;
  const [first, second = 0] = modifier;
  if (name === 'numeric') return ((first << 16) | (second & 0x7ff)) + LENGTH_WORD;
  if (name === 'interval')
    return (first << 16) | (second === 6 && first !== 0x7fff ? 0xffff : second);
  return category === 'S' ? first + LENGTH_WORD : first | 0;
}

function optionList(options: OptionValues): string[] | null {
  const list = Object.entries(options).map(([name, value]) => `${name}=${value}`);
  return list.length > 0 ? list : null;
}
