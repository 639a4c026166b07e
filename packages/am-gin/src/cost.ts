import { estimateCost, type Cost, type CostQuery } from '@coppice/core/am';
import type { Tree } from './tree';

/** Descending to one key's list. */
const LOOKUP_COST = 600;
/** Decoding a posting, and stepping over it. */
const POSTING_COST = 8;
/** The lists of a query's keys hold several postings for each row that matches them all. */
const POSTINGS_PER_MATCH = 2;

/** The cost of a search. The class says how many lists it takes, and whether it can be sure. */
export function costEstimate({ keys }: Tree, query: CostQuery): Cost {
  const { shape, operands = [] } = query;
  const selectivities = [...query.selectivities];
  let lookups = shape.nullTests.length;
  let lossy = false;
  shape.conditions.forEach(({ column, operator, operandType }, at) => {
    const operand = operands[at];
    if (operand === undefined || operand === null) {
      lookups++;
      lossy = true;
      return;
    }
    const condition = { operator, operand, operandType };
    const asked = keys.columns[column].extractQuery(condition);
    const present = new Uint8Array(asked.keys.length + (asked.ranges?.length ?? 0)).fill(1);
    const { atLeast = 1 } = asked;
    lookups += present.length;
    if (atLeast > present.length) return;
    const isUnsure = keys.columns[column].consistent(present, asked, condition) === 'maybe';
    if (isUnsure && atLeast <= 0) selectivities[at] = 1;
    lossy ||= isUnsure;
  });
  const visited = Math.min(1, ...selectivities) * Math.min(lookups || 1, POSTINGS_PER_MATCH);
  const cost = estimateCost(
    { ...query, selectivities },
    { entryCost: POSTING_COST, visited, lossy },
  );
  const descents = lookups * LOOKUP_COST;
  return { ...cost, startup: cost.startup + descents, total: cost.total + descents };
}
