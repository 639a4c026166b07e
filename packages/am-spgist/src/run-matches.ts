import { show } from '@coppice/core/authoring';
import { UNSURE, type Hits, type NearestKeys, type PageViews } from '@coppice/core/am';
import { copyVersions, field, KIND, MAX_RUN_KEYS, RUN_HEADER, WIDE_RUN } from './layout';

/** The keys of one run that match, on their way to the hits. */
export class RunMatches {
  /** How many there are. */
  count = 0;
  /** Whether they are the whole run, so that {@link positions} does not matter. */
  whole = false;
  /** The position in the run of each. The other arrays go by those positions. */
  readonly positions = new Uint16Array(MAX_RUN_KEYS);
  /** In a nearest-first scan, the distance of each key. */
  readonly distances = new Float64Array(MAX_RUN_KEYS);
  /** If the scan returns keys, the value of each. */
  readonly values: unknown[] = [];
  /** Whether core must settle any match from its row. */
  doubted = false;
  private readonly doubts = new Uint8Array(MAX_RUN_KEYS);

  /** Starts on another run, with no matches. */
  reset(): this {
    if (this.doubted) this.doubts.fill(0);
    this.doubted = this.whole = false;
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
    this.whole = true;
    this.count = total;
  }

  /** The position in the run of a match. */
  positionOf(match: number): number {
    return this.whole ? match : this.positions[match];
  }

  /** Notes that core must settle the key at a position from its row. */
  doubt(position: number): void {
    this.doubts[position] = 1;
    this.doubted = true;
  }

  /** Notes that core must settle every match from its row. */
  doubtAll(): void {
    this.doubts.fill(1);
    this.doubted = true;
  }

  /** Whether core must settle a match from its row. */
  isDoubted(match: number): boolean {
    return this.doubts[this.positionOf(match)] !== 0;
  }

  /** Writes the version of each match to `target`, from `at` on. */
  copyVersions(page: PageViews, offset: number, target: Float64Array, at: number): void {
    const { count, positions } = this;
    const start = offset + RUN_HEADER;
    if (this.whole) {
      copyVersions(page, offset, count, target, at);
    } else if (field(page, offset, KIND) === WIDE_RUN) {
      const { f64 } = page;
      for (let n = 0; n < count; n++) target[at + n] = f64[(start >> 3) + positions[n]];
    } else {
      const { u32 } = page;
      for (let n = 0; n < count; n++) target[at + n] = u32[(start >> 2) + positions[n]];
    }
  }

  /** Adds the matches to a nearest-first scan's keys. The run lies at least `least` away. */
  offer(
    page: PageViews,
    offset: number,
    to: NearestKeys,
    least: number,
    returnKeys: boolean,
  ): void {
    const { count, distances, positions } = this;
    const items = to.reserve(count);
    const first = to.count;
    this.copyVersions(page, offset, items, first);
    // Positions ascend, so none is overwritten before it is read.
    for (let n = 0; !this.whole && n < count; n++) distances[n] = distances[positions[n]];
    for (let n = 0; (this.doubted || returnKeys) && n < count; n++) {
      if (returnKeys) to.keys[first + n] = [this.values[this.positionOf(n)]];
      if (!this.isDoubted(n)) continue;
      items[first + n] *= -1;
      // An estimate below its run's is raised to it, so that distances come out in order.
      distances[n] = Math.max(distances[n], least);
    }
    to.add(distances, count);
  }

  /** Appends the matches to the hits. */
  emit(page: PageViews, offset: number, hits: Hits, returnKeys: boolean): void {
    const first = hits.count;
    this.copyVersions(page, offset, hits.reserve(this.count), first);
    hits.count += this.count;
    if (!this.doubted && !returnKeys) return;
    for (let match = 0; match < this.count; match++) {
      if (this.isDoubted(match)) hits.mark(UNSURE, first + match);
      if (returnKeys) hits.keys[first + match] = [this.values[this.positionOf(match)]];
    }
  }
}
