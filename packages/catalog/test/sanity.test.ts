import { catalog, checkCatalog } from '@coppice/catalog';
import { bool, definePlugin, int4, open, text } from '@coppice/core';
import { afterAll, expect, test } from 'vitest';
import { furnish, plugins } from './plugins';

type Row = Record<string, unknown>;

const db = open(':memory:', { plugins });
furnish(db);
afterAll(() => db.close());
const sound: Record<string, Row[]> = Object.fromEntries(
  catalog.virtualTables!.map(({ name }) => [name, db.table(name).all()]),
);

function find(table: string, wanted: Row): Row {
  return sound[table].find((row) => Object.keys(wanted).every((key) => row[key] === wanted[key]))!;
}

const type = (typname: string): Row => find('pg_type', { typname });
const proc = (proname: string): unknown => find('pg_proc', { proname }).oid;
const range = find('pg_range', { rngtypid: 3904 });
const less = find('pg_operator', { oid: 97 });
const kdFamily = find('pg_opfamily', { opfname: 'kd_point_ops' }).oid;
const member = find('pg_amop', { amopfamily: kdFamily, amopstrategy: 1 });
const domain = {
  ...type('int4'),
  oid: 5,
  typname: 'd',
  typtype: 'd',
  typbasetype: 23,
  typarray: 0,
};

test('the live catalog is sound, and so is a domain that agrees with its base', () => {
  expect(checkCatalog(db)).toEqual([]);
  expect(checkCatalog({ ...sound, pg_type: [...sound.pg_type, domain] })).toEqual([]);
});

test.each<[check: string, message: string, table: string, row: Row, changes: Row]>([
  ['uniqueOids', 'OID 23 twice', 'pg_type', type('int2'), { oid: 23 }],
  ['references', 'oprcode 1, which is not in pg_proc', 'pg_operator', less, { oprcode: 1 }],
  [
    'references',
    'proargtypes 1,',
    'pg_proc',
    find('pg_proc', { oid: 65 }),
    { proargtypes: [23, 1] },
  ],
  ['references', 'has refobjid 1,', 'pg_depend', sound.pg_depend[0], { refobjid: 1 }],
  ['arrayLinks', '_text, which is no array of it', 'pg_type', type('int4'), { typarray: 1009 }],
  ['arrayLinks', '_int4 is not the array type', 'pg_type', type('int4'), { typarray: 0 }],
  ['arrayLinks', 'another delimiter', 'pg_type', type('_box'), { typdelim: ',' }],
  ['alignment', '_int8 has alignment i', 'pg_type', type('_int8'), { typalign: 'i' }],
  ['alignment', 'int4range has alignment d', 'pg_type', type('int4range'), { typalign: 'd' }],
  ['alignment', 'passed by value', 'pg_type', type('point'), { typbyval: true }],
  ['typeFunctions', 'typinput of type int4', 'pg_type', type('int4'), { typinput: proc('boolin') }],
  [
    'typeFunctions',
    'typoutput of type int4',
    'pg_type',
    type('int4'),
    { typoutput: proc('int4send') },
  ],
  [
    'typeFunctions',
    'typreceive of type int4',
    'pg_type',
    type('int4'),
    { typreceive: proc('int4in') },
  ],
  ['typeFunctions', 'typsend of type int4', 'pg_type', type('int4'), { typsend: proc('int4out') }],
  ['typeFunctions', 'typmodin of type int4', 'pg_type', type('int4'), { typmodin: proc('int4in') }],
  [
    'typeFunctions',
    'typmodout of type int4',
    'pg_type',
    type('int4'),
    { typmodout: proc('int4send') },
  ],
  [
    'typeFunctions',
    'typanalyze of type int4',
    'pg_type',
    type('int4'),
    { typanalyze: proc('int4recv') },
  ],
  ['sharedIo', 'enum types', 'pg_type', type('int4'), { typtype: 'e' }],
  ['sharedIo', 'range types', 'pg_type', type('textrange'), { typsend: 0 }],
  ['sharedIo', 'composite types', 'pg_type', type('stays'), { typoutput: proc('textout') }],
  ['domains', 'int4 in typlen', 'pg_type', type('int2'), { ...domain, typlen: 2 }],
  ['domains', 'domain without a base', 'pg_type', type('int2'), { typtype: 'd' }],
  ['ranges', 'does not agree with pg_range', 'pg_type', type('int2'), { typtype: 'r' }],
  ['ranges', 'pseudo-type cstring', 'pg_range', range, { rngsubtype: 2275 }],
  ['ranges', 'must have a collation exactly', 'pg_range', range, { rngcollation: 950 }],
  [
    'ranges',
    'needs a B-tree class',
    'pg_range',
    range,
    { rngsubopc: find('pg_opclass', { opcname: 'bool_ops' }).oid },
  ],
  [
    'ranges',
    'canonical function',
    'pg_range',
    range,
    { rngcanonical: proc('int8range_canonical') },
  ],
  ['ranges', 'difference function', 'pg_range', range, { rngsubdiff: proc('int4eq') }],
  [
    'operatorFunctions',
    'does not fit its function texteq',
    'pg_operator',
    less,
    { oprcode: proc('texteq') },
  ],
  ['commutators', 'does not link back', 'pg_operator', less, { oprcom: 96 }],
  ['commutators', 'same operands, swapped', 'pg_operator', less, { oprleft: 25 }],
  ['negators', 'is itself', 'pg_operator', less, { oprnegate: 97 }],
  ['negators', 'must return bool', 'pg_operator', less, { oprresult: 23 }],
  ['classOperators', 'shares strategy 5', 'pg_amop', member, { amopstrategy: 5 }],
  ['classOperators', 'for other types', 'pg_amop', member, { amopopr: 97 }],
  [
    'supportFunctions',
    'spgist/kd_point_ops lacks support function 3',
    'pg_amproc',
    find('pg_amproc', { amprocfamily: kdFamily, amprocnum: 3 }),
    { amprocnum: 9 },
  ],
])('%s finds: %s', (check, message, table, row, changes) => {
  const rows = sound[table].map((each) => (each === row ? { ...row, ...changes } : each));
  expect(checkCatalog({ ...sound, [table]: rows })).toContainEqual({
    check,
    message: expect.stringContaining(message),
  });
});

test('a plugin that names a commutator which nobody declares is found out', () => {
  const operator = {
    name: '~',
    left: int4,
    right: text,
    returns: bool,
    commutator: '~~~',
    call: () => true,
  };
  const other = open(':memory:', {
    plugins: [catalog, definePlugin({ name: 'p', operators: [operator] })],
  });
  expect(checkCatalog(other)).toEqual([
    { check: 'operatorFunctions', message: 'operator ~~~(text,int4) is named, but never declared' },
  ]);
  other.close();
});
