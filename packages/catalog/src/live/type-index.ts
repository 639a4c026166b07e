import {
  type Database,
  type Registry,
  type SchemaObject,
  type TableInfo,
  type Type,
  type TypeRef,
} from '@coppice/core';
import { isPattern, parametersOf } from '@coppice/core/authoring';
import { arrayTypeName, clipName } from '../schema/array-type-name';
import type { OidSpace } from './oid-space';
import { CATALOG_OIDS, type CatalogName } from './system-catalogs';

/** A row of `pg_type` to be: a declared type, a pseudo-type, a table's row type, or an array. */
export interface TypeEntry {
  readonly oid: number;
  readonly name: string;
  readonly namespace: string;
  /** A {@link Type.kind}, or `pseudo`. */
  readonly kind: string;
  /** The declaration of a type that is no array. */
  readonly type?: Type;
  readonly object?: SchemaObject;
  /** The table whose row type it is. */
  readonly table?: TableInfo;
  readonly element?: TypeEntry;
  array?: TypeEntry;
}

/** The pseudo-types in the signatures of the functions that stand for hooks. */
const PSEUDO_TYPES =
  'cstring internal void any record index_am_handler anyelement anyarray anyenum anyrange anymultirange';
const PSEUDO_TYPES_WITH_ARRAYS = ['cstring', 'record'];

export function namespaceOfTable({ persistence }: TableInfo): string {
  if (persistence === 'virtual') return 'pg_catalog';
  return persistence === 'temporary' ? 'pg_temp' : 'public';
}

/** The types and tables of a database at one moment, with their OIDs and catalog names. */
export class TypeIndex {
  readonly entries: TypeEntry[] = [];
  /** The stored tables, and the computed ones that they do not hide, each with its OID. */
  readonly tables: readonly TableInfo[];
  private readonly declared = new Map<string, TypeEntry>();
  private readonly arrayOids = new Map<TypeEntry, number>();

  constructor(
    { registry, schema }: Database,
    private readonly oids: OidSpace,
  ) {
    const stored = new Set(schema.tables.map((table) => table.name));
    this.tables = [...this.virtualTables(registry, stored), ...schema.tables];

    const slots = new Map<number, number>();
    for (const type of registry.types) {
      const object = registry.originOf(type)?.object;
      const slot = object ? (slots.get(object.oid) ?? 0) : 0;
      if (object) slots.set(object.oid, slot + 2);
      // An object has four OIDs: enough for a range, a multirange and their arrays.
      this.declare(type, object, object && slot < 4 ? object.oid + slot : undefined);
    }
    for (const ref of [...registry.patterns, ...typesInSignatures(registry)]) this.declare(ref);
    for (const name of PSEUDO_TYPES.split(' ')) this.declare({ name, match: () => undefined });
    for (const table of this.tables) this.addRowType(table);
    this.addArrays();
  }

  /** The entry of a type, a pattern, or a name of one. */
  find(ref: TypeRef | string): TypeEntry | undefined {
    if (typeof ref === 'string') return this.declared.get(ref);
    const element = isPattern(ref) ? undefined : ref.element;
    if (element) return this.find(element)?.array;
    return (
      this.declared.get(ref.name) ?? this.entries.find(({ table }) => table?.name === ref.name)
    );
  }

  oidOf(ref: TypeRef | string | undefined): number {
    return (ref === undefined ? undefined : this.find(ref)?.oid) ?? 0;
  }

  private virtualTables(registry: Registry, hidden: ReadonlySet<string>): TableInfo[] {
    const visible = registry.virtualTables.filter(({ name }) => !hidden.has(name));
    return visible.map(({ name, columns }) => ({
      name,
      oid: Object.hasOwn(CATALOG_OIDS, name)
        ? CATALOG_OIDS[name as CatalogName]
        : this.oids.oidOf('pg_class', name),
      persistence: 'virtual',
      columns: columns.map(({ name, type }, at) => ({
        name,
        type,
        number: at + 1,
        nullable: true,
      })),
      indexes: [],
      constraints: [],
      options: {},
    }));
  }

  private declare(ref: TypeRef, object?: SchemaObject, reserved?: number): void {
    const type = isPattern(ref) ? undefined : ref;
    if (type?.element) return this.declare(type.element);
    if (this.declared.has(ref.name)) return;
    const key = object ? `${object.oid} ${ref.name}` : ref.name;
    const isPseudo = !type || type.category === 'P' || type.category === 'X';
    const entry: TypeEntry = {
      oid: reserved ?? ref.oid ?? this.oids.oidOf('pg_type', key),
      name: clipName(ref.name),
      namespace: object?.namespace ?? 'pg_catalog',
      kind: isPseudo ? 'pseudo' : type.kind,
      type,
      object,
    };
    this.declared.set(ref.name, entry);
    this.entries.push(entry);
    if (isPseudo && !PSEUDO_TYPES_WITH_ARRAYS.includes(ref.name)) return;
    const arrayOid = reserved ? reserved + 1 : type?.arrayOid;
    this.arrayOids.set(entry, arrayOid ?? this.oids.oidOf('pg_type', `${key}[]`));
  }

  private addRowType(table: TableInfo): void {
    const isStored = table.persistence !== 'virtual';
    const entry: TypeEntry = {
      oid: isStored ? table.oid + 1 : this.oids.oidOf('pg_type', table.name),
      name: clipName(table.name),
      namespace: namespaceOfTable(table),
      kind: 'composite',
      table,
    };
    this.entries.push(entry);
    const arrayOid = isStored ? table.oid + 2 : this.oids.oidOf('pg_type', `${table.name}[]`);
    this.arrayOids.set(entry, arrayOid);
  }

  /** Arrays are named last, oldest first, so that one moves aside when a type takes its name. */
  private addArrays(): void {
    const taken = new Set(this.entries.map(({ namespace, name }) => `${namespace}.${name}`));
    for (const [element, oid] of [...this.arrayOids].sort(([a], [b]) => a.oid - b.oid)) {
      const { namespace } = element;
      const name = arrayTypeName(element.name, (free) => taken.has(`${namespace}.${free}`));
      taken.add(`${namespace}.${name}`);
      element.array = { oid, name, namespace, kind: 'array', element };
      this.entries.push(element.array);
    }
  }
}

/** Signatures may use patterns that no plugin lists, such as those of a method's own classes. */
function typesInSignatures(registry: Registry): Set<TypeRef> {
  const refs = new Set<TypeRef>(registry.classes.map((opclass) => opclass.type));
  const add = (parameters: readonly TypeRef[], returns: TypeRef): void => {
    for (const ref of parameters) refs.add(ref);
    refs.add(returns);
  };
  for (const { parameters, returns } of registry.functions) add(parameters, returns);
  for (const { parameters, returns } of registry.aggregates) add(parameters, returns);
  for (const operator of registry.operators) add(parametersOf(operator), operator.returns);
  for (const { from, to } of registry.casts) add([from], to);
  return refs;
}
