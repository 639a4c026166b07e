// Where a guess could merge, shift or drop something, the text is kept or a warning names the flag.
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { failureOf, jsonLines, typesIn, workplace, type Outcome } from './run';

interface Imported extends Outcome {
  types: Record<string, string>;
  rows: (string | null)[][];
}

/** Imports a file into a new table, or into one that has `columns`. */
async function imported(file: string | Uint8Array, flags = '', columns = ''): Promise<Imported> {
  const [outcome, asked] = (
    await workplace({ t: file }).batch(
      ...(columns ? [['sql', 'a.db', '-c', `CREATE TABLE t (${columns})`]] : []),
      `import a.db t ${flags}`.trim(),
      ['sql', 'a.db', '--json', '-c', 'TABLE t'],
    )
  ).slice(-2);
  return { ...outcome, types: typesIn(outcome), rows: jsonLines(asked)[0]?.rows ?? [] };
}

const column = (name: string, cells: string[]): string => `${[name, ...cells].join('\n')}\n`;

test('the ids of a transit feed stay distinct, and its coordinates stay numbers', async () => {
  const { types, rows, stderr } = await imported(`stop_id,stop_name,stop_lat,stop_lon,parent_station
7,Elm Square,43.26,-2.93,
7.0,Elm Square platform,43.2601,-2.9301,7
7.1,North door,43.2602,-2.9302,7
7.10,Lift,43.2603,-2.9303,7
`);
  expect(types).toMatchObject({ stop_id: 'text', stop_lat: 'float8', stop_location: 'lnglat' });
  expect(rows.map(([id]) => id)).toEqual(['7', '7.0', '7.1', '7.10']);
  expect(stderr).toContain('--type stop_id=float8');
});

test.each([
  ['routeId', ['7.9', '7.10']],
  ['order_no', ['1e3', '12']],
  ['version', ['1.10', '1.11']],
  ['code', ['-0', '1']],
  ['part_number', ['1-2-2014', '13-2-2014']],
  ['key', ['a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11', 'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11']],
  ['platform', ['7.1', '7.2', '7.10']],
  ['platform', ['5', '+5']],
  ['platform', ['1 000', '1000']],
])('%s with %j is kept as text', async (name, cells) => {
  const { types, rows } = await imported(column(name, cells));
  expect([Object.values(types), rows.flat()]).toEqual([['text'], cells]);
});

test.each([
  ['price', ['1.5', '1.50', '2'], ['1.5', '1.5', '2']],
  ['depth_m', ['7', '7.0', '7.25'], ['7', '7', '7.25']],
  ['pm25', ['7.10', '7.25', '12.00'], ['7.1', '7.25', '12']],
  ['pm25', ['7.0', '7.25'], ['7', '7.25']],
  ['id', ['1', '2'], ['1', '2']],
])('%s with %j is numbers, without a word', async (name, cells, values) => {
  const { types, rows, stderr } = await imported(column(name, cells));
  expect([rows.flat(), stderr]).toEqual([values, '']);
  expect(types[name]).toMatch(/^(float8|int4)$/);
});

test.each([
  ['platform', ['7.1', '7.1', '7.10'], '"7.1" on line 2 and "7.10" on line 4 are one value'],
  ['platform', ['7.9', '7.10'], '"7.10" on line 3 loses its last zero'],
  ['shelf', ['2-2-14', '3-3-15', '4-4-16'], '"2-2-14" on line 2 is taken as 2014-02-02'],
  ['lot', ['1001-2-3'], 'is taken as 1001-02-03'],
  ['grade', ['1', '2-'], '"2-" on line 3 is taken as -2'],
  ['dial', ['+47', '+1'], '"+47" on line 2 is taken as 47'],
  ['scale', ['1:50', '1:20'], 'is taken as 01:50:00'],
  ['when', ['2027-01-05 09:00-10:00'], 'is taken as 2027-01-05 09:00:00-10:00'],
  ['cost', ['$1', '$2'], 'the $ of each number is left out'],
  ['cost', ['1', 'NA', '-'], '"NA" is taken as NULL (first on line 3), and so is "-"'],
])('%s with %j is announced, and the flag keeps it', async (name, cells, warning) => {
  const { stderr } = await imported(column(name, cells));
  expect(stderr).toContain(warning);
  expect(stderr).toContain(`--type ${name}=text`);
  const kept = await imported(column(name, cells), `--type ${name}=text`);
  expect([kept.rows.flat(), kept.stderr]).toEqual([cells, '']);
});

