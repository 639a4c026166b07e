import { btree } from '@coppice/am-btree';
import { spgist } from '@coppice/am-spgist';
import {
  bool,
  definePlugin,
  defineType,
  int4,
  open,
  text,
  type Database,
  type OptionDefinitions,
  type Plugin,
} from '@coppice/core';
import { geo, point } from '@coppice/types-geo';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  codeOf,
  crashCopy,
  errorOf,
  openChecked,
  temporaryPath,
} from '../../../test/support/databases';

const counterType = (changes = {}) =>
  defineType<number>({ ...int4, name: 'counter', aliases: [], ...changes });
const [method] = spgist.methods!;

test.each<[string, Omit<Plugin, 'name'>, string, string]>([
  [
    'a taken type name',
    { types: [counterType({ name: 'text' })] },
    '42710',
    'type "text" already exists, from plugin "core"',
  ],
  [
    'a taken method name',
    { methods: [{ ...method }] },
    '42710',
    'access method "spgist" already exists',
  ],
  [
    'a taken operator',
    { operators: [{ name: '=', left: text, right: text, returns: bool, call: () => true }] },
    '42723',
    '=(text, text)',
  ],
  [
    'a method without a hook',
    { methods: [{ ...method, name: 'mine', redo: undefined as never }] },
    '42P17',
    'lacks the hook "redo"',
  ],
  [
    'a class without a hook',
    { classes: [{ name: 'bare', method: 'spgist', type: int4, operators: [] }] },
    '42P17',
    'hook',
  ],
  [
    'a function without code',
    { functions: [{ name: 'f', parameters: [], returns: int4 }] },
    '42P17',
    'lacks the hook "call"',
  ],
  [
    'an unknown type',
    { functions: [{ name: 'f', parameters: [], returns: point, call: () => 0 }] },
    '42704',
    'needs the type point',
  ],
  ['a missing plugin', { requires: ['geo'] }, '42704', 'needs the plugin "geo"'],
  [
    'a bad default',
    { tableOptions: { x: { type: 'integer', default: 0, min: 1, max: 2, description: '' } } },
    '42P17',
    'option "x"',
  ],
])('names the plugin that brings %s', (_, declarations, code, words) => {
  const error = errorOf(() =>
    open(':memory:', { plugins: [spgist, { name: 'mine', ...declarations }] }),
  );
  expect(error.code).toBe(code);
  expect(error.message).toContain('plugin "mine"');
  expect(error.message).toContain(words);
});

test('wakes a class when its method is loaded, in either order', () => {
  const quadClasses = (plugins: Plugin[]) =>
    openChecked({ plugins }).registry.classes.filter(({ name }) => name === 'quad_point_ops')
      .length;
  expect([[geo], [geo, spgist], [spgist, geo, geo]].map(quadClasses)).toEqual([0, 1, 1]);
});

test("gives a plugin's type its array type and its comparisons", () => {
  const counter = counterType();
  const table = openChecked({
    plugins: [btree, definePlugin({ name: 'mine', types: [counter] })],
  }).createTable('t', { one: counter, many: counter.array }, { unique: ['many'] });
  table.insertMany([
    { one: 1, many: '{1,NULL}' },
    { one: 2, many: [2] },
  ]);
  expect(table.where('one', '<', 2).all()).toEqual([{ one: 1, many: [1, null] }]);
  expect(table.where('many', '@>', [2]).ids()).toEqual([2]);
});

test('names the plugin that a file needs, and leaves the file as it was', () => {
  const path = temporaryPath();
  const mine = (version: number) =>
    definePlugin({ name: 'mine', types: [counterType({ version })] });
  const db = openChecked({ plugins: [geo, spgist, mine(1)] }, path);
  const table = db.createTable('t', { at: point, n: counterType().array });
  table.createIndex('at', { on: 'at', using: 'spgist' });
  table.insert({ at: '(1,2)', n: [] });
  const crashed = crashCopy(path);
  db.close();

  for (const file of [path, crashed]) {
    const before = readFileSync(file);
    const refusal = (...plugins: Plugin[]) => errorOf(() => open(file, { plugins })).message;
    expect(refusal(spgist, mine(1))).toContain('"geo"');
    expect(refusal(geo, mine(1))).toContain('"spgist"');
    expect(refusal(geo, spgist)).toContain('"mine"');
    expect(refusal(geo, spgist, mine(2))).toContain('version 1 of type "counter"');
    expect(readFileSync(file).equals(before)).toBe(true);
    expect(
      openChecked({ plugins: [geo, spgist, mine(1)] }, file)
        .table('t')
        .count(),
    ).toBe(1);
  }
});

