// What the patterns of a signature stand for in one call.
import { type Registry, type Type, type TypePattern } from '@coppice/core';
import { baseOf, isPattern } from '@coppice/core/authoring';
import type { TypeBindings, TypeRef } from '@coppice/core';
import { sqlError } from '../errors';
import { anycompatible, isCompatiblePattern, isFreePattern } from '../types/patterns';
import { isUnknown } from '../types/pseudo-types';
import { typeToSql } from '../types/type-text';
import { asArrayType, findCommonType, isImplicit, isSameType } from './conversions';

/** What the patterns stand for, or `undefined` if the argument types do not fit them. */
export function bindPatterns(
  registry: Registry,
  parameters: readonly TypeRef[],
  types: readonly Type[],
): TypeBindings | undefined {
  const bindings: Record<string, Type> = {};
  const compatibles: Type[] = [];
  const patterns = parameters.filter(isPattern);
  for (const [at, pattern] of parameters.entries()) {
    if (!isPattern(pattern) || isUnknown(types[at])) continue;
    const array = /^any(compatible)?array$/.test(pattern.name) && asArrayType(registry, types[at]);
    const matched =
      pattern.match(types[at]) ??
      (pattern.name !== 'anyenum' && pattern.match(array || baseOf(types[at])));
    if (!matched) return undefined;
    if (isCompatiblePattern(pattern)) {
      compatibles.push(matched.anycompatible);
      // No cast changes the subtype of a range, so a range settles the common type.
      if (!matched.anycompatiblerange) continue;
    }
    for (const [name, type] of Object.entries(matched)) {
      if (!isSameType((bindings[name] ??= type), type)) return undefined;
    }
  }

  if (patterns.some(isCompatiblePattern)) {
    const common = findCommonType(registry, compatibles);
    if (!common || !compatibles.every((type) => isImplicit(registry, type, common)))
      return undefined;
    if (!isSameType(bindings.anycompatible ?? common, common)) return undefined;
    Object.assign(bindings, anycompatible.match(common));
  }
  return patterns.every((pattern) => admitsElement(pattern, bindings)) ? bindings : undefined;
}

/** The patterns that stand for the element type of their family, but not for every such type. */
const NARROWED: Readonly<Record<string, string>> = {
  anyenum: 'anyelement',
  anynonarray: 'anyelement',
  anycompatiblenonarray: 'anycompatible',
};

function admitsElement(pattern: TypePattern, bindings: TypeBindings): boolean {
  if (!Object.hasOwn(NARROWED, pattern.name)) return true;
  const element = bindings[NARROWED[pattern.name]];
  if (!element) return pattern.name !== 'anyenum';
  return pattern.match(pattern.name === 'anyenum' ? element : baseOf(element)) !== undefined;
}

/** The type that stands for a parameter or a result. A free pattern stands for `actual`. */
export function substitute(ref: TypeRef, bindings: TypeBindings, actual?: Type): Type {
  if (!isPattern(ref)) return ref;
  if (actual && isFreePattern(ref)) return actual;
  const element = bindings[isCompatiblePattern(ref) ? 'anycompatible' : 'anyelement'];
  const type = bindings[ref.name] ?? (Object.hasOwn(NARROWED, ref.name) ? element : actual);
  if (type && !isUnknown(type)) {
    if (!Object.hasOwn(NARROWED, ref.name) || admitsElement(ref, bindings)) return type;
    throw sqlError('datatypeMismatch', `type ${typeToSql(type)} does not match ${ref.name}`);
  }
  if (element?.element && ref.name.endsWith('array')) {
    throw sqlError(
      'undefinedObject',
      `could not find array type for data type ${typeToSql(element)}`,
    );
  }
  const message = `could not determine polymorphic type ${ref.name} because input has type unknown`;
  throw sqlError('datatypeMismatch', message, undefined, { hint: 'Add an explicit cast.' });
}
