import type { Plugin } from '@coppice/core';
import type { AccessMethod } from '@coppice/core/am';
import { assembleClass } from './assemble-class';
import { build } from './build';
import { check } from './check';
import { costEstimate } from './cost';
import { GistIndex } from './gist-index';
import { inspect } from './inspect';
import type { GistClass } from './opclass';
import { describe, redo } from './redo';
import { remove } from './remove';
import { anymeasure, distanceOperators } from './scalar/distance';
import { classFor } from './scalar/scalar-class';
import { DepthFirstScanner } from './scan';
import { NearestScanner } from './scan-nearest';
import { TreeSearch } from './search';
import { vacuum, vacuumStep } from './vacuum';
import { validate } from './validate';

const method: AccessMethod<GistIndex, GistClass> = {
  name: 'gist',
  version: 1,
  description: 'Balanced trees of keys that may overlap: shapes, ranges, and several columns.',
  capabilities: {
    nearestFirst: true,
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
      description: 'How full, in percent, a build makes each node.',
    },
    buffering: {
      type: 'enum',
      default: 'auto',
      values: ['auto', 'on', 'off'],
      description:
        'Whether a build batches its inserts by subtree: always, and in place of sorting; ' +
        'once a build that cannot sort outgrows the cache; or never.',
    },
  },

  validate,
  assembleClass,
  highest: { function: 12 },
  classFor,
  open: (context) => new GistIndex(context),
  forget: ({ directory, store }) => (directory.forget(), store.forget()),
  build,
  insert: ({ inserter }, key, version) => inserter.insert(key, version),
  scan(index, shape) {
    const search = new TreeSearch(index, shape);
    return shape.nearest
      ? new NearestScanner(index, search, shape)
      : new DepthFirstScanner(index.directory, search, shape);
  },
  vacuum,
  vacuumStep,
  remove,
  costEstimate,
  check,
  inspect,
  canReturn: ({ schema }, column) => schema.columns[column].canFetch,
  redo,
  describe,
};

/** The GiST plugin: the access method, a class for every ordered type, and `<->` between scalars. */
export const gist: Plugin = {
  name: 'gist',
  extensions: ['btree_gist'],
  methods: [method],
  patterns: [anymeasure],
  operators: /* @__PURE__ */ distanceOperators(),
};
