import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bin, failureOf, jsonLines, plugin, workplace } from './run';

const done = (command: string): object => ({ command, columns: [], rows: [] });
const gave = (...rows: (string | null)[][]): object => ({
  command: 'SELECT',
  columns: ['a'],
  rows,
});
const failed = (code: string): object => ({ error: { code, message: expect.any(String) } });

/** Pieces of a script, each with the lines that `--json` prints for it. */
const PIECES: [string, ...object[]][] = [
  ['-- a comment; and /* another\n/* nested; /* twice; */ */ ;;'],
  ['VALUES (1); SELECT NULL AS a;', { ...gave(['1']), columns: ['column1'] }, gave([null])],
  ['SELEC 1; SELECT true AS a; SELECT 1);', failed('42601'), gave(['t']), failed('42601')],
  [String.raw`SELECT $x$;$$ $x$ || E'\';\n' || 'é' AS "a";`, gave([";$$ ';\né"])],
  ['CREATE TABLE t (a text);', done('CREATE TABLE')],
  ["COPY t FROM stdin;\nit's; data\n\\N\n\\.", done('COPY')],
  ['COPY missing FROM stdin;\nSELECT 1;\n\\.', failed('42P01')],
  ['\\timing on\n\\echo hello\nTABLE t;', gave(["it's; data"], [null])],
  ['DELETE FROM t WHERE a IS NULL RETURNING a;', { ...gave([null]), command: 'DELETE' }],
  ['DROP TABLE IF EXISTS missing; SELECT * FROM t WHERE false;', done('DROP TABLE'), gave()],
  [
    'CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT 1; SELECT CASE WHEN true THEN 2 END; END;',
    done('CREATE FUNCTION'),
  ],
  [
    "BEGIN; SELECT 'x'::int; SELECT 1; COMMIT;",
    ...[done('BEGIN'), failed('22P02'), failed('25P02'), done('ROLLBACK')],
  ],
  ['DO $$ BEGIN NULL; END $$;', failed('0A000')],
  ['SELECT f() AS a -- no semicolon', gave(['2'])],
];
const SCRIPT = PIECES.map(([text]) => text).join('\n');

test('--json prints one line for each statement, however the script is saved or given', async () => {
  const files = {
    'plain.sql': SCRIPT,
    'windows.sql': Buffer.from(`\ufeff${SCRIPT.replaceAll('\n', '\r\n')}`, 'utf16le'),
    'returns.sql': SCRIPT.replaceAll('\n', '\r'),
    'packed.sql.gz': gzipSync(SCRIPT),
  };
  const { batch, coppice } = workplace(files);
  const flags = ['sql', ':memory:', '--json', '--keep-going'];
  const outcomes = [
    ...(await batch(...Object.keys(files).map((name) => [...flags, '-f', name]), [
      ...flags,
      '-c',
      SCRIPT,
    ])),
    coppice(flags, `\ufeff${SCRIPT}`),
  ];
  for (const outcome of outcomes) {
    expect(jsonLines(outcome)).toEqual(PIECES.flatMap(([, ...lines]) => lines));
    expect(outcome.status).toBe(1);
  }
});

test('each statement is answered as it arrives, and a stray byte fails only its own', async () => {
  const child = spawn(process.execPath, [bin, 'sql', ':memory:', '--json', '--keep-going']);
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const answerTo = async (text: string): Promise<unknown> => {
    child.stdin.write(text, 'latin1');
    return JSON.parse((await lines.next()).value as string);
  };
  expect(await answerTo("SELECT 'caf\xe9';\n")).toEqual(failed('22021'));
  expect(await answerTo("-- caf\xe9\nSELECT 'caf\xc3\xa9' AS a;\n")).toEqual(gave(['café']));
  child.stdin.end();
  expect(await once(child, 'exit')).toEqual([1, null]);
});

test('a script stops at its first error, with a caret under it, and an open transaction is lost', async () => {
  const [stopped, kept, goesOn] = await workplace({
    'a.sql':
      "CREATE TABLE t (a int);\nBEGIN; INSERT INTO t VALUES (1);\nSELECT '日本',\n  '語', b FROM t;\nCOMMIT;",
  }).batch(
    'sql a.db -f a.sql',
    ['sql', 'a.db', '--csv', '-c', 'SELECT count(*) FROM t'],
    ['sql', 'a.db', '--csv', '-c', '\\set ON_ERROR_STOP off', '-c', 'oops; SELECT 1 AS a'],
  );
  expect(stopped.stdout).toBe('CREATE TABLE\nBEGIN\nINSERT 0 1\n');
  expect(failureOf(stopped)).toMatch(
    /^a\.sql:3: error: .*42703.*\nLINE 4: {3}'語', b FROM t\n {16}\^\n/,
  );
  expect(stopped.stderr).toContain('rolled back');
  expect(kept).toEqual({ status: 0, stdout: 'count\n0\n', stderr: '' });
  expect(goesOn).toMatchObject({ status: 1, stdout: 'a\n1\n' });
});

test('tables are aligned, and backslash commands list what there is', async () => {
  const run = (text: string): string[] => ['sql', 'a.db', '--plugin', plugin, '-q', '-c', text];
  const listings = {
    '\\d': /books +\| table +\| 0 /,
    '\\d books': /read +\| pages .*\n.*Indexes:\n +"books_read" gist \(read\)/s,
    '\\di': /books_read \| books \| gist/,
    '\\dT': /mood +\| enum +\| low, high.*\n pages +\| range/,
    '\\df trip*': /triple \| integer +\| integer/,
    '\\dA': /btree.*\n gin.*\n gist.*\n hash.*\n spgist/,
    '\\dAc spgist point': /kd_point_ops +\| no\n.*quad_point_ops \| yes\n\(2 rows\)/,
    '\\timing\nSELECT 1': /Time: [\d.]+ ms/,
  };
  const [, grid, withoutPlugin, ...outcomes] = await workplace().batch(
    run(`CREATE TYPE mood AS ENUM ('low', 'high'); CREATE TABLE books (read pages);
      CREATE INDEX books_read ON books USING gist (read)`),
    run(
      `SELECT * FROM (VALUES ('日本', triple(4), '[1,4]'::pages), (NULL, 100, NULL)) v(a, n, read)`,
    ),
    'info a.db',
    ...Object.keys(listings).map(run),
  );
  expect(grid.stdout.split('\n')).toEqual([
    '  a   |  n  | read',
    '------+-----+-------',
    ' 日本 |  12 | [1,5)',
    '      | 100 |',
    '(2 rows)',
    '',
    '',
  ]);
  expect(failureOf(withoutPlugin)).toContain('--plugin');
  Object.values(listings).forEach((pattern, at) => expect(outcomes[at].stdout).toMatch(pattern));
});
