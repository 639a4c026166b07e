import {
  CoppiceError,
  isCoppiceError,
  SqlState,
  type Database,
  type FunctionDefinition,
  type Type,
} from '@coppice/core';
import { bindFunction, isPattern, show } from '@coppice/core/authoring';
import { NULL_WORD } from '../schema/catalog-schema';
import type { Token } from './tokens';

/** The value of a token as a type. Only a bare `_null_` is NULL. */
export function readValue({ kind, text }: Token, type: Type, { settings }: Database): unknown {
  return kind === 'word' && text === NULL_WORD ? null : type.parse(text, settings);
}

/** Calls the registered function of this name that can read the arguments, for its text. */
export function callFunction(
  database: Database,
  name: string,
  returnType: Type,
  tokens: readonly Token[],
): string | null {
  const { registry, settings } = database;
  const named = registry.functionsNamed(name);
  let refusal: unknown;
  for (const definition of named) {
    const argumentTypes = concreteParameters(definition, tokens.length);
    if (!argumentTypes || definition.returns.name !== returnType.name) continue;
    let values;
    try {
      values = tokens.map((token, at) => readValue(token, argumentTypes[at], database));
    } catch (error) {
      if (!isCoppiceError(error)) throw error;
      refusal ??= error;
      continue;
    }
    if (definition.strict !== false && values.includes(null)) return null;
    const result = bindFunction(definition, { argumentTypes, returnType, settings })(...values);
    return result === null ? null : returnType.format(result, settings);
  }
  const signatures = named.map(
    ({ parameters, returns }) => `${returns.name} ${name}(${parameters.map((type) => type.name)})`,
  );
  const message = `no function ${show(name)} takes ${tokens.length} arguments and returns ${returnType.name}`;
  const detail = named.length > 0 ? `There are: ${signatures.join(', ')}.` : undefined;
  throw refusal ?? new CoppiceError(SqlState.undefinedFunction, message, { detail });
}

function concreteParameters(definition: FunctionDefinition, count: number): Type[] | undefined {
  const { parameters, variadic, returnsSet } = definition;
  const fits = variadic ? count >= parameters.length : count === parameters.length;
  if (!fits || returnsSet || parameters.some(isPattern)) return undefined;
  const last = parameters.length - 1;
  return Array.from({ length: count }, (_, at) => parameters[Math.min(at, last)] as Type);
}
