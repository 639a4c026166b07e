import { btree } from '@coppice/am-btree';
import { bootstrap, catalog, genbki, nameOfOid, oidsNamed } from '@coppice/catalog';
import { definePlugin, int4, open, text, type Database } from '@coppice/core';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { failure, source } from './small-catalog';

const functions = definePlugin({
  name: 'functions',
  functions: [
    {
      name: 'plus',
      parameters: [int4, int4],
      returns: int4,
      call: (a: number, b: number) => a + b,
    },
    { name: 'twice', parameters: [text], returns: text, call: (value: string) => value + value },
  ],
});

let db: Database;
beforeEach(() => {
  db = open(':memory:', { plugins: [btree, catalog, functions] });
});
afterEach(() => {
  expect(db.check()).toEqual([]);
  db.close();
});

/** The texts that these values become in a table with one text column. */
function texts(values: string[], before = ''): unknown[] {
  const inserts = values.map((value) => `insert (${value})`).join('\n');
  bootstrap(db, `${before}\ncreate t 1 bootstrap (v = text) ${inserts}`);
  return db
    .table('t')
    .all()
    .map((row) => row.v);
}

describe("PostgreSQL's dialect", () => {
  test('names and OIDs are looked up in the catalogs that a script made', () => {
    bootstrap(db, 'create pg_proc 1 bootstrap (oid = oid, proname = name) insert (77 own)');
    expect(oidsNamed(db, 'pg_proc', 'own')).toEqual([77]);
    expect(nameOfOid(db, 'pg_proc', 77)).toBe('own');
  });

  test('loads what genbki writes, with working indexes', () => {
    expect(bootstrap(db, genbki(source()).script)).toEqual({ tables: 5, rows: 11, indexes: 1 });
    expect(db.table('note').all()).toEqual([
      { body: 'naïve # $x', colour: 2, about: 104, code: 501, operators: [20, 20] },
      { body: '', colour: 1, about: 100, code: 502, operators: null },
    ]);
    const types = db.table('pg_type');
    const wide = types.where('oid', '=', 12).first()!;
    expect(wide.typname).toBe('_wide');
    expect(failure(() => types.insert(wide)).code).toBe('23505');
  });

  test('reads quotes and escapes, and only a bare _null_ as NULL', () => {
    const values = [
      '_null_',
      "'_null_'",
      "'it''s'",
      "''",
      String.raw`'a\tb\\c\303\251'`,
      'open',
      '_NULL_',
    ];
    expect(texts(values)).toEqual([null, '_null_', "it's", '', 'a\tb\\cé', 'open', '_NULL_']);
  });

  test('replaces placeholders that stand bare', () => {
    const script = `create t 1 bootstrap (a = int2, b = name, c = text, d = text, e = text)
      insert ( NAMEDATALEN POSTGRES 'POSTGRES' ICU_RULES MINE )`;
    bootstrap(db, script, { placeholders: { POSTGRES: 'the admin', MINE: 'x' } });
    expect(db.table('t').all()).toEqual([
      { a: 64, b: 'the admin', c: 'POSTGRES', d: null, e: 'x' },
    ]);
  });

  test('makes the leading fixed-width columns NOT NULL, unless forced', () => {
    bootstrap(db, `create t 1 (a = name, b = int2 FORCE NULL, c = int4, d = text FORCE NOT NULL)`);
    expect(db.table('t').info.columns.map((column) => column.nullable)).toEqual([
      false,
      true,
      true,
      false,
    ]);
  });
});

