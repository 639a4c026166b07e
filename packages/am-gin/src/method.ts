import type { Plugin } from '@coppice/core';
import type { AccessMethod } from '@coppice/core/am';
import { arrayOps } from './array-ops';
import { assembleClass } from './assemble-class';
import { build } from './build';
import { check } from './check';
import { costEstimate } from './cost';
import { addPostings } from './insert';
import { inspect } from './inspect';
import type { GinClass } from './opclass';
import { PendingList } from './pending';
import { records } from './redo';
import { classFor } from './scalar-ops';
import { GinScanner } from './scan';
import { Tree } from './tree';
import { remove, vacuum, vacuumStep } from './vacuum';
import { validate } from './validate';

const method: AccessMethod<{ tree: Tree; pending: PendingList }, GinClass> = {
  name: 'gin',
  version: 1,
  description: 'An inverted index: finds arrays, documents and text by their parts.',
  capabilities: { multiColumn: true, nulls: true, distinctHits: true },
  options: {
    fastupdate: {
      type: 'boolean',
      default: true,
      description: 'Whether new rows wait in a pending list, and enter the tree in batches.',
    },
    gin_pending_list_limit: {
      type: 'integer',
      default: 64,
      min: 64,
      max: 2147483647,
      description: 'How long, in kilobytes, the pending list may grow.',
    },
  },

  validate,
  classFor,
  assembleClass,
  open(context) {
    const tree = new Tree(context);
    return { tree, pending: new PendingList(tree) };
  },
  build: ({ tree }, rows) => build(tree, rows),
  insert({ tree, pending }, values, version) {
    const keys = tree.keys.ofRow(values);
    if (tree.context.options.fastupdate) return pending.add(keys, version);
    for (const key of keys) addPostings(tree, key, [version]);
    // What was left when the option was turned off.
    pending.flush();
  },
  scan: ({ tree, pending }, shape) => new GinScanner(tree, pending, shape),
  vacuum: ({ tree, pending }, isDead) => vacuum(tree, pending, isDead),
  vacuumStep: ({ tree, pending }, step) => vacuumStep(tree, pending, step),
  remove: ({ tree, pending }, values, version) =>
    remove(tree, pending, tree.keys.ofRow(values), version),
  costEstimate: ({ tree }, query) => costEstimate(tree, query),
  check: ({ tree, pending }, checker) => check(tree, pending, checker),
  inspect: ({ tree }) => inspect(tree),
  redo: (...record) => records.redo(...record),
  describe: (...record) => records.describe(...record),
};

/** The GIN plugin: the inverted index, with classes for arrays and for every type with an order. */
export const gin: Plugin = {
  name: 'gin',
  yields: true,
  extensions: ['btree_gin'],
  methods: [method],
  classes: [arrayOps],
};
