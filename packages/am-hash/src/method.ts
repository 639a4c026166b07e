import type { Plugin } from '@coppice/core';
import {
  estimateCost,
  vacuumAtOnce,
  type AccessMethod,
  type Cost,
  type CostQuery,
} from '@coppice/core/am';
import { build } from './build';
import { check } from './check';
import { HashTable } from './hash-table';
import { insert } from './insert';
import { inspect } from './inspect';
import { assembleClass, classFor, patternClass, validate, type HashClass } from './opclass';
import { records } from './redo';
import { HashScanner } from './scan';
import { remove, vacuumStep } from './vacuum';

/** Copying the version of an entry that matches. */
const ENTRY_COST = 3;

function costEstimate({ isExact }: HashTable, query: CostQuery): Cost {
  return estimateCost(query, { entryCost: ENTRY_COST, lossy: !isExact });
}

const method: AccessMethod<HashTable, HashClass> = {
  name: 'hash',
  version: 1,
  description: 'Equality alone, in twelve bytes for a value of any length.',
  capabilities: { distinctHits: true },
  options: {
    fillfactor: {
      type: 'integer',
      default: 75,
      min: 10,
      max: 100,
      description: 'How full, in percent, a build leaves the average bucket.',
    },
  },

  validate,
  classFor,
  assembleClass,
  open: (context) => new HashTable(context),
  build,
  insert: (table, key, version) => insert(table, key[0], version),
  scan: (table, shape) => new HashScanner(table, shape),
  vacuum: (table, isDead) => vacuumAtOnce(isDead, (step) => vacuumStep(table, step)),
  vacuumStep,
  remove: (table, key, version) => remove(table, key[0], version),
  costEstimate,
  check,
  inspect,
  redo: (...record) => records.redo(...record),
  describe: (...record) => records.describe(...record),
};

/** The plugin of the access method `hash`, with a class for every type that has an order. */
export const hashIndex: Plugin = {
  name: 'hashIndex',
  yields: true,
  methods: [method],
  classes: [/* @__PURE__ */ patternClass()],
};
