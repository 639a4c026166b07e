import type { Cost } from '../contracts/am/cost';
import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { PAGE_SIZE } from '../storage/page';
import type { IndexAccess } from './index-access';
import { pathsOf, type BoundSearch, type Path } from './paths';
import { estimatorsOf, type Estimator } from './selectivity';
import { operandOf, type Operands, type Term } from './terms';

// Costs are in about nanoseconds with a warm cache, as those of access methods are.
const NEXT_ROW = 25;
const FETCH_ROW = 130;
const TEST = 15;
const RETURN_KEY = 25;
const UNITE = 50;
/** Putting a hit in a set, or looking for it there. */
const SIFT = 20;
const SORT_STEP = 12;
const READ_PAGE = 8000;
const DISABLED = 1e18;

/** A plan that wins whatever the operands are is looked at again after this many runs. */
const RUNS_BETWEEN_REVIEWS = 1024;

/** What a path is expected to cost and to give. */
export interface Estimate {
  readonly startup: number;
  readonly total: number;
  readonly rows: number;
}

/** The share of rows that passes a term. */
type Shares = (term: Term) => number;

/** Picks the cheapest path for each run of a search. */
export class Planner {
  readonly paths: readonly Path[];
  private estimators: Map<Term, Estimator> | undefined = undefined;
  private certain: Path | undefined = undefined;
  private runsLeft = 0;
  private epoch = -1;

  constructor(private readonly search: BoundSearch) {
    this.paths = pathsOf(search);
  }

  /** @param wanted - How many rows will be taken, at most. */
  choose(operands: Operands, wanted: number): Path {
    if (--this.runsLeft < 0 || this.epoch !== this.search.source.host.planEpoch) this.review();
    if (this.certain) return this.certain;

    const shares = this.sharesFor(operands);
    let best: Path | undefined;
    let lowest = Infinity;
    for (const path of this.paths) {
      if (!path.accesses.every((access) => access.proof?.(operands) ?? true)) continue;
      const cost = this.penalty(path) + this.cost(path, shares, operands, wanted).total;
      if (cost < lowest || !best) [best, lowest] = [path, cost];
    }
    if (best) return best;
    const message = `index "${this.search.using}" may lack rows that this query wants`;
    throw new CoppiceError(SqlState.notInPrerequisiteState, message, {
      index: this.search.using ?? undefined,
    });
  }

  estimate(path: Path, operands: Operands, wanted: number): Estimate {
    return this.cost(path, this.sharesFor(operands), operands, wanted);
  }

  /** Looks for a path whose worst case beats the best of all others: it needs no estimates. */
  private review(): void {
    const { paths } = this;
    const { planEpoch } = this.search.source.host;
    if (this.epoch !== planEpoch) this.estimators = undefined;
    this.epoch = planEpoch;
    this.runsLeft = RUNS_BETWEEN_REVIEWS;
    const costAt = (path: Path, share: number): number =>
      this.penalty(path) + this.cost(path, () => share, [], Infinity).total;
    // Two paths through the same index scan rise and fall together.
    const beats = (path: Path, other: Path): boolean => {
      if (other.stopsEarly && !path.stopsEarly) return false;
      const isSameScan = path.accesses[0]?.terms === other.accesses[0]?.terms;
      return costAt(path, 1) <= costAt(other, isSameScan ? 1 : 0);
    };
    this.certain = paths.find(
      (path) =>
        path.accesses.every((access) => !access.proof) &&
        paths.every((other) => other === path || (!path.isUnion && beats(path, other))),
    );
  }

  private sharesFor(operands: Operands): Shares {
    const estimators = (this.estimators ??= this.makeEstimators());
    const known = new Map<Term, number>();
    return (term) => {
      let share = known.get(term);
      if (share === undefined) known.set(term, (share = estimators.get(term)?.(operands) ?? 1));
      return share;
    };
  }

