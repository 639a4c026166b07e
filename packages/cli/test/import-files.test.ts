// Files as people save them give the table that a clean one does.
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { failureOf, jsonLines, typesIn, workplace } from './run';

const CLEAN = `name,post_code,lat,lon,people,founded,capital,note
Tromsø,0150,69.65,18.96,77544,2019-11-23,true,"Said ""north"", twice"
São Paulo,01000,-23.55,-46.63,12325232,2020-01-05,false,"Two
lines"
`;
const TYPES = {
  ...{ name: 'text', post_code: 'text', lat: 'float8', lon: 'float8', people: 'int4' },
  ...{ founded: 'date', capital: 'bool', note: 'text', location: 'lnglat' },
};
const OBJECTS = [
  {
    ...{ name: 'Tromsø', post_code: '0150', lat: 69.65, lon: 18.96, people: 77544 },
    ...{ founded: '2019-11-23', capital: true, note: 'Said "north", twice' },
  },
  {
    ...{ name: 'São Paulo', post_code: '01000', lat: -23.55, lon: -46.63, people: 12325232 },
    ...{ founded: '2020-01-05', capital: false, note: 'Two\nlines' },
  },
];
const ROWS = OBJECTS.map((row) => ({ ...row, location: `(${row.lon},${row.lat})` }));

const delimited = (delimiter: string): string => CLEAN.replace(/,(?! twice)/g, delimiter);
const endingIn = (lineEnd: string): string => CLEAN.replace(/(?<!Two)\n/g, lineEnd);
const dated = (first: string, second: string): string =>
  CLEAN.replace('2019-11-23', first).replace('2020-01-05', second);
const features = OBJECTS.map((properties) => ({
  type: 'Feature',
  properties,
  geometry: { type: 'Point', coordinates: [properties.lon, properties.lat] },
}));
const lines = (values: unknown[]): string => values.map((one) => JSON.stringify(one)).join('\r\n');

