import { btree } from '@coppice/am-btree';
import { gist } from '@coppice/am-gist';
import {
  bindFunction,
  bool,
  defaultSettings,
  definePlugin,
  float8,
  int4,
  open,
  text,
  type Database,
  type Plugin,
  type Type,
} from '@coppice/core';
import { addEnumLabel, defineEnum, enums } from '@coppice/types-enum';
import {
  anyrange,
  createRange,
  defineRange,
  halfOpen,
  int4multirange,
  int4range,
  ranges,
  type Range,
  type StoredRangeDefinition,
} from '@coppice/types-range';
import { describe, expect, test } from 'vitest';
import { closed, outcome } from './grids';

const openWith = (source: string | Uint8Array, ...more: Plugin[]): Database =>
  open(source, { plugins: [btree, gist, ranges, enums, ...more] });

const spans = (db: Database): string[] =>
  db
    .table('spans')
    .orderBy('span')
    .all()
    .map(({ span }) => String(span));

describe('a defined range type', () => {
  const size = defineEnum('size', ['small', 'large', 'huge']);

  test('without functions is stored by the table that uses it', () => {
    const sizes = defineRange({ name: 'sizes', subtype: size });
    const db = openWith(':memory:');
    const table = db.createTable('spans', { span: sizes, all: sizes.multirange });
    table.createIndex('by_span', { using: 'gist', on: 'span' });
    table.insert({ span: sizes.of('small', 'huge'), all: ['[small,large]'] });
    addEnumLabel(db, size, 'medium', { after: 'small' });
    table.insert({ span: '[medium,large]', all: [] });

    const reopened = openWith(db.export());
    expect(spans(reopened)).toEqual(['[small,huge)', '[medium,large]']);
    expect(reopened.table('spans').using('by_span').where('span', '@>', 'medium').count()).toBe(2);
    const other = defineRange({ name: 'sizes', subtype: text });
    expect(outcome(() => reopened.createTable('more', { span: other }))).toBe('error 42804');
  });

  test('with functions needs its plugin, to be used and to be opened', () => {
    expect(() => openWith(':memory:').createTable('spans', { span: closed })).toThrow(/closed/);
    const db = open(':memory:', { plugins: [closed.plugin] });
    db.createTable('spans', { span: closed }).insert({ span: '(0,5)' });
    expect(spans(openWith(db.export(), closed.plugin))).toEqual(['[1,4]']);
    expect(() => openWith(db.export())).toThrow(/closed/);
  });

  test('with functions over an enum reads labels as the file has numbered them', () => {
    const plugin = (labels: string[]): Plugin => {
      const subtype = defineEnum('size', labels);
      const canonical = halfOpen((label: string) => labels[labels.indexOf(label) + 1]);
      return defineRange({ name: 'steps', subtype, canonical }).plugin;
    };
    const db = openWith(':memory:', plugin(['small', 'large', 'huge']));
    db.createTable('spans', { span: db.registry.type('steps') }).insert({ span: '[small,large]' });
    const later = openWith(db.export(), plugin(['tiny', 'small', 'large', 'huge']));
    later.table('spans').insert({ span: '[tiny,tiny]' });
    expect(spans(later)).toEqual(['[tiny,small)', '[small,huge)']);
  });

  test('balances its index by its subtypeDiff, and is analysed by its own hook', () => {
    let differences = 0;
    const words = defineRange({
      name: 'words',
      subtype: text,
      subtypeDiff: (a, b) => (differences++, Number(a) - Number(b)),
      analyze: { summarize: () => 0.25, estimator: (share) => () => share as number },
    });
    const table = openWith(':memory:', words.plugin).createTable('spans', { span: words });
    table.createIndex('by_span', { using: 'gist', on: 'span' });
    for (let at = 1000; at < 2000; at++) table.insert({ span: words.only(`${at}`) });
    table.analyze();
    expect(differences).toBeGreaterThan(0);
    expect(table.where('span', '&&', '[a,b)').explain().rows).toBe(250);
  });
});

