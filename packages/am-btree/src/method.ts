import { text, type Plugin } from '@coppice/core';
import { vacuumAtOnce, type AccessMethod } from '@coppice/core/am';
import { assembleClass } from './assemble-class';
import { build } from './build';
import { check } from './check';
import { costEstimate } from './cost';
import { Inserter } from './insert';
import { inspect } from './inspect';
import {
  classFor,
  comparisonOf,
  equalityOf,
  patternClassFor,
  validate,
  type BtreeClass,
} from './opclass';
import { describe, redo } from './redo';
import { BtreeScanner } from './scan';
import { Tree } from './tree';
import { remove, vacuumStep } from './vacuum';

const method: AccessMethod<{ tree: Tree; inserter: Inserter }, BtreeClass> = {
  name: 'btree',
  version: 1,
  description: 'Equality, ranges, order and uniqueness, for any type with an order.',
  default: true,
  capabilities: {
    ordered: true,
    unique: true,
    multiColumn: true,
    returnsKeys: true,
    nulls: true,
    distinctHits: true,
  },
  options: {
    fillfactor: {
      type: 'integer',
      default: 90,
      min: 10,
      max: 100,
      description: 'How full, in percent, a build or keys that arrive in order leave each leaf.',
    },
  },

  validate,
  classFor,
  assembleClass,
  highest: { operator: 5, function: 6 },
  orderOf: ({ compare }) => compare,
  equalityOf,
  // It remembers nothing of its pages between two calls.
  forget() {},
  open(context) {
    const tree = new Tree(context);
    return { tree, inserter: new Inserter(tree) };
  },
  build: ({ tree }, keys) => build(tree, keys),
  insert: ({ inserter }, key, version) => inserter.insert(key, version),
  scan: ({ tree }, shape) => new BtreeScanner(tree, shape),
  vacuum: ({ tree }, isDead) => vacuumAtOnce(isDead, (step) => vacuumStep(tree, step)),
  vacuumStep: ({ tree }, step) => vacuumStep(tree, step),
  remove: ({ tree }, key, version) => remove(tree, key, version),
  costEstimate: ({ tree }, query) => costEstimate(tree, query),
  check: ({ tree }, checker) => check(tree, checker),
  inspect: ({ tree }) => inspect(tree),
  sortsByLess: ({ tree }, column) => comparisonOf(tree.columns[column].opclass, '<') === '<',
  canSearch({ tree }, column, operator) {
    // Only in byte order is all the text with one prefix together.
    const { opclass, bytewise } = tree.columns[column];
    return bytewise || comparisonOf(opclass, operator) !== '^@';
  },
  redo,
  describe,
};

/** The B-tree plugin: the default access method, with a class for every type that has an order. */
export const btree: Plugin = {
  name: 'btree',
  methods: [method],
  classes: [/* @__PURE__ */ patternClassFor(text)],
};
