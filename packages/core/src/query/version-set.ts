import type { Hits } from '../contracts/am/hits';

/** A set of row versions, in an open hash table. No version is 0, which marks a free place. */
export class VersionSet {
  size = 0;
  private places = new Float64Array(64);

  has(version: number): boolean {
    return this.places[this.placeOf(version)] !== 0;
  }

  /** Returns whether it is new. */
  add(version: number): boolean {
    const { places } = this;
    const place = this.placeOf(version);
    if (places[place] !== 0) return false;
    places[place] = version;
    if (++this.size * 2 > places.length) {
      this.places = new Float64Array(places.length * 4);
      for (const one of places) if (one !== 0) this.places[this.placeOf(one)] = one;
    }
    return true;
  }

  private placeOf(version: number): number {
    const { places } = this;
    let place = Math.imul(version, 0x9e3779b1) >>> (Math.clz32(places.length) + 1);
    while (places[place] !== 0 && places[place] !== version) {
      place = (place + 1) & (places.length - 1);
    }
    return place;
  }
}

/** Drops the hits from `start` on whose versions fail a test. */
export function keepHits(hits: Hits, start: number, test: (version: number) => boolean): void {
  const { versions, distances, flags, keys, count } = hits;
  let kept = start;
  for (let at = start; at < count; at++) {
    if (!test(versions[at])) continue;
    if (keys.length > 0) keys[kept] = keys[at];
    distances[kept] = distances[at];
    flags[kept] = flags[at];
    versions[kept++] = versions[at];
  }
  flags.fill(0, (hits.count = kept), count);
}
