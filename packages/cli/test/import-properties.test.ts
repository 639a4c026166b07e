import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonLines, typesIn, workplace, type Outcome } from './run';

type Rows = (string | null)[][];

const words = (list: string): string[] => list.split(' ');

/** Each pool is small, so that a column often spells one value in two ways. */
const POOLS = [
  words('7 7.0 7.00 7.1 7.10 7.9 +7 7e0 .5 0.5'),
  words('0 -0 5 -5 (5) 5- −5 ５ 1000 1,000 1e3 $5 NA'),
  words('0.1 0.10000000000000001 9007199254740992 9007199254740993 1e400 007'),
  words('1,5 1,50 1.500 1500 (12,34)'),
  words('2-2-14 02-02-14 2014-02-02 2/2/2014 2.2.2014 2Feb14 13/2/62'),
  [...words('1:50 01:50 01:50:00 1:50am'), '1:50 AM'],
  words('2027-01-05T14:00Z 2027-01-05T15:00+01 2027-01-05T14:00:00Z'),
  words('yes YES true t no NO f none'),
  words('(1,2) (1.0,2) (1,2.0)'),
  words('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11 A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11'),
  ['7', ' 7', '7 ', '8', '="7"'],
  ['a', ' a ', '  ', '', '\\N', '\\.', '#', '"', 'a;b', 'a\tb', 'a\rb', 'a\nb', 'a\r\nb', ', "b"'],
];
const NAMES = words('id stopId part_no platform shelf parent');

const tables = fc
  .record({
    names: fc.shuffledSubarray(NAMES, { minLength: 1 }),
    height: fc.integer({ min: 1, max: 6 }),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  })
  .chain(({ names, height, lineEnd }) => {
    const anyText = fc.string({ unit: 'grapheme', maxLength: 4 });
    const column = fc
      .constantFrom(anyText, ...POOLS.map((pool) => fc.constantFrom(...pool)))
      .chain((cell) => fc.array(fc.option(cell), { minLength: height, maxLength: height }));
    return fc.tuple(...names.map(() => column)).map((columns) => {
      const rows: Rows = columns[0].map((_, at) => columns.map((cells) => cells[at]));
      return { names, rows, lineEnd };
    });
  });

/** Quotes only what PostgreSQL's COPY would. */
function csvOf(rows: Rows, lineEnd: string): string {
  const cell = (text: string | null): string =>
    text !== null && /^$|[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : (text ?? '');
  return rows.map((row) => row.map(cell).join(',') + lineEnd).join('');
}

const select = (table: string): string[] => ['sql', 'a.db', '--json', '-c', `TABLE ${table}`];
const rowsOf = (outcome: Outcome): Rows => jsonLines(outcome)[0].rows;

test('cells that differ stay different, unless a warning names the flag that keeps them', async () => {
  const seen = { kept: 0, announced: 0, refused: 0 };
  const property = fc.asyncProperty(tables, async ({ names, rows, lineEnd }) => {
    const file = csvOf([['n', ...names], ...rows.map((row, n) => [`${n}`, ...row])], lineEnd);
    const [imported, asked] = await workplace({ t: file }).batch(
      'import a.db t --keep-names',
      select('t'),
    );
    if (imported.status !== 0) {
      expect(imported.stderr).toMatch(/is ambiguous\n.*--type \w+=text/);
      return void seen.refused++;
    }
    const stored = rowsOf(asked);
    expect(stored).toHaveLength(rows.length);
    const warnings = imported.stderr.split('\n');
    names.forEach((name, at) => {
      const distinct = (cells: (string | null)[]): number => new Set(cells).size;
      const [before, after] = [rows.map((row) => row[at]), stored.map((row) => row[at + 1])];
      const isText = typesIn(imported)[name] === 'text';
      // Spaces around a number or a date are no part of it.
      const cells = isText ? before : before.map((cell) => cell?.trim() || null);
      if (distinct(after) >= distinct(cells)) return void seen.kept++;
      const remedy = isText ? '--no-guess' : `--type ${name}=text`;
      expect(warnings).toContainEqual(expect.stringContaining(remedy));
      seen.announced++;
      if (isText || !/id|_no/i.test(name)) return;
      // Under a name that says they are identifiers, no two values become one.
      const present = cells.filter((_, row) => after[row] !== null);
      expect(distinct(after.filter((cell) => cell !== null))).toBe(distinct(present));
    });
  });
  await fc.assert(property, { seed: 15, numRuns: 80 });
  expect(Math.min(seen.kept, seen.announced)).toBeGreaterThan(seen.refused);
});

test('--no-guess stores every cell as it is, and an export imports to the same rows', async () => {
  const formats = fc.constantFrom('csv', 'tsv', 'json', 'jsonl');
  const property = fc.asyncProperty(tables, formats, async ({ names, rows, lineEnd }, format) => {
    const { batch } = workplace({ t: csvOf([names, ...rows], lineEnd) });
    const [, exact, , , copy] = await batch(
      'import a.db t --no-guess',
      select('t'),
      `export a.db t --raw --out copy.${format}`,
      `import a.db copy.${format} --no-guess${format.endsWith('sv') ? ' --null \\N' : ''}`,
      select('copy'),
    );
    expect(rowsOf(exact)).toEqual(rows);
    expect(rowsOf(copy)).toEqual(rows);

    const [guessed] = await batch('import a.db t --table guessed --delimiter ,');
    if (guessed.status !== 0) return;
    const [, , twice] = await batch(
      `export a.db guessed --raw --out guessed.${format}`,
      `import a.db guessed.${format} --append`,
      select('guessed'),
    );
    const both = rowsOf(twice);
    const count = Number(/Stored (\d+)/.exec(guessed.stdout)?.[1]);
    expect(both.slice(count)).toEqual(both.slice(0, count));
  });
  await fc.assert(property, { seed: 15, numRuns: 25 });
});
