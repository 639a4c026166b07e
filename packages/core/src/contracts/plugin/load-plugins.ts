import type { AccessMethod } from '../am/access-method';
import { missingHooks } from '../am/hook-error';
import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { Type } from '../types/type';
import { Declarer } from './declare';
import type { Plugin } from './plugin';
import { PluginRegistry } from './plugin-registry';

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
  'includes',
  'requires',
  'extensions',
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
  const plugins = (registry.plugins = withIncluded(listed));
  const inEach = (phase: (plugin: Plugin, declarer: Declarer) => void): void => {
    for (const plugin of plugins) phase(plugin, new Declarer(registry, { plugin: plugin.name }));
  };
  // A type that lives in the schema is declared by its object, once the file is open.
  const typesOf = (plugin: Plugin): Type[] =>
    (plugin.types ?? []).filter((type) => !type?.declaration);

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
    for (const type of typesOf(plugin)) declarer.addType(type);
    for (const method of plugin.methods ?? []) addMethod(registry, declarer, method);
    addSchemaParts(registry, declarer, plugin);
  });
  inEach((plugin, declarer) => {
    for (const part of typesOf(plugin).flatMap(partsOf)) {
      if (!part.declaration && !registry.findType(part.name)) declarer.addType(part);
    }
  });
  inEach((plugin, declarer) => declarer.addCallables(plugin));
  for (const type of registry.types) {
    new Declarer(registry, registry.originOf(type) ?? { plugin: '' }).addComparisons(type);
  }
  inEach((plugin, declarer) => declarer.addClasses(plugin));
  return registry;
}

/** A type and all that its values are made of, parts first. Array types are left out. */
export function partsOf(type: Type): Type[] {
  const inner = [type.element, type.base, ...(type.parts ?? [])];
  const parts = inner.flatMap((part) => (part ? partsOf(part) : []));
  return [...new Set(type.element ? parts : [...parts, type])];
}

function withIncluded(listed: readonly Plugin[]): Plugin[] {
  const byName = new Map<string, Plugin>();
  for (const plugin of listed) {
    if (typeof plugin?.name !== 'string' || typeof plugin !== 'object' || 'input' in plugin) {
      const what = typeof plugin?.name === 'string' ? `"${plugin.name}"` : show(plugin);
      throw new CoppiceError(SqlState.invalidParameterValue, `${what} is not a plugin`, {
        hint: 'Make one with definePlugin({ name, types, … }).',
      });
    }
    if ((byName.get(plugin.name) ?? plugin) !== plugin) {
      throw new CoppiceError(SqlState.duplicateObject, `two plugins are named "${plugin.name}"`);
    }
    byName.set(plugin.name, plugin);
  }
  // An included plugin may come from another copy of its package, so only its name counts.
  for (const plugin of byName.values()) {
    for (const included of plugin.includes ?? []) {
      if (!byName.has(included.name)) byName.set(included.name, included);
    }
  }
  // A plugin comes after those that it includes, so that its overloads never hide theirs.
  const ordered = [...byName.values()].flatMap((plugin) => [...(plugin.includes ?? []), plugin]);
  return [...new Set(ordered.map(({ name }) => byName.get(name) as Plugin))];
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
  declarer.claim(
    what,
    method,
    registry.methods.find(({ name }) => name === method.name),
  );
  if (method.default) {
    declarer.claim(
      'a default access method',
      method,
      registry.methods.find((one) => one.default),
    );
  }
  registry.methods.push(method);
}

function addSchemaParts(registry: PluginRegistry, declarer: Declarer, plugin: Plugin): void {
  declarer.validateOptions(plugin.tableOptions);
  for (const [name, option] of Object.entries(plugin.tableOptions ?? {})) {
    const { tableOptions } = registry;
    const rival = Object.hasOwn(tableOptions, name) ? tableOptions[name] : undefined;
    declarer.claim(`table option "${name}"`, option, rival);
    registry.tableOptions = { ...tableOptions, [name]: option };
  }
  for (const kind of plugin.objectKinds ?? []) {
    const what = `object kind "${kind.name}"`;
    const [problem] = missingHooks(kind, ['revive']);
    if (problem) throw declarer.fault(SqlState.invalidObjectDefinition, `${what} ${problem}`);
    declarer.claim(
      what,
      kind,
      registry.objectKinds.find(({ name }) => name === kind.name),
    );
    registry.objectKinds.push(kind);
  }
  for (const table of plugin.virtualTables ?? []) {
    const rival = registry.virtualTables.find(({ name }) => name === table.name);
    declarer.claim(`table "${table.name}"`, table, rival);
    registry.virtualTables.push(table);
  }
}
