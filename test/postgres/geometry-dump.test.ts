import { expect, test } from 'vitest';
import { workplace } from '../../packages/cli/test/run';
import { mixedShapes } from '../support/shapes';
import { startPostgres } from './support/server';

const postgres = await startPostgres();

test('a dump of imported shapes loads into PostGIS, with its index', () => {
  const shapes = mixedShapes(33, 1, (x, y) => [x, y, x + y]);
  const features = shapes.map((geometry, id) => ({ type: 'Feature', id, geometry }));
  const { coppice } = workplace({
    'map.geojson': JSON.stringify({ type: 'FeatureCollection', features }),
  });
  coppice(['import', 'a.db', 'map.geojson']);
  coppice(['sql', 'a.db', '-c', 'CREATE TABLE pins (g geometry(PointZ, 3857))']);
  const dump = coppice(['dump', 'a.db']);
  expect(dump.stderr).toBe('');
  postgres.psql(dump.stdout);

  const loaded = postgres.rows('SELECT ST_AsGeoJSON(geometry, 20)::json FROM map ORDER BY id');
  expect(loaded.flat()).toEqual(shapes);
  expect(postgres.psql('\\d map\n\\di\n\\d pins')).toMatch(/_idx[^]*geometry\(PointZ,3857\)/);
});
