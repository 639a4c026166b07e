import { expect, test } from 'vitest';
import { startPostgres } from './support/server';

const postgres = await startPostgres('postgis', 'vector');

test('the server is PostgreSQL 18 with PostGIS and pgvector, on loopback only', () => {
  const settings = ['server_version', 'listen_addresses', 'unix_socket_directories'];
  expect(settings.map((name) => postgres.psql(`SHOW ${name}`).trim())).toEqual([
    expect.stringMatching(/^18\./),
    '127.0.0.1',
    '',
  ]);
  expect(
    postgres.rows("SELECT ST_Length('LINESTRING(0 0,3 4)'), '[0,0]'::vector <-> '[6,8]'"),
  ).toEqual([[5, 10]]);
});
