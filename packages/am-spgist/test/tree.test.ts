import { box, type Box, type Point } from '@coppice/types-geo';
import { describe, expect, it } from 'vitest';
import { geoClass, inBox, seeded, times, uniform } from './support/data';
import { readProgress } from '../src/bookmark';
import { SEALED_NODE } from '../src/layout';
import { method } from '../src/method';
import { isMigrating } from '../src/migrate';
import { plainQuad } from './support/plain-quad';
import { Rig } from './support/rig';

const quad = geoClass('quad_point_ops');
const CLASSES = [quad, geoClass('kd_point_ops'), plainQuad];
const MIDDLE: Box = { minX: 0.3, minY: 0.2, maxX: 0.6, maxY: 0.7 };

function expectSound(rig: Rig, window = MIDDLE): void {
  expect(rig.problems()).toEqual([]);
  expect(rig.find(['<@', window, box])).toEqual(rig.expected(inBox(window)));
}

const ARRIVALS: Record<string, (at: number, count: number) => Point> = {
  sorted: (at, count) => ({ x: at / count, y: ((at * 7919) % count) / count }),
  reversed: (at, count) => ({ x: 1 - at / count, y: 1 - at / count }),
  'on one line': (at, count) => ({ x: 0.5, y: at / count }),
  'ever nearer to zero': (at) => ({ x: 0.95 ** at, y: 0.95 ** at }),
};

