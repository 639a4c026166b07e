import { expect, test } from 'vitest';
import { newSession } from './support';

const MOMENTS = [
  '-infinity',
  '4714-11-24 BC',
  '2027-03-14',
  '2027-03-14 02:30',
  '2027-03-14 03:00',
  '2027-11-07 01:30',
  '2027-11-07 01:30:00.5',
  '2027-11-08',
  '294276-12-30',
  'infinity',
];

/** The types of a B-tree family, each with values that the others cannot hold. */
const FAMILIES: Record<string, string[]>[] = [
  {
    int2: ['-32768', '0', '32767'],
    int4: ['-32769', '0', '32767', '32768'],
    int8: ['-9223372036854775808', '0', '4294967296'],
  },
  {
    float4: ['-Infinity', '0', '0.1', '3e38', 'NaN'],
    float8: ['-1e300', '1e-300', '0.1', '0.100000001490116119', '1e300', 'NaN'],
  },
  {
    date: MOMENTS,
    timestamp: MOMENTS,
    timestamptz: [...MOMENTS, '2027-11-07 05:30Z'],
  },
];

test.each(FAMILIES)(
  'a B-tree serves the comparisons with the other types of its family: %#',
  (family) => {
    const { execute, query } = newSession();
    execute(`SET timezone = 'America/New_York'`);
    for (const [type, values] of Object.entries(family))
      execute(
        `CREATE TABLE "${type}s" AS SELECT unnest('{"${values.join('","')}"}'::${type}[]) v; CREATE INDEX ON "${type}s" (v)`,
      );

    for (const left of Object.keys(family))
      for (const right of Object.keys(family).filter((type) => type !== left))
        for (const operator of ['<', '<=', '=', '>=', '>']) {
          const count = `SELECT (SELECT count(*) FROM "${left}s" a WHERE a.v ${operator} b.v) FROM "${right}s" b`;
          execute('SET enable_indexscan = off; SET enable_seqscan = on');
          const scanned = query(count).texts();
          execute('SET enable_indexscan = on; SET enable_seqscan = off');
          const one = `SELECT * FROM "${left}s" WHERE v ${operator} '${family[right][1]}'::${right}`;
          expect(query(`EXPLAIN ${one}`).arrays().join(), one).toContain('_v_idx');
          expect(query(count).texts(), count).toEqual(scanned);
        }
  },
);
