import { isCoppiceError, type Type } from '@coppice/core';
import type { CatalogBuilder } from './catalog-builder';
import { typeFunctions } from './type-functions';
import type { TypeEntry } from './type-index';
import { innerOf, isCollatable, layoutOf } from './type-layout';

const TYPTYPES: Readonly<Record<string, string>> = {
  composite: 'c',
  domain: 'd',
  enum: 'e',
  multirange: 'm',
  pseudo: 'p',
  range: 'r',
};

/** What the catalog reads of a range type. It cannot import the package that makes them. */
interface RangeType extends Type {
  readonly multirange?: Type;
  readonly rules?: { readonly canonical?: unknown; readonly difference?: unknown };
  readonly support?: Readonly<
    Partial<Record<'subtypeClass' | 'collation' | 'canonical' | 'subtypeDiff', string>>
  >;
}

/** What the catalog reads of a domain. */
interface DomainType {
  readonly domain?: { readonly notNull: boolean; readonly collation?: string };
}

/** What the catalog reads of an enum's stored data. */
interface EnumData {
  readonly labels?: readonly { label: string; id: number; sortOrder: number }[];
}

/** Records which schema object each type stands for, before anything refers to it. */
export function attributeTypes(builder: CatalogBuilder): void {
  for (const { oid, object, type, element, table } of builder.types.entries) {
    const address = { catalog: 'pg_type', oid } as const;
    builder.attribute(address, object, type?.description);
    if (element) builder.depend(address, { catalog: 'pg_type', oid: element.oid }, 'i');
    if (table) builder.depend(address, { catalog: 'pg_class', oid: table.oid }, 'i');
  }
}

/** Fills `pg_type`, `pg_range` and `pg_enum`. Functions and classes must be described already. */
export function describeTypes(builder: CatalogBuilder): void {
  for (const entry of builder.types.entries) {
    const { oid, name, kind, element, type = element?.type } = entry;
    const isPseudo = (element ?? entry).kind === 'pseudo' && name !== '_cstring';
    const { domain } = (entry.type ?? {}) as DomainType;
    builder.add('pg_type', {
      oid,
      typname: name,
      typnamespace: builder.namespace(entry.namespace),
      typtype: isPseudo ? 'p' : Object.hasOwn(TYPTYPES, kind) ? TYPTYPES[kind] : 'b',
      typcategory: categoryOf(entry, isPseudo),
      typispreferred: entry.type?.preferred,
      typisdefined: entry.object?.kind !== 'shell',
      typdelim: type?.delimiter,
      typrelid: relationOfType(entry, builder),
      typelem: element?.oid,
      typarray: entry.array?.oid,
      typbasetype: kind === 'domain' ? innerOf(entry, builder.types)?.oid : 0,
      typnotnull: domain?.notNull,
      typcollation: collationOf(entry, builder, domain?.collation),
      ...layoutOf(entry, builder.types),
      ...typeFunctions(entry, builder),
    });
    if (kind === 'range' && type) describeRange(entry, type, builder);
    if (kind === 'enum' && type) describeEnum(entry, type, builder);
  }
}

/** The OID of the relation that lists a composite type's fields, or 0. */
export function relationOfType(entry: TypeEntry, builder: CatalogBuilder): number {
  if (entry.kind !== 'composite') return 0;
  return entry.table?.oid ?? builder.oids.oidOf('pg_class', `type ${entry.oid}`);
}

/** The OID of the collation that orders a type's values, or 0 if none does. */
export function collationOf(
  entry: TypeEntry | undefined,
  builder: CatalogBuilder,
  named?: string,
): number {
  if (!entry || !isCollatable(entry)) return 0;
  return builder.collation(named ?? ((entry.element ?? entry).name === 'name' ? 'C' : 'default'));
}

function categoryOf({ type, element, table }: TypeEntry, isPseudo: boolean): string {
  if (element) return isPseudo ? 'P' : 'A';
  return type?.category ?? (table ? 'C' : 'P');
}

function describeRange(entry: TypeEntry, type: RangeType, builder: CatalogBuilder): void {
  const { types } = builder;
  const { support = {}, rules = {}, parts = [] } = type;
  const subtype = innerOf(entry, types);
  if (!subtype) return;
  // A hook that was given as code has no name of its own.
  const canonical = support.canonical ?? (rules.canonical ? `${type.name}_canonical` : undefined);
  const isOwnDifference = rules.difference !== undefined && !entry.object;
  const difference = support.subtypeDiff ?? (isOwnDifference ? `${type.name}_subdiff` : undefined);
  builder.add('pg_range', {
    rngtypid: entry.oid,
    rngsubtype: subtype.oid,
    rngmultitypid: types.oidOf(type.multirange),
    rngcollation: collationOf(subtype, builder, support.collation),
    rngsubopc: orderingClass(parts[0], support.subtypeClass, builder),
    rngcanonical: canonical ? builder.function(canonical, [entry.oid], entry.oid) : 0,
    rngsubdiff: difference
      ? builder.function(difference, [subtype.oid, subtype.oid], types.oidOf('float8'))
      : 0,
  });
}

/** The OID of a type's B-tree class, or 0 if there is none: a range works without that method. */
export function orderingClass(
  type: Type,
  name: string | undefined,
  builder: CatalogBuilder,
): number {
  try {
    const opclass = builder.registry.operatorClass('btree', type, name);
    return builder.find('pg_opclass', `btree/${opclass.name}`) ?? 0;
  } catch (error) {
    if (isCoppiceError(error)) return 0;
    throw error;
  }
}

function describeEnum({ oid: enumtypid }: TypeEntry, type: Type, builder: CatalogBuilder): void {
  const { labels = [] } = (type.declaration?.data ?? {}) as EnumData;
  // OIDs rise in the order in which the labels were made, as their ids do.
  const length = labels.reduce((most, { id }) => Math.max(most, id), 0) + 1;
  const first = builder.oids.runOf('pg_enum', String(enumtypid), length);
  for (const { id, label, sortOrder } of labels) {
    const oid = first + id;
    builder.add('pg_enum', { oid, enumtypid, enumsortorder: sortOrder, enumlabel: label });
  }
}
