import type { ScanShape } from './scan';

/** What the planner knows when it asks an index for its cost. */
export interface CostQuery {
  /** The search. */
  readonly shape: ScanShape;
  /** The share of entries that passes each condition, and then each null test. */
  readonly selectivities: readonly number[];
  /** The operand of each condition: `null` for NULL, and `undefined` if it is not known yet. */
  readonly operands?: readonly unknown[];
  /** How many entries the index holds, dead ones too. */
  readonly entries: number;
  /** How many pages it has. */
  readonly pages: number;
}

/** The cost of a search, without reading rows. The unit is about a nanosecond with a warm cache. */
export interface Cost {
  /** The cost before the first match. */
  readonly startup: number;
  /** The cost of all matches. */
  readonly total: number;
  /** The share of entries that it returns. */
  readonly selectivity: number;
  /** Whether core will have to check the matches against their rows. */
  readonly lossy?: boolean;
}

/** How a method's search departs from the common case. */
export interface CostModel {
  /** The cost of looking at one entry: about 3 in lanes, and 40 (the default) if it is decoded. */
  readonly entryCost?: number;
  /** The share of entries that it looks at, if that is more than it returns. */
  readonly visited?: number;
  /** Whether core will have to check the matches against their rows. */
  readonly lossy?: boolean;
}

const SCAN_START_COST = 50;
const PAGE_COST = 30;
const QUEUE_COST = 60;

/** The cost of descending a tree and reading the entries that match. */
export function estimateCost(query: CostQuery, model: CostModel = {}): Cost {
  const { entryCost = 40, lossy = false } = model;
  let selectivity = 1;
  for (const share of query.selectivities) selectivity *= share;
  const visited = model.visited ?? selectivity;
  const perEntry = query.shape.nearest ? entryCost + QUEUE_COST : entryCost;
  const startup = SCAN_START_COST + (32 - Math.clz32(query.entries)) * entryCost;
  const total = startup + visited * (query.entries * perEntry + query.pages * PAGE_COST);
  return { startup, total, selectivity, lossy };
}
