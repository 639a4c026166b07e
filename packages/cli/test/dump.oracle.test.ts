import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ask, oracle, type Outcome as Answer } from '../../../test/support/oracle';
import { jsonLines, plugin, workplace, type Outcome } from './run';

const fixture = (name: string): string =>
  readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

/** Rows, answers, and writes that the constraints must refuse. */
const QUESTIONS = [
  ...['hotels', 'stays', 'rates', 'visits'].map((table) => `SELECT * FROM ${table} ORDER BY 1, 2`),
  "SELECT name FROM hotels WHERE at <@ box '(0,0),(20,60)' AND grade > 'basic' ORDER BY id",
  "SELECT *, doubled(), busy_nights(), time '10:00' <~> '08:30' AS hours FROM stays_of(1)",
  "SELECT '(1,3]'::floors, grades('basic', 'grand'), nextval('tickets')",
  "SELECT indexrelid::regclass::text AS name FROM pg_index WHERE indrelid = 'hotels'::regclass ORDER BY 1",
  "INSERT INTO hotels (name) VALUES ('New') RETURNING id, grade, tags, floors",
  "INSERT INTO stays (hotel, room, during) VALUES (1, '1', 'empty') RETURNING id, cost",
  "INSERT INTO hotels (name) VALUES ('Fjord')",
  "INSERT INTO hotels (name) VALUES ('')",
  "INSERT INTO hotels (name) VALUES (repeat('x', 41))",
  'INSERT INTO hotels (name) VALUES (NULL)',
  "INSERT INTO stays (hotel, room, during) VALUES (1, '12', '[2027-01-06,)')",
  "INSERT INTO stays (id, hotel, room, during) VALUES (9, 1, '2', 'empty')",
  'UPDATE stays SET cost = -1',
  "UPDATE stays SET kind = 'phone'",
  "INSERT INTO rates VALUES ('[1,2)', '[2027-06-01,2027-06-02)')",
  'CALL cancel(3)',
  'DELETE FROM hotels WHERE id = 1',
  'SELECT id, cancelled FROM stays ORDER BY id',
];

/** Loads a script into PostgreSQL, without `btree_gist` to begin with, and undoes it afterwards. */
async function inPostgres(script: string, questions: string[]): Promise<Answer[]> {
  const postgres = await oracle();
  const answers: Answer[] = [];
  try {
    await postgres.exec(`BEGIN; DROP EXTENSION btree_gist; ${script}`);
    for (const question of questions) {
      await postgres.exec('SAVEPOINT asking');
      answers.push(await ask(question));
      if ('code' in answers[answers.length - 1]) await postgres.exec('ROLLBACK TO asking');
    }
    return answers;
  } finally {
    await postgres.exec('ROLLBACK');
  }
}

function asking(db: string, questions: string[]): string[] {
  return ['sql', db, '--json', '--keep-going', '-c', questions.join(';')];
}

function answersIn(outcome: Outcome): Answer[] {
  return jsonLines(outcome).map(({ error, columns, rows }) =>
    error ? { code: error.code } : { columns, rows },
  );
}

test("a dump, and pg_dump's own, load with the rows, constraints and answers of the original", async () => {
  const [made, dump, , ...rest] = await workplace({
    'hotels.sql': fixture('hotels.sql'),
    'pg.sql': fixture('hotels.pg_dump.sql'),
  }).batch(
    'sql a.db -f hotels.sql',
    'dump a.db',
    'dump a.db --out inserts.sql',
    'dump a.db --copy --out copy.sql',
    ...['inserts', 'copy', 'pg'].map((name) => `sql ${name}.db -f ${name}.sql`),
    'dump inserts.db',
    ...['inserts', 'copy', 'pg'].map((name) => asking(`${name}.db`, QUESTIONS)),
  );
  const [loads, [again], asked] = [rest.slice(1, 4), rest.slice(4), rest.slice(5)];
  for (const { status, stderr } of [made, ...loads]) expect(status, stderr).toBe(0);
  expect(dump.stderr).toBe('');
  expect(dump.stdout).toMatch(/CREATE TYPE floors;\nCREATE FUNCTION floors_canonical/);
  expect(again.stdout.split('\n').sort()).toEqual(dump.stdout.split('\n').sort());

  const expected = await inPostgres(fixture('hotels.sql'), QUESTIONS);
  expect(expected.flatMap((one) => ('code' in one ? one.code : [])).join()).toBe(
    '23505,23514,22001,23502,23P01,428C9,23514,23514,23P01',
  );
  expect(await inPostgres(dump.stdout, QUESTIONS)).toEqual(expected);
  for (const outcome of asked) expect(answersIn(outcome)).toEqual(expected);
});