describe.each(CLASSES)('$name', (opclass) => {
  it('gives what a plain map gives, through inserts and vacuums', () => {
    const random = seeded(7);
    const coarse = (): number => Math.floor(random() * 40) / 40;
    const key = (): Point | null => (random() < 0.1 ? null : { x: coarse(), y: random() ** 3 });
    const rig = new Rig(opclass, times(1500, key));
    for (let round = 0; round < 8; round++) {
      rig.insert(times(random() * 1500, key), round % 2 === 0 ? 0 : 0.25);
      const share = random() ** 2;
      const before = rig.entries.size;
      const { removed, remaining } = rig.vacuum(() => random() < share);
      expect([removed, remaining]).toEqual([before - rig.entries.size, rig.entries.size]);
      expectSound(rig);
    }
  });

  it.each(Object.keys(ARRIVALS))('stays shallow at little cost when keys come %s', (name) => {
    const keys = times(10_000, (at) => ARRIVALS[name](at, 10_000));
    const inserted = new Rig(opclass).insert(keys);
    expect(inserted.pages.bytesLogged / keys.length).toBeLessThan(500);
    for (const rig of [inserted, new Rig(opclass, keys)]) {
      expect(rig.height()).toBeLessThan(24);
      expectSound(rig);
    }
  });

  it('visits about as few items as in a bulk build when keys came sorted on one axis', () => {
    const keys = uniform(20_000).sort((a, b) => a.x - b.x);
    const [inserted, built] = [new Rig(opclass).insert(keys), new Rig(opclass, keys)].map((rig) => {
      for (const { x, y } of uniform(200, 5)) {
        rig.scan([['<@', { minX: x, minY: y, maxX: x + 0.05, maxY: y + 0.05 }, box]]);
      }
      return rig.visits;
    });
    expect(inserted).toBeLessThan(built * 1.7);
  });

  it('finds every copy of a key stored more often than a page holds, and its few neighbours', () => {
    const copies = opclass === plainQuad ? 10_000 : 30_000;
    const keys = [...times(copies, () => ({ x: 0.5, y: 0.5 })), ...uniform(200)];
    const inserted = new Rig(opclass).insert(keys);
    expect(inserted.pages.reads / keys.length).toBeLessThan(15);
    for (const rig of [inserted, new Rig(opclass, keys)]) {
      expect(rig.scan([['<@', { minX: 0, minY: 0, maxX: 0.2, maxY: 0.2 }, box]]).count).toBe(
        rig.expected(inBox({ minX: 0, minY: 0, maxX: 0.2, maxY: 0.2 })).length,
      );
      expectSound(rig);
      rig.vacuum((_, version) => version % 500 !== 0);
      expectSound(rig);
      expect(rig.pages.count()).toBeLessThan(5);
    }
  });

  it('returns the nearest keys first, and reads little for the first few', () => {
    const keys = uniform(5000);
    const rig = new Rig(opclass, [null, ...keys]);
    const origin = { x: 0.4, y: 0.9 };
    const sorted = keys
      .map(({ x, y }) => Math.hypot(x - origin.x, y - origin.y))
      .sort((a, b) => a - b);
    const hits = rig.scan([], origin);
    expect(sorted.filter((exact, at) => Math.abs(hits.distances[at] - exact) > 1e-12)).toEqual([]);
    expect([hits.count, hits.versions[keys.length]]).toEqual([keys.length + 1, 1]);

    rig.pages.reads = 0;
    const first = rig.scan([], origin, 3);
    expect(first.versions.slice(0, 3)).toEqual(hits.versions.slice(0, 3));
    expect(first.count).toBe(3);
    expect(rig.pages.reads).toBeLessThan(20);
  });

  it('builds in a small working memory, passing each key to the scratch file a few times', () => {
    const keys = [...uniform(20_000).sort((a, b) => a.x - b.x), ...times(3000, () => null)];
    const rig = new Rig(opclass, keys, { workMemory: 100_000 });
    expect(rig.bytesSpilled).toBeGreaterThan(20_000 * 24);
    expect(rig.bytesSpilled).toBeLessThan(20_000 * 24 * 4);
    expectSound(rig);
    expectSound(rig.insert(uniform(2000, 2)));
  });

  it('builds in a small working memory when most keys are the same', () => {
    const keys = uniform(12_000).map((key, at) => (at % 10 === 0 ? key : { x: 0.5, y: 0.5 }));
    const rig = new Rig(opclass, keys, { workMemory: 50_000 });
    expect(rig.bytesSpilled).toBeLessThan(keys.length * 24 * 5);
    expectSound(rig);
  });

  it('rebuilds a subtree that is larger than its working memory', () => {
    const rig = new Rig(opclass, [], { workMemory: 40_000 });
    rig.insert(times(6000, (at) => ARRIVALS.reversed(at, 6000)));
    expect(rig.bytesSpilled).toBeGreaterThan(0);
    expectSound(rig);
  });

  it('frees every page but the first when all is deleted, and then acts as new', () => {
    const rig = new Rig(opclass, [...uniform(3000), null]);
    expect(rig.vacuum(() => true)).toEqual({ removed: 3001, remaining: 0 });
    expect(rig.pages.count()).toBe(1);
    expectSound(rig.insert(uniform(500)));
  });

  it('gives back most pages when most keys are deleted all over', () => {
    const rig = new Rig(opclass, uniform(10_000));
    const before = rig.pages.count();
    rig.vacuum((_, version) => version % 10 !== 0);
    expect(rig.pages.count()).toBeLessThan(before / 3);
    expectSound(rig);
  });

  it.each([0, 0.3])('stops growing under endless updates that drift by %d', (drift) => {
    const rig = new Rig(opclass);
    const sizes = times(40, (round) => {
      const keys = uniform(800, round).map(({ x, y }) => ({ x: x + round * drift, y }));
      rig.insert(keys, 0.5).vacuum((_, version) => version < (round - 3) * 800);
      return rig.pages.count();
    });
    expect(Math.max(...sizes.slice(25))).toBeLessThanOrEqual(Math.max(...sizes.slice(0, 25)) + 2);
    expect(rig.height()).toBeLessThan(16);
    expectSound(rig);
  });
});

