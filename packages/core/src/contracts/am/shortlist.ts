/** The most keys that are worth keeping in order as they come. */
export const LONGEST_SHORTLIST = 16;

/** The few nearest of a growing list of distances, in order. It never takes a NaN. */
export class Shortlist {
  /** Where each is in the list. */
  readonly places = new Uint32Array(LONGEST_SHORTLIST);
  readonly distances = new Float64Array(LONGEST_SHORTLIST);
  /** The distance of the last one; NaN until it is full. */
  limit = NaN;
  private size = 0;
  private wanted = 0;

  reset(wanted: number): void {
    this.wanted = wanted;
    this.size = 0;
    this.limit = NaN;
  }

  /** Appends `count` distances to `list`, which is `length` long, and looks at them on the way. */
  take(measured: Float64Array, count: number, list: Float64Array, length: number): void {
    const { distances, places } = this;
    const last = this.wanted - 1;
    let { limit, size } = this;
    for (let key = 0; key < count; key++) {
      const distance = (list[length + key] = measured[key]);
      if (distance >= limit || distance !== distance) continue;
      let at = size > last ? last : size++;
      for (; at > 0 && distances[at - 1] > distance; at--) {
        distances[at] = distances[at - 1];
        places[at] = places[at - 1];
      }
      distances[at] = distance;
      places[at] = length + key;
      if (size > last) limit = distances[last];
    }
    this.limit = limit;
    this.size = size;
  }
}
