import {
  NULL_DISTANCE,
  type Hits,
  type Page,
  type PageStore,
  type Scanner,
  type ScanShape,
} from '@coppice/core/am';
import { Candidates } from './candidates';
import type { FormSearch } from './form';
import { Frontier } from './frontier';
import {
  COUNT,
  field,
  isClassTuple,
  isRun,
  KEYS_NODE,
  KIND,
  leadsToRun,
  NO_LINK,
  NULLS_NODE,
  offsetOf,
  pageOf,
  SAME,
} from './layout';
import { touchPage, touchRun } from './prefetch';
import { RunMatches } from './run-matches';
import type { ItemStore } from './store';
import type { Tree } from './tree';

/** How many runs are fetched from memory at once. */
const RUNS_TOGETHER = 16;

/** The one traversal: of the keys, depth-first or nearest-first, and then of the NULLs. */
export class TreeScanner implements Scanner {
  private readonly store: ItemStore;
  private readonly pages: PageStore;
  private readonly search: FormSearch;
  private readonly frontier: Frontier;
  private readonly matches = new RunMatches();
  /** Only a nearest-first scan has them. */
  private readonly candidates: Candidates | undefined;
  private readonly wantsKeys: boolean;
  private readonly wantsNulls: boolean;
  private readonly returnKeys: boolean;
  private readonly visit: ScanShape['visit'];
  private readonly unconditional: boolean;
  private inNulls = false;
  /** The page of each run that waits in the frontier. */
  private readonly runPages: Page[] = [];
  private touched = 0;

  constructor({ store, form }: Tree, shape: ScanShape) {
    this.store = store;
    this.pages = store.pages;
    this.search = form.search(shape);
    this.frontier = new Frontier(store.pages, form.rootTraversal, shape);
    this.candidates = shape.nearest && new Candidates(shape.returnKeys);
    this.unconditional = shape.conditions.length === 0;
    this.wantsKeys = shape.nullTests.every((test) => !test.isNull);
    this.wantsNulls = this.unconditional && shape.nullTests.every((test) => test.isNull);
    this.returnKeys = shape.returnKeys;
    this.visit = shape.visit;
  }

  start(operands: readonly unknown[], origin: unknown): void {
    const { store } = this;
    this.inNulls = false;
    this.candidates?.clear();
    this.visit?.(store.root);
    const possible = this.wantsKeys && this.search.start(operands, origin);
    const top = possible ? store.child(store.root, KEYS_NODE) : NO_LINK;
    this.frontier.start(top, this.unconditional);
  }

  next(hits: Hits, wanted: number): boolean {
    const { frontier, candidates } = this;
    let page: Page | undefined;
    while (hits.count < wanted) {
      const needed = wanted - hits.count;
      const more = frontier.hasNext();
      if (frontier.runCount >= (more ? Math.min(needed, RUNS_TOGETHER) : 1)) {
        this.visitWaitingRuns(hits);
      } else if (!more) {
        candidates?.releaseAll(hits);
        if (!this.startNulls()) return false;
      } else if (!candidates?.releaseWithin(frontier.nextDistance(), needed, hits)) {
        const link = frontier.take();
        if (page === undefined || page.number !== pageOf(link))
          page = this.pages.read(pageOf(link));
        if (leadsToRun(link)) {
          this.touched ^= touchPage(page) ^ touchRun(page, link, false);
          this.visitRun(page, link, hits);
        } else {
          this.visitTuple(page, link);
        }
      }
    }
    return true;
  }

  private startNulls(): boolean {
    if (this.inNulls || !this.wantsNulls) return false;
    this.frontier.start(this.store.child(this.store.root, NULLS_NODE), true);
    return (this.inNulls = true);
  }

  private visitTuple(page: Page, link: number): void {
    const { frontier, search } = this;
    const offset = offsetOf(page, link);
    const kind = field(page, offset, KIND);
    if (!isClassTuple(kind) && kind !== SAME) throw this.store.damaged(link);
    this.visit?.(link);
    frontier.enter(page, offset);
    if (kind === SAME || (frontier.all && !search.needsPath)) frontier.addEvery();
    else search.visitTuple(page, offset, frontier);
  }

  /** Takes each step for all waiting runs before the next, so that their memory comes together. */
  private visitWaitingRuns(hits: Hits): void {
    const { frontier, runPages } = this;
    const { runs, runCount } = frontier;
    for (let run = 0; run < runCount; run++) {
      runPages[run] = this.pages.read(pageOf(frontier.linkOf(runs[run])));
    }
    for (let run = 0; run < runCount; run++) this.touched ^= touchPage(runPages[run]);
    for (let run = 0; run < runCount; run++) {
      this.touched ^= touchRun(
        runPages[run],
        frontier.linkOf(runs[run]),
        frontier.allOf(runs[run]),
      );
    }
    for (let run = runCount - 1; run >= 0; run--) {
      this.visitRun(runPages[run], frontier.takeRun(), hits);
    }
  }

  private visitRun(page: Page, link: number, hits: Hits): void {
    const { frontier, candidates, returnKeys } = this;
    const offset = offsetOf(page, link);
    if (!isRun(field(page, offset, KIND))) throw this.store.damaged(link);
    this.visit?.(link);
    const matches = this.matches.reset();
    if (this.inNulls) return this.emitNulls(page, offset, hits);
    if (frontier.all && !candidates && !returnKeys) matches.takeAll(field(page, offset, COUNT));
    else this.search.visitRun(page, offset, frontier, matches);
    if (candidates) candidates.add(matches, page, offset, frontier.distance);
    else matches.emit(page, offset, hits, returnKeys);
  }

  private emitNulls(page: Page, offset: number, hits: Hits): void {
    const first = hits.count;
    this.matches.takeAll(field(page, offset, COUNT));
    this.matches.emit(page, offset, hits, false);
    for (let hit = first; hit < hits.count; hit++) {
      if (this.returnKeys) hits.keys[hit] = [null];
      if (!this.candidates) continue;
      hits.distances[hit] = NaN;
      hits.mark(NULL_DISTANCE, hit);
    }
  }
}
