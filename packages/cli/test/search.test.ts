import { spawnSync } from 'node:child_process';
import { cpSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { failureOf, jsonLines, workplace } from './run';

const PLACES = Array.from({ length: 3000 }, (_, id) => ({
  id,
  lng: ((id * 7919) % 36000) / 100 - 180,
  lat: ((id * 104729) % 17000) / 100 - 85,
}));
const CSV = `id,lng,lat\n${PLACES.map((place) => Object.values(place)).join('\n')}`;

function kilometres(a: { lng: number; lat: number }, b: typeof a): number {
  const [lngA, latA, lngB, latB] = [a.lng, a.lat, b.lng, b.lat].map((one) => (one * Math.PI) / 180);
  const { sin, cos } = Math;
  return 6371.0088 * Math.acos(sin(latA) * sin(latB) + cos(latA) * cos(latB) * cos(lngA - lngB));
}

test('near and within give what a full scan does, with negative coordinates as they are', async () => {
  const [, near, spaced, close, window, ...refused] = await workplace({ 'p.csv': CSV }).batch(
    'import a.db p.csv',
    'near a.db p -74,-40.7 --format jsonl --explain',
    'near a.db p -n 10 -74 -40.7 --format jsonl',
    'near a.db p -74,-40.7 --radius 500 --limit 100 --format jsonl',
    'within a.db p 170,-30,-170,30 --format jsonl',
    'near a.db p 40,-100',
    'near a.db p Oslo',
  );
  const sorted = PLACES.map((place) => [
    place.id,
    kilometres(place, { lng: -74, lat: -40.7 }),
  ]).sort((a, b) => a[1] - b[1]);
  const ids = (outcome: typeof near): number[] => jsonLines(outcome).map(({ id }) => id);
  expect(jsonLines(near).map((row) => [row.id, row.distance_km])).toEqual(
    sorted.slice(0, 10).map(([id, distance]) => [id, expect.closeTo(distance, 2)]),
  );
  expect(near.stderr).toMatch(/p_location_idx.*A full scan: /s);
  expect(spaced.stdout).toBe(near.stdout);
  expect(ids(close)).toEqual(sorted.filter(([, distance]) => distance <= 500).map(([id]) => id));
  expect(ids(window)).toEqual(
    PLACES.filter(({ lng, lat }) => Math.abs(lng) >= 170 && Math.abs(lat) <= 30).map(
      ({ id }) => id,
    ),
  );
  expect(failureOf(refused[0])).toContain('may be swapped');
  expect(failureOf(refused[1])).toContain('expected LNG,LAT');
});

/** Runs a copy of the script behind `npm start`, so that the checkout's own data stays as it is. */
function start(...args: string[]): string {
  const { path } = workplace({ 'places.csv': CSV, 'package.json': '{"type":"module"}' });
  const inRoot = (name: string): string =>
    fileURLToPath(new URL(`../../../${name}`, import.meta.url));
  cpSync(inRoot('scripts/start.js'), path('scripts/start.js'));
  symlinkSync(inRoot('node_modules'), path('node_modules'), 'junction');
  const env = { ...process.env, INIT_CWD: path('.') };
  const outcome = spawnSync(process.execPath, [path('scripts/start.js'), ...args], { env });
  expect([outcome.status, String(outcome.stderr)]).toEqual([0, '']);
  return String(outcome.stdout);
}

test('npm start searches the cities around the point that it is given', () => {
  expect(start('-74,40.7')).toMatch(
    /GeoNames.*171,075 rows.*spgist.*coppice within.*A full scan.*distance_km.*New York City.*A full scan/s,
  );
});

test("npm start searches the user's own file, around one of its places", () => {
  expect(start('places.csv')).toMatch(
    /3,000 rows.*\(1 row\).*distance_km.*\(-180,-85\) +\| +0\.000/s,
  );
});
