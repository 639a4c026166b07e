// `regtype`, `regclass` and `regproc` hold OIDs. In a database, their text forms are names.
import { nameOfOid, oidsNamed, typeOid, typeWithOid } from '@coppice/catalog';
import { defineType, type Database, type Type } from '@coppice/core';
import { sqlError } from '../errors';
import { quoteIdentifier, readName } from '../parse/identifiers';
import { as, each, nameOf } from '../parse/nodes';
import { parse } from '../parse/parser';
import type { TypeName } from 'libpg-query';
import { typeToSql } from './type-text';

interface Naming {
  find(database: Database, text: string): number;
  name(database: Database, oid: number): string | undefined;
}

const NAMINGS: Readonly<Record<string, Naming | undefined>> = {
  regtype: {
    find(database, text) {
      const { names, arrayBounds } = parseTypeName(text);
      const name = nameOf(names);
      const type = database.registry.findType(name);
      const [oid] = type
        ? [typeOid(database, arrayBounds ? type.array : type)]
        : oidsNamed(database, 'pg_type', arrayBounds ? `_${name}` : name);
      if (oid === undefined) throw sqlError('undefinedObject', `type "${text}" does not exist`);
      return oid;
    },
    name(database, oid) {
      const type = typeWithOid(database, oid);
      return type
        ? typeToSql(type)
        : quoted(nameOfOid(database, 'pg_type', oid))?.replace(/^_(.*)/, '$1[]');
    },
  },
  regclass: {
    find(database, text) {
      const [oid] = oidsNamed(database, 'pg_class', readName(text));
      if (oid === undefined) throw sqlError('undefinedTable', `relation "${text}" does not exist`);
      return oid;
    },
    name: (database, oid) => quoted(nameOfOid(database, 'pg_class', oid)),
  },
  regproc: {
    find(database, text) {
      const oids = oidsNamed(database, 'pg_proc', readName(text));
      if (oids.length === 0)
        throw sqlError('undefinedFunction', `function "${text}" does not exist`);
      if (oids.length > 1)
        throw sqlError('ambiguousFunction', `more than one function named "${text}"`);
      return oids[0];
    },
    name: (database, oid) => quoted(nameOfOid(database, 'pg_proc', oid)),
  },
};

function quoted(name: string | undefined): string | undefined {
  return name === undefined ? undefined : quoteIdentifier(name);
}

/** Reads the name of a type, such as `numeric(10, 2)[]`, from text. */
export function parseTypeName(text: string): TypeName {
  const invalid = sqlError('syntaxError', `invalid type name "${text}"`);
  let statements;
  try {
    statements = parse(`SELECT NULL::${text}`);
  } catch {
    throw invalid;
  }
  const { targetList, ...others } = as('SelectStmt', statements[0]) ?? {};
  const [target, ...more] = each('ResTarget', targetList);
  const { arg, typeName } = as('TypeCast', target?.val) ?? {};
  const hasMore = statements.length > 1 || more.length > 0 || Object.keys(others).length > 2;
  if (hasMore || target.name !== undefined || !typeName || !as('A_Const', arg)) throw invalid;
  return { ...typeName, location: undefined };
}

/** A type whose text forms name the objects of this database. Most types are that already. */
export function withNames(database: Database, type: Type): Type {
  if (!type.name.startsWith('reg') || 'hasNames' in (type.element ?? type)) return type;
  if (type.element) return withNames(database, type.element).array as Type;
  const naming = NAMINGS[type.name];
  if (!naming) return type;
  const definition = {
    ...type,
    hasNames: true,
    parse: (text: string) =>
      /^(\d+|-)$/.test(text) ? type.parse(text) : naming.find(database, text),
    format: (oid: unknown) =>
      (oid === 0 ? undefined : naming.name(database, oid as number)) ?? type.format(oid),
  };
  return defineType(definition);
}
