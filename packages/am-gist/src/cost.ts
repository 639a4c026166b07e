import { estimateCost, type Cost, type CostQuery } from '@coppice/core/am';
import type { GistIndex } from './gist-index';

/** The cost of testing one entry in lanes, and one that must be decoded. */
const LANE_COST = 3;
const DECODED_COST = 40;

/** A search tests about this many entries beside its matches: the rest of the leaves it opens. */
const NEIGHBOURS = 100;

/**
 * The cost of a search. The tree is divided by its first column before any other, so without a
 * condition on that column much of it is visited however few entries match.
 */
export function costEstimate({ schema }: GistIndex, query: CostQuery): Cost {
  const { conditions, nullTests, nearest } = query.shape;
  let leading = 1;
  let others = 1;
  let decodes = false;
  let lossy = false;
  for (let at = 0; at < conditions.length; at++) {
    const { column } = conditions[at];
    if (column === 0) leading *= query.selectivities[at];
    else others *= query.selectivities[at];
    const plain = schema.plainColumns.find(({ position }) => position === column);
    decodes ||= plain !== undefined;
    lossy ||= plain?.canFetch === false;
  }
  let admitted = 1;
  for (let at = 0; at < nullTests.length; at++) {
    admitted *= query.selectivities[conditions.length + at];
  }
  const narrowed = leading < 1 || nearest ? leading * others : Math.sqrt(others);
  const visited = Math.min(1, admitted * narrowed + NEIGHBOURS / Math.max(1, query.entries));
  return estimateCost(query, { entryCost: decodes ? DECODED_COST : LANE_COST, visited, lossy });
}
