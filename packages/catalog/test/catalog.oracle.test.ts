import { catalog, char, int2vector, name, oid, oidvector, xid } from '@coppice/catalog';
import { isCoppiceError, open, type Type } from '@coppice/core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ask } from '../../../test/support/oracle';
import { furnish, plugins } from './plugins';

type Row = Record<string, string | null>;
type Catalog = (table: string) => Row[];

const db = open(':memory:', { plugins });
furnish(db);
afterAll(() => db.close());

async function rowsOf(query: string): Promise<Row[]> {
  const outcome = await ask(query);
  if ('code' in outcome) throw new Error(`${query}: ${outcome.code}`);
  return outcome.rows.map((row) =>
    Object.fromEntries(outcome.columns.map((key, at) => [key, row[at]])),
  );
}

describe('beside PostgreSQL, with the same schema', () => {
  const tables = { ours: new Map<string, Row[]>(), theirs: new Map<string, Row[]>() };
  const ours: Catalog = (table) => tables.ours.get(table)!;
  const theirs: Catalog = (table) => tables.theirs.get(table)!;

  beforeAll(async () => {
    for (const statement of [
      'BEGIN',
      `CREATE TYPE mood AS ENUM ('sad', 'ok', 'happy')`,
      'CREATE TABLE rooms (id int4 PRIMARY KEY, at point)',
      'CREATE INDEX rooms_at ON rooms USING spgist (at kd_point_ops) WITH (fillfactor = 70)',
      `CREATE TABLE stays (
        room int4 NOT NULL CONSTRAINT in_room REFERENCES rooms ON DELETE CASCADE,
        during int4range NOT NULL, mood mood NOT NULL CONSTRAINT cheerful CHECK (mood > 'sad'),
        tags text[], paid bool NOT NULL,
        CONSTRAINT no_overlap EXCLUDE USING gist (room WITH =, during WITH &&))`,
      'CREATE TYPE textrange AS RANGE (subtype = text, collation = "C")',
    ]) {
      await rowsOf(statement);
    }
    for (const { name: table, columns } of catalog.virtualTables!) {
      const list = columns.map(({ name, type }) =>
        type.name === 'regproc' ? `${name}::oid` : name,
      );
      tables.theirs.set(table, await rowsOf(`SELECT ${list.join()} FROM ${table}`));
      const text = (type: Type, value: unknown) =>
        type.name === 'regproc' ? `${value}` : type.format(value);
      const textsOf = (row: Record<string, unknown>) =>
        columns.map(({ name, type }) => [name, row[name] === null ? null : text(type, row[name])]);
      tables.ours.set(
        table,
        db
          .table(table)
          .all()
          .map((row) => Object.fromEntries(textsOf(row))),
      );
    }
    await rowsOf('ROLLBACK');
  });

  const nameIn = (table: string, column: string) => (of: Catalog, id: string | null) =>
    of(table).find((row) => row.oid === id)?.[column];
  const [type, relation] = [nameIn('pg_type', 'typname'), nameIn('pg_class', 'relname')];
  const isBuiltIn = (row: Row): boolean => Number(row.oid ?? row.rngtypid) < 12_000;
  const isMine = (found: unknown): boolean =>
    /^(_?(mood|text(multi)?range)|rooms|stays|no_overlap)/.test(`${found}`);

  /** Pairs rows by key, and compares these columns. Returns how many rows both catalogs have. */
  function compare(
    table: string,
    columns: string,
    key: (row: Row, of: Catalog) => unknown,
  ): number {
    const describe = (of: Catalog) =>
      new Map(
        of(table).map((row) => [
          key(row, of),
          columns
            .split(' ')
            .map((column) => `${column}=${row[column]}`)
            .join(' '),
        ]),
      );
    const [found, wanted] = [describe(ours), describe(theirs)];
    const shared = [...found.keys()].filter((each) => each && wanted.has(each));
    expect(shared.map((each) => `${each}: ${found.get(each)}`)).toEqual(
      shared.map((each) => `${each}: ${wanted.get(each)}`),
    );
    return shared.length;
  }

  test("the tables have PostgreSQL's columns in its order", () => {
    const key = (row: Row) => Number(row.attrelid) < 10_000 && `${row.attrelid} ${row.attname}`;
    const columns = catalog.virtualTables!.flatMap((table) => table.columns);
    expect(compare('pg_attribute', 'attnum', key)).toBe(columns.length);
  });

  // After declaring something new that PostgreSQL has, run scripts/postgres-facts.js.
  test.each<[table: string, columns: string, key: string, least: number]>([
    [
      'pg_type',
      'oid typlen typbyval typtype typcategory typispreferred typdelim typarray typinput typoutput typalign typcollation',
      'typname',
      100,
    ],
    ['pg_am', 'oid amhandler amtype', 'amname', 3],
    ['pg_opfamily', 'oid', 'opfmethod opfname', 25],
    ['pg_opclass', 'oid opcfamily opcintype opcdefault', 'opcmethod opcname', 25],
    ['pg_amop', 'amopstrategy amoppurpose amopmethod', 'amopfamily amopopr', 200],
    ['pg_amproc', 'amproc', 'amprocfamily amproclefttype amprocrighttype amprocnum', 150],
    ['pg_operator', 'oid oprkind oprresult', 'oprname oprleft oprright', 250],
    ['pg_proc', 'oid prorettype prokind proretset', 'proname proargtypes', 400],
    ['pg_cast', 'oid castcontext', 'castsource casttarget', 30],
    ['pg_range', 'rngsubtype rngmultitypid rngsubopc rngcanonical rngsubdiff', 'rngtypid', 6],
    ['pg_collation', 'oid collprovider', 'collname', 3],
    ['pg_namespace', 'oid', 'nspname', 2],
  ])('the built-in rows of %s agree in %s', (table, columns, key, least) => {
    const keyOf = (row: Row, of: Catalog) =>
      (of === ours || isBuiltIn(row)) &&
      key
        .split(' ')
        .map((column) => row[column])
        .join(' ');
    expect(compare(table, columns, keyOf)).toBeGreaterThanOrEqual(least);
  });

  test('the families of integers, floats and dates have all their operators and comparisons', () => {
    const members = (of: Catalog) =>
      [
        ...of('pg_amop').map((row) => [row.amopfamily, row.amopopr]),
        ...of('pg_amproc').flatMap((row) =>
          row.amprocnum === '1' ? [[row.amprocfamily, row.amproc]] : [],
        ),
      ]
        .filter(([family]) => /^(1976|1970|434)$/.test(`${family}`))
        .sort();
    expect(members(ours)).toHaveLength((9 + 4 + 9) * 6);
    expect(members(ours)).toEqual(members(theirs));
  });

  test('types that were created agree', () => {
    const columns =
      'typnamespace typlen typbyval typtype typcategory typinput typsend typalign typstorage';
    expect(compare('pg_type', columns, ({ typname }) => isMine(typname) && typname)).toBe(8);
    expect(
      compare(
        'pg_enum',
        'enumsortorder',
        (row, of) => `${type(of, row.enumtypid)} ${row.enumlabel}`,
      ),
    ).toBe(3);
    const columnsOfRange = 'rngsubtype rngcollation rngsubopc rngcanonical rngsubdiff';
    expect(compare('pg_range', columnsOfRange, (row, of) => isMine(type(of, row.rngtypid)))).toBe(
      1,
    );
  });

  test('tables, columns, indexes and constraints agree', () => {
    const mine = (id: string | null, of: Catalog) => isMine(relation(of, id)) && relation(of, id);
    const ofClass = 'relnamespace relkind relpersistence relnatts relchecks relhasindex reloptions';
    expect(compare('pg_class', ofClass, (row, of) => mine(row.oid, of))).toBe(5);
    const ofColumn = 'attnum attlen atttypmod attndims attnotnull atthasdef attcollation';
    const column = (row: Row, of: Catalog) =>
      /^(rooms|stays)$/.test(`${relation(of, row.attrelid)}`) &&
      `${relation(of, row.attrelid)}.${row.attname}`;
    expect(compare('pg_attribute', ofColumn, column)).toBe(7);
    const ofIndex =
      'indnatts indisunique indisprimary indisexclusion indkey indcollation indoption';
    expect(compare('pg_index', ofIndex, (row, of) => mine(row.indexrelid, of))).toBe(3);
    const ofConstraint = 'contype conkey confkey confdeltype confupdtype conexclop condeferrable';
    expect(
      compare('pg_constraint', ofConstraint, (row, of) => mine(row.conrelid, of) && row.conname),
    ).toBe(9);
  });
});

test.each<[Type, string[]]>([
  [oid as Type, ['0', ' 42 ', '-1', '4294967295', '4294967296', '0x1F', '017', '1_0', '', '1.5']],
  [xid as Type, ['3', '4294967295', 'x']],
  [name as Type, ['', 'abc', 'x'.repeat(70), `x${'é'.repeat(40)}`, 'é'.repeat(40)]],
  [char as Type, ['', 'a', 'abc', 'é', '\\101', '\\377', '\\000', '\\']],
  [oidvector as Type, ['', ' 1  2 ', '1 x', '1,2', '4294967296']],
  [int2vector as Type, ['', '1 -2', '40000', '1 x']],
])('$name reads and writes text as PostgreSQL does', async (type, inputs) => {
  for (const input of inputs) {
    const expected = await ask(`SELECT $1::text::"${type.name}"`, [input]);
    let found;
    try {
      found = { rows: [[type.format(type.parse(input))]] };
    } catch (error) {
      found = { code: isCoppiceError(error) && error.code };
    }
    expect({ input, ...expected }).toMatchObject({ input, ...found });
  }
});
