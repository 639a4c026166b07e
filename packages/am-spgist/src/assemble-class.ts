import type { BoundFunction, OperatorClass } from '@coppice/core';
import type { SpgistClass } from './opclass';

/** The hooks in the order of PostgreSQL's support numbers, from 1. */
const HOOKS = ['config', 'choose', 'pickSplit', 'innerConsistent', 'leafConsistent', 'compress'];

/** A class in the plain form whose hooks are functions that a plugin registered. */
export function assembleClass(
  outline: OperatorClass,
  support: ReadonlyMap<number, BoundFunction>,
): SpgistClass {
  const hooks = HOOKS.map((hook, at) => [hook, support.get(at + 1)]);
  return { ...outline, ...Object.fromEntries(hooks) } as SpgistClass;
}
