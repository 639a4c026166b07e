import type { FunctionDefinition, Implementation, Type } from '@coppice/core';

/** A function under one or more of PostGIS's names, which SQL folds to lower case. */
export function declare(
  names: string,
  parameters: readonly Type[],
  returns: Type,
  call: Implementation,
  more?: Partial<FunctionDefinition>,
): FunctionDefinition[] {
  return names
    .split(' ')
    .map((name) => ({ name: name.toLowerCase(), parameters, returns, call, ...more }));
}
