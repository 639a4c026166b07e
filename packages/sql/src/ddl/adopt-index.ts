// ADD PRIMARY KEY or UNIQUE … USING INDEX.
import type { Database, IndexInfo, Table } from '@coppice/core';
import type { Constraint } from 'libpg-query';
import { findRelation, requireRelation } from '../bind/relations';
import { refuse, sqlError } from '../errors';
import type { Run } from './statement';

/** Turns a unique index into a key. A key owns its index, so the index is built again. */
export function adoptIndex({ database }: Run, table: Table, constraint: Constraint): void {
  const { indexname = '', conname, deferrable, initdeferred: deferred, location } = constraint;
  if (!findRelation(database, indexname))
    throw sqlError('undefinedObject', `index "${indexname}" does not exist`, location);
  requireRelation(database, indexname, 'index', location);
  const { info: index } = database.index(indexname);
  const isOwned = table.info.constraints.some((each) => each.index === index.oid);
  if (isOwned || index.table !== table.name) {
    const problem = isOwned ? 'serves a constraint already' : `is not on table "${table.name}"`;
    throw sqlError('notInPrerequisiteState', `index "${indexname}" ${problem}`, location);
  }
  const on = plainColumns(database, table, index);
  if (!index.unique || index.where || on.length < index.keys.length) {
    throw sqlError('wrongObjectType', `index "${indexname}" cannot serve a key`, location, {
      detail: 'It must be unique, have no WHERE, and sort plain columns in their default order.',
    });
  }
  refuse({ 'INCLUDE in a constraint': index.include.length > 0 }, location);
  database.drop([{ oid: index.oid }]);
  const key = { name: conname ?? indexname, on, deferrable, deferred, with: index.options };
  table.addConstraints(
    constraint.contype === 'CONSTR_PRIMARY' ? { primaryKey: key } : { unique: [key] },
  );
}

/** The keys of an index that are columns in their default order. */
function plainColumns({ registry }: Database, { info }: Table, index: IndexInfo): string[] {
  return index.keys.flatMap(({ expression, opclass, collation, descending, nullsFirst }) => {
    const column =
      expression.kind === 'column' && info.columns.find(({ name }) => name === expression.name);
    if (!column || descending || nullsFirst || collation !== column.collation) return [];
    return registry.operatorClass(index.method, column.type, opclass).default ? column.name : [];
  });
}