test('a padded number is found after more cells than are remembered', async () => {
  const cells = Array.from({ length: 60_000 }, (_, n) => `${n}.1`);
  const [{ stderr }] = await workplace({ t: column('platform', [...cells, '59999.10']) }).batch(
    'import :memory: t',
  );
  expect(stderr).toContain('"59999.10" on line 60002 loses its last zero');
});

test('years of two digits name their century, and a flag moves it', async () => {
  const file = 'store,opened,closed\n1,7/14/62,3/1/97\n2,8/21/68,5/30/71\n3,4/25/88,6/1/05\n';
  const guessed = await imported(file);
  expect(guessed.stderr).toMatch(
    /"7\/14\/62" on line 2 is taken as 2062-07-14: .* from 1970 to 2069\. --years-from 1900/,
  );
  expect((await imported(file, '', 'store int, opened date, closed date')).stderr).toContain(
    '2062',
  );
  const { rows, stderr } = await imported(file, '--years-from 1930');
  expect(stderr).toBe('');
  expect(rows).toEqual([
    ['1', '1962-07-14', '1997-03-01'],
    ['2', '1968-08-21', '1971-05-30'],
    ['3', '1988-04-25', '2005-06-01'],
  ]);
  const shelves = await imported('shelf\n2-2-14\n', '--years-from 1930');
  expect(shelves.stderr).toContain('--type shelf=text');
});

test('an order or a mark that a column does not prove is announced', async () => {
  expect((await imported('a,b\n23/11/2027,03/04/2027\n')).stderr).toContain(
    '"03/04/2027" on line 2 is taken as 2027-04-03. --date-order mdy makes it 2027-03-04',
  );
  expect((await imported('a;b\n1,5;1.234\n')).stderr).toContain('--decimal point makes it 1.234');
  expect((await imported('a\n03.04.2027\n')).stderr).toContain('--date-order mdy');
  const flagged = await imported('a,b\n03.04.2027,23.11.2027\n', '--date-order mdy');
  expect(flagged.rows).toEqual([['2027-03-04', '2027-11-23']]);
});

test('a time that the clocks skipped is announced', async () => {
  const file = 'at\n2027-03-28 01:30\n2027-03-28 02:30\n';
  expect((await imported(file, '--time-zone Europe/Oslo')).stderr).toMatch(
    /^warning: .* on line 3 is no time in Europe\/Oslo, and is taken as 2027-03-28 03:30:00\+02/,
  );
});

test('what only looks like a date, a debt or an angle is not taken for one', async () => {
  const { types } = await imported('a,b\nSunset 5 Jan 2027,"(12,34)"\n');
  expect(types).toEqual({ a: 'text', b: 'point' });
  expect(failureOf(await imported('lat,lon\n10°E,59°N\n'))).toContain('column "lat", value "10°E"');
});

test('numbers in a column named like a date get a hint, and its flag reads them', async () => {
  const file = 'start_date,orderDate,paid_at,visits\n20251226,46017,46017.75,46017\n';
  const hinted = await imported(file);
  expect(hinted.rows).toEqual([['20251226', '46017', '46017.75', '46017']]);
  expect(hinted.stderr.match(/--\S+ \S+/g)).toEqual([
    '--type start_date=date',
    '--day-numbers orderdate',
    '--day-numbers paid_at',
  ]);
  const flags = '--type start_date=date --day-numbers orderdate --day-numbers paid_at';
  expect((await imported(file, `${flags} --day-numbers visits=1904`)).rows).toEqual([
    ['2025-12-26', '2025-12-26', '2025-12-26 18:00:00', '2029-12-27'],
  ]);
  const early = await imported('d\n1\n59\n60\n61\n', '--day-numbers d --rejects bad');
  expect(early.rows.flat()).toEqual(['1900-01-01', '1900-02-28', '1900-03-01']);
  expect(failureOf(await imported('d\n46017\n', '--type d=date'))).toContain('--day-numbers');
});

