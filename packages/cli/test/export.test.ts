import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { failureOf, jsonLines, workplace } from './run';

const TEXTS = [
  ...['', ' padded ', 'NULL', 'n/a', '\\N', '\\.', '007', '="007"', '=1+1', '#x', '"', 'a, "b"'],
  ...[
    'a\r\nb',
    'a\rb',
    'a\n\nb',
    '\t',
    '\x1b[31m\u009b',
    '\ufeffx',
    '\u00a0',
    '😀',
    '{"a":1}',
    '\x1a',
  ],
];
const TYPES = `(note text, id int8, exact numeric, ratio float8, flag bool, day date, at timestamptz,
  span interval, tags text[], during tstzrange, spot point, shape box, doc json, photo bytea, place lnglat)`;
const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;
const SCRIPT = `CREATE TABLE t ${TYPES};
INSERT INTO t (note) VALUES (NULL), ${TEXTS.map((text) => `(${quoted(text)})`).join(', ')};
INSERT INTO t VALUES
  ('x', 9007199254740993, 1.500, 1e-300, true, '0044-03-15 BC', '2027-01-05 14:00:00.123456+01',
   '-1 mon 03:04:05', '{"a b",NULL,""}', '[2027-01-05,)', '(NaN,-0)', '(1,2),(3,4)',
   '{"a": [1.0, 12345678901234567890]}', '\\x00ff', '(-180,90)'),
  ('y', -1, 'NaN', 'NaN', false, 'infinity', '-infinity', '0', '{}', 'empty', '(1,2)', NULL, '"text"', '', NULL),
  ('z', 0, 1.234, '-Infinity', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'null', NULL, '(0.1,0.2)'),
  (NULL, NULL, 1e30, '-0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '[1]', NULL, NULL);`;

test('a raw export imports back to the same rows, in every format', async () => {
  const formats = ['csv', 'tsv', 'json', 'jsonl', 'geojson'];
  const [made, original, ...outcomes] = await workplace({ 't.sql': SCRIPT }).batch(
    [
      'sql',
      'a.db',
      '-f',
      't.sql',
      ...formats.flatMap((one) => ['-c', `CREATE TABLE t_${one} ${TYPES}`]),
    ],
    ['sql', 'a.db', '--json', '-c', 'TABLE t'],
    ...formats.flatMap((format) => [
      `export a.db t --raw --out t.${format}`,
      `import a.db t.${format} --table t_${format}`,
      ['sql', 'a.db', '--json', '-c', `TABLE t_${format}`],
    ]),
  );
  expect(made.stderr).toBe('');
  const [{ rows }] = jsonLines(original);
  expect(rows.map(([note]: string[]) => note)).toEqual([null, ...TEXTS, 'x', 'y', 'z', null]);
  formats.forEach((format, at) => {
    const [, imported, copy] = outcomes.slice(3 * at);
    expect(jsonLines(copy)[0].rows, `${format}: ${imported.stderr}`).toEqual(rows);
  });
});

test('text becomes neither a formula nor a control sequence, and numbers stay numbers', async () => {
  const query = `SELECT * FROM (VALUES ('=1+1', -1), (' @x', 2), (E'\\x1b[2J\\u009b', 3)) AS v("+name", n)`;
  const [csv, jsonl, table, shell] = await workplace().batch(
    ...['csv', 'jsonl', 'table'].map((format) => [
      'export',
      ':memory:',
      '--query',
      query,
      '--format',
      format,
    ]),
    ['sql', ':memory:', '--csv', '-c', query],
  );
  expect(csv.stdout).toBe(`'+name,n\n'=1+1,-1\n' @x,2\n\\x1B[2J\\x9B,3\n`);
  expect(shell.stdout).toBe(csv.stdout);
  expect(jsonLines(jsonl)[2]).toEqual({ '+name': '\x1b[2J\u009b', n: 3 });
  expect(jsonl.stdout + table.stdout).not.toMatch(/[^\P{Cc}\n]/u);
});

test('GeoJSON has the place as its geometry, and a failed export keeps the old file', async () => {
  const { batch, path } = workplace({ 'p.csv': 'name,lat,lng\nOslo,59.9,10.7\n' });
  const [, , , none, ...refused] = await batch(
    'import a.db p.csv',
    'export a.db --out p.geojson',
    ['export', 'a.db', '--out', 'none.jsonl', '--query', 'SELECT * FROM p WHERE false'],
    'import a.db none.jsonl --table p --append',
    ['export', 'a.db', '--out', 'p.geojson', '--query', 'SELECT location, 1 / (lat - lat) FROM p'],
    ['export', 'a.db', '--query', 'DELETE FROM p RETURNING *'],
    'export a.db --out a.db',
    'export a.db q',
  );
  expect(JSON.parse(readFileSync(path('p.geojson'), 'utf8'))).toMatchObject({
    type: 'FeatureCollection',
    features: [
      {
        type: 'Feature',
        geometry: { type: 'Point', coordinates: [10.7, 59.9] },
        properties: { name: 'Oslo' },
      },
    ],
  });
  expect(none.stdout).toContain('Stored 0 rows');
  expect(refused.map(failureOf)).toEqual(
    ['division by zero', 'for reading only', 'would overwrite', 'Its tables are p.'].map((part) =>
      expect.stringContaining(part),
    ),
  );
});
