// What `pg_dump` writes about the server around a database. It stands between `\restrict` and
// `\unrestrict`, and is passed over there; anywhere else it is error 0A000.
import type { CreatedbStmt, Node } from 'libpg-query';
import type { Connection } from '../connection/connection';
import { sqlError, unsupported } from '../errors';
import { as, each, itemsOf, optionText, stringsOf, unqualified } from '../parse/nodes';

/** The database that `\connect` names, bare or in a connection string. */
function databaseIn(command: string): string | undefined {
  const [, word] = /^\\connect (?:-reuse-previous=on )?(.+)$/.exec(command) ?? [];
  const bare = word?.replace(/^"(.*)"$/, '$1').replaceAll('""', '"');
  return bare?.replace(/^dbname='?(.*?)'?$/, (_, name: string) => name.replace(/\\(.)/g, '$1'));
}

/** Runs one of psql's commands, if it is one that `pg_dump` writes. */
export function runDumpCommand({ dump }: Connection, command: string): void {
  const [word] = command.split(/\s/);
  if (word === '\\restrict' || word === '\\unrestrict') {
    dump.isOpen = word === '\\restrict';
    return dump.warnings.clear();
  }
  // The encoding is only that of the name in the `\connect` that follows.
  const isOwn = command === '\\encoding SQL_ASCII' || databaseIn(command) === dump.database;
  if (dump.database === undefined || !isOwn) throw unsupported(`the psql command ${word}`);
}

/** A dump turns notices off, so this is a warning. */
function warnOnce(connection: Connection, message: string): void {
  if (!connection.dump.warnings.has(message)) connection.warn(message);
  connection.dump.warnings.add(message);
}

/** This database stands for the dump's, so it must be as empty as a new one. */
function requireEmpty({ database }: Connection, command: string): void {
  const { tables, sequences, objects } = database.schema;
  if (tables.length + sequences.length + objects.length === 0) return;
  const message = `${command} is not supported in a database that is not empty`;
  throw sqlError('featureNotSupported', message, undefined, {
    hint: 'Load the dump into a new file, or make it without --create.',
  });
}

function adoptDatabase(connection: Connection, { dbname, options }: CreatedbStmt): void {
  requireEmpty(connection, 'CREATE DATABASE');
  connection.dump.database = dbname;
  connection.warn(`the database "${dbname}" is loaded into this one, without its server's options`);
  const locale = each('DefElem', options)
    .filter(({ defname = '' }) => /^(\w+_)?locale$|^lc_collate$/.test(defname))
    .map(optionText)
    .find((name) => !/^(C|POSIX)(\.|$)/.test(name));
  if (locale) connection.warn(`text sorts by its bytes here, not as in the locale "${locale}"`);
}

/** A NOT NULL constraint is a mark on its column, so it has no name to be found by. */
function isOnNotNull({ database }: Connection, constraint: Node | undefined): boolean {
  const parts = stringsOf(itemsOf(constraint));
  const table = database.findTable(unqualified(parts.slice(0, -1)))?.info;
  return table !== undefined && !table.constraints.some(({ name }) => name === parts.at(-1));
}

/** Passes over a dump's statement that concerns only the server, and returns its command. */
export function passOver(connection: Connection, node: Node): string | undefined {
  if (!connection.dump.isOpen) return undefined;
  const ignored = (command: string, what: string): string => {
    warnOnce(connection, `${what} are left out, as Coppice keeps none`);
    return command;
  };
  if ('CreatedbStmt' in node)
    return (adoptDatabase(connection, node.CreatedbStmt), 'CREATE DATABASE');
  if ('DropdbStmt' in node) return (requireEmpty(connection, 'DROP DATABASE'), 'DROP DATABASE');
  if ('GrantStmt' in node)
    return ignored(node.GrantStmt.is_grant ? 'GRANT' : 'REVOKE', 'privileges');
  if ('AlterDefaultPrivilegesStmt' in node)
    return ignored('ALTER DEFAULT PRIVILEGES', 'privileges');
  if (as('VariableSetStmt', node)?.name === 'session_authorization')
    return ignored('SET', 'owners');
  if (as('AlterOwnerStmt', node)?.objectType === 'OBJECT_DATABASE')
    return ignored('ALTER DATABASE', 'owners');
  const { objtype, object } = as('CommentStmt', node) ?? {};
  if (objtype === 'OBJECT_DATABASE') return ignored('COMMENT', 'comments on a database');
  if (objtype === 'OBJECT_TABCONSTRAINT' && isOnNotNull(connection, object))
    return ignored('COMMENT', 'comments on NOT NULL constraints');
  return undefined;
}
