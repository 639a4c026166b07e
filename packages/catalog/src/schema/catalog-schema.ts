/** A column of a catalog. Defaults are written as in a `.dat` file. */
export interface CatalogColumn {
  /** Its name. */
  readonly name: string;
  /** The name of its type; an array type has a leading underscore. */
  readonly type: string;
  /** Its value in a row that leaves it out. Without one, every row must give it. */
  readonly default?: string;
  /** Its value in a generated array type. Without one, the element type's value is copied. */
  readonly arrayDefault?: string;
  /** The catalog, or the entry of {@link CatalogSchemas.lookups}, that its values name. */
  readonly lookup?: string;
  /** Whether `0` and `-` may stand for no reference. */
  readonly lookupOptional?: boolean;
  /** Overrides the rule that only the leading fixed-width columns are NOT NULL. */
  readonly force?: 'not null' | 'null';
}

/** An index of a catalog. */
export interface CatalogIndex {
  /** Its name. */
  readonly name: string;
  /** Its OID. */
  readonly oid: number;
  /** Whether it refuses duplicate keys. */
  readonly unique?: boolean;
  /** Its access method; `btree` by default. */
  readonly using?: string;
  /** Its columns, each followed by its operator class: `oid oid_ops`. */
  readonly on: readonly string[];
}

/** The declaration of one catalog. */
export interface CatalogSchema {
  /** Its name, and that of its `.dat` file. */
  readonly name: string;
  /** Its OID. */
  readonly oid: number;
  /** The name of the generated constant for its OID. */
  readonly oidSymbol?: string;
  /** Whether it describes itself: its columns then become rows of `pg_attribute`. */
  readonly bootstrap?: boolean;
  /** Whether all databases share it. Its descriptions go to `pg_shdescription`. */
  readonly shared?: boolean;
  /** The OID of its row type. */
  readonly rowtypeOid?: number;
  /** The name of the generated constant for that OID. */
  readonly rowtypeOidSymbol?: string;
  /** The OIDs of its TOAST table and that table's index. */
  readonly toast?: { readonly oid: number; readonly indexOid: number };
  /** Its columns. Rows are numbered only if one is called `oid`. */
  readonly columns: readonly CatalogColumn[];
  /** Its indexes. */
  readonly indexes?: readonly CatalogIndex[];
}

/** A set of catalogs. `schemas.json` holds exactly this. */
export interface CatalogSchemas {
  /** The comment on the first line of the BKI script. */
  readonly banner?: string;
  /** Where each catalog starts numbering rows that have no OID; 10000 by default. */
  readonly firstGeneratedOid?: number;
  /** Numbers by name, for columns that refer to something other than a catalog. */
  readonly lookups?: Readonly<Record<string, Readonly<Record<string, number>>>>;
  /** The catalogs, in the order in which they are created. */
  readonly catalogs: readonly CatalogSchema[];
}

/** What the typed API shows for the types that catalogs use. */
export interface CatalogValues {
  /** A truth value. */
  bool: boolean;
  /** An OID. */
  oid: number;
  /** The OID of a function. */
  regproc: number;
  /** A small integer. */
  int2: number;
  /** An integer. */
  int4: number;
  /** A float. */
  float4: number;
  /** A transaction number. */
  xid: number;
  /** An identifier. */
  name: string;
  /** One byte. */
  char: string;
  /** Any text. */
  text: string;
  /** An expression. */
  pg_node_tree: string;
  /** A list of OIDs. */
  oidvector: readonly number[];
  /** A list of small integers. */
  int2vector: readonly number[];
}

/** The value of a column of this type. */
export type CatalogValue<Name> = Name extends keyof CatalogValues
  ? CatalogValues[Name]
  : Name extends `_${infer Element}`
    ? readonly CatalogValue<Element>[]
    : unknown;

/** A row of a declared catalog. A column that is NULL by default, or by force, may be `null`. */
export type CatalogRow<Schema extends CatalogSchema> = {
  readonly [Column in Schema['columns'][number] as Column['name']]:
    | CatalogValue<Column['type']>
    | (Column extends { default: '_null_' } | { force: 'null' } ? null : never);
};

/** Declares a catalog, and keeps its columns' names and types for {@link CatalogRow}. */
export function defineCatalog<const Schema extends CatalogSchema>(schema: Schema): Schema {
  return schema;
}

/** How `.dat` files and BKI scripts write NULL. */
export const NULL_WORD = '_null_';

export const LARGEST_OID = 0xffff_ffff;

export function firstGeneratedOid(schemas: CatalogSchemas): number {
  return schemas.firstGeneratedOid ?? 10_000;
}

export function hasColumn(schema: CatalogSchema, name: string): boolean {
  return schema.columns.some((column) => column.name === name);
}

/** Which columns are NOT NULL: unless forced, those up to the first nullable or varying one. */
export function notNullColumns<Column extends Pick<CatalogColumn, 'force'>>(
  columns: readonly Column[],
  isFixedWidth: (column: Column) => boolean,
): boolean[] {
  let leading = true;
  return columns.map((column) => {
    const fixed = isFixedWidth(column);
    const notNull = column.force ? column.force === 'not null' : leading && fixed;
    leading &&= notNull && fixed;
    return notNull;
  });
}
