import { KeySorter, type Hits } from '@coppice/core/am';

const FIRST_CAPACITY = 256;

/** The entries of opened leaves that have not been given out, unordered: an item and its distance. */
export class Candidates {
  count = 0;
  distances: Float64Array = new Float64Array(FIRST_CAPACITY);
  items: Float64Array = new Float64Array(FIRST_CAPACITY);
  /** The positions of those being released, and their distances. */
  private picks = new Uint32Array(FIRST_CAPACITY);
  private picked = new Float64Array(FIRST_CAPACITY);
  private readonly sorter = new KeySorter();

  /** Makes room for `extra` more. */
  reserve(extra: number): void {
    if (this.count + extra <= this.items.length) return;
    const { distances, items } = this;
    const capacity = (this.count + extra) * 2;
    (this.distances = new Float64Array(capacity)).set(distances);
    (this.items = new Float64Array(capacity)).set(items);
    this.picks = new Uint32Array(capacity);
    this.picked = new Float64Array(capacity);
  }

  /**
   * Moves those that are at most `bound` away to `hits`, in order; all of them if it is NaN. If
   * they are fewer than `least`, it moves none.
   */
  release(bound: number, least: number, hits: Hits): void {
    const { distances, items, picks, picked, count } = this;
    const takesAll = +(bound !== bound);
    let taken = 0;
    for (let at = 0; at < count; at++) {
      picks[taken] = at;
      taken += +(distances[at] <= bound) | takesAll;
    }
    if (taken < least) return;

    // Each changes places with the last that stays, so that they end up behind those.
    let kept = count;
    for (let pick = taken - 1; pick >= 0; pick--) {
      const at = picks[pick];
      const item = items[at];
      picked[pick] = distances[at];
      distances[at] = distances[--kept];
      items[at] = items[kept];
      items[(picks[pick] = kept)] = item;
    }
    this.count = kept;

    this.sorter.sort(picked, picks, 0, taken);
    const versions = hits.reserve(taken);
    const { distances: sorted, count: first } = hits;
    for (let pick = 0; pick < taken; pick++) {
      sorted[first + pick] = picked[pick];
      versions[first + pick] = items[picks[pick]];
    }
    hits.count = first + taken;
  }
}