  private makeEstimators(): Map<Term, Estimator> {
    const estimators = new Map<Term, Estimator>();
    const groups = [this.search.terms];
    for (const terms of groups) {
      estimatorsOf(this.search.source, terms).forEach((estimator, at) =>
        estimators.set(terms[at], estimator),
      );
      for (const term of terms) {
        if (term.implied?.length) groups.push(term.implied);
        if (term.kind !== 'or') continue;
        for (const branch of term.parts)
          groups.push(branch.kind === 'and' ? branch.parts : [branch]);
      }
    }
    return estimators;
  }

  private penalty({ accesses, usesKeys }: Path): number {
    const { enableFullScan, enableIndexScan, enableIndexOnlyScan } =
      this.search.source.host.settings;
    if (accesses.length === 0) return enableFullScan ? 0 : DISABLED;
    return enableIndexScan && (enableIndexOnlyScan || !usesKeys) ? 0 : 2 * DISABLED;
  }

  private cost(path: Path, shares: Shares, operands: Operands, wanted: number): Estimate {
    const { source, terms, results } = this.search;
    if (source.oid === 0) return { startup: 0, total: 0, rows: source.rowCount() };
    const tableRows = source.rowCount();
    const tablePages = source.pageCount();
    const missRate = Math.max(0, 1 - source.host.cacheSize / (tablePages * PAGE_SIZE));
    let rows = tableRows;
    for (const term of terms) rows *= shares(term);

    let startup = 0;
    let total = 0;
    let found = tableRows;
    let isLossy = false;
    let fetch = NEXT_ROW + (tablePages * missRate * READ_PAGE) / (tableRows || 1);
    if (path.accesses.length > 0) {
      let hits = 0;
      for (const access of path.accesses) {
        const cost = this.accessCost(access, shares, operands, tableRows);
        startup += cost.startup;
        total += cost.total;
        hits += cost.selectivity * tableRows;
        found *= cost.selectivity;
        isLossy ||= cost.lossy === true;
      }
      if (path.isUnion) startup = total += (found = hits) * UNITE;
      else if (path.accesses.length > 1) startup = total += hits * SIFT;
      // Rows are fetched in the index's order, unless a union has sorted them by id.
      const density = path.isUnion ? Math.min(1, found / (tablePages * 4)) : 0;
      fetch = fetch * density + (FETCH_ROW + missRate * READ_PAGE) * (1 - density);
    }

    const readsToTest = isLossy || !path.isOrdered || (path.filters.length > 0 && !path.usesKeys);
    const readsResults = results.length > 0 && !path.usesKeys;
    if (readsToTest || readsResults) total += found * fetch;
    else if (path.accesses.length === 0) total += found * (fetch - NEXT_ROW + 5);
    if (path.usesKeys) total += found * RETURN_KEY;
    total += found * TEST * (isLossy ? terms.length : path.filters.length);

    if (!path.isOrdered) total += rows * SORT_STEP * Math.log2(Math.min(rows, wanted) + 2);
    if (!path.stopsEarly) startup = total;
    if (wanted < rows) total = startup + ((total - startup) * wanted) / rows;
    return { startup, total, rows: Math.min(rows, wanted) };
  }

  private accessCost(
    access: IndexAccess,
    shares: Shares,
    operands: Operands,
    tableRows: number,
  ): Cost {
    const { index, shape, terms, comparisons, listAt } = access;
    const given = comparisons.map((comparison) => operandOf(comparison, operands));
    const selectivities = terms.map(shares);
    let searches = 1;
    if (listAt >= 0) {
      const list = given[listAt] as unknown[] | null | undefined;
      searches = list?.length || 1;
      given[listAt] = list?.[0];
      selectivities[listAt] /= searches;
    }
    const pages = index.pages.count();
    // A partial index holds at most what its pages have room for.
    const entries = access.proof ? Math.min(tableRows, (pages * PAGE_SIZE) / 24) : tableRows;
    const cost = index.call('costEstimate', (state) => {
      const query = { shape, selectivities, operands: given, entries, pages };
      const told = index.method.costEstimate(state, query);
      if (told.startup >= 0 && told.total >= 0 && told.selectivity >= 0) return told;
      throw new Error('it returned no cost');
    });
    const selectivity = Math.min(1, cost.selectivity * searches) * (entries / (tableRows || 1));
    return { startup: cost.startup, total: cost.total * searches, selectivity, lossy: cost.lossy };
  }
}
