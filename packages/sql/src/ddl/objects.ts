// DROP, COMMENT and RENAME, which take any kind of object.
import {
  isCoppiceError,
  type Database,
  type Json,
  type SchemaAddress,
  type SchemaObject,
} from '@coppice/core';
import type { CommentStmt, DropStmt, Node, ObjectType, RenameStmt, TypeName } from 'libpg-query';
import { findRelation, requireRelation, tableNamed } from '../bind/relations';
import { callText } from '../bind/stored';
import { resolveTypeRef } from '../bind/type-names';
import { sqlError, unsupported } from '../errors';
import type { ClassData, FamilyData } from '../objects/classes';
import { signatureOf, type RoutineData } from '../objects/routines';
import type { CompositeData, DomainData } from '../objects/types';
import { as, inWords, itemsOf, nameOf, relationName, stringsOf } from '../parse/nodes';
import { NOT_OWN, findAddress, findObject, requireAlterable, typeObject } from './lookup';
import { skip, type Run } from './statement';
import { requireNoType } from './tables';
import { claimTypeName } from './types';

/** The SQLSTATEs that say that something does not exist. */
const MISSING = /^(42P01|42704|42883|3F000)$/;

/** A kind of object as its command's tag names it. */
export function kindInWords(kind: ObjectType = 'OBJECT_TABLE'): string {
  return inWords(kind).replace(/^OP(CLASS|FAMILY)/, 'OPERATOR $1');
}

/** DROP. */
export function drop(
  run: Run,
  {
    objects = [],
    removeType: kind = 'OBJECT_TABLE',
    behavior,
    missing_ok: mayLack,
    concurrent,
  }: DropStmt,
): string {
  const { database } = run;
  if (concurrent && run.connection.block)
    throw sqlError(
      'activeTransaction',
      'DROP INDEX CONCURRENTLY cannot run inside a transaction block',
    );
  const targets = objects.flatMap((node): SchemaAddress[] => {
    try {
      return [findAddress(database, kind, node)];
    } catch (error) {
      if (!isCoppiceError(error) || !(MISSING.test(error.code) || error.detail === NOT_OWN))
        throw error;
      if (!mayLack)
        throw kind === 'OBJECT_INDEX'
          ? sqlError('undefinedObject', error.message.replace('relation', 'index'))
          : error;
      skip(run, error.message);
      return [];
    }
  });
  // The classes of a family go with it.
  const classes = database.schema.objects.filter(
    ({ kind: each, data }) =>
      each === 'operator class' && targets.some(({ oid }) => oid === (data as ClassData).family),
  );
  const all = [...targets, ...classes.map(({ oid }) => ({ oid }))];
  if (behavior === 'DROP_CASCADE') dropFields(database, all);
  if (all.length > 0) database.drop(all, { cascade: behavior === 'DROP_CASCADE' });
  return `DROP ${kindInWords(kind)}`;
}

/** Has a cascade take only a field from a composite type, as it takes only a column from a table. */
function dropFields(database: Database, targets: readonly SchemaAddress[]): void {
  const { schema, registry } = database;
  const doomed = new Set(targets.map(({ oid }) => oid));
  const composites = new Set<SchemaObject>();
  for (const oid of doomed) {
    for (const object of schema.objects.filter(({ dependencies }) => dependencies.includes(oid))) {
      if (object.kind === 'composite') composites.add(object);
      else doomed.add(object.oid);
    }
  }
  for (const { oid, data, dependencies } of composites as Set<SchemaObject<CompositeData>>) {
    const fields = data.fields.filter(
      ({ type }) => !doomed.has(registry.originOf(registry.type(type))?.object?.oid ?? 0),
    );
    if (!doomed.has(oid))
      database.updateObject(oid, {
        data: { ...data, fields },
        dependencies: dependencies.filter((each) => !doomed.has(each)),
      });
  }
}

/** A comment is kept with a schema object, and these types are only parts of one. */
function requireOwnComment(database: Database, node: TypeName | undefined): void {
  const type = resolveTypeRef(database, node);
  if ('kind' in type && (type.kind === 'array' || type.kind === 'multirange'))
    throw unsupported(`a comment on the ${type.kind} type ${type.name}`);
}

/** COMMENT. */
export function comment(
  { database, connection }: Run,
  { objtype = 'OBJECT_TABLE', object, comment: text }: CommentStmt,
): string {
  // `pg_dump` comments on these, which are not objects here.
  const owner = stringsOf(itemsOf(object)).at(-2) ?? '';
  if (objtype === 'OBJECT_TYPE') requireOwnComment(database, as('TypeName', object));
  const isField =
    objtype === 'OBJECT_COLUMN' && database.registry.findType(owner)?.kind === 'composite';
  if (isField || /^OBJECT_(EXTENSION|SCHEMA|DOMCONSTRAINT)$/.test(objtype))
    connection.notice(
      'a comment on an extension, a schema, a field or a constraint of a domain is not kept',
    );
  else database.comment(findAddress(database, objtype, object), text || null);
  return 'COMMENT';
}

