import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { partsOf } from '../../contracts/plugin/load-plugins';
import type { PluginRegistry } from '../../contracts/plugin/plugin-registry';
import type { Type } from '../../contracts/types/type';
import { liveColumns, type Need, type TableEntry } from './entries';

type Versioned = { readonly name: string; readonly version?: number };

/** The record that something was used, as it is now. */
export function needOf(what: Need['what'], used: Versioned, registry: PluginRegistry): Need {
  const plugin = registry.originOf(used)?.plugin ?? 'core';
  return { what, name: used.name, version: used.version ?? 1, plugin };
}

/** The plugins' types that these are made of. Those of schema objects have needs of their own. */
export function needsOfTypes(types: readonly Type[], registry: PluginRegistry): Need[] {
  return [...new Set(types.flatMap(partsOf))]
    .filter((type) => registry.originOf(type)?.object === undefined && !type.declaration)
    .map((type) => needOf('type', type, registry));
}

export function needsOfTable(table: TableEntry, registry: PluginRegistry): Need[] {
  const keys = table.indexes.flatMap((index) =>
    index.keys.map((key) => ({ ...key, method: index.method })),
  );
  const types = [...liveColumns(table), ...keys].map(({ type }) => registry.type(type));
  return [
    ...needsOfTypes(types, registry),
    ...table.indexes.map(({ method }) =>
      needOf('access method', registry.method(method), registry),
    ),
    ...keys.map(({ method, type, opclass }) => {
      const used = registry.operatorClass(method, registry.type(type), opclass);
      return { ...needOf('operator class', used, registry), method, type };
    }),
  ];
}

/** Throws, naming the plugin, unless the registry has what the file needs. */
export function requireNeed(need: Need, user: string, registry: PluginRegistry): void {
  const { what, name, version, plugin } = need;
  const found = find(need, registry);
  if (found && (found.version ?? 1) === version) return;
  const message = found
    ? `${user} needs version ${version} of ${what} "${name}", but plugin "${plugin}" brings version ${found.version ?? 1}`
    : `${user} needs ${what} "${name}" from the plugin "${plugin}"`;
  throw new CoppiceError(found ? SqlState.featureNotSupported : SqlState.undefinedObject, message, {
    hint: `Pass ${found ? 'that version of ' : ''}"${plugin}" in the plugins of open(). The database was not changed.`,
  });
}

function find(
  { what, name, method = '', type = '' }: Need,
  registry: PluginRegistry,
): Versioned | undefined {
  switch (what) {
    case 'type':
      return registry.findType(name);
    case 'access method':
      return registry.methods.find((one) => one.name === name);
    case 'operator class':
      return registry.findClass(registry.method(method), registry.type(type), name);
    case 'object kind':
      return registry.objectKinds.find((one) => one.name === name);
  }
}
