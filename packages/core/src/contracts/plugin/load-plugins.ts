import type { AccessMethod } from '../am/access-method';
import { missingHooks } from '../am/hook-error';
import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { partsOf, type Type } from '../types/type';
import { Declarer } from './declare';
import type { Plugin } from './plugin';
import { PluginRegistry } from './plugin-registry';
import { yields } from './yielding';

const METHOD_HOOKS = [
  'validate',
  'open',
  'build',
  'insert',
  'scan',
  'vacuum',
  'redo',
  'describe',
  'costEstimate',
  'check',
];

/** The members of a plugin that are lists. Any other list is misspelt, and would do nothing. */
const LISTS: readonly string[] = [
  'formerly',
  'includes',
  'requires',
  'extensions',
  'lacks',
  'types',
  'patterns',
  'operators',
  'functions',
  'aggregates',
  'casts',
  'methods',
  'classes',
  'families',
  'objectKinds',
  'virtualTables',
] satisfies (keyof Plugin)[];

/** Makes the registry of these plugins. Their order does not matter. */
export function loadPlugins(listed: readonly Plugin[]): PluginRegistry {
  const registry = new PluginRegistry();
  registry.plugins = withIncluded(listed);
  const { plugins } = registry;
  const inEach = (phase: (plugin: Plugin, declarer: Declarer) => void): void => {
    for (const plugin of plugins) {
      const origin = { plugin: plugin.name, ...(plugin.yields && { yields: true }) };
      phase(plugin, new Declarer(registry, origin));
    }
  };
  // A type that lives in the schema is declared by its object, once the file is open.
  const typesOf = (plugin: Plugin): Type[] =>
    (plugin.types ?? []).filter((type) => !type?.declaration);

  // A plugin that lists a yielding plugin's type does not thereby own it.
  inEach((plugin, declarer) => {
    if (plugin.yields) for (const type of typesOf(plugin)) declarer.addType(type);
  });
  inEach((plugin, declarer) => {
    for (const [key, value] of Object.entries(plugin)) {
      if (!Array.isArray(value) || LISTS.includes(key)) continue;
      const problem = `it lists "${key}", which is none of ${LISTS.join(', ')}`;
      throw declarer.fault(SqlState.invalidObjectDefinition, problem);
    }
    for (const name of plugin.requires ?? []) {
      if (plugins.some((other) => other.name === name)) continue;
      throw declarer.fault(
        SqlState.undefinedObject,
        `it needs the plugin "${name}", which is not listed`,
      );
    }
    if (!plugin.yields) for (const type of typesOf(plugin)) declarer.addType(type);
    for (const method of plugin.methods ?? [])
      addMethod(registry, declarer, plugin.yields ? { ...method, yields: true } : method);
    addSchemaParts(registry, declarer, plugin);
  });
  inEach((plugin, declarer) => {
    for (const part of typesOf(plugin).flatMap(partsOf)) {
      const known = registry.findType(part.name);
      if (!part.declaration && (!known || (!plugin.yields && yields(registry, known))))
        declarer.addType(part);
    }
  });
  inEach((plugin, declarer) => declarer.addCallables(plugin));
  for (const type of registry.types) {
    new Declarer(registry, registry.originOf(type) ?? { plugin: '' }).addComparisons(type);
  }
  inEach((plugin, declarer) => declarer.addClasses(plugin));
  return registry;
}

function withIncluded(listed: readonly Plugin[]): Plugin[] {
  // A plugin that yields is loaded beside a namesake.
  const keyOf = (plugin: Plugin): string => `${!plugin.yields} ${plugin.name}`;
  const byKey = new Map<string, Plugin>();
  for (const plugin of listed) {
    if (typeof plugin?.name !== 'string' || typeof plugin !== 'object' || 'input' in plugin) {
      const what = typeof plugin?.name === 'string' ? `"${plugin.name}"` : show(plugin);
      throw new CoppiceError(SqlState.invalidParameterValue, `${what} is not a plugin`, {
        hint: 'Make one with definePlugin({ name, types, … }).',
      });
    }
    if ((byKey.get(keyOf(plugin)) ?? plugin) !== plugin) {
      throw new CoppiceError(SqlState.duplicateObject, `two plugins are named "${plugin.name}"`);
    }
    byKey.set(keyOf(plugin), plugin);
  }
  // An included plugin may come from another copy of its package, so only its name counts.
  for (const plugin of byKey.values()) {
    for (const included of plugin.includes ?? []) {
      if (!byKey.has(keyOf(included))) byKey.set(keyOf(included), included);
    }
  }
  // A plugin comes after those that it includes, so that its overloads never hide theirs.
  const ordered = [...byKey.values()].flatMap((plugin) => [...(plugin.includes ?? []), plugin]);
  return [...new Set(ordered.map((plugin) => byKey.get(keyOf(plugin)) as Plugin))];
}

function addMethod(registry: PluginRegistry, declarer: Declarer, method: AccessMethod): void {
  const what = `access method "${method.name}"`;
  const problems = missingHooks(method, METHOD_HOOKS);
  if (!method.capabilities) problems.push('lacks "capabilities"');
  if (!(Number.isInteger(method.version) && method.version > 0)) problems.push('lacks a "version"');
  if (problems.length > 0) {
    throw declarer.fault(SqlState.invalidObjectDefinition, `${what} ${problems.join('; ')}`);
  }
  declarer.validateOptions(method.options);
  if (
    !declarer.claim(
      what,
      method,
      registry.methods.find(({ name }) => name === method.name),
    )
  )
    return;
  const rival = registry.methods.find((one) => method.default && one.default);
  if (declarer.claim('a default access method', method, rival)) registry.methods.push(method);
}

function addSchemaParts(registry: PluginRegistry, declarer: Declarer, plugin: Plugin): void {
  declarer.validateOptions(plugin.tableOptions);
  for (const [name, option] of Object.entries(plugin.tableOptions ?? {})) {
    const { tableOptions } = registry;
    const rival = Object.hasOwn(tableOptions, name) ? tableOptions[name] : undefined;
    if (declarer.claim(`table option "${name}"`, option, rival))
      registry.tableOptions = { ...tableOptions, [name]: option };
  }
  for (const kind of plugin.objectKinds ?? []) {
    const what = `object kind "${kind.name}"`;
    const [problem] = missingHooks(kind, ['revive']);
    if (problem) throw declarer.fault(SqlState.invalidObjectDefinition, `${what} ${problem}`);
    const rival = registry.objectKinds.find(({ name }) => name === kind.name);
    if (declarer.claim(what, kind, rival)) registry.objectKinds.push(kind);
  }
  for (const table of plugin.virtualTables ?? []) {
    const rival = registry.virtualTables.find(({ name }) => name === table.name);
    if (declarer.claim(`table "${table.name}"`, table, rival)) registry.virtualTables.push(table);
  }
}
