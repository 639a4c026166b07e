// `regtype`, `regclass` and `regproc` hold OIDs. In a database, their text forms are names.
import {
  nameOfOid,
  oid as oidType,
  oidsNamed,
  regproc,
  regtype,
  typeOid,
  typeWithOid,
} from '@coppice/catalog';
import { defineType, int4, type CastDefinition, type Database, type Type } from '@coppice/core';
import { sqlError } from '../errors';
import { refuseLacking } from '../lacking/refuse-lacking';
import { quoteIdentifier, readName } from '../parse/identifiers';
import { as, each, nameOf } from '../parse/nodes';
import { parse } from '../parse/parser';
import type { TypeName } from 'libpg-query';
import { typeToSql } from './type-text';
import { givesWay } from './yielding';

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
      if (oid === undefined) refuseLacking('type', name);
      if (oid === undefined) throw sqlError('undefinedObject', `type "${text}" does not exist`);
      return oid;
    },
    name(database, oid) {
      const type = typeWithOid(database, oid);
      return type
        ? typeToSql(type).replace(/^bpchar\b/, 'character')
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
      const { registry } = database;
      const name = readName(text);
      const oids = oidsNamed(database, 'pg_proc', name);
      const [firm, rival] = [...registry.functionsNamed(name), ...registry.aggregates].filter(
        (routine) => routine.name === name && !givesWay(registry, routine),
      );
      const own = firm && !rival ? registry.originOf(firm)?.object?.oid : undefined;
      if (own !== undefined && oids.includes(own)) return own;
      if (oids.length === 0)
        throw sqlError('undefinedFunction', `function "${text}" does not exist`);
      if (oids.length > 1)
        throw sqlError('ambiguousFunction', `more than one function named "${text}"`);
      return oids[0];
    },
    name: (database, oid) => quoted(nameOfOid(database, 'pg_proc', oid)),
  },
  regprocedure: bySignature('pg_proc', 'function', (row) => [
    quoteIdentifier(row.proname as string),
    ...(row.proargtypes as number[]),
  ]),
  regoperator: bySignature('pg_operator', 'operator', (row) => [
    row.oprname as string,
    row.oprleft as number,
    row.oprright as number,
  ]),
  regnamespace: {
    find(database, text) {
      const row = database.table('pg_namespace').where('nspname', '=', readName(text)).first();
      if (row) return row.oid as number;
      throw sqlError('invalidSchemaName', `schema "${text}" does not exist`);
    },
    name: (database, oid) =>
      quoted(rowOf(database, 'pg_namespace', oid)?.nspname as string | undefined),
  },
};

type CatalogRow = Record<string, unknown>;

function rowOf(database: Database, catalog: string, oid: number): CatalogRow | undefined {
  return database.table(catalog).where('oid', '=', oid).first();
}

/** Names such as `+(integer,integer)`. `signatureOf` gives a row's name and the OIDs of its types. */
function bySignature(
  catalog: string,
  kind: string,
  signatureOf: (row: CatalogRow) => [string, ...number[]],
): Naming {
  return {
    find(database, text) {
      const [, head, list] = /^\s*(.+?)\s*\((.*)\)\s*$/s.exec(text) ?? [];
      if (head === undefined)
        throw sqlError('invalidText', `expected a name and a list of types, not "${text}"`);
      const types = (list.match(/(?:[^,(]|\([^)]*\))+/g) ?? []).map((type) =>
        /^\s*none\s*$/i.test(type) ? 0 : withNames(database, regtype).parse(type),
      );
      const wanted = [
        kind === 'operator' ? head : quoteIdentifier(readName(head)),
        ...types,
      ].join();
      const row = database
        .table(catalog)
        .all()
        .find((each) => signatureOf(each).join() === wanted);
      if (row) return row.oid as number;
      throw sqlError('undefinedFunction', `${kind} "${text}" does not exist`);
    },
    name(database, oid) {
      const row = rowOf(database, catalog, oid);
      if (!row) return undefined;
      const [name, ...types] = signatureOf(row);
      return `${name}(${types.map((type) => (type === 0 ? 'NONE' : withNames(database, regtype).format(type))).join()})`;
    },
  };
}

/** The types of OID that only SQL needs, and their casts. */
export function objectNameTypes(): { types: Type[]; casts: CastDefinition[] } {
  const oids = {
    regprocedure: [2202, 2207],
    regoperator: [2204, 2209],
    regnamespace: [4089, 4090],
  };
  const types = Object.entries(oids).map(([name, [oid, arrayOid]]): Type =>
    defineType<number>({
      ...regproc,
      name,
      oid,
      arrayOid,
      description: 'An OID that is read and written as a name.',
    }),
  );
  const cast = (from: Type, to: Type): CastDefinition => ({
    from,
    to,
    context: 'implicit',
    call: (value: number) => value >>> 0,
  });
  const casts = types.flatMap((type) => [
    cast(oidType, type),
    cast(type, oidType),
    cast(int4, type),
  ]);
  return { types, casts: [...casts, cast(regproc, types[0]), cast(types[0], regproc)] };
}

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
