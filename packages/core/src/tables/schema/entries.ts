import type { Persistence, ReferentialAction } from '../../contracts/api/definitions';
import type { Expression } from '../../contracts/api/expression';
import type {
  ColumnInfo,
  ConstraintInfo,
  Described,
  IndexInfo,
  IndexKeyInfo,
} from '../../contracts/api/schema';
import type { SchemaObject } from '../../contracts/plugin/schema-object';
import type { OptionValues } from '../../contracts/plugin/reloptions';

// The schema as it is stored: one JSON entry for each table, sequence and plugin object.

/** Something that a plugin must bring for the file to open, as it was when last written with. */
export interface Need {
  readonly what: 'type' | 'access method' | 'operator class' | 'object kind';
  readonly name: string;
  readonly version: number;
  readonly plugin: string;
  /** Whether it gave way to namesakes. If so, no firm namesake is taken for it; if not, none that does. */
  readonly yields?: boolean;
  /**
   * Whether its plugin declared it or, as a method, offered it. A type that only came as a part of
   * another has none, and neither has what the first release recorded: any plugin may bring those.
   */
  readonly source?: 'declared' | 'offered';
  /** For a type, its fixed width, or 0. */
  readonly width?: number;
  /** For a class, the method and the type that it was found by. */
  readonly method?: string;
  readonly type?: string;
}

export interface ColumnEntry extends Omit<ColumnInfo, 'type' | 'number'> {
  readonly type: string;
  /** The type's fixed width, or 0. It lets rows be read after the column and its type are gone. */
  readonly width: number;
  /** Its value, in hexadecimal, in the rows that are older than it. */
  readonly missing?: string | null;
  readonly dropped?: boolean;
}

export interface IndexKeyEntry extends IndexKeyInfo {
  /** The type of the key, so that the index opens even if its expression's function is missing. */
  readonly type: string;
  /** What the index was built with, beside its needs: see `staleness.ts`. */
  readonly fingerprint?: string;
}

export interface IndexEntry extends Omit<IndexInfo, 'table' | 'keys'> {
  readonly keys: readonly IndexKeyEntry[];
  readonly firstPage: number;
}

export interface ConstraintEntry extends Omit<ConstraintInfo, 'references'> {
  /** The columns referred to are the keys of `index`, which `columns` follows in this order. */
  readonly references?: {
    readonly table: number;
    readonly keys: readonly number[];
    readonly onDelete: ReferentialAction;
    readonly onUpdate: ReferentialAction;
  };
}

/** What any entry has once it is stored. */
interface Owned {
  /** If it is temporary, the id of its session. The first release recorded none. */
  readonly session?: string;
}

export interface TableEntry extends Described, Owned {
  readonly entry: 'table';
  readonly persistence: Persistence;
  readonly anchor: number;
  readonly columns: readonly ColumnEntry[];
  readonly indexes: readonly IndexEntry[];
  readonly constraints: readonly ConstraintEntry[];
  readonly options: OptionValues;
  readonly needs: readonly Need[];
}

/** Its numbers are decimal text, as JSON cannot hold them all. */
export interface SequenceEntry extends Described, Owned {
  readonly entry: 'sequence';
  readonly start: string;
  readonly increment: string;
  readonly min: string;
  readonly max: string;
  /** A restart begins a new run, so that rolling it back returns to the old run's count. */
  readonly run: { readonly id: number; readonly first: string };
  readonly ownedBy?: { readonly table: string; readonly column: string };
}

export interface ObjectEntry extends Owned {
  readonly entry: 'object';
  readonly oid: number;
  readonly object: SchemaObject;
  readonly needs: readonly Need[];
  /** Never stored: the plugins have made or changed it in memory, until something written uses it. */
  readonly unsaved?: 'new' | 'changed';
}

export type Entry = TableEntry | SequenceEntry | ObjectEntry;

/** Each thing in the schema takes this many OIDs, for the array and row types that come with it. */
export const OIDS_EACH = 4;

/** The namespace whose objects go when their session closes. */
export const TEMPORARY_NAMESPACE = 'pg_temp';

export function liveColumns(table: TableEntry): ColumnEntry[] {
  return table.columns.filter((column) => !column.dropped);
}

/** A copy of a table with `change` applied to each of its expressions. */
export function mapExpressions(
  table: TableEntry,
  change: (expression: Expression) => Expression,
): TableEntry {
  const changed = (expression?: Expression): Expression | undefined =>
    expression && change(expression);
  return {
    ...table,
    columns: table.columns.map((column) => ({ ...column, default: changed(column.default) })),
    indexes: table.indexes.map((index) => ({
      ...index,
      keys: index.keys.map((key) => ({ ...key, expression: change(key.expression) })),
      where: changed(index.where),
    })),
    constraints: table.constraints.map((one) => ({ ...one, check: changed(one.check) })),
  };
}

/** A copy of a list with one item changed. */
export function replacing<Item extends { readonly oid: number }>(
  items: readonly Item[],
  oid: number | undefined,
  changes: Partial<Item>,
): Item[] {
  return items.map((item) => (item.oid === oid ? { ...item, ...changes } : item));
}