const VARIANTS: Record<string, string | Uint8Array> = {
  'clean.csv': CLEAN,
  'mark.csv': `\ufeff${CLEAN}`,
  'utf16le.csv': iconv.encode(delimited('\t'), 'utf-16le', { addBOM: true }),
  'utf16be-unmarked.csv': iconv.encode(CLEAN, 'utf-16be'),
  'windows.csv': iconv.encode(endingIn('\r\n'), 'windows-1252'),
  'returns.csv': endingIn('\r').trim(),
  'packed.csv.gz': gzipSync(CLEAN),
  'tabs.tsv': delimited('\t'),
  'commas.csv': delimited(';').replaceAll('.', ',').replace('12325232', '12.325.232'),
  'declared.csv': `sep=|\n${delimited('|')}`,
  'padded.csv': delimited(', '),
  'header.csv': CLEAN.replace(/.*/, ' Name ,Post Code,LAT, Lon,PEOPLE,Founded,Capital?,Note'),
  'blanks.csv': `\n${CLEAN.replace('\nSão', '\n,,,,,,,\n  \nSão')}\n\n`,
  'title.csv': `Towns of the world,,,,,,,\nMade on:,2027-01-05\n\n${CLEAN}`,
  'comments.csv': `# a, b, c, d, e, f, g, h\n${CLEAN}`,
  'trailing.csv': CLEAN.replace(/(note|")\n/g, '$1,\n'),
  'numbers.csv': CLEAN.replace('77544', '"77,544"')
    .replace('12325232', '12\u00a0325\u00a0232')
    .replace('69.65', '６９．６５')
    .replace('-23.55', '−23.55')
    .replace('-46.63', '(46.63)'),
  'currency.csv': CLEAN.replace('77544', '"$77,544"').replace('12325232', '$12325232'),
  'degrees.csv': CLEAN.replace('69.65', '69.65° N').replace('-46.63', '46.63 W'),
  'booleans.csv': CLEAN.replace('true', 'YES').replace('false', 'No'),
  'day-first.csv': dated('23/11/2019', '05/01/2020'),
  'month-first.csv': dated('11/23/19', '1/5/20'),
  'dots.csv': dated('23.11.2019', '5.1.2020'),
  'months.csv': dated('23-Nov-2019', '"January 5th, 2020"'),
  'list.json': JSON.stringify(OBJECTS, null, 2),
  'member.json': JSON.stringify({ count: 2, towns: OBJECTS }),
  'lines.jsonl': `${lines(OBJECTS)}\n\n`,
  'list.jsonl': JSON.stringify(OBJECTS),
  'unnamed-lines': gzipSync(lines(OBJECTS)),
  'features.geojson': JSON.stringify({ type: 'FeatureCollection', features }),
  'features.ndjson': lines(features),
};

test('every way of saving a table gives the same types and rows', async () => {
  const names = Object.keys(VARIANTS);
  const outcomes = await workplace(VARIANTS).batch(
    ...names.flatMap((name, at) => [
      `import a.db ${name} --table t${at}`,
      `export a.db t${at} --format jsonl`,
    ]),
  );
  names.forEach((name, at) => {
    const [imported, exported] = outcomes.slice(2 * at);
    expect(typesIn(imported), `${name}: ${imported.stderr}`).toEqual(TYPES);
    expect(jsonLines(exported), name).toEqual(ROWS);
  });
});

test('gzipped standard input is read too', () => {
  const outcome = workplace().coppice(['import', 'a.db'], gzipSync(CLEAN));
  expect(outcome.stdout).toContain('Stored 2 rows in table "stdin" of a.db.');
  expect(typesIn(outcome)).toEqual(TYPES);
});

test('the last of many rows still decides a type, and no digit is lost', async () => {
  const last = {
    small: ['-999999999', 'int4'],
    wide: ['2147483648', 'int8'],
    id: ['9007199254740993', 'int8'],
    huge: ['123456789012345678901234', 'numeric'],
    fraction: ['-0.25', 'float8'],
    precise: ['0.1234567890123456789', 'numeric'],
    code: ['007', 'text'],
    phone: ['+4712345678', 'text'],
    dotted: ['1.', 'text'],
  };
  const [names, cells] = [Object.keys(last), Object.values(last).map(([cell]) => cell)];
  const row = (n: number): string => `${names.map(() => n)}\n`;
  const first = Array.from({ length: 5000 }, (_, n) => row(n)).join('');
  const [imported, asked] = await workplace({ 'n.csv': `${names}\n${first}${cells}\n` }).batch(
    'import a.db n.csv',
    ['sql', 'a.db', '--json', '-c', 'SELECT * FROM n WHERE small IN (4999, -999999999)'],
  );
  expect(Object.values(typesIn(imported))).toEqual(Object.values(last).map(([, type]) => type));
  expect(jsonLines(asked)[0].rows).toEqual([names.map(() => '4999'), cells]);
});

test('JSON keeps long ids, nested values, and keys that come late', async () => {
  const text = '[{"id":12345678901234567891,"tags":["a"],"n":1E2},{"id":2,"late":false}]';
  const [imported, exported] = await workplace({ 'a.json': text }).batch(
    'import a.db a.json',
    'export a.db',
  );
  expect(typesIn(imported)).toEqual({ id: 'numeric', tags: 'json', n: 'float8', late: 'bool' });
  expect(exported.stdout).toBe('id,tags,n,late\n12345678901234567891,"[""a""]",100,\n2,,,f\n');
});

test('what is ambiguous names its cause and its flag, and the flag settles it', async () => {
  const cases = [
    ['when\n03/04/2027\n', 'line 2, column "when"', '--date-order dmy', '2027-04-03'],
    ['when\n03/04/2027\n', '"03/04/2027" is ambiguous', '--date-order mdy', '2027-03-04'],
    ['a;b\nx;1.234\n', '"1.234" is ambiguous', '--decimal comma', 'x,1234'],
    ['a;b\nx;1.234\n', '"1.234" is ambiguous', '--decimal point', 'x,1.234'],
    ['Oslo,59.9\n', 'looks like data', '--no-header', 'Oslo,59.9'],
    ['a,b\nx\ny,1\nz,2\n', 'line 2: it has 1 cell', '--fill', 'x,'],
    [iconv.encode('a\nŁódź\n', 'windows-1250'), 'line 2', '--encoding windows-1250', 'Łódź'],
    [
      'at\n2027-01-05 14:00\n2027-01-05 14:00Z\n',
      'with and without a time zone',
      '--time-zone Europe/Oslo',
      '2027-01-05 13:00:00+00',
    ],
  ] as const;
  const outcomes = await workplace(
    Object.fromEntries(cases.map(([text], at) => [`f${at}`, text])),
  ).batch(
    ...cases.flatMap(([, , flag], at) => [
      `import a.db f${at}`,
      `import a.db f${at} ${flag}`,
      `export a.db f${at}`,
    ]),
  );
  cases.forEach(([, cause, flag, firstRow], at) => {
    const [refused, , exported] = outcomes.slice(3 * at);
    expect(failureOf(refused)).toContain(cause);
    expect(refused.stderr).toContain(flag);
    expect(exported.stdout.split('\n')[1]).toBe(firstRow);
  });
});

test('what may be a misreading is stored with a warning', async () => {
  const [total, skipped, nearly, mixed] = await workplace({
    'total.csv': 'item,cost\na,1\nb,n/a\nTotal,1\n',
    'nearly.csv': 'day\n2027-01-01\n2027-01-02\n2027-02-30\n',
    'mixed.csv': 'cost\n$1\n€1\n',
  }).batch(
    'import :memory: total.csv',
    'import :memory: total.csv --skip 4',
    'import :memory: nearly.csv',
    'import :memory: mixed.csv',
  );
  expect(total.stderr).toMatch(/--skip 4 leaves it out.*"n\/a" is taken as NULL/s);
  expect(skipped.stdout).toContain('Stored 2 rows');
  expect(nearly.stderr).toContain('"day" is text, not date, because line 4 has "2027-02-30"');
  expect(typesIn(mixed)).toEqual({ cost: 'text' });
});

test('a file that is no table is refused for what it is', async () => {
  const cases: [string | Uint8Array, string][] = [
    ['', 'is empty'],
    ['PK\x03\x04…', 'a ZIP archive or a workbook'],
    ['<!doctype html>', 'XML or HTML'],
    [gzipSync(CLEAN).subarray(0, 40), 'a damaged gzip file'],
    ['[{"a":1},\n{"a":', 'cut short'],
    ['[{"a":1},\n]', 'error: line 2 is not valid JSON: Unexpected'],
    ['a,b\n1,"open\n2,x\n', 'line 2: a quotation mark is not closed'],
  ];
  const { batch } = workplace(Object.fromEntries(cases.map(([text], at) => [`f${at}`, text])));
  (await batch(...cases.map((_, at) => `import a.db f${at}`))).forEach((outcome, at) =>
    expect(failureOf(outcome)).toContain(cases[at][1]),
  );
});
