import type { CoppiceError } from '../base/error';
import { damaged } from '../storage/checked-file';
import { Hits, NULL_DISTANCE, UNSURE } from '../contracts/am/hits';
import { hookError } from '../contracts/am/hook-error';
import { NearestQueue } from '../contracts/am/nearest-queue';
import type { Scanner } from '../contracts/am/scan';
import type { VersionMarks } from '../tables/rows/version-marks';
import type { OpenIndex } from '../tables/open-index';
import { emptyRow } from '../tables/source';
import { idOf, idsOf } from './ids';
import { AccessScanner, IntersectionScanner, UnionScanner } from './path-scanner';
import type { BoundSearch, Path } from './paths';
import { distanceOf, type Operands, type Term } from './terms';

/** How many hits are asked for at once, at most. */
export const LARGEST_BATCH = 65536;

/** Generations only rise, so their sum changes with any of them. */
function generationOf({ accesses }: Path): number {
  let sum = 0;
  for (let at = 0; at < accesses.length; at++) sum += accesses[at].index.generation;
  return sum;
}

/**
 * Turns a path's hits into matching rows: drops dead versions, settles unsure hits, tests the
 * filters and puts estimated distances in order. It is reused from run to run.
 */
export class Matcher {
  /** The id of the row that {@link advance} found. */
  id = 0;
  /** Its distance, in a nearest-first search. */
  distance: number | null = null;
  /** Those of its values that were needed to test or order it. */
  readonly values: unknown[];
  /** Whether {@link values} holds the result's columns too, from the key. */
  hasResults = false;

  private readonly scanner: Scanner;
  private readonly index: OpenIndex | undefined;
  private readonly generation: number;
  private readonly isNearestScan: boolean;
  private readonly readsRows: boolean;
  private readonly hits = new Hits();
  private position = 0;
  private hasMore = false;
  private batch = 0;
  private operands: Operands = [];
  private origin: unknown = undefined;
  /** Set while the hits may include dead versions. */
  private marks: VersionMarks | undefined = undefined;
  /** Rows whose exact distance is beyond that of hits yet to come. */
  private waiting: NearestQueue | undefined = undefined;

  constructor(
    private readonly search: BoundSearch,
    readonly path: Path,
    visit?: (node: number) => void,
  ) {
    const scanners = path.accesses.map((access) => new AccessScanner(access, visit));
    if (path.isUnion) this.scanner = new UnionScanner(scanners);
    else if (scanners.length > 1) this.scanner = new IntersectionScanner(scanners);
    else this.scanner = scanners.at(0) ?? search.source.fullScan();
    this.index = path.accesses.at(0)?.index;
    this.generation = generationOf(path);
    this.isNearestScan = path.accesses.at(0)?.shape.nearest !== undefined;
    this.readsRows = !path.usesKeys && (path.filters.length > 0 || !path.isOrdered);
    this.values = emptyRow(search.source);
  }

  /** Whether it may be run again. */
  get isReusable(): boolean {
    const isCurrent = this.generation === generationOf(this.path);
    return isCurrent && this.hits.versions.length <= 4 * LARGEST_BATCH;
  }

  /** @param batch - How many hits to ask for first. Later batches are larger. */
  start(operands: Operands, batch: number): void {
    const { nearest, source } = this.search;
    this.operands = operands;
    this.origin = nearest && operands[nearest.operand];
    this.batch = batch < LARGEST_BATCH ? batch : LARGEST_BATCH;
    this.marks = this.index === undefined || source.marks?.isEmpty() ? undefined : source.marks;
    this.waiting?.clear();
    this.hits.clear();
    this.position = 0;
    this.hasMore = true;
    this.scanner.start(operands, this.origin);
  }

  /** Moves to the next matching row. */
  advance(): boolean {
    const { hits } = this;
    for (;;) {
      if (this.position === hits.count && !this.refill()) return this.releaseWaiting();
      const at = this.position;
      const flags = hits.flagged ? hits.flags[at] : 0;
      if (this.isNearestScan) {
        this.distance = flags & NULL_DISTANCE ? null : hits.distances[at];
        if (this.hasWaitingBefore(this.distance)) return this.releaseWaiting();
      }
      this.position++;
      if (this.marks !== undefined && !this.marks.isLive(hits.versions[at])) continue;
      this.id = Math.floor(hits.versions[at]);
      if (flags & UNSURE ? this.settle() : this.passes(at)) return true;
    }
  }

  /** The ids of the matching rows, up to `limit`. Call it right after {@link start}. */
  takeIds(limit: number): number[] {
    const { hits } = this;
    if (!this.refill() || !this.isBatchSettled()) return this.addIds([], limit);
    const live = this.marks ? this.marks.keepLive(hits.versions, hits.count) : hits.count;
    const count = live < limit ? live : limit;
    this.position = hits.count;
    const ids = idsOf(hits.versions, count, this.search.source);
    return count === limit || !this.hasMore ? ids : this.addIds(ids, limit);
  }

