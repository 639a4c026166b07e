import { gist } from '@coppice/am-gist';
import { definePlugin, defineType, text, type Plugin } from '@coppice/core';
import { createSession, loadParser, sql } from '@coppice/sql';
import { geometries } from '@coppice/types-geometry';
import { jsonbs } from '@coppice/types-json';
import { expect, test } from 'vitest';
import { codeOf, errorOf, openChecked } from '../../../test/support/databases';

await loadParser();

function start(script = '', ...plugins: Plugin[]) {
  const session = createSession(openChecked({ plugins: [gist, geometries, sql, ...plugins] }));
  session.execute(script);
  return (query: string) => session.query(query).rows.map((row) => Object.values(row));
}

test('each condition searches the index, with the column on either side', () => {
  const run = start(`CREATE EXTENSION postgis;
    CREATE TABLE tiles (id int, g geometry(Polygon, 4326));
    INSERT INTO tiles SELECT n, ST_MakeEnvelope(n % 30, n / 30, n % 30 + 1, n / 30 + 1)
      FROM generate_series(0, 899) n;
    CREATE INDEX tiles_g ON tiles USING gist (g); ANALYZE`);
  const [block, dot] = ['ST_MakeEnvelope(3, 3, 5, 5, 4326)', 'ST_Point(3, 3.5, 4326)'];
  for (const [condition, count] of [
    [`ST_Intersects(g, ${block})`, 16],
    [`ST_Touches(${block}, g)`, 12],
    [`ST_Within(g, ${block})`, 4],
    [`ST_Contains(${block}, g)`, 4],
    [`ST_Covers(g, ${dot})`, 2],
    [`ST_CoveredBy(${dot}, g)`, 2],
    [`ST_Contains(g, ${dot})`, 0],
    [`ST_DWithin(g, ${dot}, 0.5)`, 6],
    [`ST_DWithin(${dot}, g, 0.49)`, 2],
    ['g @> lnglat(3, 3)', 4],
  ] as const) {
    const query = `SELECT id FROM tiles WHERE ${condition}`;
    expect(run(query), condition).toHaveLength(count);
    expect(run(`EXPLAIN ${query}`).join(), condition).toContain('tiles_g');
  }
  const join = 'SELECT b.id FROM tiles a JOIN tiles b ON ST_Intersects(a.g, b.g) WHERE a.id = 0';
  expect(run(join)).toHaveLength(4);
  expect(run(`EXPLAIN ${join}`).join()).toContain('tiles_g');
  expect(run('SELECT id FROM tiles WHERE ST_DWithin(g, NULL, 1)')).toEqual([]);
  expect(run(`SELECT id FROM tiles WHERE NOT ST_Intersects(g, ${block})`)).toHaveLength(884);
});

test('functions refuse two SRIDs, and what is out of scope is refused by name', () => {
  const run = start();
  expect(codeOf(() => run('SELECT ST_Distance(ST_Point(0, 0), ST_Point(0, 0, 4326))'))).toBe(
    '22023',
  );
  expect(codeOf(() => run('SELECT NULL::geometry(Blob)'))).toBe('22023');
  for (const name of ['st_transform', 'st_buffer', 'st_union']) {
    expect(errorOf(() => run(`SELECT ${name}(ST_Point(0, 0), 1)`))).toMatchObject({
      code: '0A000',
      message: expect.stringContaining(name),
    });
  }
  expect(errorOf(() => run('SELECT ST_Point(0, 0)::geography')).hint).toContain('lnglat');
});

test('the text of a place beside a window is still a place', () => {
  expect(start()("SELECT '(1,2)' <@ lnglatbox(0, 0, 5, 5)")).toEqual([[true]]);
});

test("a program's own type and function of the same names win", () => {
  const { parse, format, accepts, from, encode, decode } = text;
  const type = defineType({ name: 'geometry', parse, format, accepts, from, encode, decode });
  const own = definePlugin({ name: 'own', types: [type] });
  expect(start('', own)("SELECT 'mine'::geometry")).toEqual([['mine']]);
  const run = start(`CREATE FUNCTION st_buffer(int) RETURNS int RETURN 7;
    CREATE TYPE geometry AS ENUM ('flat')`);
  expect(run("SELECT st_buffer(1), 'flat'::geometry")).toEqual([[7, 'flat']]);
});

test('GeoJSON is read from text, json and jsonb', () => {
  const run = start('', jsonbs);
  const point = `'{"type":"Point","coordinates":[1,2]}'`;
  for (const cast of ['', '::text', '::json', '::jsonb']) {
    expect(run(`SELECT ST_AsEWKT(ST_GeomFromGeoJSON(${point}${cast}))`)).toEqual([
      ['SRID=4326;POINT(1 2)'],
    ]);
  }
});

test("pg_dump's empty COPY into PostGIS's own table passes, but none that has rows", () => {
  const copy = (rows: string) => `COPY public.spatial_ref_sys (srid) FROM stdin;\n${rows}\\.\n`;
  const dump = (rows: string) => `\\restrict k\n${copy(rows)}\\unrestrict k\n`;
  expect(() => start(dump(''))).not.toThrow();
  expect(codeOf(() => start(dump('900001\n')))).toBe('42P01');
  expect(codeOf(() => start(copy('')))).toBe('42P01');
});
