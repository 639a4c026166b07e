import {
  NearestKeys,
  NULL_DISTANCE,
  Prefetcher,
  type Hits,
  type PageViews,
  type PageStore,
  type Scanner,
  type ScanShape,
} from '@coppice/core/am';
import type { FormSearch } from './form';
import { ALL_SETTLED, Frontier } from './frontier';
import {
  childOf,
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
  ROOT,
  SAME,
} from './layout';
import { announceRun, announceSlots } from './prefetch';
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
  private readonly candidates: NearestKeys | undefined;
  private readonly wantsKeys: boolean;
  private readonly wantsNulls: boolean;
  private readonly returnKeys: boolean;
  private readonly visit: ScanShape['visit'];
  private readonly unconditional: boolean;
  private inNulls = false;
  /** For each run that is being fetched, the buffer that holds its page, and where. */
  private readonly runBuffers: PageViews[] = [];
  private readonly runPageStarts: number[] = [];
  private readonly prefetcher = new Prefetcher();

  constructor({ store, form }: Tree, shape: ScanShape) {
    this.store = store;
    this.pages = store.pages;
    this.search = form.search(shape);
    this.frontier = new Frontier(store.pages, form.rootTraversal, shape);
    this.candidates = shape.nearest && new NearestKeys();
    this.unconditional = shape.conditions.length === 0;
    this.wantsKeys = shape.nullTests.every((test) => !test.isNull);
    this.wantsNulls = this.unconditional && shape.nullTests.every((test) => test.isNull);
    this.returnKeys = shape.returnKeys;
    this.visit = shape.visit;
  }

  start(operands: readonly unknown[], origin: unknown): void {
    this.inNulls = false;
    this.candidates?.clear();
    this.visit?.(this.store.root);
    const possible = this.wantsKeys && this.search.start(operands, origin);
    this.frontier.start(possible ? this.underRoot(KEYS_NODE) : NO_LINK, this.unconditional);
  }

  next(hits: Hits, wanted: number): boolean {
    const { frontier, candidates } = this;
    if (hits.count < wanted) candidates?.want(wanted - hits.count);
    while (hits.count < wanted) {
      const needed = wanted - hits.count;
      const more = frontier.hasNext();
      if (frontier.runCount >= (more ? Math.min(needed, RUNS_TOGETHER) : 1)) {
        this.visitWaitingRuns(hits);
      } else if (!more) {
        candidates?.releaseAll(hits);
        if (!this.startNulls()) return false;
      } else if (!candidates?.release(frontier.nextDistance(), hits)) {
        this.visitItem(frontier.take(), hits);
      }
    }
    return true;
  }

  private startNulls(): boolean {
    if (this.inNulls || !this.wantsNulls) return false;
    this.frontier.start(this.underRoot(NULLS_NODE), true);
    return (this.inNulls = true);
  }

  private underRoot(node: number): number {
    const { root } = this.store;
    const page = this.pages.buffer(pageOf(root));
    const offset = offsetOf(page, root, this.pages.offset(pageOf(root)));
    if (field(page, offset, KIND) !== ROOT) throw this.store.damaged(root);
    return childOf(page, offset, node);
  }

  private visitItem(link: number, hits: Hits): void {
    const page = this.pages.buffer(pageOf(link));
    const start = this.pages.offset(pageOf(link));
    if (!leadsToRun(link)) return this.visitTuple(page, offsetOf(page, link, start), link);
    announceRun(this.prefetcher, page, start, link, false);
    this.prefetcher.fetch();
    this.visitRun(page, offsetOf(page, link, start), link, hits);
  }

  private visitTuple(page: PageViews, offset: number, link: number): void {
    const { frontier, search } = this;
    const kind = field(page, offset, KIND);
    if (!isClassTuple(kind) && kind !== SAME) throw this.store.damaged(link);
    this.visit?.(link);
    frontier.enter(page, offset);
    if (kind === SAME || (frontier.all && !search.needsPath)) frontier.addEvery();
    else search.visitTuple(page, offset, frontier);
  }

  /** Takes each step for all waiting runs before the next, so that their memory comes together. */
  private visitWaitingRuns(hits: Hits): void {
    const { frontier, pages, prefetcher, runBuffers, runPageStarts } = this;
    const { runs, runCount } = frontier;
    for (let run = 0; run < runCount; run++) {
      const link = frontier.linkOf(runs[run]);
      runBuffers[run] = pages.buffer(pageOf(link));
      announceSlots(prefetcher, runBuffers[run], (runPageStarts[run] = pages.offset(pageOf(link))));
    }
    prefetcher.fetch();
    for (let run = 0; run < runCount; run++) {
      const link = frontier.linkOf(runs[run]);
      const all = frontier.settledOf(runs[run]) === ALL_SETTLED;
      announceRun(prefetcher, runBuffers[run], runPageStarts[run], link, all);
    }
    prefetcher.fetch();
    for (let run = runCount - 1; run >= 0; run--) {
      const link = frontier.takeRun();
      const page = runBuffers[run];
      this.visitRun(page, offsetOf(page, link, runPageStarts[run]), link, hits);
    }
  }

  private visitRun(page: PageViews, offset: number, link: number, hits: Hits): void {
    const { frontier, candidates, returnKeys } = this;
    if (!isRun(field(page, offset, KIND))) throw this.store.damaged(link);
    this.visit?.(link);
    const matches = this.matches.reset();
    if (this.inNulls) return this.emitNulls(page, offset, hits);
    if (frontier.all && !candidates && !returnKeys) matches.takeAll(field(page, offset, COUNT));
    else this.search.visitRun(page, offset, frontier, matches);
    if (candidates) matches.offer(page, offset, candidates, frontier.distance, returnKeys);
    else matches.emit(page, offset, hits, returnKeys);
  }

  private emitNulls(page: PageViews, offset: number, hits: Hits): void {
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
