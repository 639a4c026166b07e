import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { open, type Database } from '@coppice/core';
import { createSession, type Session } from '@coppice/sql';
import { describe, expect, onTestFinished, test } from 'vitest';
import { plugins } from './support';

function codeOf(work: () => unknown): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    return (error as { code?: string }).code ?? String(error);
  }
}

const refusal = (session: Session, script: string): string | undefined =>
  codeOf(() => session.execute(script));
const answer = (session: Session, query: string): string => session.query(query).texts().join(' ');
const stored = (session: Session): string => answer(session, 'SELECT n FROM t ORDER BY n');

/** Two sessions on a table `t`: of one opener, or of two that share a file. */
function setUp(isShared = false): { db: Database; a: Session; b: Session } {
  const folder = isShared && mkdtempSync(join(tmpdir(), 'coppice-'));
  const opener = (): Database =>
    folder
      ? open(join(folder, 'a.db'), { plugins, shared: true, sync: false })
      : open(':memory:', { plugins });
  const db = opener();
  const other = isShared ? opener() : db.connect();
  onTestFinished(() => {
    other.close();
    db.close();
    if (folder) rmSync(folder, { recursive: true });
  });
  const [a, b] = [db, other].map((one) => createSession(one));
  a.execute('CREATE TABLE t (n int PRIMARY KEY)');
  return { db, a, b };
}

describe('one transaction for typed calls and SQL', () => {
  test('after a script fails inside BEGIN, typed writes are refused until it is rolled back', () => {
    const { db, a, b } = setUp();
    expect(refusal(a, 'BEGIN; INSERT INTO t VALUES (1); SELECT 1 / 0; COMMIT')).toBe('22012');
    expect(codeOf(() => db.table('t').insert({ n: 2 }))).toBe('25P02');
    expect(codeOf(() => db.transaction(() => {}))).toBe('25P02');
    expect(refusal(a, 'SELECT 1')).toBe('25P02');
    db.rollback();
    expect(a.transactionStatus).toBe('idle');
    db.table('t').insert({ n: 3 });
    expect([stored(a), stored(b)]).toEqual(['3', '3']);
  });

  test('either side ends what the other began', () => {
    const { db, a, b } = setUp();
    db.begin();
    db.table('t').insert({ n: 1 });
    a.execute('COMMIT');
    db.begin();
    db.table('t').insert({ n: 2 });
    a.execute('ROLLBACK; BEGIN; INSERT INTO t VALUES (3)');
    db.commit();
    expect([stored(b), db.transactionDepth, a.transactionStatus]).toEqual(['1 3', 0, 'idle']);
  });

  test.each(['ROLLBACK', 'COMMIT'])('%s cannot end the transaction of a callback', (end) => {
    const { db, a } = setUp();
    expect(codeOf(() => db.transaction(() => a.execute(`INSERT INTO t VALUES (1); ${end}`)))).toBe(
      '2D000',
    );
    expect(stored(a)).toBe('');
  });

  test('BEGIN READ ONLY refuses typed writes', () => {
    const { db, a } = setUp();
    a.execute('BEGIN READ ONLY');
    expect(codeOf(() => db.table('t').insert({ n: 1 }))).toBe('25006');
    a.execute('COMMIT');
    expect(stored(a)).toBe('');
  });

  test('only a SQL error inside BEGIN fails a transaction', () => {
    const { db, a, b } = setUp();
    db.begin();
    a.execute('INSERT INTO t VALUES (1)');
    expect(refusal(a, 'INSERT INTO t VALUES (2), (1)')).toBe('23505');
    db.commit();
    a.execute('BEGIN; INSERT INTO t VALUES (3)');
    expect(codeOf(() => db.table('t').insert({ n: 3 }))).toBe('23505');
    a.execute('SAVEPOINT s');
    expect(refusal(a, 'INSERT INTO t VALUES (3)')).toBe('23505');
    a.execute('ROLLBACK TO s; COMMIT');
    expect(stored(b)).toBe('1 3');
  });

  test.each([
    ['BEGIN', 'commit'],
    ['BEGIN', 'rollback'],
    ['begin', 'COMMIT'],
    ['begin', 'ROLLBACK'],
    ['begin', 'commit'],
    ['begin', 'rollback'],
  ])('SET and SET LOCAL between %s and %s', (...ends) => {
    const { db, a, b } = setUp();
    const [begin, end] = ends.map(
      (word) => () => (/[a-z]/.test(word) ? db[word as 'begin']() : a.execute(word)),
    );
    begin();
    a.execute("SET timezone = 'Asia/Tokyo'; SET LOCAL timezone = 'Europe/Oslo'");
    expect([db.settings.timeZone, answer(b, 'SHOW timezone')]).toEqual(['Europe/Oslo', 'UTC']);
    end();
    const zone = /commit/i.test(ends[1]) ? 'Asia/Tokyo' : 'UTC';
    expect([db.settings.timeZone, answer(a, 'SHOW timezone')]).toEqual([zone, zone]);
  });

  test("a BEGIN inside another's block warns, and names the remedy", () => {
    const { db, a, b } = setUp();
    a.execute('BEGIN');
    expect(createSession(db).query('BEGIN').notices.join()).toContain(
      'createSession(db.connect())',
    );
    expect(a.query('BEGIN').notices).toEqual(['there is already a transaction in progress']);
    expect(b.query('BEGIN').notices).toEqual([]);
  });
});

