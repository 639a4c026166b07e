// A prepared, indexed SQL query, beside the typed API and beside PostgreSQL in process.
import { int4, nullable } from '@coppice/core';
import { createSession, loadParser, sql } from '@coppice/sql';
import { point } from '@coppice/types-geo';
import { PGlite } from '@electric-sql/pglite';
import { below, random } from '../support/data.js';
import { newCoppice } from '../support/databases.js';
import { latest, race } from '../support/race.js';

const COUNT = 100_000;
const SETUP = `CREATE TABLE t AS SELECT n, point(n * 7919 % 1009, n * 7919 % 997) AS at FROM generate_series(1, ${COUNT}) n;
  CREATE UNIQUE INDEX ON t (n); CREATE INDEX ON t USING gist (at); ANALYZE t`;

const QUERIES = {
  'key lookup': {
    text: 'SELECT n, at FROM t WHERE n = $1',
    next: () => 1 + below(COUNT),
    typed: (table, n) => table.where('n', '=', n),
    literal: String,
  },
  'window of 10': {
    text: 'SELECT n, at FROM t WHERE at <@ $1::box',
    next: (minX = random() * 980, minY = random() * 980) => ({
      minX,
      minY,
      maxX: minX + 10,
      maxY: minY + 10,
    }),
    typed: (table, window) => table.where('at', '<@', window),
    literal: ({ minX, minY, maxX, maxY }) => `(${minX},${minY}),(${maxX},${maxY})`,
  },
};

const loaded = latest(async () => {
  await loadParser();
  const session = createSession(newCoppice([sql]));
  session.execute(SETUP);
  const postgres = await PGlite.create();
  await postgres.exec(SETUP);
  return {
    session,
    postgres,
    table: session.database.table('t', { n: nullable(int4), at: nullable(point) }),
  };
});

const sum = (rows) => rows.reduce((total, { n }) => total + n, 0);

async function prepared({ text, next, typed, literal }, peer) {
  const { session, postgres, table } = await loaded();
  const statement = session.prepare(text);
  await postgres.exec(`DEALLOCATE ALL; PREPARE query AS ${text}`);
  const each = (ask) => (operands) =>
    operands.reduce((total, operand) => total + sum(ask(operand)), 0);
  const peers = {
    'the typed API': each((operand) => typed(table, operand).all()),
    async PGlite(operands) {
      let total = 0;
      for (const operand of operands)
        total += sum((await postgres.exec(`EXECUTE query('${literal(operand)}')`))[0].rows);
      return total;
    },
  };
  const per = peer === 'PGlite' ? 1000 : 10_000;
  return race(
    { coppice: each((operand) => statement.run([operand]).rows), [peer]: peers[peer] },
    { input: () => Array.from({ length: per }, () => next()), per },
  );
}

export const rows = [
  ['the typed API', 3],
  ['PGlite', 0.1],
].flatMap(([peer, target]) =>
  Object.entries(QUERIES).map(([name, query]) => ({
    name: `SQL ${name}, beside ${peer}`,
    target,
    run: () => prepared(query, peer),
  })),
);