  /** How many more rows match, up to `limit`. */
  count(limit: number): number {
    const { hits } = this;
    let count = 0;
    while (count < limit) {
      const hasHits = this.position < hits.count || this.refill();
      if (hasHits && this.isBatchSettled() && this.marks === undefined) {
        count += hits.count - this.position;
        this.position = hits.count;
      } else if (this.advance()) {
        count++;
      } else {
        break;
      }
    }
    return Math.min(count, limit);
  }

  /** Whether no more than this many hits are left to look at. It fetches about so many to see. */
  hasAtMost(most: number): boolean {
    const { hits } = this;
    const wanted = this.position + most + 1;
    while (this.hasMore && hits.count < wanted) this.hasMore = this.scanner.next(hits, wanted);
    return hits.count + (this.waiting?.size ?? 0) < wanted;
  }

  /** The error for a hit whose row is not there. */
  lostRow(id: number): CoppiceError {
    const problem = `it points at row ${id}, which is not there`;
    return (
      this.index?.corrupted(problem) ?? damaged(`table "${this.search.source.name}": ${problem}`)
    );
  }

  private addIds(ids: number[], limit: number): number[] {
    const { hits, marks } = this;
    while (ids.length < limit && (this.position < hits.count || this.refill())) {
      if (!this.isBatchSettled()) {
        if (this.advance()) ids.push(this.id);
        continue;
      }
      const { versions } = hits;
      const end = Math.min(hits.count, this.position + (limit - ids.length));
      for (let at = this.position; at < end; at++) {
        if (marks === undefined || marks.isLive(versions[at])) ids.push(idOf(versions[at]));
      }
      this.position = end;
    }
    while (ids.length < limit && this.releaseWaiting()) ids.push(this.id);
    return ids;
  }

  /** Whether every live hit of this batch matches, in its place. */
  private isBatchSettled(): boolean {
    return !this.hits.flagged && this.path.filters.length === 0 && !this.waiting?.size;
  }

  private refill(): boolean {
    const { hits } = this;
    while (this.hasMore) {
      hits.clear();
      this.position = 0;
      this.hasMore = this.scanner.next(hits, this.batch);
      if (this.batch < LARGEST_BATCH) this.batch *= 2;
      if (hits.count > 0) return true;
    }
    return false;
  }

  /** Tests the filters on a hit that the index was sure of. */
  private passes(at: number): boolean {
    const { path, values } = this;
    this.hasResults = path.usesKeys;
    if (path.usesKeys) {
      const index = this.index as OpenIndex;
      const { keyPositions } = index;
      const key = this.hits.keys[at];
      if (!key) throw index.blame('scan', 'it was asked for keys, and gave a hit without one');
      // Backwards, as the first key on a column is the one known to be returned.
      for (let column = keyPositions.length - 1; column >= 0; column--) {
        if (keyPositions[column] >= 0) values[keyPositions[column]] = key[column];
      }
    } else if (!this.readsRows) {
      return true;
    } else if (!this.readRow()) {
      return false;
    }
    if (!this.holds(path.filters)) return false;
    const { nearest } = this.search;
    if (nearest && !this.isNearestScan) this.distance = distanceOf(nearest, values, this.origin);
    return true;
  }

  /** Tests an unsure hit on its row. In a nearest-first scan it then waits for its turn. */
  private settle(): boolean {
    const { terms, nearest } = this.search;
    this.hasResults = false;
    if (!this.readRow() || !this.holds(terms)) return false;
    if (!nearest) return true;
    const estimate = this.distance;
    const exact = (this.distance = distanceOf(nearest, this.values, this.origin));
    if (!this.isNearestScan || estimate === null || exact === null) return true;
    if (exact < estimate || (Number.isNaN(estimate) && !Number.isNaN(exact))) {
      const [{ index, shape }] = this.path.accesses;
      const owner = `operator class "${index.columns[shape.nearest?.column ?? 0].opclass.name}"`;
      const problem = `it estimated the distance ${estimate}, which is above the exact ${exact}`;
      throw index.blame('scan', hookError(owner, 'distance', problem));
    }
    (this.waiting ??= new NearestQueue()).push(this.id, exact);
    return false;
  }

  private hasWaitingBefore(distance: number | null): boolean {
    const { waiting } = this;
    if (waiting === undefined || waiting.size === 0) return false;
    return distance === null || Number.isNaN(distance) || waiting.nearest() <= distance;
  }

  private releaseWaiting(): boolean {
    const { waiting } = this;
    if (waiting === undefined || waiting.size === 0) return false;
    this.distance = waiting.nearest();
    this.id = waiting.pop();
    this.hasResults = false;
    return this.path.isOrdered || this.readRow();
  }

  private holds(terms: readonly Term[]): boolean {
    for (let at = 0; at < terms.length; at++) {
      if (!terms[at].test(this.values, this.operands)) return false;
    }
    return true;
  }

  private readRow(): true {
    const { source, testMask } = this.search;
    if (source.read(this.id, testMask, this.values)) return true;
    throw this.lostRow(this.id);
  }
}
