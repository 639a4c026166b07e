import { guardHook, missingHooks, vacuumAtOnce, type AccessMethod } from '@coppice/core/am';
import { assembleClass } from './assemble-class';
import { build } from './build';
import { check } from './check';
import { costEstimate } from './cost';
import { insert } from './insert';
import { inspect } from './inspect';
import { describe, redo } from './redo';
import { remove } from './remove';
import { TreeScanner } from './scan';
import { isBatchClass, openTree, type AnyClass, type Tree } from './tree';
import { vacuumStep } from './vacuum';

/** The access method `spgist`. */
export const method: AccessMethod<Tree, AnyClass> = {
  name: 'spgist',
  description: 'Space-partitioned trees: quad-trees, k-d trees and radix trees.',
  version: 1,
  capabilities: { nearestFirst: true, returnsKeys: true, nulls: true, distinctHits: true },
  options: {
    fillfactor: {
      type: 'integer',
      description: 'How full new pages are made, in percent. The rest is for their keys to grow.',
      default: 90,
      min: 10,
      max: 100,
    },
  },
  validate,
  assembleClass,
  highest: { function: 7 },
  open: openTree,
  // It remembers nothing of its pages between two calls.
  forget() {},
  build,
  insert,
  scan: (tree, shape) => new TreeScanner(tree, shape),
  vacuum: (tree, isDead) => vacuumAtOnce(isDead, (step) => vacuumStep(tree, step)),
  vacuumStep,
  remove,
  redo,
  describe,
  costEstimate,
  check,
  inspect,
  canSearch,
  canReturn: (tree) => tree.form.returnsValues,
};

function validate(opclass: AnyClass): string[] {
  const hooks = ['config', 'pickSplit', 'choose'];
  if (isBatchClass(opclass)) return missingHooks(opclass, [...hooks, 'search']);
  if (opclass.distances?.length) hooks.push('distance');
  return missingHooks(opclass, [...hooks, 'innerConsistent', 'leafConsistent']);
}

function canSearch({ context, form }: Tree, _column: number, operator: string): boolean {
  const [column] = context.columns;
  const ask = (): boolean => column.opclass.canSearch?.(operator, column) ?? true;
  return guardHook(form.owner, 'canSearch', ask)();
}
