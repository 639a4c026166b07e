import { Hits, NearestKeys, UNSURE } from '@coppice/core/am';
import { expect, test } from 'vitest';
import { seeded } from '../../../test/support/databases';

const SPREADS: Record<string, (share: number) => number> = {
  even: (share) => share,
  'far away': (share) => 1e15 + share * 8,
  skewed: (share) => 2 ** (share * 2000 - 1000),
  tied: (share) => Math.floor(share * 3),
  'partly infinite or NaN': (share) => (share > 0.9 ? NaN : share > 0.7 ? Infinity : share),
};

test.each(Object.keys(SPREADS))('gives out every key once, nearest first: %s', (spread) => {
  const random = seeded(spread.length);
  const keys = new NearestKeys();
  for (let round = 0; round < 12; round++) {
    const distances = Float64Array.from({ length: 900 }, () => SPREADS[spread](random()));
    // Runs of 30, each no nearer than its bound, in the order of their bounds.
    const places = [...distances.keys()];
    const ranks = places.map((at) => distances[at] * (1 + random()));
    places.sort((a, b) => +Number.isNaN(ranks[a]) - +Number.isNaN(ranks[b]) || ranks[a] - ranks[b]);
    const boundFrom = (first: number) =>
      Float64Array.from(places.slice(first), (at) => distances[at]).sort()[0];

    const hits = new Hits();
    keys.clear();
    for (let read = 0; read < places.length;) {
      const wanted = hits.count + 1 + Math.floor(random() ** 3 * 200);
      keys.want(wanted - hits.count);
      for (; read < places.length && !keys.release(boundFrom(read), hits); read += 30) {
        const run = places.slice(read, read + 30);
        const items = run.map((at) => (at + 1) * (at % 7 ? 1 : -1));
        keys.reserve(30).set(items, keys.count);
        keys.add(
          Float64Array.from(run, (at) => distances[at]),
          30,
        );
      }
      if (read < places.length) expect(hits.count).toBeGreaterThanOrEqual(wanted);
    }
    keys.releaseAll(hits);

    const found = Array.from(hits.versions.subarray(0, hits.count), (version) => version - 1);
    expect(new Set(found).size).toBe(distances.length);
    expect(hits.distances.slice(0, hits.count)).toEqual(distances.toSorted());
    expect(Float64Array.from(found, (at) => distances[at])).toEqual(distances.toSorted());
    expect([...hits.flags.subarray(0, hits.count)]).toEqual(
      found.map((at) => (at % 7 ? 0 : UNSURE)),
    );
  }
});
