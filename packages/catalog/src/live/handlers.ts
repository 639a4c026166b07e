import type { Registry } from '@coppice/core';
import type { AccessMethod } from '@coppice/core/am';

const SHORTENED: Readonly<Record<string, string | undefined>> = { btree: 'bt', spgist: 'spg' };

/** The name of the function that stands for a method in `pg_am`, such as `gisthandler`. */
export function handlerOf(method: AccessMethod): string {
  const { name } = method.aliasOf ?? method;
  return `${Object.hasOwn(SHORTENED, name) ? SHORTENED[name] : name}handler`;
}

/** The plugin's method that a handler in `pg_am` stands for, as `gisthandler` does for `gist`. */
export function methodWithHandler(registry: Registry, handler: string): AccessMethod | undefined {
  return registry.methods.find((method) => !method.aliasOf && handlerOf(method) === handler);
}
