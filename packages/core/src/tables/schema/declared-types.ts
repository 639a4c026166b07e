// Types that programs and plugins declare, and that live in the schema as objects, as enums do.
import { CoppiceError } from '../../base/error';
import type { Json } from '../../base/json';
import { isSameData } from '../../base/same-data';
import { SqlState } from '../../base/sql-state';
import { guardHook } from '../../contracts/am/hook-error';
import type { ObjectKind } from '../../contracts/plugin/plugin';
import type { SchemaObject } from '../../contracts/plugin/schema-object';
import type { Registry } from '../../contracts/plugin/registry';
import { partsOf, type Type } from '../../contracts/types/type';
import type { SchemaState } from './schema-state';

/** The object that a declared type calls for, or `undefined` if the schema has just that. */
export function objectFor(
  state: SchemaState,
  type: Type,
  takeOid: () => number,
): SchemaObject | undefined {
  const { name, declaration } = type;
  const { registry } = state;
  if (!declaration || registry.findType(name) === type) return undefined;
  const { kind, data } = declaration;
  const stored = state.objectsNamed(name).find(({ object }) => object.kind === kind)?.object;
  if (stored) {
    const squared = reconciled(registry, stored, data);
    return isSameData(squared, stored.data) ? undefined : { ...stored, data: squared };
  }
  const parts = partsOf(type).flatMap((part) => registry.findType(part.name) ?? []);
  const dependencies = parts.flatMap((part) => registry.originOf(part)?.object?.oid ?? []);
  return { oid: takeOid(), kind, name, namespace: 'public', dependencies, data };
}

/** An object's data, squared with a declaration of it. Throws if they cannot agree. */
export function reconciled(registry: Registry, stored: SchemaObject, declared: Json): Json {
  const { reconcile = requireSame } = kindNamed(registry, stored.kind);
  return guardHook(`${stored.kind} "${stored.name}"`, 'reconcile', reconcile)(stored, declared);
}

function requireSame({ kind, name, data }: SchemaObject, declared: Json): Json {
  if (isSameData(data, declared)) return data;
  throw new CoppiceError(
    SqlState.datatypeMismatch,
    `${kind} "${name}" is stored with another definition`,
    {
      detail: `Stored: ${JSON.stringify(data)}. Declared: ${JSON.stringify(declared)}.`,
    },
  );
}

export function kindNamed({ objectKinds }: Registry, name: string): ObjectKind {
  const kind = objectKinds.find((one) => one.name === name);
  if (kind) return kind;
  throw new CoppiceError(
    SqlState.undefinedObject,
    `no loaded plugin keeps objects of the kind "${name}"`,
    {
      hint: `Pass the plugin for ${name}s to open().`,
    },
  );
}
