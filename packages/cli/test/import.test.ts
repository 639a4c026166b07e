import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { failureOf, jsonLines, typesIn, workplace } from './run';

const BOOKINGS = `Room,Size,Check-in,Check-out
12,small,2027-01-05,2027-01-08
12,small,2027-01-07,2027-01-10
14,large,2027-01-07,2027-01-09
12,small,2027-01-09,
14,large,2027-01-09,2027-01-11
`;
const NO_DOUBLES = '--range stay=check_in,check_out --exclude room,stay';

test('the table is named after the file, and the summary lists its columns and indexes', async () => {
  const [outcome] = await workplace({
    'Bus Stops.CSV': 'Name,stopLat,stopLon\nA,60,11\nB,,\n',
  }).batch(['import', 'a.db', 'Bus Stops.CSV']);
  expect(outcome).toEqual({
    status: 0,
    stderr: '',
    stdout: `Stored 2 rows in table "bus_stops" of a.db.
Columns:
  name           text
  stoplat        float8
  stoplon        float8
  stop_location  lnglat
Indexes:
  bus_stops_stop_location_idx  spgist (stop_location lnglat_ops)
`,
  });
});

test('one command lists every double booking, and stores nothing', async () => {
  const { batch, path } = workplace({
    'b.csv': BOOKINGS,
    'times.csv': 'room,from,to\nA,9:00,1:30 PM\nA,13:00,14:00\nA,14:00,15:00\n',
  });
  const [days, times] = await batch(
    `import a.db b.csv ${NO_DOUBLES}`,
    'import a.db times.csv --range slot=from,to --exclude room,slot',
  );
  expect(failureOf(days).split('\n').slice(0, 3)).toEqual([
    'line 3: room 12, stay [2027-01-07,2027-01-10) conflicts with line 2: room 12, stay [2027-01-05,2027-01-08)',
    'line 5: room 12, stay [2027-01-09,) conflicts with line 3: room 12, stay [2027-01-07,2027-01-10)',
    'error: 2 bad rows, so nothing was stored',
  ]);
  expect(failureOf(times)).toMatch(/^line 3: .* line 2: room A, slot \[09:00:00,13:30:00\)\nerror/);
  expect(existsSync(path('a.db'))).toBe(false);
});

test('flags set types, an enum and a constraint that later writes must keep', async () => {
  const { batch, path } = workplace({ 'b.csv': BOOKINGS });
  const [imported, asked] = await batch(
    `import a.db b.csv ${NO_DOUBLES} --type room=text --type size=enum(small,large) --rejects bad.csv`,
    [
      ...['sql', 'a.db', '--json', '-c', 'SELECT count(*), max(size) FROM b'],
      ...['-c', `INSERT INTO b (room, stay) VALUES ('12', '[2028-01-01,)')`],
    ],
  );
  expect(typesIn(imported)).toMatchObject({ room: 'text', size: 'b_size', stay: 'daterange' });
  expect(jsonLines(asked)).toMatchObject([
    { rows: [['4', 'large']] },
    { error: { code: '23P01' } },
  ]);
  expect(readFileSync(path('bad.csv'), 'utf8')).toBe(
    'Room,Size,Check-in,Check-out\n12,small,2027-01-07,2027-01-10\n',
  );
});

test('a bad row is reported with its line, column and value, and what was there stays', async () => {
  const [, refused, replaced, again, before, , after] = await workplace({
    'p.csv': 'name,lat,lon\nOslo,59.9,10.7\n',
    'more.csv': 'name,lat,lon\n"Two\nlines",1,2\nNowhere,north,3\nSwapped,120,30\nLast,5,6\n',
  }).batch(
    'import a.db p.csv',
    'import a.db more.csv --table p --append',
    'import a.db more.csv --table p --replace --type name=varchar(4)',
    'import a.db p.csv',
    'export a.db',
    'import a.db more.csv --table p --append --rejects bad.csv',
    'export a.db --format jsonl',
  );
  expect(failureOf(refused)).toMatch(/^line 4, column "lat", value "north".*\nline 5.*swapped/);
  expect(failureOf(replaced)).toMatch(
    /^line 2, column "name", value "Two\\nlines": value too long/,
  );
  expect(failureOf(again)).toContain('--append');
  expect(before.stdout).toBe('name,lat,lon,location\nOslo,59.9,10.7,"(10.7,59.9)"\n');
  expect(jsonLines(after).map(({ location }) => location)).toEqual([
    '(10.7,59.9)',
    '(2,1)',
    '(6,5)',
  ]);
});

test('a mistaken command line harms no file', async () => {
  const { batch, path } = workplace({ 'b.csv': BOOKINGS });
  const messages = (
    await batch(
      'import b.csv a.db',
      'import a.db b.csv --rejects ./b.csv',
      'import a.db b.csv --type rom=text',
      'import a.db b.csv --type room=integr',
      'import a.db b.csv --range r=size,size',
    )
  ).map(failureOf);
  expect(messages).toEqual(
    [
      'The database comes first',
      'would overwrite b.csv',
      'The columns are room, size',
      'there is no type "integr"',
      'no range type holds',
    ].map((part) => expect.stringContaining(part)),
  );
  expect([readFileSync(path('b.csv'), 'utf8'), existsSync(path('a.db'))]).toEqual([
    BOOKINGS,
    false,
  ]);
});
