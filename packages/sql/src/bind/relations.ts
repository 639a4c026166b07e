import type { Database, Table } from '@coppice/core';
import type { RangeVar } from 'libpg-query';
import { sqlError, type Location } from '../errors';
import { refuseLacking } from '../lacking/refuse-lacking';
import { relationName } from '../parse/nodes';

/** The things that share the namespace of tables. */
export type RelationKind = 'table' | 'index' | 'sequence';

/** What bears this name, and its OID. */
export function findRelation(
  database: Database,
  name: string,
): { kind: RelationKind; oid: number } | undefined {
  const table = database.findTable(name)?.info;
  if (table) return { kind: 'table', oid: table.oid };
  return database.schema.find(name);
}

/** The OID of a relation of this kind. None is error 42P01, and another kind 42809. */
export function requireRelation(
  database: Database,
  name: string,
  kind: RelationKind,
  location?: Location,
): number {
  const found = findRelation(database, name);
  if (found?.kind === kind) return found.oid;
  if (found || database.registry.findType(name)?.kind === 'composite')
    throw sqlError(
      'wrongObjectType',
      `"${name}" is not ${kind === 'index' ? 'an' : 'a'} ${kind}`,
      location,
    );
  refuseLacking('relation', name, location);
  throw sqlError('undefinedTable', `relation "${name}" does not exist`, location);
}

/** Refuses to define anything on a system catalog. */
export function requireStored(database: Database, name: string): void {
  if (database.findTable(name)?.info.persistence === 'virtual')
    throw sqlError('insufficientPrivilege', `"${name}" is a system catalog`);
}

/** The table that a statement names. */
export function tableNamed(database: Database, relation: RangeVar = {}): Table {
  const name = relationName(relation);
  requireRelation(database, name, 'table', relation.location);
  const table = database.table(name);
  const { schemaname } = relation;
  const { persistence } = table.info;
  const home =
    persistence === 'virtual' ? 'pg_catalog' : persistence === 'temporary' ? 'pg_temp' : 'public';
  if (schemaname === undefined || schemaname === home) return table;
  throw sqlError(
    'undefinedTable',
    `relation "${schemaname}.${name}" does not exist`,
    relation.location,
  );
}