test('empty ranges are counted, and the flag that is named makes them clash', async () => {
  const file =
    'room,from,to\n12,2027-01-05,2027-01-08\n12,2027-01-06,2027-01-06\n12,2027-01-06,2027-01-06\n';
  const { stderr } = await imported(file, '--range stay=from,to --exclude room,stay');
  expect(stderr).toMatch(/2 empty ranges \(first on line 3\).* --range 'stay=\[from,to\]'/);
  const closed = await imported(file, '--range stay=[from,to] --exclude room,stay');
  expect(failureOf(closed)).toContain('2 bad rows');
});

test.each([
  ['date', '2027-01-05 14:00', 'date drops the time of day'],
  ['timestamp', '2027-01-05 14:00+02', 'timestamp drops the time zone'],
  ['timestamptz', '2027-01-05 14:00', '--time-zone'],
  ['date', '621226', 'from 1970 to 2069'],
  ['int4', '007', 'int4 changes how "007" on line 2 is written'],
  ['int4', 'N/A', '"N/A" is taken as NULL'],
  ['float8', '9007199254740993', 'rounds'],
  ['float4', '16777217', 'rounds'],
  ['numeric(5,2)', '1.2345', 'rounds'],
  ['numeric', '$1\n€1', 'the $ or € of each number'],
])("a table's %s says what it loses of %j", async (type, cell, warning) => {
  expect((await imported(`a\n${cell}\n`, '', `a ${type}`)).stderr).toContain(warning);
});

test('a table is told when it overrules --type, and no column is filled twice', async () => {
  expect((await imported('a\n1\n', '--type a=text', 'a int')).stderr).toContain('does nothing');
  expect(failureOf(await imported('A b,a_b\n1,2\n', '', '"A b" int'))).toContain('two columns');
});

// As PostgreSQL 18's \copy … CSV HEADER writes these rows.
const COPIED = 'a,b\n a ,  \n\\N,""\n,\n"=""7""",N/A\n';
const COPIED_ROWS = [
  [' a ', '  '],
  ['\\N', ''],
  [null, null],
  ['="7"', 'N/A'],
];

test("--no-guess reads psql's CSV without loss, and without it each loss is announced", async () => {
  const exact = await imported(COPIED, '--no-guess');
  expect([exact.rows, exact.stderr]).toEqual([COPIED_ROWS, '']);
  const single = await imported('a\n\n"\\."\nx;y\n\n', '--no-guess');
  expect(single.rows.flat()).toEqual([null, '\\.', 'x;y', null]);
  expect((await imported(COPIED)).stderr.split('\n')).toEqual([
    expect.stringMatching(/left out 1 blank row \(first on line 4\)\. --no-guess/),
    expect.stringMatching(/" a " on line 2 are trimmed\. --no-guess/),
    expect.stringMatching(/"\\\\N" on line 3 are taken as NULL\. --no-guess/),
    '',
  ]);
});

test('--no-guess makes no type, place or date order of its own', async () => {
  const { types, rows } = await imported(
    'shelf,lat,lon,n\n2-2-14,1,2,3\n',
    '--no-guess --type n=int4',
  );
  expect(types).toEqual({ shelf: 'text', lat: 'text', lon: 'text', n: 'int4' });
  expect(rows).toEqual([['2-2-14', '1', '2', '3']]);
  const refused = await imported(
    'd,n\n03/04/2027,1\n2027-01-05,N/A\n',
    '--no-guess',
    'd date, n int',
  );
  expect(failureOf(refused)).toMatch(/line 2.*--date-order\nline 3.*"N\/A"/);
  expect(failureOf(await imported('d\n5-Jan-62\n', '--no-guess', 'd date'))).toContain(
    'two digits',
  );
  const nulls = await imported('a\n\\N\n"\\N"\n', '--no-guess --null \\N');
  expect(nulls.rows.flat()).toEqual([null, '\\N']);
});

test.each(['\n', '\r\n', '\r'])(
  'quoted line breaks are kept where lines end in %j',
  async (end) => {
    // Enough of them for the file's chunks to end within cells.
    const cells = Array.from({ length: 3000 }, (_, n) => `${n}\ra\r\nb\n, "c"\r`);
    const lines = cells.map((cell) => `x,"${cell.replaceAll('"', '""')}"`);
    const { rows } = await imported(['a,b', ...lines, ''].join(end));
    expect(rows.map(([, cell]) => cell)).toEqual(cells);
  },
);