describe.each([
  ['one opener', false],
  ['two openers', true],
])('sessions of %s', (_, isShared) => {
  test('BEGIN takes the turn at its first write, and sees each commit until then', () => {
    const { a, b } = setUp(isShared);
    a.execute('BEGIN; SELECT * FROM t');
    b.execute('INSERT INTO t VALUES (1)');
    expect(stored(a)).toBe('1');
    a.execute('INSERT INTO t VALUES (2)');
    expect([refusal(b, 'INSERT INTO t VALUES (3)'), stored(b)]).toEqual(['55P03', '1']);
    a.execute('COMMIT');
    b.execute('INSERT INTO t VALUES (3)');
    expect(stored(a)).toBe('1 2 3');
  });

  test.each([
    'SELECT * FROM t FOR UPDATE',
    'SELECT * FROM (SELECT * FROM t FOR UPDATE) s',
    'WITH s AS (SELECT * FROM t FOR SHARE) TABLE s',
    'LOCK t',
  ])('%s takes the turn', (statement) => {
    const { a, b } = setUp(isShared);
    for (let round = 0; round < 2; round++) {
      a.execute('BEGIN');
      if (round === 0) a.query(statement);
      else Array.from(a.stream(statement));
      expect(refusal(b, 'DELETE FROM t')).toBe('55P03');
      a.execute('ROLLBACK');
      expect(refusal(b, 'DELETE FROM t')).toBeUndefined();
    }
  });

  test.each(['REPEATABLE READ', 'SERIALIZABLE'])(
    '%s keeps its first snapshot, and cannot write after a commit',
    (level) => {
      const { a, b } = setUp(isShared);
      a.execute(`BEGIN ISOLATION LEVEL ${level}`);
      b.execute('INSERT INTO t VALUES (1)');
      expect(stored(a)).toBe('1');
      b.execute('INSERT INTO t VALUES (2)');
      expect(stored(a)).toBe('1');
      expect([refusal(a, 'INSERT INTO t VALUES (3)'), refusal(a, 'SELECT 1')]).toEqual([
        '40001',
        '25P02',
      ]);
      a.execute(`ROLLBACK; BEGIN ISOLATION LEVEL ${level}; TABLE t`);
      b.execute('BEGIN; DELETE FROM t; ROLLBACK');
      a.execute('INSERT INTO t VALUES (3); COMMIT');
      expect(stored(b)).toBe('1 2 3');
    },
  );

  test.each([
    ['SELECT n FROM t UNION ALL SELECT n FROM u', [1, 2, 1, 2]],
    ['SELECT u.n FROM t, u', [1, 1, 2, 2]],
    ['SELECT u.n FROM t JOIN u USING (n)', [1, 2]],
    ['SELECT (SELECT count(*)::int FROM u WHERE u.n >= t.n) AS n FROM t', [1, 2]],
  ])('a stream of %s reads the state at its start, whoever writes', (query, expected) => {
    for (const writer of ['a', 'b'] as const) {
      const sessions = setUp(isShared);
      sessions.a.execute(
        'CREATE TABLE u (n int PRIMARY KEY); INSERT INTO t VALUES (1), (2); INSERT INTO u TABLE t',
      );
      const seen: unknown[] = [];
      for (const { n } of sessions.a.stream(query)) {
        expect(seen.push(n)).toBeLessThan(10);
        sessions[writer].execute(`DELETE FROM u; INSERT INTO u VALUES (${10 + seen.length})`);
      }
      expect(seen.sort()).toEqual([...expected].sort());
    }
  });

  test('temporary tables are private, and may have one name', () => {
    const { a, b } = setUp(isShared);
    a.execute(
      "CREATE TEMP TABLE scratch (id serial PRIMARY KEY, who text); INSERT INTO scratch (who) VALUES ('a')",
    );
    expect(refusal(b, 'TABLE scratch')).toBe('42P01');
    b.execute(
      "CREATE TEMP TABLE scratch (id serial PRIMARY KEY, who text); INSERT INTO scratch (who) VALUES ('b')",
    );
    expect([answer(a, 'TABLE scratch'), answer(b, 'TABLE scratch')]).toEqual(['1,a', '1,b']);
    a.execute('DROP TABLE scratch');
    expect(answer(b, 'TABLE scratch')).toBe('1,b');
  });

  test("a table that a session empties on commit does not make that session's reads take the turn", () => {
    const { a, b } = setUp(isShared);
    a.execute(
      'CREATE TEMP TABLE scratch (n int) ON COMMIT DELETE ROWS; INSERT INTO scratch VALUES (1)',
    );
    b.execute('BEGIN; INSERT INTO t VALUES (1)');
    expect(refusal(a, 'BEGIN; TABLE t; COMMIT')).toBeUndefined();
    expect(answer(a, 'TABLE scratch')).toBe('');
  });

  test('routines and domains act as the calling session', () => {
    const { a, b } = setUp(isShared);
    a.execute(`
      CREATE FUNCTION total() RETURNS bigint LANGUAGE sql AS 'SELECT count(*) FROM t';
      CREATE FUNCTION put(int) RETURNS int LANGUAGE sql AS 'INSERT INTO t VALUES ($1) RETURNING n';
      CREATE FUNCTION zone() RETURNS text LANGUAGE sql AS $$SELECT current_setting('timezone')$$;
      CREATE DOMAIN counted AS int CHECK (VALUE <= total());
      SELECT total(), zone(), 0::counted`);
    b.execute("SET timezone = 'Asia/Tokyo'; BEGIN; SELECT put(1)");
    expect(answer(b, 'SELECT total(), zone(), 1::counted')).toBe('1,Asia/Tokyo,1');
    expect(answer(a, 'SELECT total(), zone()')).toBe('0,UTC');
    expect([refusal(a, 'SELECT 1::counted'), refusal(a, 'SELECT put(2)')]).toEqual([
      '23514',
      '55P03',
    ]);
    b.execute('ROLLBACK');
    expect(stored(a)).toBe('');
  });

  test('currval belongs to the session', () => {
    const { a, b } = setUp(isShared);
    a.execute("CREATE SEQUENCE s; SELECT nextval('s')");
    expect(refusal(b, "SELECT currval('s')")).toBe('55000');
    b.execute("BEGIN; SELECT nextval('s'); ROLLBACK");
    expect([a, b].map((one) => answer(one, "SELECT currval('s')"))).toEqual(['1', '2']);
    expect(answer(a, "SELECT nextval('s')")).toBe('3');
    a.execute('CREATE TABLE ids (id serial, n int); INSERT INTO ids (n) VALUES (1), (2)');
    b.execute('INSERT INTO ids (n) VALUES (3)');
    expect([a, b].map((one) => answer(one, "SELECT currval('ids_id_seq')"))).toEqual(['2', '3']);
  });
});

