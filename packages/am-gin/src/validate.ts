import { missingHooks } from '@coppice/core/am';
import type { GinClass, GinHooks } from './opclass';

/** What is wrong with a class. The hooks that `bind` makes are checked when an index is opened. */
export function validate(opclass: GinClass): string[] {
  const isBound = !opclass.consistent && 'bind' in opclass;
  const problems = isBound ? missingHooks(opclass, ['bind']) : validateHooks(opclass as GinHooks);
  if (opclass.distances?.length) problems.push('lists distances, which GIN cannot order by');
  return problems;
}

export function validateHooks(hooks: GinHooks): string[] {
  const problems = missingHooks(hooks, ['extractValue', 'extractQuery', 'consistent']);
  if (typeof hooks.storage?.encode !== 'function') {
    problems.push('lacks "storage", the type of its keys');
  } else if (typeof (hooks.compare ?? hooks.storage.compare) !== 'function') {
    problems.push(`lacks the hook "compare", and type ${hooks.storage.name} has no order`);
  }
  return problems;
}
