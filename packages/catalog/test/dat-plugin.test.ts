import { btree } from '@coppice/am-btree';
import { catalog, checkCatalog, definePluginFromDat } from '@coppice/catalog';
import { int4, open, type Plugin } from '@coppice/core';
import { expect, test } from 'vitest';
import { problemsOf } from './small-catalog';

const family = "amopfamily => 'btree/size_ops', amopmethod => 'btree'";
const types = "amoplefttype => 'int4', amoprighttype => 'int4'";

/** Integers in the order of their size, whatever their sign. */
const files = {
  pg_operator: `[ { oid => '9001', descr => 'smaller', oprname => '|<|', oprleft => 'int4',
    oprright => 'int4', oprresult => 'bool', oprcode => 'smaller' } ]`,
  pg_opfamily: "[ { opfmethod => 'btree', opfname => 'size_ops' } ]",
  pg_opclass: `[ { opcmethod => 'btree', opcname => 'int4_size_ops', opcdefault => 'f',
    opcfamily => 'btree/size_ops', opcintype => 'int4' } ]`,
  pg_amop: `[ { ${family}, ${types}, amopstrategy => '1', amopopr => '|<|(int4,int4)' } ]`,
  pg_amproc: `[ { amprocfamily => 'btree/size_ops', amproclefttype => 'int4',
    amprocrighttype => 'int4', amprocnum => '1', amproc => 'size_cmp' } ]`,
};

function plugin(changes: Partial<typeof files> = {}): Plugin {
  return definePluginFromDat({
    name: 'sizes',
    data: Object.entries({ ...files, ...changes }).map(([name, content]) => ({
      name: `${name}.dat`,
      content,
    })),
    implementations: {
      smaller: (a: number, b: number) => Math.abs(a) < Math.abs(b),
      size_cmp: (a: number, b: number) => Math.abs(a) - Math.abs(b),
    },
  });
}

test('a class declared in .dat files searches an index, and shows in the catalog', () => {
  const db = open(':memory:', { plugins: [btree, catalog, plugin()] });
  const numbers = Array.from({ length: 4000 }, (_, at) => ({ n: at - 2000 }));
  db.createTable('numbers', { n: int4 }).insertMany(numbers);
  db.table('numbers').createIndex('by_size', { on: 'n', opclass: 'int4_size_ops' });

  const query = db.table('numbers').where('n', '|<|', 3);
  expect(JSON.stringify(query.explain())).toContain('by_size');
  expect(new Set(query.all().map(({ n }) => n))).toEqual(new Set([-2, -1, 0, 1, 2]));
  expect(db.table('pg_amop').where('amopopr', '=', 9001).all()).toMatchObject([
    { amopstrategy: 1 },
  ]);
  expect(db.table('pg_proc').where('proname', '=', 'size_cmp').count()).toBe(1);
  expect([checkCatalog(db), db.check()]).toEqual([[], []]);
  db.close();
});

test('every name that cannot be bound is reported with its file and line', () => {
  const changes = {
    pg_operator: files.pg_operator
      .replace("code => 'smaller'", "code => 'toString'")
      .replace("'bool'", "'truth'"),
    pg_amop: files.pg_amop.replace('size_ops', 'sise_ops'),
    pg_amproc: files.pg_amproc.replace("'1'", "'8'"),
  };
  expect(problemsOf(() => plugin(changes))).toEqual([
    'pg_amop.dat:1: "btree/sise_ops" in field "amopfamily" has no class for the left type in pg_opclass.dat',
    'pg_amproc.dat:2: "8" in field "amprocnum" is no hook of btree',
    'pg_operator.dat:2: "truth" in field "oprresult" is no type in "types" or "uses"',
    'pg_operator.dat:2: "toString" in field "oprcode" is not among the implementations',
  ]);
});