describe('a range type made by name', () => {
  const support = definePlugin({
    name: 'support',
    functions: [
      {
        name: 'whole',
        parameters: [anyrange],
        returns: anyrange,
        call: halfOpen((value: number) => value + 1),
      },
      { name: 'apart', parameters: [int4, int4], returns: float8, call: (a, b) => a - b },
      { name: 'wrong', parameters: [int4, int4], returns: bool, call: () => true },
    ],
  });

  test('is revived with its functions; without them, its rows can still be read', () => {
    const db = openWith(':memory:', support);
    const span = createRange(db, 'run', {
      subtype: int4,
      canonical: 'whole',
      subtypeDiff: 'apart',
    });
    db.createTable('spans', { span }).insert({ span: '(0,4]' });
    const again = openWith(db.export(), support);
    again.table('spans').insert({ span: '[7,7]' });
    expect(spans(again)).toEqual(['[1,5)', '[7,8)']);
    const bare = openWith(db.export());
    expect(spans(bare)).toEqual(['[1,5)']);
    expect(outcome(() => bare.table('spans').insert({ span: '[7,7]' }))).toBe('error 42883');
  });

  test('may be over arrays, or in a collation', () => {
    const db = openWith(':memory:');
    const span = createRange(db, 'arrayrange', { subtype: int4.array });
    db.createTable('spans', { span }).insert({ span: { lower: [1, 2], upper: [2, 1] } });
    expect(spans(openWith(db.export()))).toEqual(['["{1,2}","{2,1}")']);
    const shelf = createRange(db, 'shelf', {
      subtype: text,
      collation: 'C',
      multirangeName: 'rack',
    });
    expect([shelf.of('a', 'c').has('B'), shelf.multirange.name]).toEqual([false, 'rack']);
  });

  test('has its index rebuilt once its collation orders differently', () => {
    const runtime = (sign: number): Plugin => ({
      name: 'runtime',
      collations: (name) => ({
        name,
        compare: (a, b) => sign * text.compare!(a, b),
        fingerprint: () => `${sign}`,
      }),
    });
    const db = openWith(':memory:', runtime(1));
    const span = createRange(db, 'shelf', { subtype: text, collation: 'local' });
    db.createTable('spans', { span }).createIndex('by_span', { using: 'gist', on: 'span' });
    expect(openWith(db.export(), runtime(1)).check()).toEqual([]);
    const moved = openWith(db.export(), runtime(-1));
    expect(moved.check()).toEqual([expect.stringContaining('ordered text differently')]);
    moved.table('spans').insert({ span: '[b,a]' });
    expect(spans(moved)).toEqual(['[b,a]']);
  });

  test('follows its subtype to a new name, and keeps it from being dropped', () => {
    const db = openWith(':memory:');
    db.createTable('sizes', { size: defineEnum('size', ['small', 'large']) });
    db.createTable('spans', { span: createRange(db, 'sizes_range', { subtype: 'size' }) });
    db.table('spans').insert({ span: '[small,large]' });
    db.dropTable('sizes');
    const { oid } = db.schema.objects.find(({ name }) => name === 'size')!;
    db.updateObject(oid, { name: 'bulk' });
    expect(spans(openWith(db.export()))).toEqual(['[small,large]']);
    expect(outcome(() => db.drop([{ oid }]))).toBe('error 2BP01');
  });

  test.each<[Partial<StoredRangeDefinition>, string]>([
    [{ subtype: 'nothing' }, '42704'],
    [{ subtype: 'json' }, '42704'],
    [{ subtypeClass: 'nothing' }, '42704'],
    [{ collation: 'C' }, '42809'],
    [{ subtypeDiff: 'numrange_subdiff' }, '42883'],
    [{ subtypeDiff: 'wrong' }, '42P17'],
    [{ canonical: 'nothing' }, '42883'],
    [{ analyze: 'nothing' }, '42883'],
    [{ multirangeName: 'int4' }, '42710'],
  ])('is refused with %j', (definition, code) => {
    const db = openWith(':memory:', support);
    const made = outcome(() => createRange(db, 'bad', { subtype: int4, ...definition }));
    expect([made, db.schema.objects]).toEqual([`error ${code}`, []]);
  });
});

describe('the functions of a range type', () => {
  const { registry } = openWith(':memory:');
  const call = (name: string, types: Type[], ...values: unknown[]): string => {
    const found = registry.resolveFunction(name, types)!;
    const run = bindFunction(found.definition, { ...found, settings: defaultSettings });
    return String(outcome(() => run(...values)));
  };

  test('construct ranges from no, one or two bounds', () => {
    expect(call('int4range', [])).toBe('empty');
    expect(call('int4range', [int4], 5)).toBe('[5,6)');
    expect(call('int4range', [int4, int4], null, 5)).toBe('(,5)');
    const flagged = ['(]', 'x', null].map((flags) =>
      call('int4range', [int4, int4, text], 1, 5, flags),
    );
    expect(flagged).toEqual(['[2,6)', 'error 42601', 'error 22000']);
    expect(call('empty', [int4range], int4range.empty)).toBe('true');
    expect(call('non_empty', [int4range], int4range.empty)).toBe('false');
  });

  test('construct multiranges, and take them apart', () => {
    const [a, b] = [int4range.of(5, 6), int4range.of(1, 2)];
    expect(call('int4multirange', [])).toBe('{}');
    expect(call('int4multirange', [int4range], a, b)).toBe('{[1,2),[5,6)}');
    expect(call('int4multirange', [int4range], a, null)).toBe('error 22004');
    expect(call('unnest', [int4multirange], int4multirange.of(a, b))).toBe('[1,2),[5,6)');
  });

  test.each([
    ['range_agg', '{[1,9)}'],
    ['range_intersect_agg', '[4,5)'],
  ])('include the aggregate %s', (name, expected) => {
    const aggregate = registry.aggregates.find((each) => each.name === name)!;
    const site = { argumentTypes: [int4range], returnType: int4range, settings: defaultSettings };
    const group = aggregate.start(site) as { add(range: Range<number>): void; result(): unknown };
    for (const span of ['[4,9)', '[1,5)', '[3,7)']) group.add(int4range.parse(span));
    expect(String(group.result())).toBe(expected);
  });
});
