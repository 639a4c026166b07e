// CREATE ACCESS METHOD.
import { methodWithHandler } from '@coppice/catalog';
import type { CreateAmStmt } from 'libpg-query';
import { refuse, sqlError } from '../errors';
import { refuseLacking } from '../lacking/refuse-lacking';
import type { MethodData } from '../objects/methods';
import { nameOf } from '../parse/nodes';
import type { Run } from './statement';

/** CREATE ACCESS METHOD binds a name to the method of a plugin, which its handler stands for. */
export function createMethod(
  { database }: Run,
  { amname: name = '', handler_name: names, amtype }: CreateAmStmt,
): string {
  const { registry } = database;
  const handler = nameOf(names);
  const method = methodWithHandler(registry, handler);
  if (registry.methods.some((each) => each.name === name))
    throw sqlError('duplicateObject', `access method "${name}" already exists`);
  if (handler === 'heap_tableam_handler' ? amtype === 'i' : method && amtype !== 'i')
    throw sqlError(
      'wrongObjectType',
      `function ${handler} is the handler of another kind of access method`,
    );
  refuse({ 'an access method for tables': handler === 'heap_tableam_handler' });
  if (!method) {
    refuseLacking('access method', handler.replace(/handler$/, ''));
    throw sqlError('undefinedFunction', `function ${handler}(internal) does not exist`, undefined, {
      hint: 'SELECT amhandler FROM pg_am lists the handlers of the loaded plugins.',
    });
  }
  const data: MethodData = {
    method: method.name,
    plugin: registry.originOf(method)?.plugin ?? '',
    handler,
  };
  database.createObject({ kind: 'access method', name, data });
  return 'CREATE ACCESS METHOD';
}