describe('the early dialect', () => {
  test('reads double quotes, macros and $$', () => {
    const macros = `define macro a = one define macro b = "two # words" define macro a = $a$a
      define macro none = _null_`;
    const values = ['$a', '$b', '$$a', 'x$a.y', '"$a \\"q\\""', '$none'];
    expect(texts(values, macros)).toEqual([
      'oneone',
      'two # words',
      '$a',
      'xoneone.y',
      '$a "q"',
      null,
    ]);
  });

  test('computes a macro with a registered function', () => {
    const macros = `DEFINE FUNCTION sum AS int4 plus(40, 2) DEFINE FUNCTION echo AS text twice($sum)`;
    expect(texts(['$sum', '$echo'], macros)).toEqual(['42', '4242']);
  });

  test('keeps the OIDs of rows, indexes, prints and destroys', () => {
    const lines: string[] = [];
    const script = `create gone (a = int4) DEFINE INDEX gone_a ON gone USING btree (a int4_ops)
      create t (n = char16, k = int28) open t
      insert OID = 10000 (a "1 2") insert (b _null_) insert OID = 0 (c "")
      print close destroy gone DEFINE INDEX t_n ON t USING btree (n name_ops, oid oid_ops)`;
    const result = bootstrap(db, script, { print: (line) => lines.push(line) });
    expect(result).toEqual({ tables: 1, rows: 3, indexes: 1 });
    expect(lines).toEqual(['oid\tn\tk', '10000\ta\t1 2', '10001\tb\t_null_', '10002\tc\t']);
    expect(db.tables().map(({ name }) => name)).toEqual(['t']);
  });

  test('puts a given OID into the column of that name', () => {
    bootstrap(db, 'create t (n = int4, oid = oid) open t insert OID = 7 (1) insert (2 8)');
    expect(db.table('t').all()).toEqual([
      { n: 1, oid: 7 },
      { n: 2, oid: 8 },
    ]);
  });
});

describe('a bad script changes nothing, and its error gives line and column', () => {
  const start = 'create t 1 (a = int2, b = text) open t insert (1 x)\n';
  const doubling = `define macro m = xx ${'define macro m = $m$m '.repeat(40)}`;
  test.each([
    ['INSERT (2 y)', 1, '42601', 'expected a command'],
    ['insert (2)', 1, '42601', 'takes 2 values, but 1 are given'],
    ['insert (2 y', 12, '42601', 'found the end of the script'],
    ["insert (2 'y)", 11, '42601', 'never closed'],
    ['insert (two y)', 9, '22P02', 'column "a"'],
    ['insert (99999 y)', 9, '22003', 'out of range'],
    ['insert (_null_ y)', 1, '23502', '"a"'],
    ['insert OID = x (2 y)', 14, '42601', 'expected an OID'],
    ['close t insert (2 y)', 9, '55000', 'no table is open'],
    ['close u', 7, '55000', 'the open table is "t"'],
    ['open pg_type', 6, '42P01', 'does not exist'],
    ['create t 2 (a = int2)', 1, '42P07', 'already exists'],
    ['create u 2 (a = money)', 17, '42704', 'type "money"'],
    ['declare toast 1 2 on u', 22, '42P01', 'does not exist'],
    ['declare index i 2 on t using hash(a int2_ops)', 15, '42704', '"hash"'],
    ['declare index i 2 on t using btree(a text_ops)', 15, '42804', 'text_ops'],
    ['insert (1 y) declare unique index i 2 on t using btree(a int2_ops)', 35, '23505', '"i"'],
    ['define macro m = 2 undefine macro m insert ($m y)', 45, '42704', 'macro "m"'],
    ['DEFINE FUNCTION m AS text plus(1, 2)', 27, '42883', '"plus"'],
    ['DEFINE FUNCTION m AS int4 plus(1, x)', 27, '22P02', '"x"'],
    [doubling, expect.any(Number), '54000', 'macros expand'],
  ])('%s', (rest, column, code, message) => {
    const error = failure(() => bootstrap(db, { name: 's.bki', content: start + rest }));
    expect({ code: error.code, ...error.problems[0] }).toEqual({
      code,
      file: 's.bki',
      line: 2,
      column,
      message: expect.stringContaining(message),
    });
    expect(db.tables()).toEqual([]);
  });
});
