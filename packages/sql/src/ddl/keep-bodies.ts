// PostgreSQL keeps a body that is not in quotes as a bound tree, which follows what it names. Here
// it is text, so a change that would leave it unable to run is refused.
import { isCoppiceError, type Database } from '@coppice/core';
import type { Node } from 'libpg-query';
import { sqlError, unsupported } from '../errors';
import { asRoutine } from '../objects/routines';
import { as, each } from '../parse/nodes';
import { checkBody } from './routines';

/** The names of the routines with such a body that can run, by OID. */
function soundRoutines(database: Database): Map<number, string> {
  const sound = new Map<number, string>();
  for (const routine of database.schema.objects.map(asRoutine)) {
    try {
      if (routine?.data.standard && checkBody(database, routine.data))
        sound.set(routine.oid, routine.name);
    } catch (error) {
      if (!isCoppiceError(error)) throw error;
    }
  }
  return sound;
}

/** Runs a statement. If it renames, retypes or drops a part of something, no body may need that. */
export function keepingBodies<Result>(database: Database, node: Node, work: () => Result): Result {
  const commands = each('AlterTableCmd', as('AlterTableStmt', node)?.cmds);
  const drops = commands.filter(({ subtype }) => subtype === 'AT_DropColumn');
  const changes =
    'RenameStmt' in node ||
    as('AlterEnumStmt', node)?.oldVal !== undefined ||
    commands.some(({ subtype }) => subtype === 'AT_AlterColumnType');
  if (!changes && drops.length === 0) return work();

  const before = soundRoutines(database);
  const result = work();
  const after = soundRoutines(database);
  for (const [oid, name] of before) {
    if (after.has(oid) || !database.schema.objects.some((object) => object.oid === oid)) continue;
    if (changes) throw unsupported(`changing what the body of ${name} names`);
    if (drops.every(({ behavior }) => behavior === 'DROP_CASCADE'))
      database.drop([{ oid }], { cascade: true });
    else throw sqlError('dependentObjectsExist', `cannot drop a column that ${name} uses`);
  }
  return result;
}
