import { type Database, type Registry, type TableInfo } from '@coppice/core';
import { baseOf } from '@coppice/core/authoring';
import type { Type, TypeRef } from '@coppice/core';
import type { Node, TypeName } from 'libpg-query';
import { located, sqlError, unsupported, type Location } from '../errors';
import { refuseLacking, refuseLackingInPlugin } from '../lacking/refuse-lacking';
import { literalText, nameOf, stringsOf, unqualified } from '../parse/nodes';
import { unknown } from '../types/pseudo-types';
import { compositeType } from '../types/record';
import { typeToSql } from '../types/type-text';

/** A type with its length or precision. */
export interface ModifiedType {
  readonly type: Type;
  readonly modifier?: readonly number[];
}

/** The type that a name stands for, among them the row type of a table. */
export function findType(database: Database, name: string): Type | undefined {
  const { registry } = database;
  const type = registry.findType(name);
  if (type) return type;
  const table = database.findTable(name)?.info;
  if (table) return rowTypeOf(registry, table);
  return name.startsWith('_') ? registry.findType(name.replace(/^_+/, ''))?.array : undefined;
}

/** The type of a table's whole rows. It is not in the registry, so nothing stored can have it. */
export function rowTypeOf(registry: Registry, { name, columns }: TableInfo): Type {
  const fields = columns.map((column) => ({
    ...column,
    collation: registry.collation(column.collation),
  }));
  return compositeType(name, fields);
}

/** Resolves a type's name, which may be that of a pattern or of a shell type. */
export function resolveTypeRef(database: Database, node: TypeName = {}): TypeRef {
  const { location, arrayBounds } = node;
  if (node.pct_type) return columnType(database, stringsOf(node.names), location);
  const name = nameOf(node.names, location);
  const pattern = database.registry.patterns.find((each) => each.name === name);
  if (pattern && !arrayBounds) return pattern;
  const type = findType(database, name);
  if (type) return arrayBounds ? (type.array as Type) : type;
  refuseLacking('type', name, location);
  refuseLackingInPlugin(database.registry, 'type', name, location);
  throw sqlError('undefinedObject', `type "${name}" does not exist`, location);
}

/** Resolves the name of a type that values can have. */
export function resolveType(database: Database, node: TypeName = {}): ModifiedType {
  const { location, typmods } = node;
  const type = resolveTypeRef(database, node);
  if (!('kind' in type)) {
    throw sqlError('featureNotSupported', `no value can have the type ${type.name}`, location);
  }
  if ((type.element ?? type).kind === 'shell') {
    throw sqlError('undefinedObject', `type "${type.name}" is only a shell`, location);
  }
  if (!typmods) return { type };
  const rules = type.modifier;
  if (!rules) {
    throw sqlError('syntaxError', `type modifier is not allowed for type "${type.name}"`, location);
  }
  const read = (): readonly number[] =>
    rules.parse ? rules.parse(typmods.map(modifierWord)) : typmods.map(modifierNumber);
  return { type, modifier: located(location, () => rules.validate(read())) };
}

function modifierWord(node: Node): string {
  return 'ColumnRef' in node ? stringsOf(node.ColumnRef.fields).join('.') : literalText(node);
}

function modifierNumber(node: Node): number {
  const text = literalText(node);
  if (/^-?\d+$/.test(text)) return Number(text);
  throw sqlError('invalidText', `invalid input syntax for type integer: "${text}"`);
}

/** `table.column%TYPE`. */
function columnType(database: Database, parts: readonly string[], location: Location): Type {
  const { columns } = database.table(unqualified(parts.slice(0, -1), location)).info;
  const column = columns.find(({ name }) => name === parts.at(-1));
  if (column) return column.type;
  throw sqlError('undefinedColumn', `column "${parts.at(-1)}" does not exist`, location);
}

/** Checks a collation's name, and that values of this type can have one. */
export function resolveCollation(
  registry: Registry,
  names: readonly Node[] | undefined,
  type: Type,
  location?: Location,
): string {
  const name = nameOf(names, location);
  if (name === 'pg_unicode_fast' && !registry.plugins.some((plugin) => plugin.collations?.(name)))
    throw unsupported(`PostgreSQL's collation "${name}"`, location);
  located(location, () => registry.collation(name));
  if (type === unknown || baseOf(type).collate || type.category === 'S') return name;
  const message = `collations are not supported by type ${typeToSql(type)}`;
  throw sqlError('datatypeMismatch', message, location);
}
