// The support functions that a plugin's class names are its hooks, and cannot be mixed. A class
// that names the first of them gets all the hooks of that class, which is its model.
import type { OperatorClass, Registry } from '@coppice/core';

/** The classes that plugins bring for a method, or for the one that it is an alias of. */
export function modelsOf(registry: Registry, method: string): OperatorClass[] {
  const found = registry.methods.find(({ name }) => name === method);
  const own = found?.aliasOf?.name ?? method;
  return registry.classes.filter((each) => each.method === own && !registry.originOf(each)?.object);
}

/** The numbers and names of the support functions of a class, from the lowest number. */
export function supportFunctionsOf(opclass: OperatorClass | undefined): [number, string][] {
  return Object.entries(opclass?.supportFunctions ?? {}).map(([number, name]) => [
    Number(number),
    name,
  ]);
}

/** The class whose first support function is among these. */
export function modelFor(
  registry: Registry,
  method: string,
  isListed: (number: number, name: string) => boolean,
): OperatorClass | undefined {
  return modelsOf(registry, method).find((each) => {
    const [first] = supportFunctionsOf(each);
    return first && registry.functionsNamed(first[1]).length === 0 && isListed(...first);
  });
}
