import { expect, test } from 'vitest';
import { failureOf, workplace } from './run';

const SCRIPT = `CREATE TABLE few (at point, zone box);
INSERT INTO few SELECT point(n % 37, n / 37), box(point(n % 37, n / 37), point(n % 37 + 2, n / 37 + 1))
  FROM generate_series(1, 900) n;
INSERT INTO few VALUES (NULL, NULL), ('(NaN,Infinity)', '(0,0),(Infinity,Infinity)');
CREATE INDEX quad ON few USING spgist (at);
CREATE INDEX rtree ON few USING gist (at);
CREATE INDEX zones ON few USING gist (zone);
CREATE TABLE stays (room text, during daterange);
INSERT INTO stays VALUES ('</text><script>', '[2027-01-05,2027-01-08)'), (E'\\x01', '[2027-02-01,)'), ('c', 'empty');
CREATE INDEX "<svg onload='x'>" ON stays USING gist (room, during);
CREATE INDEX rooms ON stays (room);`;

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

test('plot draws every key under the regions of its tree, and text stays text', async () => {
  const [, quad, rtree, zones, timeline, text, missing] = await workplace({
    'a.sql': SCRIPT,
  }).batch(
    'sql a.db -f a.sql',
    'plot a.db quad',
    'plot a.db rtree',
    'plot a.db zones',
    ['plot', 'a.db', "<svg onload='x'>"],
    'plot a.db rooms',
    'plot a.db few',
  );
  for (const [{ stdout }, dots, boxes] of [
    [quad, 900, 0],
    [rtree, 900, 0],
    [zones, 0, 900],
  ] as const) {
    const regions = Number(/900 keys, under (\d+) regions/.exec(stdout)?.[1]);
    expect(regions).toBeGreaterThan(3);
    // One more rectangle is the frame.
    expect([count(stdout, /h\.01/g), count(stdout, /H[\d.]+z/g)]).toEqual([
      dots,
      boxes + regions + 1,
    ]);
    expect(stdout).not.toMatch(/NaN|Infinity/);
  }
  expect(count(timeline.stdout, /M[\d.]+ [\d.]+h/g)).toBe(2);
  expect(timeline.stdout).toMatch(/>2027-01-05<.*>&#60;\/text&#62;&#60;script&#62;</s);
  expect(timeline.stdout).not.toMatch(/<script|onload='|[^\P{Cc}\n]/u);
  expect(failureOf(text)).toContain('cannot be drawn');
  expect(failureOf(missing)).toContain('Its indexes are: ');
});

test('many keys are drawn as a density or a sample, which keeps the picture small', async () => {
  let seed = 1;
  const random = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const row = (id: number): string =>
    `${(random() * 100).toFixed(3)},${(random() * 80).toFixed(3)},${id},${id + 9}`;
  const rows = Array.from({ length: 30_000 }, (_, id) => row(id));
  const [, map, timeline] = await workplace({ 'p.csv': `lng,lat,a,b\n${rows.join('\n')}` }).batch(
    'import a.db p.csv --range span=a,b',
    'plot a.db p_location_idx',
    'plot a.db p_span_idx',
  );
  expect(map.stdout).toContain('30,000 keys, darker where denser');
  expect(map.stdout.length).toBeLessThan(3e5);
  expect(timeline.stdout).toMatch(/\d+ of 30,000 keys/);
  expect(timeline.stdout.length).toBeLessThan(1e5);
});
