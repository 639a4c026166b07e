/** The distances that it is fitted to fill this many buckets. Later ones may lie much further. */
const FITTED_BUCKETS = 96;
const LAST_BUCKET = 4 * FITTED_BUCKETS;

/**
 * Counts a growing list of distances in buckets, to tell about how far the nearest so many reach.
 * It only spares work: nothing depends on its being right.
 */
export class DistanceTally {
  /** The furthest of the wanted ones lies between these. */
  from = -Infinity;
  to = Infinity;
  private readonly counts = new Int32Array(LAST_BUCKET + 1);
  private least = 0;
  private scale = 0;
  private wanted = 0;
  /** The first bucket up to which there are enough, and how many there are. */
  private top = 0;
  private within = 0;

  /** Starts over with a list of at least `wanted` distances. */
  fit(list: Float64Array, length: number, wanted: number): void {
    let least = Infinity;
    let most = -Infinity;
    for (let at = 0; at < length; at++) {
      const distance = list[at];
      if (distance < least) least = distance;
      if (distance > most) most = distance;
    }
    this.least = least;
    this.scale = FITTED_BUCKETS / (most - least);
    this.wanted = wanted;
    this.counts.fill(0);
    this.top = FITTED_BUCKETS;
    this.within = 0;
    this.take(list, length, list, 0);
  }

  /** Appends `count` distances to `list`, which is `length` long, and counts them on the way. */
  take(measured: Float64Array, count: number, list: Float64Array, length: number): void {
    const { counts, least, scale, wanted } = this;
    let { top, within } = this;
    for (let key = 0; key < count; key++) {
      const place = ((list[length + key] = measured[key]) - least) * scale;
      const bucket = place < LAST_BUCKET ? (place > 0 ? place | 0 : 0) : LAST_BUCKET;
      counts[bucket]++;
      within += +(bucket <= top);
    }
    while (top > 0 && within - counts[top] >= wanted) within -= counts[top--];
    this.top = top;
    this.within = within;
    const isSound = within >= wanted && scale > 0;
    this.from = isSound && top > 0 ? least + top / scale : -Infinity;
    this.to = isSound ? least + (top + 1) / scale : Infinity;
  }
}
