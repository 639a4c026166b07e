import { genbki, listOids, type CatalogRow, type CatalogSchemas } from '@coppice/catalog';
import ts from 'typescript';
import { describe, expect, expectTypeOf, test } from 'vitest';
import { data, failure, pgType, problemsOf, schemas, source } from './small-catalog';

function inserts(script: string, catalog: string): string[] {
  const body = script.slice(
    script.indexOf(`open ${catalog}\n`),
    script.indexOf(`close ${catalog}\n`),
  );
  return [...body.matchAll(/^insert \( (.*) \)$/gm)].map((match) => match[1]);
}

describe('genbki', () => {
  const { script, modules } = genbki(source());

  test('fills in defaults, and generates array types after the written rows', () => {
    expect(inserts(script, 'pg_type')).toEqual([
      "1 int 4 i ',' 0 11",
      "2 wide 8 d ';' 0 12",
      "11 _int -1 i ',' 1 0",
      "12 _wide -1 d ';' 2 0",
    ]);
  });

  test('numbers rows around the OIDs that are given, and counts arguments', () => {
    expect(inserts(script, 'pg_proc')).toEqual([
      "500 add 2 '1 1'",
      "501 add 2 '2 12'",
      "502 now 0 ''",
    ]);
  });

  test('resolves names, signatures, catalogs and lookups, also inside arrays', () => {
    expect(inserts(script, 'note')).toEqual([
      "'naïve # $x' 2 104 501 '{20,20}'",
      "'' 1 100 502 _null_",
    ]);
  });

  test('turns descr into a description', () => {
    expect(inserts(script, 'pg_description')).toEqual(["1 100 0 'it''s whole'"]);
  });

  test('starts with the banner, and ends with the indexes', () => {
    const lines = script.trimEnd().split('\n');
    expect(lines[0]).toBe('# Small');
    expect(lines.slice(-2)).toEqual([
      'declare unique index pg_type_oid_index 101 on pg_type using btree(oid oid_ops)',
      'build indices',
    ]);
  });

  test('writes modules that import nothing, with symbols, column numbers and row types', async () => {
    const { content } = modules.find(({ name }) => name === 'pg_type.ts')!;
    const code = ts.transpile(content, { module: ts.ModuleKind.ESNext });
    const exports = await import(`data:text/javascript,${encodeURIComponent(code)}`);
    expect({ ...exports }).toMatchObject({
      TypeRelationId: 100,
      Anum_pg_type_typlen: 3,
      Natts_pg_type: 7,
      INTOID: 1,
      WIDE: 2,
      INTARRAYOID: 11,
    });
    expect(content).toContain(
      'export interface FormData_pg_type {\n  oid: number;\n  typname: string;',
    );
    expect(modules.find(({ name }) => name === 'note.ts')!.content).toContain(
      'body: string | null;',
    );
  });

  test('types the rows of a declared catalog', () => {
    expectTypeOf<CatalogRow<typeof pgType>['typlen']>().toEqualTypeOf<number>();
    expect(pgType.columns).toHaveLength(7);
  });

  test('gives an array type more underscores when its name is taken, within 63 bytes', () => {
    const long = 'é'.repeat(31) + 'x';
    const pg_type = `[
      { oid => '1', array_type_oid => '11', typname => 'int', typlen => '4' },
      { oid => '2', array_type_oid => '12', typname => '_int', typlen => '4' },
      { oid => '3', array_type_oid => '13', typname => '${long}', typlen => '4' } ]`;
    const made = genbki({ schemas, data: [{ name: 'pg_type.dat', content: pg_type }] });
    const names = inserts(made.script, 'pg_type').map((row) => row.split(' ')[1]);
    expect(names.slice(3)).toEqual(['__int', '___int', `'_${'é'.repeat(31)}'`]);
  });

  const crlf = data.note.replaceAll('\n', '\r\n');
  test.each<[string, string | Uint8Array]>([
    ['a byte-order mark', Buffer.from(`\ufeff${data.note}`)],
    ['Windows line ends', crlf],
    ['old Mac line ends', data.note.replaceAll('\n', '\r')],
    ['UTF-16', Buffer.from(`\ufeff${crlf}`, 'utf16le')],
    ['big-endian UTF-16 without a mark', Buffer.from(data.note, 'utf16le').swap16()],
    ['everything on one line', data.note.replaceAll('\n', ' ')],
  ])('reads a file with %s', (_, note) => {
    expect(genbki(source({ note })).script).toBe(script);
  });
});

