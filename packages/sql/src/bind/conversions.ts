// Where SQL may convert one type to another, and which type several have in common.
import { text, type Callable, type CastDefinition, type Registry, type Type } from '@coppice/core';
import { actualTypeOf, baseOf, findConversion } from '@coppice/core/authoring';
import { sqlError, type Location } from '../errors';
import { isUnknown } from '../types/pseudo-types';
import { fieldsOf } from '../types/record';
import { typeToSql } from '../types/type-text';

/** How freely a conversion may be applied. */
export type CastContext = NonNullable<CastDefinition['context']>;

const FREEDOM = { implicit: 0, assignment: 1, explicit: 2 } as const;

/** Whether two types are one. Anonymous rows must have fields of the same types. */
export function isSameType(a: Type, b: Type): boolean {
  if (a.name !== b.name) return false;
  if (a.element && b.element) return isSameType(a.element, b.element);
  if (a.name !== 'record') return true;
  const [left = [], right = []] = [fieldsOf(a), fieldsOf(b)];
  return left.length === right.length && left.every((f, at) => isSameType(f.type, right[at].type));
}

/** The array type that a type is, or stands for, as an `oidvector` does. */
export function asArrayType(registry: Registry, type: Type): Type | undefined {
  const base = baseOf(type);
  if (base.element) return base;
  const array = base.category === 'A' ? base.parts?.[0]?.array : undefined;
  return array && allowedConversion(registry, base, array, 'implicit') && array;
}

/** The conversion between the base types of two types, if this context allows one. */
export function allowedConversion(
  registry: Registry,
  source: Type,
  target: Type,
  context: CastContext,
): Callable | undefined {
  const [from, to] = [actualTypeOf(source), actualTypeOf(target)];
  if (from.name === to.name && !isSameType(from, to)) return undefined;
  const conversion = findConversion(registry, isUnknown(from) ? text : from, to);
  const isAllowed =
    isUnknown(from) || FREEDOM[conversion?.context ?? 'explicit'] <= FREEDOM[context];
  return isAllowed ? conversion : undefined;
}

/** Whether a value of one type may stand, unasked, where another is wanted. */
export function isImplicit(registry: Registry, from: Type, to: Type): boolean {
  if (from.name === 'record' && fieldsOf(to)) return true;
  return isUnknown(from) || allowedConversion(registry, from, to, 'implicit') !== undefined;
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
