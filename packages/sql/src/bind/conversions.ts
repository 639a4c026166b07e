// Which types convert to which, and how.
import {
  baseOf,
  bindFunction,
  mapArray,
  text,
  type Callable,
  type CastDefinition,
  type Registry,
  type Type,
} from '@coppice/core';
import { actualTypeOf } from '@coppice/core/authoring';
import { sqlError, type Location } from '../errors';
import { rulesOf } from '../types/domain';
import { isUnknown } from '../types/pseudo-types';
import { fieldsOf } from '../types/record';
import { typeToSql } from '../types/type-text';

/** How freely a conversion may be applied. */
export type CastContext = NonNullable<CastDefinition['context']>;

const FREEDOM = { implicit: 0, assignment: 1, explicit: 2 } as const;

/** Converts by writing a value's text form, and reading it as the other type. */
export const throughText: Callable = {
  volatility: 'stable',
  bind:
    ({ argumentTypes: [from], returnType, settings }) =>
    (value: unknown) =>
      returnType.parse(from.format(value, settings), settings),
};

const unchanged: Callable = { call: (value: unknown) => value };

/** Whether two types are one. Anonymous rows must have fields of the same types. */
export function isSameType(a: Type, b: Type): boolean {
  if (a.name !== b.name) return false;
  if (a.element && b.element) return isSameType(a.element, b.element);
  if (a.name !== 'record') return true;
  const [left = [], right = []] = [fieldsOf(a), fieldsOf(b)];
  return left.length === right.length && left.every((f, at) => isSameType(f.type, right[at].type));
}

/** The cast that lets a list which is no array, such as an `oidvector`, stand for one. */
function castToArray(registry: Registry, type: Type): CastDefinition | undefined {
  if (type.category !== 'A' || type.element) return undefined;
  const array = type.parts?.[0]?.array;
  const cast = array && registry.findCast(type, array);
  return cast?.context === 'implicit' ? cast : undefined;
}

/** The array type that a type is, or stands for. */
export function asArrayType(registry: Registry, type: Type): Type | undefined {
  const base = baseOf(type);
  return base.element ? base : (castToArray(registry, base)?.to as Type | undefined);
}

/** The conversion between the base types of two types, if this context allows one. */
export function findConversion(
  registry: Registry,
  source: Type,
  target: Type,
  context: CastContext,
): Callable | undefined {
  const [from, to] = [actualTypeOf(source), actualTypeOf(target)];
  if (isSameType(from, to) || isSameType(baseOf(from), to)) return unchanged;
  const declared = registry.findCast(from, to) ?? registry.findCast(baseOf(from), to);
  if (declared) {
    return FREEDOM[declared.context ?? 'explicit'] <= FREEDOM[context] ? declared : undefined;
  }
  if (from.element && to.element) {
    const conversion = findConversion(registry, from.element, to.element, context);
    if (conversion) return byElement(conversion, from.element, to.element);
  }
  const listing = to.element && castToArray(registry, from);
  const onward = listing && findConversion(registry, listing.to as Type, to, context);
  if (onward) return inTurn(listing, listing.to as Type, onward);
  const isWritten = to.category === 'S' && context !== 'implicit';
  const isRead = (from.category === 'S' && context === 'explicit') || isUnknown(from);
  if (!isWritten && !isRead) return undefined;
  const isStable = [from, to].some(followsSettings) || holdsFloats(from);
  return isStable ? throughText : { bind: throughText.bind };
}

/** Whether a type's text form may change, with the time zone or the schema. */
function followsSettings({ category, kind, name, parts = [] }: Type): boolean {
  return (
    category === 'D' || kind === 'enum' || name.startsWith('reg') || parts.some(followsSettings)
  );
}

/** Floats are always read alike, but are written with as many digits as a setting says. */
function holdsFloats({ category, name, parts = [] }: Type): boolean {
  return category === 'G' || name.startsWith('float') || parts.some(holdsFloats);
}

function inTurn(first: Callable, middle: Type, second: Callable): Callable {
  return {
    volatility: second.volatility,
    bind(site) {
      const start = bindFunction(first, { ...site, returnType: middle });
      const finish = bindFunction(second, { ...site, argumentTypes: [middle] });
      return (value: unknown) => finish(start(value));
    },
  };
}

function byElement(conversion: Callable, from: Type, to: Type): Callable {
  return {
    volatility: conversion.volatility,
    bind(site) {
      const types = { argumentTypes: [actualTypeOf(from)], returnType: actualTypeOf(to) };
      const convert = bindFunction(conversion, { ...site, ...types });
      const rules = rulesOf(to);
      return (array: readonly unknown[]) =>
        mapArray(array, (item) => (rules ? rules.admit(convert(item)) : convert(item)));
    },
  };
}

/** Whether a value of one type may stand, unasked, where another is wanted. */
export function isImplicit(registry: Registry, from: Type, to: Type): boolean {
  if (from.name === 'record' && fieldsOf(to)) return true;
  return isUnknown(from) || findConversion(registry, from, to, 'implicit') !== undefined;
}

/** Unlike `baseOf`, this leaves `varchar` as it is. */
function withoutDomains(type: Type): Type {
  return type.kind === 'domain' && type.base ? withoutDomains(type.base) : type;
}

/** The type that values of all these types become, or `undefined` if they are too unlike. */
export function findCommonType(registry: Registry, types: readonly Type[]): Type | undefined {
  const known = types.filter((type) => !isUnknown(type));
  if (known.length === 0) return text;
  if (types.every((type) => isSameType(type, known[0]))) return known[0];
  let common = withoutDomains(known[0]);
  for (const type of known.map(withoutDomains)) {
    if (type.category !== common.category && !(fieldsOf(type) && fieldsOf(common)))
      return undefined;
    const widens = isImplicit(registry, common, type) && !isImplicit(registry, type, common);
    if (!common.preferred && widens) common = type;
  }
  return common;
}

/** Like {@link findCommonType}, for the branches of `construct`. Having none is error 42804. */
export function commonType(
  registry: Registry,
  types: readonly Type[],
  construct: string,
  location?: Location,
): Type {
  const common = findCommonType(registry, types);
  if (common) return common;
  const names = new Set(types.filter((type) => !isUnknown(type)).map((type) => typeToSql(type)));
  const message = `${construct} types ${[...names].join(' and ')} cannot be matched`;
  throw sqlError('datatypeMismatch', message, location);
}
