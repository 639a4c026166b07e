import type { Registry } from '@coppice/core';

/** Whether a plugin brings a declaration unasked, so that a program's own namesake is meant first. */
export function givesWay(registry: Registry, declaration: object): boolean {
  const origin = registry.originOf(declaration);
  return origin?.yields === true && !origin.object;
}
