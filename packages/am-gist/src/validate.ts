import { missingHooks } from '@coppice/core/am';
import type { GistBatchHooks, GistClass, GistPlainHooks } from './opclass';

/** Whether a class's hooks have the batch form. */
export function isBatch(hooks: GistPlainHooks | GistBatchHooks): hooks is GistBatchHooks {
  return 'leaf' in hooks;
}

/** What is wrong with a class. The hooks that `bind` makes are checked when it makes them. */
export function validate(opclass: GistClass): string[] {
  return 'bind' in opclass ? missingHooks(opclass, ['bind']) : validateHooks(opclass, opclass);
}

/** What is wrong with the hooks of a class. */
export function validateHooks(
  hooks: GistPlainHooks | GistBatchHooks,
  { distances = [] }: GistClass,
): string[] {
  if (!isBatch(hooks)) {
    return [
      ...missingHooks(hooks, ['consistent', 'union', 'penalty', 'same']),
      ...missingHooks(hooks, distances.length > 0 ? ['distance'] : []),
      ...(hooks.storage ? missingHooks(hooks.storage, ['encode', 'decode']) : []),
    ];
  }
  const counts = Object.entries({ 'leaf.count': hooks.leaf?.count, innerLanes: hooks.innerLanes });
  return [
    ...missingHooks(hooks, ['search', 'union', 'penalty']),
    ...missingHooks(hooks.leaf ?? {}, ['write']),
    ...counts
      .filter(([, count]) => !(Number.isInteger(count) && count > 0))
      .map(([name, count]) => `has ${count} for "${name}", which must be a positive integer`),
  ];
}
