import { open, type Plugin } from '@coppice/core';
import type { AccessMethod, Page, PageStore } from '@coppice/core/am';
import { geo, point } from '@coppice/types-geo';
import { describe, expect, test } from 'vitest';
import { gist, type GistBatchHooks, type GistSearch } from '../src';
import { FIRST_CELL, FREE_LISTS, NODE_LANES, pageOf, strideOf, wordOf } from '../src/layout';
import {
  batchPointHooks,
  checkedDatabases,
  customPoints,
  levelsOf,
  plainPointHooks,
  scattered,
  times,
  withCode,
} from './fixtures';

const database = checkedDatabases();
const definition = { using: 'gist', on: 'at', opclass: 'custom_ops' } as const;
const window = { minX: 100, minY: 100, maxX: 900, maxY: 900 };

/** Fills, searches and builds an index of a class, so that every hook is called. */
function exercise(plugin: Plugin): void {
  const table = database(plugin).createTable('places', { at: point });
  table.createIndex('by_at', definition);
  table.insertMany(scattered(200));
  table.using('by_at').where('at', '<@', window).select('at').all();
  table.using('by_at').nearest('at', { x: 0, y: 0 }).first();
  table.reindex();
}

/** A class that works, but for one hook, which is `fault` while it is exercised. */
function expectBlame(hook: string, withHook: (isFaulty: () => boolean) => object): void {
  let isFaulty = true;
  const blame = withCode('38000', { hook, message: expect.stringContaining('"custom_ops"') });
  expect(() => exercise(customPoints(withHook(() => isFaulty)))).toThrow(blame);
  isFaulty = false;
}

type Hook = (...values: unknown[]) => unknown;
const swap = (holder: object, hook: string, fault: Hook, isFaulty: () => boolean): Hook => {
  const sound = (holder as Record<string, Hook>)[hook];
  return (...values) => (isFaulty() ? fault(...values) : sound.apply(holder, values));
};
const throws = (): never => {
  throw new Error('out of order');
};

describe('a plain hook fails its statement under its own name', () => {
  const complete = {
    ...plainPointHooks,
    fetch: ([x, y]: number[]) => ({ x, y }),
    prepare: (query: unknown) => query,
    pickSplit: () => [],
    sortKey: () => 0,
    compare: () => 0,
    slice: () => 2,
  };
  const hooks = Object.keys(complete).filter((name) => !/storage|lossy/.test(name));
  const blamed = (hook: string, fault: Hook) =>
    expectBlame(hook, (isFaulty) => ({
      ...complete,
      [hook]: swap(complete, hook, fault, isFaulty),
    }));

  test.each(hooks)('when %s throws', (hook) => blamed(hook, throws));
  test.each(hooks.filter((hook) => hook !== 'prepare'))('when %s returns nothing', (hook) =>
    blamed(hook, () => undefined),
  );
  test.each([[[0, 0]], [[99]], [['1']], [[0.5]]])('when pickSplit returns %j', (group) =>
    blamed('pickSplit', () => group),
  );
});

describe('a batch hook fails its statement under its own name', () => {
  const sound = batchPointHooks() as GistBatchHooks;
  const inSearch = (hook: string, fault: Hook) =>
    expectBlame(hook, (isFaulty) => ({
      ...sound,
      search(...shape: Parameters<GistBatchHooks['search']>): GistSearch {
        const search = sound.search(...shape);
        return Object.assign(search, { [hook]: swap(search, hook, fault, isFaulty) });
      },
    }));

  test.each(['search', 'union', 'penalty', 'pickSplit', 'slice'])('when %s throws', (hook) =>
    expectBlame(hook, (isFaulty) => ({ ...sound, [hook]: swap(sound, hook, throws, isFaulty) })),
  );
  test('when sortKey throws, which a build without slice needs', () =>
    expectBlame('sortKey', (isFaulty) => ({
      ...sound,
      slice: undefined,
      sortKey: swap(sound, 'sortKey', throws, isFaulty),
    })));
  test.each(['start', 'filter', 'filterInner', 'measure', 'measureInner'])(
    'when %s of its search throws',
    (hook) => inSearch(hook, throws),
  );
  test.each([undefined, -1, 1000, 3])('when filter counts %s matches and writes none', (count) =>
    inSearch('filter', (...values) => ((values[4] as Uint16Array).fill(0), count)),
  );
});

