import type { Registry, TypeRef } from '@coppice/core';

/** Each name in a registry that a plugin could clash with, and whether it yields. */
export function namesIn(registry: Registry): Map<string, boolean> {
  const names = new Map(
    registry.plugins.map(({ name, yields = false }) => [`plugin ${name}`, yields]),
  );
  const add = <One extends object>(
    what: string,
    all: readonly One[],
    nameOf: (one: One) => string,
  ) => {
    for (const one of all)
      names.set(`${what} ${nameOf(one)}`, registry.originOf(one)?.yields ?? false);
  };
  const listed = (types: readonly (TypeRef | undefined)[]) =>
    types.map((type) => type?.name).join();
  for (const what of ['types', 'patterns', 'methods', 'objectKinds', 'virtualTables'] as const)
    add<{ name: string }>(what, registry[what], ({ name }) => name);
  add(
    'function',
    [...registry.functions, ...registry.aggregates],
    ({ name, parameters }) => `${name}(${listed(parameters)})`,
  );
  add(
    'operator',
    registry.operators,
    ({ name, left, right }) => `${name}(${listed([left, right])})`,
  );
  add('cast', registry.casts, ({ from, to }) => listed([from, to]));
  add(
    'class',
    registry.plugins.flatMap(({ classes = [] }) => classes).filter((one) => registry.originOf(one)),
    ({ method, name }) => `${method} ${name}`,
  );
  return names;
}
