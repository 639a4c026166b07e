// CREATE and DROP EXTENSION. An extension is there for as long as its plugin is loaded.
import type { Database } from '@coppice/core';
import type { CreateExtensionStmt, DropStmt } from 'libpg-query';
import { refuse, sqlError } from '../errors';
import { optionsOf, optionText, stringsOf, unqualified } from '../parse/nodes';
import { skip, type Run } from './statement';

function extensionsOf({ registry }: Database): string[] {
  return registry.plugins.flatMap(({ extensions = [] }) => extensions);
}

/** CREATE EXTENSION succeeds if a loaded plugin provides the extension. */
export function createExtension(
  { database }: Run,
  { extname = '', options: nodes }: CreateExtensionStmt,
): string {
  const options = optionsOf(nodes, ['schema', 'new_version', 'cascade']);
  refuse({ 'choosing the version of an extension': options.has('new_version') });
  const schema = options.get('schema');
  if (schema) unqualified([optionText(schema), '']);
  const provided = extensionsOf(database);
  if (provided.includes(extname)) return 'CREATE EXTENSION';
  throw sqlError('featureNotSupported', `the extension "${extname}" is not supported`, undefined, {
    detail: `The loaded plugins provide ${provided.sort().join(', ') || 'none'}.`,
    hint: 'Pass a plugin that provides it to open().',
  });
}

/** DROP EXTENSION. What the plugin adds stays, so nothing that uses it can be dropped with it. */
export function dropExtension(
  run: Run,
  { objects, behavior, missing_ok: mayLack }: DropStmt,
): string {
  refuse({ 'DROP EXTENSION … CASCADE': behavior === 'DROP_CASCADE' });
  for (const name of stringsOf(objects)) {
    if (extensionsOf(run.database).includes(name)) run.connection.ignore(`DROP EXTENSION ${name}`);
    else if (mayLack) skip(run, `extension "${name}" does not exist`);
    else throw sqlError('undefinedObject', `extension "${name}" does not exist`);
  }
  return 'DROP EXTENSION';
}