test('a statement queues for the turn with inTurn', async () => {
  const { db, a, b } = setUp();
  b.execute('BEGIN; INSERT INTO t VALUES (1)');
  const queued = db.inTurn(() => answer(a, 'INSERT INTO t SELECT max(n) + 1 FROM t RETURNING n'));
  setTimeout(() => b.execute('COMMIT'));
  expect(await queued).toBe('2');
});

describe('savepoints that SQL has left open', () => {
  const script =
    'INSERT INTO t VALUES (1); SAVEPOINT a; INSERT INTO t VALUES (2); SAVEPOINT b; INSERT INTO t VALUES (3); ROLLBACK TO b';

  test.each([
    ['typed', 'commit', '1 2'],
    ['typed', 'rollback', ''],
    ['SQL', 'commit', '1 2'],
    ['SQL', 'rollback', ''],
  ] as const)('end with a %s begin at a typed %s', (begin, end, rows) => {
    const { db, a, b } = setUp();
    if (begin === 'SQL') a.query('BEGIN');
    else db.begin();
    a.execute(script);
    db[end]();
    expect([db.transactionDepth, stored(b)]).toEqual([0, rows]);
  });

  test('end with a callback, which a typed commit still cannot end', () => {
    const { db, a, b } = setUp();
    db.transaction(() => {
      a.execute(script);
      expect(codeOf(() => db.commit())).toBe('25000');
      a.query('ROLLBACK TO a');
    });
    expect(stored(b)).toBe('1');
  });

  test('end no more than the last typed begin', () => {
    const { db, a, b } = setUp();
    a.execute('BEGIN; INSERT INTO t VALUES (9); SAVEPOINT first');
    db.begin();
    a.execute(script);
    db.rollback();
    a.execute('RELEASE first; COMMIT');
    expect(stored(b)).toBe('9');
  });

  test('pass their failure on to a typed commit', () => {
    const { db, a, b } = setUp();
    expect(refusal(a, `BEGIN; ${script}; INSERT INTO t VALUES (1)`)).toBe('23505');
    expect(codeOf(() => db.commit())).toBe('25P02');
    expect([db.transactionDepth, stored(b)]).toEqual([0, '']);
  });
});

test('now() stands still in a transaction that typed calls began', async () => {
  const { db, a } = setUp();
  db.begin();
  const first = answer(a, 'SELECT now()');
  await new Promise((resolve) => setTimeout(resolve, 5));
  expect(answer(a, 'SELECT now()')).toBe(first);
  db.commit();
  expect(answer(a, 'SELECT now()')).not.toBe(first);
});
