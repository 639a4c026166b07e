// How stored objects name the types and functions that they use.
import { bindFunction, isPattern } from '@coppice/core/authoring';
import type {
  BoundFunction,
  Database,
  Expression,
  FunctionDefinition,
  Registry,
  Settings,
  Type,
  TypeRef,
} from '@coppice/core';
import { sqlError } from '../errors';
import { pseudoType } from '../types/pseudo-types';

/** A function: one of a plugin's by its signature, a stored one by its OID, which survives renaming. */
export type FunctionRef = {
  readonly name: string;
  readonly parameters: readonly string[];
  readonly oid?: number;
};

/** A type that has a name and nothing else yet. */
export function shellType(name: string): Type {
  return pseudoType(name, undefined, 'shell');
}

/** The type or pattern of a stored name. One that is revived later is a shell until then. */
export function typeNamed(registry: Registry, name: string): TypeRef {
  const found =
    registry.patterns.find((pattern) => pattern.name === name) ?? registry.findType(name);
  return (
    found ?? (name.endsWith('[]') ? (shellType(name.slice(0, -2)).array as Type) : shellType(name))
  );
}

/** A stored name of a type, after the type `from` was renamed. */
export function renamedType(name: string, from: string, to: string): string {
  return name === from ? to : name === `${from}[]` ? `${to}[]` : name;
}

/** A stored expression, after the type `from` was renamed. */
export function renamedIn<Given extends Expression | undefined>(
  expression: Given,
  from: string,
  to: string,
): Given {
  const rename = (key: string, value: unknown): unknown =>
    key === 'type' ? renamedType(value as string, from, to) : value;
  return expression && (JSON.parse(JSON.stringify(expression), rename) as Given);
}

/** The OIDs of the schema objects behind these declarations. */
export function dependenciesOn(
  registry: Registry,
  declarations: readonly (object | undefined)[],
): number[] {
  return [
    ...new Set(
      declarations.flatMap((each) => (each && registry.originOf(each)?.object?.oid) ?? []),
    ),
  ];
}

/** A way to find a function again. */
export function referTo(registry: Registry, definition: FunctionDefinition): FunctionRef {
  const [oid] = dependenciesOn(registry, [definition]);
  return {
    name: definition.name,
    parameters: oid === undefined ? definition.parameters.map(({ name }) => name) : [],
    oid,
  };
}

/** Whether a signature has exactly the types of these names. */
export function hasSignature(parameters: readonly TypeRef[], names: readonly string[]): boolean {
  return (
    parameters.length === names.length && parameters.every(({ name }, at) => name === names[at])
  );
}

/** The function that a reference means, unless its plugin is not loaded. */
export function findFunction(
  registry: Registry,
  { name, parameters, oid }: FunctionRef,
): FunctionDefinition | undefined {
  if (oid === undefined)
    return registry.functionsNamed(name).find((each) => hasSignature(each.parameters, parameters));
  return registry.functions.find((each) => registry.originOf(each)?.object?.oid === oid);
}

/** Like {@link findFunction}, but a missing function is error 42883. */
export function requireFunction(registry: Registry, reference: FunctionRef): FunctionDefinition {
  const found = findFunction(registry, reference);
  if (found) return found;
  throw sqlError('undefinedFunction', `function ${reference.name} does not exist`, undefined, {
    hint: 'Pass the plugin that brings it to open().',
  });
}

/** The code of a function, found at its first call. A pattern in its signature stands for `type`. */
export function lazyFunction(
  registry: Registry,
  database: Database,
  reference: FunctionRef,
  type: () => Type,
): BoundFunction {
  let call: BoundFunction | undefined;
  const bind = (settings: Settings): BoundFunction => {
    const definition = requireFunction(registry, reference);
    const [returnType, ...argumentTypes] = [definition.returns, ...definition.parameters].map(
      (ref) => (isPattern(ref) ? type() : ref),
    );
    return bindFunction(definition, { argumentTypes, returnType, settings });
  };
  return (...values) => (call ??= bind(database.settings))(...values);
}