describe('bad catalog data', () => {
  test('is reported all at once, with file and line', () => {
    const pg_operator = `[
{ oid => '1', oprname => '+', oprleft => 'int', oprright => 'wide' },
{ oprname => '-', oprleft => 'int',
  oprright => 'narrow', oprcolour => 'red' },
{ oid => '0x1', oprleft => '0', oprright => 'int' },
]`;
    const note = `[\n{ code => 'add' },\n{ oid => '7' },\n]`;
    expect(problemsOf(() => genbki(source({ pg_operator, note, stray: '[]' })))).toEqual([
      'note.dat:2: ambiguous reference "add" in field "code": 2 rows match, such as add(int,int) at pg_proc.dat:2; add(wide,_wide) at pg_proc.dat:3',
      'note.dat:3: unknown field "oid" in note, whose rows have no OID',
      'pg_operator.dat:2: duplicate OID 1, also assigned at pg_type.dat:4',
      'pg_operator.dat:4: unknown field "oprcolour" in pg_operator',
      'pg_operator.dat:4: unresolved reference "narrow" in field "oprright": pg_type has no such entry',
      'pg_operator.dat:5: oid must be a number from 1 to 4294967295, not "0x1"',
      'pg_operator.dat:5: missing value for field "oprname" of pg_operator',
      'pg_operator.dat:5: unresolved reference "0" in field "oprleft": pg_type has no such entry',
      'stray.dat:1: no catalog "stray" is declared',
    ]);
  });

  test('is read on after a syntax error, which causes no errors in other files', () => {
    const pg_operator = `[\n{ oprname => system('ls') },\n{ oprname => 'a' 'b' },\n{ oprname => '+`;
    expect(problemsOf(() => genbki(source({ pg_operator })))).toEqual([
      `pg_operator.dat:2: expected the value of "oprname" in single quotes, found "system('ls')"`,
      expect.stringContaining('pg_operator.dat:3: expected "," or "}"'),
      'pg_operator.dat:4: this quote is never closed',
    ]);
  });

  test.each([
    [
      "[\n{ body => 'a' },\n",
      'note.dat:3: expected "]" to end the list, found the end of the file',
    ],
    ["[\n{ body => 'a', body => 'b' },\n]", 'note.dat:2: field "body" is given twice'],
    ['', 'note.dat:1: expected "[" to start the list, found the end of the file'],
    ["[ ]\n{ body => 'a' }", 'note.dat:2: a row after the closing "]"'],
    ["[ { __proto__ => 'a' } ]", 'note.dat:1: unknown field "__proto__" in note'],
    [
      "[ { colour => 'constructor' } ]",
      'note.dat:1: unresolved reference "constructor" in field "colour": colour has no such entry',
    ],
    [
      Buffer.from("[\n{ body => 'naïve' } ]", 'latin1'),
      'note.dat:2: the text is not valid UTF-8; save the file as UTF-8',
    ],
  ])('such as %j is refused', (note, problem) => {
    expect(problemsOf(() => genbki(source({ note })))).toEqual([problem]);
  });

  test('cannot put code into a generated module', () => {
    const pg_type = data.pg_type.replace('WIDE', 'x = run(), y');
    expect(problemsOf(() => genbki(source({ pg_type })))).toEqual([
      'pg_type.dat:6: symbol "x = run(), y" is not an identifier',
    ]);
  });

  test('in schemas.json is reported too', () => {
    const broken = { catalogs: [{ name: '../x', oid: -1, columns: [{ name: 'a', typ: 'oid' }] }] };
    const content = JSON.stringify(broken, null, 1);
    const read = (text: string) => () =>
      genbki({ schemas: { name: 's.json', content: text }, data: [] });
    expect(problemsOf(read(content))).toHaveLength(4);
    expect(problemsOf(read(content))).toContain(
      's.json:9: schemas.catalogs[../x].columns[a] has the unknown key "typ"',
    );
    expect(failure(read('{\n"catalogs": [,')).code).toBe('42601');
    expect(failure(read('null')).message).toBe('s.json:1: schemas must be an object');
  });
});

describe('listOids', () => {
  test('lists the gaps below the generated OIDs, and each place of a duplicate', () => {
    const pg_operator = data.pg_operator.replace("'20'", "'12'");
    const { unused, duplicates } = listOids(source({ pg_operator }));
    expect(unused.map(({ first, last }) => `${first}-${last}`)).toEqual([
      '3-10',
      '13-99',
      '106-499',
    ]);
    expect(duplicates).toEqual([
      {
        oid: 12,
        places: [
          { file: 'pg_type.dat', line: 6 },
          { file: 'pg_operator.dat', line: 2 },
        ],
      },
    ]);
  });

  test('counts the OIDs of catalogs and their indexes', () => {
    const twice: CatalogSchemas = { catalogs: [pgType, { ...pgType, name: 'other', oid: 7 }] };
    expect(listOids({ schemas: twice, data: [] }).duplicates.map(({ oid }) => oid)).toEqual([101]);
  });
});