describe('a large subtree that has lost its shape', () => {
  it.each([quad, plainQuad])(
    'is rebuilt by many inserts, and is sound between them, with $name',
    (opclass) => {
      const count = opclass === plainQuad ? 25_000 : 100_000;
      const rig = new Rig(opclass);
      const { store } = rig.tree;
      let [mostLogged, stepsOfTheTop] = [0, 0];
      for (let at = 0; at < count; at++) {
        const before = rig.pages.bytesLogged;
        rig.insert([ARRIVALS.sorted(at, count)]);
        const logged = rig.pages.bytesLogged - before;
        mostLogged = Math.max(mostLogged, logged);
        const isStep = logged > 20_000 && isMigrating(store, store.child(store.root, 0));
        if (isStep && ++stepsOfTheTop === 2) expectSound(rig);
      }
      expect(stepsOfTheTop).toBeGreaterThan(2);
      // A key takes 20 bytes or more, and the last rebuild of the top had over half of them.
      expect(mostLogged).toBeLessThan((count * 20) / 4);
      expect(rig.height()).toBeLessThan(30);
      expectSound(rig);
    },
  );

  it.each([true, false])(
    'leaves no dead key behind a vacuum in steps, just if it tells that: %s',
    (isTold) => {
      let bytes = new Uint8Array(0);
      const bookmark = { get: () => bytes, set: (next) => void (bytes = next) };
      const rig = new Rig(plainQuad, [{ x: 1, y: 1 }], { bookmark: isTold ? bookmark : undefined });
      const { store } = rig.tree;
      let at = 0;
      const insertUntil = (isMoving: boolean) => {
        while (isMigrating(store, store.child(store.root, 0)) !== isMoving)
          rig.insert([ARRIVALS.sorted(at++, 20_000)]);
      };
      const isDead = (version) => !rig.entries.has(version);
      const step = (isSpent) =>
        method.vacuumStep!(rig.tree, { bookmark, isDead, isSpent, owns: () => false });

      insertUntil(true);
      for (let version = 1; version <= at; version += 3) rig.entries.delete(version);
      // The pass comes to the old subtree, whose keys then move to the new one behind it.
      while (readProgress(bookmark).path[1] !== SEALED_NODE) {
        let asked = 0;
        expect(step(() => asked++ > 10)).toBe(false);
      }
      insertUntil(false);
      expect(step(() => false)).toBe(true);
      expect(rig.problems().length === 0).toBe(isTold);
    },
  );
});

describe('a bulk-built point index', () => {
  const keys = uniform(50_000);

  it.each(CLASSES.slice(0, 2))('takes under 25 bytes a row with $name', (opclass) => {
    expect((new Rig(opclass, keys).pages.count() * 8192) / keys.length).toBeLessThan(25);
  });

  it('takes twice the pages at half the fillfactor', () => {
    const [full, half] = [100, 50].map((fillfactor) => new Rig(quad, keys, { fillfactor }));
    expect(half.pages.count() / full.pages.count()).toBeCloseTo(1.9, 0);
  });

  it.each(CLASSES.slice(0, 2))(
    'passes over empty space on the way to far keys with $name',
    (opclass) => {
      const clusters = keys.map(({ x, y }, at) => ({
        x: x + (at % 7) * 100,
        y: y + (at % 5) * 100,
      }));
      const rig = new Rig(opclass, clusters);
      for (const { x, y } of uniform(50, 9)) rig.scan([], { x: x * 600, y: y * 400 }, 10);
      expect(rig.visits / 50).toBeLessThan(45);
    },
  );

  it('keeps NaN and infinite keys out of windows that they are not in', () => {
    const odd = [NaN, Infinity, -Infinity, 0.4];
    const mixed = keys.slice(0, 3000).map((key, at) => {
      return at % 3 === 0 ? key : { x: odd[at % 4], y: odd[(at >> 2) % 4] };
    });
    const everywhere = { minX: -Infinity, minY: -Infinity, maxX: Infinity, maxY: Infinity };
    for (const opclass of CLASSES.slice(0, 2)) {
      for (const rig of [new Rig(opclass, mixed), new Rig(opclass).insert(mixed)]) {
        expectSound(rig);
        expectSound(rig, everywhere);
        expect(rig.find(['<<|', { x: 0, y: 0.5 }])).toEqual(
          rig.expected(({ y }: Point) => y + 1e-6 < 0.5),
        );
      }
    }
  });
});