test('refuses only the writes that need a missing function', () => {
  const path = temporaryPath();
  const seven = definePlugin({
    name: 'seven',
    functions: [{ name: 'seven', parameters: [], returns: int4, call: () => 7 }],
  });
  const db = openChecked({ plugins: [seven] }, path);
  db.createTable('t', {
    n: {
      type: int4,
      nullable: false,
      defaultExpression: { kind: 'function', name: 'seven', arguments: [] },
    },
  }).insert({});
  db.close();
  const table = openChecked({}, path).table('t');
  table.insert({ n: 1 });
  expect([codeOf(() => table.insert({})), table.all()]).toEqual(['42883', [{ n: 7 }, { n: 1 }]]);
});

test('fails the statement whose hook calls back into the database', () => {
  const nosy = counterType({ encode: () => db.table('t').count() });
  const db: Database = openChecked({ plugins: [definePlugin({ name: 'mine', types: [nosy] })] });
  const table = db.createTable('t', { n: nosy });
  expect(errorOf(() => table.insert({ n: 1 }))).toMatchObject({
    hook: 'encode',
    message: expect.stringContaining('called back'),
  });
  expect(table.count()).toBe(0);
});

describe('options', () => {
  const description = 'For the test.';
  const options: OptionDefinitions = {
    fast: { type: 'boolean', default: false, description },
    share: { type: 'real', default: 0.5, min: 0, max: 1, description },
    mode: { type: 'enum', default: 'auto', values: ['auto', 'on', 'off'], description },
    label: {
      type: 'string',
      default: '',
      validate: (value) => (value.length > 3 ? 'At most three letters.' : undefined),
      description,
    },
  };
  const plugins = [spgist, geo, definePlugin({ name: 'mine', tableOptions: options })];

  test('are read from values or text, stored, set and reset', () => {
    const path = temporaryPath();
    const db = openChecked({ plugins }, path);
    const table = db.createTable(
      't',
      { at: point },
      { with: { fast: 'yes', share: '0.25', mode: true, label: 'abc' } },
    );
    table.resetOptions(['label']);
    const index = table.createIndex('at', { on: 'at', using: 'spgist', with: { fillfactor: 50 } });
    index.setOptions({ fillfactor: '70' });
    db.close();
    const reopened = openChecked({ plugins }, path);
    expect(reopened.table('t').info.options).toEqual({ fast: true, share: 0.25, mode: 'on' });
    expect(reopened.index('at').info.options).toEqual({ fillfactor: 70 });
    reopened.index('at').resetOptions(['fillfactor']);
    expect(reopened.index('at').info.options).toEqual({});
  });

  test.each([
    [{ speed: 1 }, '"fillfactor"'],
    [
      [
        ['fast', true],
        ['fast', true],
      ],
      '"fast"',
    ],
    [{ fillfactor: 9 }, 'between 10 and 100'],
    [{ fillfactor: 50.5 }, 'between 10 and 100'],
    [{ share: NaN }, 'between 0 and 1'],
    [{ fast: 'maybe' }, 'true and false'],
    [{ mode: 'manual' }, '"auto", "on", "off"'],
    [{ label: 'long' }, 'three letters'],
  ])('%j are refused, with what is valid', (given, valid) => {
    const error = errorOf(() =>
      openChecked({ plugins }).createTable('t', {}, { with: given as never }),
    );
    expect(error).toMatchObject({ code: '22023', detail: expect.stringContaining(valid) });
  });
});
