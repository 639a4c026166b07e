import {
  NULL_DISTANCE,
  type Hits,
  type NearestQueue,
  type Page,
  type Scanner,
  type ScanShape,
} from '@coppice/core/am';
import type { FormSearch } from './form';
import { Frontier } from './frontier';
import {
  copyVersions,
  COUNT,
  field,
  isClassTuple,
  isRun,
  KEYS_NODE,
  KIND,
  NO_LINK,
  NULLS_NODE,
  offsetOf,
  pageOf,
  SAME,
} from './layout';
import { RunMatches } from './run-matches';
import type { ItemStore } from './store';
import type { Tree } from './tree';

/** The one traversal: of the keys, depth-first or nearest-first, and then of the NULLs. */
export class TreeScanner implements Scanner {
  private readonly store: ItemStore;
  private readonly search: FormSearch;
  private readonly frontier: Frontier;
  private readonly wantsKeys: boolean;
  private readonly wantsNulls: boolean;
  private readonly returnKeys: boolean;
  private readonly visit: ScanShape['visit'];
  private readonly unconditional: boolean;
  private inNulls = false;
  /** Runs whose matches wait their turn. The queue knows number `n` as `~n`. */
  private readonly runs: RunMatches[];
  private readonly idleRuns: number[] = [];
  private idleCount = 0;
  private runCount = 0;

  constructor({ store, form }: Tree, shape: ScanShape) {
    this.store = store;
    this.search = form.search(shape);
    this.frontier = new Frontier(form.rootTraversal, shape.nearest !== undefined);
    this.unconditional = shape.conditions.length === 0;
    this.wantsKeys = shape.nullTests.every((test) => !test.isNull);
    this.wantsNulls = this.unconditional && shape.nullTests.every((test) => test.isNull);
    this.returnKeys = shape.returnKeys;
    this.visit = shape.visit;
    this.runs = [new RunMatches(shape.returnKeys)];
  }

  start(operands: readonly unknown[], origin: unknown): void {
    const { store } = this;
    this.inNulls = false;
    this.idleCount = this.runCount = 0;
    this.visit?.(store.root);
    const possible = this.wantsKeys && this.search.start(operands, origin);
    const top = possible ? store.child(store.root, KEYS_NODE) : NO_LINK;
    this.frontier.start(top, this.unconditional);
  }

  next(hits: Hits, wanted: number): boolean {
    const { frontier, search } = this;
    const { pages } = this.store;
    let page: Page | undefined;
    while (hits.count < wanted) {
      if (frontier.isEmpty()) {
        if (this.startNulls()) continue;
        return false;
      }
      const taken = frontier.take();
      if (taken < 0) {
        this.emitNearest(~taken, hits, wanted);
        continue;
      }

      const { link } = frontier;
      this.visit?.(link);
      if (page === undefined || page.number !== pageOf(link)) page = pages.read(pageOf(link));
      const offset = offsetOf(page, link);
      const kind = field(page, offset, KIND);
      if (isRun(kind)) {
        this.visitRun(page, offset, hits);
        continue;
      }
      frontier.enter(page, offset);
      if (!isClassTuple(kind) && kind !== SAME) throw this.store.damaged(link);
      if (kind === SAME || (frontier.all && !search.needsPath)) frontier.addEvery();
      else search.visitTuple(page, offset, frontier);
    }
    return !frontier.isEmpty() || (this.wantsNulls && !this.inNulls);
  }

  private startNulls(): boolean {
    if (this.inNulls || !this.wantsNulls) return false;
    this.frontier.start(this.store.child(this.store.root, NULLS_NODE), true);
    return (this.inNulls = true);
  }

  private visitRun(page: Page, offset: number, hits: Hits): void {
    const { frontier } = this;
    if (this.inNulls) {
      this.emitNulls(page, offset, hits);
    } else if (frontier.queue) {
      const run = this.idleCount > 0 ? this.idleRuns[--this.idleCount] : this.runCount++;
      const matches = (this.runs[run] ??= new RunMatches(this.returnKeys));
      this.search.visitRun(page, offset, frontier, matches.reset(page, offset));
      this.requeue(run, frontier.queue);
    } else if (frontier.all && !this.returnKeys) {
      emitRun(page, offset, hits);
    } else {
      const matches = this.runs[0].reset(page, offset);
      this.search.visitRun(page, offset, frontier, matches);
      matches.emitAll(hits);
    }
  }

  /** Gives out the matches of a run for as long as nothing in the queue is nearer. */
  private emitNearest(run: number, hits: Hits, wanted: number): void {
    const queue = this.frontier.queue as NearestQueue;
    const matches = this.runs[run];
    const limit = queue.size > 0 ? queue.nearest() : Infinity;
    for (;;) {
      matches.emitNearest(hits);
      if (matches.count === 0) return this.requeue(run, queue);
      const distance = matches.findNearest();
      if (!(distance <= limit && hits.count < wanted)) return queue.push(~run, distance);
    }
  }

  private requeue(run: number, queue: NearestQueue): void {
    const matches = this.runs[run];
    if (matches.count > 0) queue.push(~run, matches.findNearest());
    else this.idleRuns[this.idleCount++] = run;
  }

  private emitNulls(page: Page, offset: number, hits: Hits): void {
    const first = hits.count;
    emitRun(page, offset, hits);
    for (let hit = first; hit < hits.count; hit++) {
      if (this.returnKeys) hits.keys[hit] = [null];
      if (!this.frontier.queue) continue;
      hits.distances[hit] = NaN;
      hits.mark(NULL_DISTANCE, hit);
    }
  }
}

function emitRun(page: Page, offset: number, hits: Hits): void {
  const count = field(page, offset, COUNT);
  copyVersions(page, offset, count, hits.reserve(count), hits.count);
  hits.count += count;
}
