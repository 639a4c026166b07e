// Names that give way: a plugin that programs get unasked must not take a name from their own.
import { baseOf, partsOf, type Type } from '../types/type';
import { matchSignature } from '../types/type-pattern';
import { parametersOf } from './function';
import type { Registry } from './registry';

/** Whether a declaration gives way to a namesake. A schema object's never does. */
export function yields(registry: Registry, declaration: object): boolean {
  const origin = registry.originOf(declaration);
  return origin?.yields === true && !origin.object;
}

/** The types that a type, function, operator, cast or class is built on. */
export function typesIn(declaration: object): Type[] {
  const { left, right, returns, from, to, type } = declaration as Record<string, unknown>;
  const { parameters = [] } = declaration as { parameters?: unknown[] };
  return [declaration, left, right, returns, from, to, type, ...parameters]
    .filter((ref): ref is Type => 'decode' in Object(ref))
    .flatMap(partsOf);
}

/** Whether a call on these types could have been written without the plugins that yield. */
export function isOldCall(registry: Registry, types: readonly Type[]): boolean {
  return !types.some((type) => yields(registry, baseOf(type)));
}

/** Whether a yielding plugin's operator has lost these operands to another's. */
export function hasGivenWay(registry: Registry, name: string, types: readonly Type[]): boolean {
  const winner = registry.resolveOperator(name, types)?.definition;
  if (!winner || yields(registry, winner)) return false;
  return registry.plugins
    .flatMap((plugin) => (plugin.yields ? (plugin.operators ?? []) : []))
    .some((one) => one.name === name && matchSignature(parametersOf(one), types));
}