test('a class that lacks a hook is refused when it is loaded, or bound', () => {
  const partial = { ...plainPointHooks, union: undefined };
  expect(() => database(customPoints(partial))).toThrow(/lacks the hook "union"/);
  expectBlame('bind', () => ({ bind: () => partial }));
});

test.each([
  ['one key', () => [0]],
  ['every key', (keys: unknown[]) => times(keys.length, (at) => at)],
])('a tree stays shallow though pickSplit always moves %s', (_, pickSplit) => {
  const plugin = customPoints({ ...plainPointHooks, pickSplit });
  const table = database(plugin).createTable('places', { at: point });
  const index = table.createIndex('by_at', definition);
  table.insertMany(times(3000, (x) => ({ at: { x, y: 0 } })));
  expect(levelsOf(index.inspect()).length).toBeLessThanOrEqual(6);
});

test('estimated distances are put in order, and one that is too high names the class', () => {
  const nearest = (estimates: Record<number, number>) => {
    const distance = ([x]: number[]) => estimates[x];
    const plugin = customPoints({ ...plainPointHooks, distance });
    const table = database(plugin).createTable('places', { at: point });
    table.createIndex('by_at', definition);
    table.insertMany([{ at: '(5,0)' }, { at: '(2,0)' }]);
    const entries = table.using('by_at').nearest('at', '(0,0)').entries();
    return entries.map((entry) => entry.distance);
  };
  expect(nearest({ 5: 0, 2: 1 })).toEqual([2, 5]);
  expect(() => nearest({ 5: 0, 2: 3 })).toThrow(/custom_ops/);
});

describe('check reports', () => {
  /** Damages an index of 300 points in place of an insert, and returns what `check` finds. */
  function problemsAfter(damage: (words: Words, root: number, firstPage: number) => void): string {
    const [method] = gist.methods as AccessMethod[];
    let context: { pages: PageStore; firstPage: number };
    const vandal: AccessMethod = {
      ...method,
      open: (given) => method.open((context = given)),
      insert: (index) =>
        damage(new Words(context.pages), method.inspect!(index).id, context.firstPage),
    };
    const db = open(':memory:', { plugins: [{ ...gist, methods: [vandal] }, geo] });
    const table = db.createTable('places', { at: point });
    table.insertMany(scattered(300));
    table.createIndex('by_at', { using: 'gist', on: 'at' });
    expect(db.check()).toEqual([]);
    table.insert({ at: '(0,0)' });
    return db.check().join('\n');
  }

  class Words {
    constructor(private readonly pages: PageStore) {}
    get = (address: number) => this.pages.read(pageOf(address)).f64[wordOf(address)];
    set(address: number, value: number): void {
      this.pages.rewrite(pageOf(address), (page: Page) => (page.f64[wordOf(address)] = value));
    }
  }
  const child = (root: number, position = 0) => root + NODE_LANES + position;

  test.each<[string, Parameters<typeof problemsAfter>[0]]>([
    ['does not cover', (words, root) => words.set(child(root, strideOf(words.get(root))), 999)],
    ['is reached twice', (words, root) => words.set(child(root), words.get(child(root, 1)))],
    ['is reached twice', (words, root) => words.set(child(root), root)],
    ['does not exist', (words, root) => words.set(child(root), words.get(child(root)) + 1)],
    ['neither used nor free', (words, root) => words.set(root, words.get(root) - 1)],
    ['is on level 0, under a node on level 2', (w, root) => w.set(root, w.get(root) + 65536)],
    ['has 200 entries', (words, root) => words.set(root, (words.get(root) & ~255) | 200)],
    ['is free, but part of a tree', (words, root) => words.set(words.get(child(root)), -1)],
    ['overflows', (words, root) => words.set(root + 1, 9000)],
    [
      'is listed as free, but is not',
      (words, root, firstPage) =>
        words.set(firstPage * 1024 + FREE_LISTS + 1, pageOf(root) * 1024 + FIRST_CELL),
    ],
  ])('a cell that %s', (problem, damage) => expect(problemsAfter(damage)).toContain(problem));
});
