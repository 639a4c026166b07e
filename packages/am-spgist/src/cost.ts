import { estimateCost, type Cost, type CostQuery } from '@coppice/core/am';
import type { Tree } from './tree';

/** The cost of a search, which tests about a run's worth of keys more than it returns. */
export function costEstimate({ form }: Tree, query: CostQuery): Cost {
  const { lossy, keyCost, runLimit } = form;
  const { startup, total, selectivity } = estimateCost(query, { entryCost: keyCost, lossy });
  const inVain = (Math.min(query.entries, runLimit) * keyCost) / 2;
  return { startup: startup + inVain, total: total + inVain, selectivity, lossy };
}
