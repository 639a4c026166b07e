// What lasts only until the session closes, or until the transaction ends.
import type { Database, Table } from '@coppice/core';
import type { IntoClause, Node } from 'libpg-query';
import type { Connection } from '../connection/connection';
import { sqlError } from '../errors';
import { as, stringsOf } from '../parse/nodes';

/** The namespace in the name of the type, routine or operator that a statement makes. */
function namespaceOf(node: Node): string | undefined {
  const parts =
    as('CreateFunctionStmt', node)?.funcname ??
    as('CreateEnumStmt', node)?.typeName ??
    as('CreateRangeStmt', node)?.typeName ??
    as('CreateDomainStmt', node)?.domainname ??
    as('DefineStmt', node)?.defnames;
  return as('CompositeTypeStmt', node)?.typevar?.schemaname ?? stringsOf(parts).at(-2);
}

/** Runs a statement. If it names its object `pg_temp.…`, what it makes is temporary. */
export function inItsNamespace<Result>(database: Database, node: Node, work: () => Result): Result {
  if (namespaceOf(node) !== 'pg_temp') return work();
  const older = new Set(database.schema.objects.map(({ oid }) => oid));
  const result = work();
  for (const { oid } of database.schema.objects)
    if (!older.has(oid)) database.updateObject(oid, { namespace: 'pg_temp' });
  return result;
}

/** Takes up the ON COMMIT clause of a new table. */
export function noteOnCommit(
  connection: Connection,
  { info }: Table,
  { onCommit = 'ONCOMMIT_NOOP' }: IntoClause,
): void {
  if (onCommit === 'ONCOMMIT_NOOP') return;
  if (info.persistence !== 'temporary')
    throw sqlError('invalidTableDefinition', 'ON COMMIT can only be used on temporary tables');
  if (onCommit !== 'ONCOMMIT_PRESERVE_ROWS')
    connection.onCommit.set(info.oid, onCommit === 'ONCOMMIT_DROP' ? 'drop' : 'empty');
}

/** Drops and empties the tables that asked for it. Call it last in a transaction. */
export function runOnCommit({ database, onCommit }: Connection): void {
  if (onCommit.size === 0) return;
  for (const { oid, name } of database.tables()) {
    if (onCommit.get(oid) === 'drop') database.drop([{ oid }], { cascade: true });
    else if (onCommit.has(oid) && database.table(name).size().rows > 0)
      database.table(name).truncate();
  }
}
