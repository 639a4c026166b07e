import { guardHook } from '../../contracts/am/hook-error';
import type { Database } from '../../contracts/api/database';
import { Declarer } from '../../contracts/plugin/declare';
import type { SchemaObject } from '../../contracts/plugin/schema-object';
import { PluginRegistry } from '../../contracts/plugin/plugin-registry';
import type { ObjectEntry } from './entries';
import { needOf, requireNeed } from './needs';

/** What reviving objects needs of the database. */
export interface Reviver {
  /** The registry of the plugins alone. */
  readonly plugins: PluginRegistry;
  readonly database: Database;
  committedObject(oid: number): SchemaObject | undefined;
}

/** Some objects, and the plugins' registry with what they declare added. */
export interface Revived {
  readonly entries: readonly ObjectEntry[];
  readonly registry: PluginRegistry;
  /** What it was made from by adding objects, if it was not made afresh. */
  readonly base?: Revived;
}

/** Each step of adding holds a registry in memory, so after this many all are revived afresh. */
const MOST_STEPS = 100;

/** Revives objects. Those of `earlier` are kept if they come first, and need not see the rest. */
export function reviveObjects(
  entries: readonly ObjectEntry[],
  reviver: Reviver,
  earlier?: Revived,
): Revived {
  const { plugins, database } = reviver;
  if (entries.length === 0) return { entries, registry: plugins };
  const leadsUpTo = (revived?: Revived): boolean =>
    !!revived?.entries.every(
      ({ object, unsaved }, at) =>
        object === entries[at]?.object && unsaved === entries[at].unsaved,
    );
  if (earlier?.entries.length === entries.length && leadsUpTo(earlier)) return earlier;

  const kinds = plugins.objectKinds.flatMap(({ name, standsAlone }) => (standsAlone ? name : []));
  let base = [earlier, earlier?.base].find(leadsUpTo);
  if (
    stepsTo(base) > MOST_STEPS ||
    base?.entries.some(({ object }) => !kinds.includes(object.kind))
  )
    base = undefined;
  const registry = new PluginRegistry(base?.registry ?? plugins);
  for (const { object, needs, unsaved } of entries.slice(base?.entries.length)) {
    const owner = `${object.kind} "${object.name}"`;
    for (const need of needs) requireNeed(need, owner, registry);
    const [kind] = plugins.objectKinds.filter(({ name }) => name === object.kind);
    const committed = (): SchemaObject | undefined => reviver.committedObject(object.oid);
    const revive = guardHook(owner, 'revive', () =>
      kind.revive(object, { database, registry, committed }),
    );

    const declarations = revive();
    const declarer = new Declarer(registry, {
      plugin: plugins.originOf(kind)?.plugin ?? '',
      object,
      ...(unsaved === 'new' && { yields: true }),
    });
    for (const type of declarations.types ?? []) declarer.addType(type);
    for (const method of declarations.methods ?? []) declarer.addAlias(method);
    declarer.addCallables(declarations);
    for (const type of declarations.types ?? []) declarer.addComparisons(type);
    declarer.addClasses(declarations);
  }
  // What is kept may have found the one that has now given way.
  if (base && registry.displaced.size > base.registry.displaced.size)
    return reviveObjects(entries, reviver);
  return { entries, registry, base };
}

function stepsTo(revived?: Revived): number {
  return revived ? 1 + stepsTo(revived.base) : 0;
}

/** An object with its data in the version that its kind has now. */
export function upgraded(entry: ObjectEntry, plugins: PluginRegistry): ObjectEntry {
  const { object } = entry;
  const [need, ...others] = entry.needs;
  const kind = plugins.objectKinds.find(({ name }) => name === object.kind);
  if (!kind || (kind.version ?? 1) === need.version) return entry;
  const owner = `${object.kind} "${object.name}"`;
  requireNeed(need, owner, plugins);
  const upgrade = guardHook(owner, 'upgrade', () => kind.upgrade?.(object.data, need.version));
  const needs = [needOf('object kind', kind, plugins), ...others];
  return {
    ...entry,
    object: { ...object, data: upgrade() ?? object.data },
    needs,
    unsaved: 'changed',
  };
}

/** Objects by age, but each after those that it depends on. A loop is cut at its oldest member. */
export function inDependencyOrder(entries: readonly ObjectEntry[]): ObjectEntry[] {
  const unplaced = new Map(entries.map((entry) => [entry.oid, entry]));
  const ordered: ObjectEntry[] = [];
  for (const first of entries) {
    const waiting = unplaced.delete(first.oid) ? [first] : [];
    while (waiting.length > 0) {
      const { dependencies } = waiting[waiting.length - 1].object;
      const needed = unplaced.get(dependencies.find((oid) => unplaced.has(oid)) ?? 0);
      if (needed && unplaced.delete(needed.oid)) waiting.push(needed);
      else ordered.push(waiting.pop() as ObjectEntry);
    }
  }
  return ordered;
}
