// `LANGUAGE internal`: a new name and signature for a function that a plugin brings.
import { bytea, text } from '@coppice/core';
import { baseOf, isPattern } from '@coppice/core/authoring';
import type { FunctionDefinition, Registry, Type, TypeRef } from '@coppice/core';
import { sqlError } from '../errors';
import { cstring, internal } from '../types/pseudo-types';
import { typesToSql } from '../types/type-text';

/** The type whose JavaScript values a type shares. */
export function storageOf(type: Type): Type {
  const root = baseOf(type);
  return root === cstring ? text : ((root as { storage?: Type }).storage ?? root);
}

/** Two types with the same text here have values that the same code can take. */
function shapeOf(type: Type): string {
  const { kind, name, parts = [] } = storageOf(type);
  return /^(array|range|multirange)$/.test(kind) ? `${kind}(${parts.map(shapeOf).join()})` : name;
}

/** A type's hooks as the functions that PostgreSQL would have, such as `int4in` and `point_out`. */
function hookFunctions(registry: Registry, name: string): FunctionDefinition[] {
  const [, stem = '', hook] = /^(.+?)_?(in|out|recv|send)$/.exec(name) ?? [];
  const type = registry.findType(stem);
  if (!type) return [];
  const hooks: Record<string, Omit<FunctionDefinition, 'name'>> = {
    in: {
      parameters: [cstring],
      returns: type,
      bind:
        ({ settings }) =>
        (form: string) =>
          type.parse(form, settings),
    },
    out: {
      parameters: [type],
      returns: cstring,
      bind:
        ({ settings }) =>
        (value: unknown) =>
          type.format(value, settings),
    },
    recv: { parameters: [internal], returns: type, call: type.fromBinary },
    send: { parameters: [type], returns: bytea, call: type.toBinary },
  };
  return [{ name, ...hooks[hook] }];
}

/**
 * The plugin's function of this name that can take the values of a signature. A shell type fits
 * anywhere, so the check is made again when the function is first called.
 */
export function findInternal(
  registry: Registry,
  name: string,
  parameters: readonly TypeRef[],
  returns: TypeRef,
): FunctionDefinition {
  const fits = (declared: TypeRef, actual: TypeRef): boolean => {
    if (isPattern(declared)) return declared.name === actual.name;
    if (declared.kind === 'shell') return true;
    return isPattern(actual)
      ? actual.match(storageOf(declared)) !== undefined
      : shapeOf(declared) === shapeOf(actual);
  };
  const own = registry.functionsNamed(name).filter((each) => !registry.originOf(each)?.object);
  const named = [...own, ...hookFunctions(registry, name)];
  // An input function may be declared with the type's OID and modifier after its text.
  const given = parameters[0] === cstring ? parameters.slice(0, 1) : parameters;
  const found = named.find(
    (each) =>
      each.parameters.length === given.length &&
      fits(returns, each.returns) &&
      given.every((ref, at) => fits(ref, each.parameters[at])),
  );
  if (found) return found;
  if (named.length === 0)
    throw sqlError('undefinedFunction', `there is no built-in function named "${name}"`);
  const detail = named
    .map(
      (each) =>
        `It takes (${typesToSql(each.parameters)}) and returns ${typesToSql([each.returns])}.`,
    )
    .join(' ');
  throw sqlError(
    'invalidFunctionDefinition',
    `the built-in function "${name}" does not fit this signature`,
    undefined,
    { detail },
  );
}
