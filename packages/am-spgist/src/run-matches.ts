import { show } from '@coppice/core';
import { UNSURE, type Hits, type Page } from '@coppice/core/am';
import { field, KIND, MAX_RUN_KEYS, RUN_HEADER, versionAt, WIDE_RUN } from './layout';

/** The keys of one run that match, on their way to the hits. */
export class RunMatches {
  /** How many there are. */
  count = 0;
  /** The position in the run of each. The other arrays go by those positions. */
  readonly positions = new Uint16Array(MAX_RUN_KEYS);
  /** In a nearest-first scan, the distance of each key. */
  readonly distances = new Float64Array(MAX_RUN_KEYS);
  /** If the scan returns keys, the value of each. */
  readonly values: unknown[] = [];
  private readonly doubts = new Uint8Array(MAX_RUN_KEYS);
  private doubted = false;
  private page!: Page;
  private offset = 0;
  /** Which of the matches is the nearest. */
  private nearest = 0;

  constructor(private readonly returnKeys: boolean) {}

  /** Starts on a run, with no matches. */
  reset(page: Page, offset: number): this {
    if (this.doubted) this.doubts.fill(0);
    this.doubted = false;
    this.page = page;
    this.offset = offset;
    this.count = 0;
    return this;
  }

  /** Takes the positions that a hook wrote for a run of `total` keys. */
  take(count: number, total: number): void {
    const sound = count === 0 || (count <= total && this.positions[count - 1] < total);
    if (!sound) throw `it found ${show(count)} matches that are not all in a run of ${total}`;
    this.count = count;
  }

  /** Takes all keys of a run. */
  takeAll(total: number): void {
    for (let position = 0; position < total; position++) this.positions[position] = position;
    this.count = total;
  }

  /** Notes that core must settle a match from its row. */
  doubt(position: number): void {
    this.doubts[position] = 1;
    this.doubted = true;
  }

  /** Notes that core must settle every match from its row. */
  doubtAll(): void {
    this.doubts.fill(1);
    this.doubted = true;
  }

  /** Appends all matches to the hits. */
  emitAll(hits: Hits): void {
    const { count, positions, page, offset } = this;
    const versions = hits.reserve(count);
    const first = hits.count;
    const start = offset + RUN_HEADER;
    if (field(page, offset, KIND) === WIDE_RUN) {
      const { f64 } = page;
      for (let at = 0; at < count; at++) versions[first + at] = f64[(start >> 3) + positions[at]];
    } else {
      const { u32 } = page;
      for (let at = 0; at < count; at++) versions[first + at] = u32[(start >> 2) + positions[at]];
    }
    hits.count += count;
    if (!this.doubted && !this.returnKeys) return;
    for (let at = 0; at < count; at++) this.annotate(hits, first + at, positions[at]);
  }

  /**
   * Finds the nearest match that is left, and returns its distance. Most matches of a run are never
   * asked for, so picking each by a pass costs less than sorting them.
   */
  findNearest(): number {
    const { count, positions, distances } = this;
    let nearest = -1;
    let least = Infinity;
    for (let at = 0; at < count; at++) {
      const distance = distances[positions[at]];
      if (distance <= least) {
        least = distance;
        nearest = at;
      }
    }
    this.nearest = Math.max(nearest, 0);
    return nearest < 0 ? NaN : least;
  }

  /** Moves the match that {@link findNearest} found to the hits. */
  emitNearest(hits: Hits): void {
    const { positions } = this;
    const position = positions[this.nearest];
    positions[this.nearest] = positions[--this.count];
    hits.addNear(versionAt(this.page, this.offset, position), this.distances[position]);
    this.annotate(hits, hits.count - 1, position);
  }

  private annotate(hits: Hits, hit: number, position: number): void {
    if (this.doubted && this.doubts[position] !== 0) hits.mark(UNSURE, hit);
    if (this.returnKeys) hits.keys[hit] = [this.values[position]];
  }
}
