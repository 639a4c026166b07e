// A file of the first release, whose indexes hold results that have been corrected since.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Session } from '@coppice/sql';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { newSession } from './support';

let folder: string;
let session: Session;

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'coppice-'));
  const packed = readFileSync(new URL('fixtures/corrected.db.gz', import.meta.url));
  writeFileSync(join(folder, 'a.db'), gunzipSync(packed));
  session = newSession(join(folder, 'a.db'));
  session.query('SET enable_seqscan = off');
});

afterEach(() => {
  session.database.close();
  rmSync(folder, { recursive: true });
});

/** Conditions on each index, and the one row that PostgreSQL finds. */
const SEARCHES = [
  [`upper(w COLLATE "tr-x-icu") = 'İSTANBUL'`, 1],
  [`to_char(at, 'RM') = 'VIII'`, 2],
  [`at AT TIME ZONE 'MSK' = '2012-07-01 08:00Z'`, 1],
  [`substring(w FROM 'a|ab') = 'ab'`, 2],
  [`j #>> '{a,b}' = '1'`, 1],
  [`reverse(w::varchar(2)) = 'si'`, 1],
  [`accented(w) = false AND id > 1`, 2],
  [`id = 2 AND w COLLATE "C" NOT ILIKE 'é%'`, 2],
] as const;

const staleIndexes = () =>
  session.database
    .indexes()
    .flatMap(({ name }) => (session.database.index(name).isStale ? name : []));

test('its indexes on corrected functions are stale, mislead no query, and are rebuilt by a write', () => {
  const search = () =>
    SEARCHES.map(([condition]) => session.query(`SELECT id FROM t WHERE ${condition}`).arrays());
  const expected = SEARCHES.map(([, id]) => [[id]]);
  expect(staleIndexes().sort()).toEqual(
    'by_body by_cut by_digits by_filter by_match by_month by_path by_upper by_zone'.split(' '),
  );
  expect(search()).toEqual(expected);
  session.query('INSERT INTO t (id) VALUES (0)');
  expect(staleIndexes()).toEqual([]);
  expect(search()).toEqual(expected);
  expect(session.database.check()).toEqual([]);
});

test('its defaults load, and mean what was written', () => {
  expect(session.query('INSERT INTO d (id) VALUES (1) RETURNING a, b').texts()).toEqual([
    ['abc', '1 year 2 mons'],
  ]);
});
