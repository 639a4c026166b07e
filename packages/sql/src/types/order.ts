import { type Comparator, type Registry, type Type } from '@coppice/core';
import { baseOf, comparatorOf } from '@coppice/core/authoring';

/** The order of a type: its own, or that of the default class which CREATE OPERATOR CLASS gave it. */
export function orderOf(
  registry: Registry,
  type: Type,
  collation?: string,
): Comparator | undefined {
  const own = comparatorOf(type, registry.collation(collation));
  if (own) return own;
  const method = registry.methods.find((each) => each.default);
  const ordering = registry.classes.find(
    (opclass) =>
      opclass.default && opclass.type.name === baseOf(type).name && opclass.method === method?.name,
  );
  return ordering && method?.orderOf?.(ordering);
}