test('a row that is joined to the next, or taken as the header, is announced', async () => {
  const file = 'a\tb\nx\t"\ny\t"\n';
  expect((await imported(file)).stderr).toContain('--no-quotes');
  expect((await imported(file, '--no-quotes')).rows.flat()).toEqual(['x', '"', 'y', '"']);
  expect((await imported('1,Oslo\n2,Bergen\n')).stderr).toContain('--no-header');
});

test.each([
  ['shift_jis', [0x82, 0xff], 'a\n日本\nx', '\n'],
  ['shift_jis', [0x82, 0xff], '[{"a":"日本"},\n\n{"a":"x', '"}]'],
  ['utf-16le', [0x00, 0xd8], 'a\n日本\nx', '\n'],
])('bytes that are not %s make a bad row', async (encoding, bytes, before, after) => {
  const [start, end] = [before, after].map((text) => iconv.encode(text, encoding));
  const file = Buffer.concat([start, Buffer.from(bytes), end]);
  const { rows, stderr } = await imported(file, `--encoding ${encoding} --rejects bad`);
  expect(stderr).toMatch(new RegExp(`^line 3.*: it has bytes that are not ${encoding}`));
  expect(rows).toEqual([['日本']]);
});

test('a character that straddles two chunks of UTF-16 is whole', async () => {
  const text = `x${'😀'.repeat(20_000)}`;
  const { rows } = await imported(
    iconv.encode(`\ufeff[{"ab":"${text}x"},{"ab":"x${text}"}]`, 'utf-16le'),
  );
  expect(rows.flat()).toEqual([`${text}x`, `x${text}`]);
});

test('a FeatureCollection within a row is a value like any other', async () => {
  const area = '{"type":"FeatureCollection","features":[{"type":"Feature","geometry":null}]}';
  const row = `{"name":"a","area":${area}}`;
  for (const file of [row, `[${row}]`, `{"rows":[${row}]}`, `${row}\n${row}\n`])
    expect((await imported(file)).rows[0], file).toEqual(['a', area]);
});

test('JSON keeps what it has, or says what it leaves out', async () => {
  expect((await imported('{"id":7.1}\n{"id":7.10}\n')).rows.flat()).toEqual(['7.1', '7.10']);
  const nested = '{"__proto__":1.0,"a\\"1.0":[-0,1E2,"2.50",12345678901234567891]}';
  expect((await imported(`{"a":${nested}}\n{}\n`)).rows.flat()).toEqual([nested, null]);
  const mixed = '[{"a":7},{"a":"7"}]';
  expect((await imported(mixed)).stderr).toContain('--no-guess');
  expect((await imported(mixed, '--no-guess')).rows.flat()).toEqual(['7', '"7"']);
  for (const file of ['[{"a":1,"a":2}]', '{"a":1,"a":2}\n{"a":3}\n'])
    expect((await imported(file)).stderr).toContain('line 1 has the key "a" twice');

  const lists = '{"a":[{"n":1}],"b":[{"n":2}]}';
  expect((await imported(lists)).stderr).toContain('--rows');
  expect((await imported(lists, '--rows b')).rows).toEqual([['2']]);
  expect((await imported(lists, '--rows .')).rows).toEqual([['[{"n":1}]', '[{"n":2}]']]);
  expect(failureOf(await imported(lists, '--rows c'))).toContain('lists no rows');

  const feature = await imported('{"type":"Feature","title":"a","geometry":"unknown"}');
  expect(feature.rows).toEqual([['a', 'unknown']]);
  const ids = await imported('[{"a":[9007199254740993,1.0]}]', '', 'a int8[]');
  expect(ids.rows).toEqual([['{9007199254740993,1}']]);
});

test('an export for a spreadsheet says when it has changed a value', async () => {
  const query = ['export', ':memory:', '--query', "VALUES ('=1'), (NULL), ('a')"];
  const [safe, raw] = await workplace().batch(query, [...query, '--raw']);
  expect([safe.stderr, raw.stderr]).toEqual([expect.stringMatching(/2 values .*--raw/), '']);
});