function renamePart<Part extends { name: string }>(
  parts: readonly Part[],
  { subname, newname = '' }: RenameStmt,
  what: 'column' | 'constraint',
): Part[] {
  const has = (wanted: string | undefined): boolean => parts.some(({ name }) => name === wanted);
  if (!has(subname))
    throw sqlError(
      what === 'column' ? 'undefinedColumn' : 'undefinedObject',
      `${what} "${subname}" does not exist`,
    );
  if (has(newname))
    throw sqlError(
      what === 'column' ? 'duplicateColumn' : 'duplicateObject',
      `${what} "${newname}" already exists`,
    );
  return parts.map((part) => (part.name === subname ? { ...part, name: newname } : part));
}

/** Indexes and stored expressions know classes and functions by name. */
function requireUnused({ schema }: Database, { oid, name }: SchemaObject<unknown>): void {
  const isByOid = (user: number): boolean =>
    schema.objects.some((object) => object.oid === user && object.kind !== 'domain');
  if (schema.dependencies.every(({ on, dependant }) => on.oid !== oid || isByOid(dependant.oid)))
    return;
  throw unsupported(`renaming ${name} while a table, an index or a domain uses it`);
}

function renameType(
  database: Database,
  kind: ObjectType,
  node: Node | undefined,
  name: string,
): void {
  const { registry } = database;
  requireAlterable(database, itemsOf(node));
  const type = registry.findType(nameOf(itemsOf(node)));
  const range =
    kind === 'OBJECT_TYPE' && type?.kind === 'multirange'
      ? registry.originOf(type)?.object
      : undefined;
  const { oid, data } = range ?? findObject(database, kind, node);
  if (claimTypeName(database, name) !== undefined)
    throw sqlError('duplicateObject', `type "${name}" already exists`);
  database.updateObject(
    oid,
    range ? { data: { ...(data as object), multirangeName: name } } : { name },
  );
  if (!type?.kind.endsWith('range')) return;

  // A constructor has the name of its type. Core renames its calls only in tables.
  const [before, after] = [type.name, name].map(callText);
  for (const object of database.schema.objects) {
    const text = JSON.stringify(object.data);
    if (text.includes(before))
      database.updateObject(object.oid, {
        data: JSON.parse(text.replaceAll(before, () => after)) as Json,
      });
  }
}

function renameObject(database: Database, node: RenameStmt): void {
  const { renameType: kind = 'OBJECT_TYPE', newname: name = '' } = node;
  if (kind === 'OBJECT_ATTRIBUTE') {
    const names: Node[] = [{ String: { sval: relationName(node.relation) } }];
    const { oid, data } = typeObject<CompositeData>(database, { names }, 'composite');
    database.updateObject(oid, {
      data: { ...data, fields: renamePart(data.fields, node, 'column') },
    });
  } else if (kind === 'OBJECT_DOMCONSTRAINT') {
    const { oid, data } = findObject<DomainData>(database, 'OBJECT_DOMAIN', node.object);
    database.updateObject(oid, {
      data: { ...data, checks: renamePart(data.checks, node, 'constraint') },
    });
  } else if (kind === 'OBJECT_TYPE' || kind === 'OBJECT_DOMAIN') {
    renameType(database, kind, node.object, name);
  } else {
    const object = findObject<RoutineData | FamilyData>(database, kind, node.object);
    const data = { ...object.data, name };
    const title = 'method' in data ? `${name} using ${data.method}` : signatureOf(data);
    if (object.kind === 'function' && database.schema.objects.some((other) => other.name === title))
      throw sqlError('duplicateFunction', `function ${title} already exists`);
    requireUnused(database, object);
    database.updateObject(object.oid, { name: title, data });
  }
}

/** ALTER … RENAME. */
export function rename(run: Run, node: RenameStmt): string {
  const { database } = run;
  const { renameType: kind, relation, subname = '', newname = '' } = node;
  const name = relation && kind !== 'OBJECT_ATTRIBUTE' ? relationName(relation) : undefined;
  const found = name === undefined ? undefined : findRelation(database, name);
  if (name === undefined) renameObject(database, node);
  else if (!found && node.missing_ok) skip(run, `relation "${name}" does not exist`);
  else if (kind === 'OBJECT_COLUMN')
    tableNamed(database, relation).alterColumn(subname, { name: newname });
  else if (kind === 'OBJECT_TABCONSTRAINT')
    tableNamed(database, relation).renameConstraint(subname, newname);
  else if (found?.kind === 'sequence') throw unsupported('renaming a sequence');
  else if (found?.kind === 'index') database.index(name).rename(newname);
  else {
    requireRelation(database, name, 'table', relation?.location);
    requireNoType(database, newname);
    database.table(name).rename(newname);
  }
  const owners: Record<string, ObjectType | undefined> = {
    OBJECT_COLUMN: 'OBJECT_TABLE',
    OBJECT_TABCONSTRAINT: 'OBJECT_TABLE',
    OBJECT_ATTRIBUTE: 'OBJECT_TYPE',
    OBJECT_DOMCONSTRAINT: 'OBJECT_DOMAIN',
  };
  return `ALTER ${kindInWords(owners[kind ?? ''] ?? kind)}`;
}
