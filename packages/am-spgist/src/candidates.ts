import { KeySorter, UNSURE, type Hits, type Page } from '@coppice/core/am';
import { MAX_RUN_KEYS } from './layout';
import type { RunMatches } from './run-matches';

/** Up to this many candidates are looked through before every step of a scan. */
const FEW = 192;
/** More than a few are looked through only once this share of them is new. */
const NEW_SHARE = 1 / 16;

/**
 * The matches that a nearest-first scan has measured but not given out, in no order.
 *
 * Most are never asked for, so none is queued. A pass without branches picks those that no unread
 * key can beat, and only they are sorted.
 */
export class Candidates {
  /** How many there are. */
  count = 0;
  private added = 0;
  private distances = new Float64Array(4 * MAX_RUN_KEYS);
  /** Their versions, negated for those that core must settle. */
  private versions = new Float64Array(4 * MAX_RUN_KEYS);
  /** The positions of those that were picked, ascending. */
  private picked = new Uint32Array(4 * MAX_RUN_KEYS);
  /** The position of the candidate that each hit comes from. */
  private order = new Uint32Array(0);
  private readonly values: unknown[] = [];
  private readonly sorter = new KeySorter();

  constructor(private readonly returnKeys: boolean) {}

  /** Forgets them all. */
  clear(): void {
    this.count = this.added = 0;
  }

  /** Adds the matches of a run that lies at least `least` away. */
  add(matches: RunMatches, page: Page, offset: number, least: number): void {
    const { count } = matches;
    const first = this.count;
    if (first + count > this.versions.length) this.grow();
    const { distances, versions } = this;
    const { distances: measured, positions } = matches;
    matches.copyVersions(page, offset, versions, first);
    if (matches.whole) for (let n = 0; n < count; n++) distances[first + n] = measured[n];
    else for (let n = 0; n < count; n++) distances[first + n] = measured[positions[n]];
    this.count += count;
    this.added += count;
    if (!matches.doubted && !this.returnKeys) return;
    for (let n = 0; n < count; n++) {
      if (this.returnKeys) this.values[first + n] = matches.values[matches.positionOf(n)];
      if (!matches.isDoubted(n)) continue;
      versions[first + n] *= -1;
      // An estimate below its run's is raised to it, so that distances come out in order.
      distances[first + n] = Math.max(distances[first + n], least);
    }
  }

  /** Moves those within `limit` to the hits if there are at least `needed`, and says if it did. */
  releaseWithin(limit: number, needed: number, hits: Hits): boolean {
    const { count, distances, picked } = this;
    if (count < needed || (count > FEW && this.added < count * NEW_SHARE)) return false;
    this.added = 0;
    let found = 0;
    for (let at = 0; at < count; at++) {
      picked[found] = at;
      found += +(distances[at] <= limit);
    }
    if (found >= needed) this.release(this.trim(found, limit, needed), hits);
    return found >= needed;
  }

  /** Moves them all to the hits. */
  releaseAll(hits: Hits): void {
    for (let at = 0; at < this.count; at++) this.picked[at] = at;
    this.release(this.count, hits);
  }

  /** Spares the sort some of a large surplus, by guessing a limit that still leaves enough. */
  private trim(found: number, limit: number, needed: number): number {
    const { distances, picked } = this;
    const aim = needed + 2 * Math.sqrt(needed);
    if (found < aim * 1.25) return found;
    const guess = limit * Math.sqrt(aim / found);
    let kept = 0;
    for (let n = 0; n < found; n++) kept += +(distances[picked[n]] <= guess);
    if (kept < needed) return found;
    kept = 0;
    for (let n = 0; n < found; n++) {
      const at = picked[n];
      picked[kept] = at;
      kept += +(distances[at] <= guess);
    }
    return kept;
  }

  private release(found: number, hits: Hits): void {
    const { distances, versions, values, picked, returnKeys } = this;
    const first = hits.count;
    const hitVersions = hits.reserve(found);
    const hitDistances = hits.distances;
    if (this.order.length < hitVersions.length) this.order = new Uint32Array(hitVersions.length);
    const { order } = this;
    for (let n = 0; n < found; n++) {
      hitDistances[first + n] = distances[picked[n]];
      order[first + n] = picked[n];
    }
    this.sorter.sort(hitDistances, order, first, first + found);
    hits.count += found;
    for (let hit = first; hit < first + found; hit++) {
      const version = versions[order[hit]];
      hitVersions[hit] = Math.abs(version);
      if (version < 0) hits.mark(UNSURE, hit);
      if (returnKeys) hits.keys[hit] = [values[order[hit]]];
    }

    // The last candidate fills each gap, from the back, so that none that was picked is moved.
    let { count } = this;
    for (let n = found - 1; n >= 0; n--) {
      distances[picked[n]] = distances[--count];
      versions[picked[n]] = versions[count];
      if (returnKeys) values[picked[n]] = values[count];
    }
    this.count = count;
  }

  private grow(): void {
    const { distances, versions } = this;
    (this.distances = new Float64Array(versions.length * 2)).set(distances);
    (this.versions = new Float64Array(versions.length * 2)).set(versions);
    this.picked = new Uint32Array(versions.length * 2);
  }
}
