import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { failureOf, jsonLines, typesIn, workplace, type Outcome } from './run';

const feature = (type: string, coordinates: string, properties: object, more = {}) => ({
  type: 'Feature',
  ...more,
  geometry: { type, coordinates: JSON.parse(coordinates) },
  properties,
});
const collection = (features: object[], more = {}) =>
  JSON.stringify({ type: 'FeatureCollection', features, ...more });
const namesIn = (outcome: Outcome) => jsonLines(outcome).map(({ n }) => n);

const MIXED = [
  feature('Point', '[1,1]', { n: 'kiosk' }, { id: 1 }),
  feature('Polygon', '[[[0,0],[4,0],[4,4],[0,0]]]', { n: 'park' }, { id: 2 }),
  feature('MultiPoint', '[[2,2,7.5]]', { n: 'gate' }, { id: 3 }),
];
const GRID = { crs: { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::27700' } } };

test('shapes of several kinds are indexed, searched exactly, drawn and exported', async () => {
  const { batch } = workplace({ 'm.geojson': collection(MIXED) });
  const [imported, all, corner, at, near, shown, plot, exported] = await batch(
    'import a.db m.geojson',
    'within a.db m -1,-1,5,5 --format jsonl',
    'within a.db m 0,3,1,4 --format jsonl',
    'at a.db m 1,1 --format jsonl',
    'near a.db m 5,0 --radius 200 --format jsonl',
    'at a.db m 3,1',
    'plot a.db m',
    'export a.db --format geojson',
  );
  expect(typesIn(imported)).toEqual({ id: 'int4', n: 'text', geometry: 'geometry' });
  expect(imported.stdout).toContain('gist');
  expect([all, corner, at].map(namesIn)).toEqual([
    ['kiosk', 'park', 'gate'],
    [],
    ['kiosk', 'park'],
  ]);
  expect(jsonLines(near)).toEqual([
    { id: 2, n: 'park', geometry: MIXED[1].geometry, distance_km: 111.195 },
  ]);
  expect(shown.stdout).toContain('POLYGON((0 0,4 0,4 4,0 0))');
  expect(plot.stdout).toMatch(/3 keys[^]*d="M[\d. ]+(L[\d. ]+){3}"/);
  expect(JSON.parse(exported.stdout)).toEqual(JSON.parse(collection(MIXED)));
});

test.each(['csv', 'json', 'jsonl', 'geojson'])('shapes come back from %s', async (format) => {
  const { batch } = workplace({ 'm.geojson': collection(MIXED, GRID) });
  const [, , , before, after] = await batch(
    'import a.db m.geojson',
    `export a.db --raw --out out.${format}`,
    `import b.db out.${format}`,
    'export a.db --format csv',
    'export b.db --format csv',
  );
  expect(before.stdout).toContain('SRID=27700;MULTIPOINT(2 2 7.5)');
  expect(after.stdout).toBe(before.stdout);
});

test('a file of points keeps its columns, and is exported as the same features', async () => {
  const quake = feature(
    'Point',
    '[5,6,12.5]',
    { 'marker-color': '#f00', magType: 'ml' },
    { id: 'q1' },
  );
  const own = feature('Point', '[5,6]', { id: 7, altitude: 3 });
  const { batch } = workplace({ 'q.geojson': collection([quake]), 'o.geojson': collection([own]) });
  const [imported, , ...exported] = await batch(
    'import a.db q.geojson',
    'import a.db o.geojson',
    'export a.db q --format geojson',
    'export a.db o --format geojson',
  );
  expect(Object.keys(typesIn(imported)).join()).toBe('id,marker_color,magtype,location,altitude');
  expect(exported.map(({ stdout }) => JSON.parse(stdout).features)).toEqual([[quake], [own]]);
});

test.each([
  feature('Point', '[530000,180000]', { n: 'a' }),
  feature('Polygon', '[[[530000,180000],[530100,180000],[530100,180100],[530000,180000]]]', {
    n: 'a',
  }),
])('a crs is kept, and a $geometry.type is searched in its units', async (one) => {
  const { batch } = workplace({ 'g.geojson': collection([one], GRID) });
  const [, near, within, at, exported] = await batch(
    'import a.db g.geojson',
    'near a.db g 529997,179996 --radius 5 --format jsonl',
    'within a.db g 529000,179000,531000,181000 --format jsonl',
    'at a.db g 530000,180000 --format jsonl',
    'export a.db --format geojson',
  );
  expect(jsonLines(near)).toMatchObject([{ n: 'a', distance: 5 }]);
  expect([within, at].map(namesIn)).toEqual([['a'], ['a']]);
  expect(JSON.parse(exported.stdout)).toEqual(JSON.parse(collection([one], GRID)));
});

test('WKT becomes an indexed shape, measured in kilometres', async () => {
  const { batch } = workplace({
    'w.csv': 'WKT,n\nPOINT (10.75 59.91),a\n"LINESTRING (5 60,5 61)",b\n,c\n',
  });
  const [imported, near] = await batch('import a.db w.csv', 'near a.db w 5,62 -n 1 --format jsonl');
  expect(typesIn(imported)).toEqual({ wkt: 'geometry', n: 'text' });
  expect(jsonLines(near)).toMatchObject([{ n: 'b', distance_km: 111.195 }]);
});

test("a topology gives its first object's features, or those of the one named", async () => {
  const { batch } = workplace({
    't.json': `{"type":"Topology","transform":{"scale":[0.50,1],"translate":[10,0]},
      "objects":{"roads":{"type":"GeometryCollection","geometries":[
        {"type":"LineString","arcs":[0],"id":"r1","properties":{"n":"a"}},{"type":null}]},
        "all":{"type":"LineString","arcs":[-2,-1]}},
      "arcs":[[[0,0],[2,1]],[[2,1],[2,-1]]]}`,
    'odd.json':
      '{"type":"Topology","objects":{"a":{"type":"Line","arcs":[0]}},"arcs":[[[0,0],[1,1]]]}',
  });
  const [first, , roads, all, unknown, odd] = await batch(
    'import a.db t.json',
    'import a.db t.json --table whole --rows all',
    'export a.db t --format csv',
    'export a.db whole --format csv',
    'import b.db t.json --rows rivers',
    'import b.db odd.json',
  );
  expect(first.stderr).toContain('--rows NAME takes another: all');
  expect(roads.stdout).toBe('id,n,geometry\nr1,a,"SRID=4326;LINESTRING(10 0,11 1)"\n,,\n');
  expect(all.stdout).toContain('LINESTRING(12 0,11 1,10 0)');
  expect(failureOf(unknown)).toContain('roads, all');
  expect(failureOf(odd)).toContain('geometry 1 of the object "a" is not valid');
});

test('--type geometry=json gives places and JSON, and --append keeps either form', async () => {
  const { batch } = workplace({
    'm.geojson': collection(MIXED),
    'p.geojson': collection([MIXED[0]]),
    'g.geojson': collection([MIXED[0]], GRID),
  });
  const [old, oldAgain, , shapesAgain, found, mixing] = await batch(
    'import a.db m.geojson --type geometry=json',
    'import a.db m.geojson --append',
    'import b.db m.geojson',
    'import b.db p.geojson --table m --append',
    'at b.db m 1,1 --format jsonl',
    'import b.db g.geojson --table m --append',
  );
  const columns = { id: 'int4', n: 'text', location: 'lnglat', geometry: 'json' };
  expect([old, oldAgain].map(typesIn)).toEqual([columns, columns]);
  expect(typesIn(shapesAgain).geometry).toBe('geometry');
  expect(namesIn(found)).toEqual(['kiosk', 'park', 'kiosk']);
  expect(failureOf(mixing)).toContain('SRID 4326 and 27700');
});

test('a malformed shape is a bad row, and --exclude names zones that overlap', async () => {
  const zone = (ring: string) => feature('Polygon', `[${ring}]`, {});
  const zones = [
    '[[0,0],[2,0],[0,2],[0,0]]',
    '[[2,0],[2,2],[0,2],[2,0]]',
    '[[1,1],[3,1],[3,3],[1,1]]',
  ];
  const { batch, path } = workplace({
    'open.geojson': collection([zone(zones[0]), zone('[[0,0],[1,0],[1,1],[0,1]]')]),
    'zones.geojson': collection(zones.map(zone)),
  });
  const [refused, kept, clash] = await batch(
    'import a.db open.geojson',
    'import a.db open.geojson --rejects bad.jsonl',
    'import :memory: zones.geojson --exclude geometry',
  );
  expect(failureOf(refused)).toMatch(/item 2.*coordinates\[0\] is a ring that is not closed/);
  expect(kept.stdout).toContain('Stored 1 row');
  expect(readFileSync(path('bad.jsonl'), 'utf8')).toContain('[0,1]');
  expect(failureOf(clash)).toMatch(/item 3.*POLYGON\(\(2 0,2 2,0 2,2 0\)\)/);
});

test.each([{}, GRID])(
  "a geometry's other members and lack of altitudes are kept: %j",
  async (crs) => {
    const geometry = { type: 'LineString', coordinates: [[0, 0, 5], [1, 1]], bbox: [0, 0, 1, 1], by: { gps: true } }; // prettier-ignore
    const file = collection([{ type: 'Feature', geometry, properties: {} }], crs);
    const { batch } = workplace({ 'g.geojson': file });
    const [, dump, ...exported] = await batch(
      'import a.db g.geojson',
      'dump a.db',
      'export a.db --format geojson',
      ['export', 'a.db', '--format', 'geojson', '--query', 'SELECT * FROM g'],
      'within a.db g 0,0,1,1 --format geojson',
    );
    expect(dump.stdout).toContain("('01020000A0");
    for (const { stdout } of exported) expect(JSON.parse(stdout)).toEqual(JSON.parse(file));
  },
);

test.each([
  ['LineString', '[[0,0],[1,1]]', [[1], [2, { id: 7, geometry: 'round' }], [3]]],
  ['LineString', '[[0,0],[1,1]]', [[1], [undefined, { id: 7 }]]],
  ['LineString', '[[0,0],[1,1]]', [[1, { id: 1 }], [2]]],
  ['Point', '[1,2,3]', [[1], [2, { id: 7, location: 'hall', altitude: 9 }]]],
] as const)(
  'members stay apart from properties of their names: %s %s %j',
  async (type, at, rows) => {
    const features = rows.map(([id, properties = {}]) => feature(type, at, properties, { id }));
    const { batch } = workplace({
      'f.geojson': collection(features),
      'more.geojson': collection([features[0]]),
    });
    const [, , { stdout }] = await batch(
      'import a.db f.geojson',
      'import a.db more.geojson --table f --append',
      'export a.db --format geojson',
    );
    const exported = JSON.parse(stdout, (_, value) => value ?? undefined);
    expect(exported).toEqual(JSON.parse(collection([...features, features[0]])));
  },
);
