import { definePlugin } from '@coppice/core';
import { defineAccessMethod, estimateCost, missingHooks } from '@coppice/core/am';
import { HashTable, type HashClass } from './hash-table.js';
import { Meta } from './layout.js';
import { describe, redo } from './redo.js';
import { scan } from './scan.js';
import { check, vacuum } from './upkeep.js';

export type { HashClass } from './hash-table.js';

const method = defineAccessMethod<HashTable, HashClass>({
  name: 'hash',
  version: 1,
  description: 'Equality, for keys of any length.',
  capabilities: {},
  options: {
    fillfactor: {
      type: 'integer',
      default: 75,
      min: 10,
      max: 100,
      description: 'How full, in percent of a page, the average bucket gets before one is split.',
    },
  },

  validate: (opclass) => missingHooks(opclass, ['hash']),
  // Every ordered type has an `=`, and a hash that agrees with it.
  classFor: (type) =>
    type.compare && {
      name: `${type.name}_ops`,
      method: 'hash',
      type,
      default: true,
      operators: ['='],
      hash: (value) => type.hash(value),
    },
  open: (context) => new HashTable(context),
  build(table, keys) {
    table.setMeta(Meta.buckets, 1);
    while (keys.next()) table.insert(keys.key[0], keys.version);
    return { entries: table.meta(Meta.entries) };
  },
  insert: (table, [value], version) => table.insert(value, version),
  scan,
  // A collation may call texts equal whose hashes differ.
  canSearch: ({ context }) => context.columns[0].collation === undefined,
  costEstimate(table, query) {
    const visited = query.shape.conditions.length > 0 ? 1 / table.meta(Meta.buckets) : 1;
    return estimateCost(query, { entryCost: 2, visited, lossy: true });
  },
  vacuum,
  check,
  redo,
  describe,
});

/** A hash index for every type that has an `=`. */
export const hash = definePlugin({ name: 'hash', methods: [method] });
