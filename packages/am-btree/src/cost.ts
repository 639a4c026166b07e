import { estimateCost, type Cost, type CostQuery } from '@coppice/core/am';
import { narrowingColumns } from './bounds';
import type { Tree } from './tree';

/** Copying the version out of an entry that is known to match. */
const VERSION_COST = 3;
/** Holding an entry against the conditions on later columns. */
const FILTER_COST = 30;
/** Decoding a key to give it back. */
const KEY_COST = 50;

/** The cost of a search. Only its narrowing columns spare it from reading entries. */
export function costEstimate(tree: Tree, query: CostQuery): Cost {
  const { shape, selectivities } = query;
  const narrowing = narrowingColumns(tree, shape);
  let visited = 1;
  let entryCost = VERSION_COST;
  [...shape.conditions, ...shape.nullTests].forEach(({ column }, at) => {
    if (column < narrowing) visited *= selectivities[at];
    else entryCost = FILTER_COST;
  });
  const cost = estimateCost(query, { entryCost, visited });
  if (!shape.returnKeys) return cost;
  return { ...cost, total: cost.total + cost.selectivity * query.entries * KEY_COST };
}