test('places and plugin types get stand-ins in PostgreSQL, with a warning for each', async () => {
  const questions = [
    'SELECT name, location, round((location <-> lnglat(10, 60))::numeric) AS metres FROM p ORDER BY 3',
    "SELECT read FROM books WHERE read && '[4,9)'",
    "INSERT INTO books VALUES ('[2,3)')",
  ];
  const withPlugin = (...args: string[]): string[] => [...args, '--plugin', plugin];
  const [, , dump, , , asked, , lacking] = await workplace({
    'p.csv': 'name,lat,lon\nOslo,59.91,10.75\nSuva,-18.14,178.44\n',
    'books.sql': `CREATE TABLE books (read pages, EXCLUDE USING gist (read WITH &&));
      INSERT INTO books VALUES ('[1,4]'), ('[20,30]')`,
  }).batch(
    'import a.db p.csv',
    withPlugin('sql', 'a.db', '-f', 'books.sql'),
    withPlugin('dump', 'a.db'),
    withPlugin('dump', 'a.db', '--out', 'a.sql'),
    withPlugin('sql', 'b.db', '-f', 'a.sql'),
    withPlugin(...asking('b.db', questions)),
    withPlugin('sql', 'a.db', '-c', 'CREATE TABLE t (n int CHECK (triple(n) < 9))'),
    withPlugin('dump', 'a.db'),
  );
  expect(dump.stderr).toMatch(/^warning: .* type lnglat.*\nwarning: .* type pages.*\n$/);
  const expected = await inPostgres(dump.stdout, questions);
  expect(expected.slice(1)).toEqual([{ columns: ['read'], rows: [['[1,5)']] }, { code: '23P01' }]);
  expect(answersIn(asked)).toEqual(expected);
  expect(lacking.stderr).toContain("PostgreSQL lacks a plugin's function triple");
});

test("a class made of PostgreSQL's support functions works there after a dump", async () => {
  const shapes = {
    gist: { point: 'gist_point', box: 'gist_box', circle: 'gist_circle', polygon: 'gist_poly' },
    spgist: { point: 'spg_kd', box: 'spg_box_quad', polygon: 'spg_bbox_quad' },
  };
  const script = Object.entries(shapes).flatMap(([method, stems]) =>
    Object.entries(stems).map(([type, stem]) => {
      const first = `${stem}_${method === 'gist' ? 'consistent' : 'config'}`;
      const storage = type === 'box' || stem === 'spg_kd' ? '' : ', STORAGE box';
      return `CREATE OPERATOR CLASS ${stem} FOR TYPE ${type} USING ${method} AS OPERATOR 1 <<, FUNCTION 1 ${first}${storage};
        CREATE TABLE ${stem} AS SELECT box(point(g, g), point(g + 1, g + 1))::${type} AS shape FROM generate_series(1, 400) g;
        CREATE INDEX ON ${stem} USING ${method} (shape ${stem});`;
    }),
  );
  const questions = Object.values(shapes).flatMap((stems) =>
    Object.entries(stems).map(
      ([type, stem]) => `SELECT count(*) FROM ${stem} WHERE shape << box '(9,9),(10,10)'::${type}`,
    ),
  );
  const [, dump, , , asked] = await workplace({ 'a.sql': script.join('\n') }).batch(
    'sql a.db -f a.sql',
    'dump a.db',
    'dump a.db --out b.sql',
    'sql b.db -f b.sql',
    asking('b.db', questions),
  );
  expect(dump.stderr).toBe('');
  const expected = await inPostgres(`${dump.stdout} SET enable_seqscan = off`, questions);
  expect(expected.filter((one) => 'code' in one)).toEqual([]);
  expect(answersIn(asked)).toEqual(expected);
});

test('a dump keeps where each sequence stands, also if nothing was taken since it was set', async () => {
  const script = `
    CREATE SEQUENCE unused START 7;
    CREATE SEQUENCE restarted; ALTER SEQUENCE restarted RESTART 500;
    CREATE SEQUENCE falling INCREMENT -2; SELECT setval('falling', -40, false);
    CREATE SEQUENCE spent MAXVALUE 2; SELECT setval('spent', 2);
    CREATE TABLE orders (id int GENERATED BY DEFAULT AS IDENTITY PRIMARY KEY);
    INSERT INTO orders VALUES (1), (2); ALTER TABLE orders ALTER id RESTART 3;`;
  const questions = [
    ...['unused', 'restarted', 'falling', 'spent'].map((name) => `SELECT nextval('${name}')`),
    'INSERT INTO orders DEFAULT VALUES RETURNING id',
  ];
  const [made, dump, , , asked] = await workplace({ 'a.sql': script }).batch(
    'sql a.db -f a.sql',
    'dump a.db',
    'dump a.db --out b.sql',
    'sql b.db -f b.sql',
    asking('b.db', questions),
  );
  expect(made.status, made.stderr).toBe(0);
  const expected = await inPostgres(script, questions);
  expect(answersIn(asked)).toEqual(expected);
  expect(await inPostgres(dump.stdout, questions)).toEqual(expected);
});
