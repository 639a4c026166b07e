import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { canRead, type Versioned } from '../../base/versioned';
import type { OperatorClass } from '../../contracts/plugin/operator-class';
import type { Plugin } from '../../contracts/plugin/plugin';
import type { PluginRegistry } from '../../contracts/plugin/plugin-registry';
import { yields } from '../../contracts/plugin/yielding';
import { partsOf, type Type } from '../../contracts/types/type';
import { liveColumns, type Need, type TableEntry } from './entries';

/** The record that something was used, as it is now. */
export function needOf(what: Need['what'], used: Versioned, registry: PluginRegistry): Need {
  const plugin = registry.originOf(used)?.plugin ?? 'core';
  const need: Need = {
    ...{ what, name: used.name, version: used.version ?? 1, plugin, source: 'declared' },
    yields: yields(registry, used) || undefined,
  };
  if (what === 'type') {
    const isListed = pluginOf(need, registry)?.types?.includes(used as Type);
    return { ...need, source: isListed ? 'declared' : undefined, width: (used as Type).width ?? 0 };
  }
  const isOffered =
    what === 'operator class' && !registry.declaredClasses.includes(used as OperatorClass);
  return isOffered ? { ...need, source: 'offered' } : need;
}

/** The plugins' types that these are made of. Those of schema objects have needs of their own. */
export function needsOfTypes(types: readonly Type[], registry: PluginRegistry): Need[] {
  return [...new Set(types.flatMap(partsOf))]
    .filter((type) => registry.originOf(type)?.object === undefined && !type.declaration)
    .map((type) => needOf('type', registry.findType(type.name) ?? type, registry));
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

/**
 * Throws, naming the plugin, unless the registry has what the file needs. A method or a class will
 * do in any version, since an index can be rebuilt.
 */
export function requireNeed(need: Need, user: string, registry: PluginRegistry): void {
  const { what, name, version, plugin, width } = need;
  const refusal = (code: string, message: string, which: string, detail?: string): CoppiceError =>
    new CoppiceError(code, `${user} needs ${message}`, {
      detail,
      hint: `Pass ${which}"${plugin}" in the plugins of open(). The database was not changed.`,
    });
  const found = findNeeded(need, registry);
  // A class that its plugin no longer brings, but another does, makes an index stale.
  const isClassOfLoaded = what === 'operator class' && pluginOf(need, registry);
  if (!found || !(isClassOfLoaded || isFromItsPlugin(need, found, registry))) {
    const other = found && registry.originOf(found)?.plugin;
    const detail = other && `The loaded plugin "${other}" brings another of that name.`;
    throw refusal(
      SqlState.undefinedObject,
      `${what} "${name}" from the plugin "${plugin}"`,
      '',
      detail,
    );
  }
  if (what === 'access method' || what === 'operator class' || version === (found.version ?? 1))
    return;
  const isReadable = canRead(found, version);
  if (isReadable && (width === undefined || width === ((found as Type).width ?? 0))) return;
  throw refusal(
    SqlState.featureNotSupported,
    `version ${version} of ${what} "${name}", but plugin "${plugin}" brings version ${found.version ?? 1}`,
    'that version of ',
    isReadable ? 'Its "width" has changed.' : `Its "reads" does not list ${version}.`,
  );
}

export function findNeeded(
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

/** Whether what was found by a need's name is what it recorded, and no stranger's namesake. */
export function isFromItsPlugin(need: Need, found: Versioned, registry: PluginRegistry): boolean {
  const now = needOf(need.what, found, registry);
  if (now.plugin === need.plugin && now.yields === need.yields) return true;
  const recorded = pluginOf(need, registry);
  if (recorded?.types?.flatMap(partsOf).includes(found as Type)) return true;
  if (now.yields !== need.yields) return false;
  const includesIt = ({ includes = [] }: Plugin): boolean =>
    includes.some((one) => one.name === now.plugin || includesIt(one));
  return (
    !need.source ||
    !now.source ||
    pluginOf(now, registry)?.formerly?.includes(need.plugin) ||
    (recorded !== undefined && includesIt(recorded))
  );
}

function pluginOf(need: Need, { plugins }: PluginRegistry): Plugin | undefined {
  return plugins.find((one) => one.name === need.plugin && !one.yields === !need.yields);
}
