import { btree } from '@coppice/am-btree';
import { gist, type GistClass } from '@coppice/am-gist';
import { spgist, type SpgistClass } from '@coppice/am-spgist';
import {
  bool,
  defineType,
  int4,
  isCoppiceError,
  open,
  type CoppiceError,
  type Database,
  type Plugin,
} from '@coppice/core';
import type { Hits } from '@coppice/core/am';
import { FaultyDisk } from '@coppice/testkit';
import { expect, test } from 'vitest';
import { errorOf } from '../support/databases';
import { digestOf } from './support/history';

type Hook = (...values: never[]) => unknown;
type Span = readonly [number, number];

/** Stands in for a hook, if it is the one that is to misbehave now. */
let saboteur: (hook: string) => (() => unknown) | undefined = () => undefined;
const hooks: string[] = [];

/** A copy of an object whose functions can be made to misbehave. */
function unreliable<Holder extends object>(
  owner: string,
  holder: Holder,
  names = Object.keys(holder),
): Holder {
  const copy = { ...holder } as Record<string, Hook>;
  for (const name of names.filter((name) => typeof copy[name] === 'function')) {
    const sound = copy[name].bind(holder);
    hooks.push(`${owner} ${name}`);
    copy[name] = (...values) => (saboteur(`${owner} ${name}`) ?? sound)(...values);
  }
  return copy as Holder;
}

const score = defineType<number>(
  unreliable('type', {
    name: 'score',
    parse: (text: string) => Number(text),
    format: (value: number) => String(value),
    accepts: (input: unknown) => typeof input === 'number',
    from: (input: number) => input,
    present: (value: number) => value,
    encode: int4.encode,
    decode: int4.decode,
    compare: (a: number, b: number) => a - b,
    statistics: unreliable('type', { summarize: () => 1, estimator: () => () => 0.01 }),
  }),
);
const near = unreliable('operator', {
  name: '~',
  left: score,
  right: score,
  returns: bool,
  call: (a: number, b: number) => Math.abs(a - b) < 3,
});
const declared = { type: score, operators: ['~'], default: true };

const spans = unreliable<GistClass<number, Span>>('gist', {
  ...declared,
  name: 'span_ops',
  method: 'gist',
  storage: {
    encode: ([low, high], out) => out.f64(low).f64(high),
    decode: (from) => [from.f64(), from.f64()],
  },
  compress: (value) => [value, value],
  consistent: ([low, high], { operand }) => low - 3 < Number(operand) && Number(operand) < high + 3,
  union: (keys) => [
    Math.min(...keys.map(([low]) => low)),
    Math.max(...keys.map(([, high]) => high)),
  ],
  same: (a, b) => a[0] === b[0] && a[1] === b[1],
  penalty: ([low, high], [value]) => Math.max(0, low - value, value - high),
  pickSplit: (keys) => keys.map((_, at) => at).slice(keys.length / 2),
});
const halves = unreliable<SpgistClass<number>>('spgist', {
  ...declared,
  name: 'half_ops',
  method: 'spgist',
  config: () => ({ nodeCount: 2 }),
  pickSplit: (keys) => ({ prefix: keys.toSorted((a, b) => a - b)[keys.length >> 1] }),
  choose: (key, { prefix }) => ({ kind: 'descend', node: Number(key >= prefix) }),
  innerConsistent: () => [{ node: 0 }, { node: 1 }],
  leafConsistent: (key, { conditions }) =>
    conditions.every(({ operand }) => Math.abs(key - Number(operand)) < 3),
});
const method = unreliable('method', btree.methods![0], [
  'open',
  'build',
  'insert',
  'scan',
  'vacuum',
  'costEstimate',
  'redo',
]);
const plugins: Plugin[] = [
  gist,
  spgist,
  { name: 'mine', types: [score], operators: [near], methods: [method], classes: [spans, halves] },
];

const scores = (from: number, count: number) =>
  Array.from({ length: count }, (_, at) => ({ score: from + at }));

/** Statements that between them call every hook. */
const statements: readonly ((db: Database) => unknown)[] = [
  (db) => db.table('t').insert({ score: '-1' }),
  (db) => db.table('t').insertMany(scores(1000, 300)),
  (db) => db.table('t').insert({ score: 5 }),
  (db) => db.table('t').update(7, { score: -7 }),
  (db) => db.analyze(),
  ...[null, 'gist', 'spgist'].map(
    (index) => (db: Database) => db.table('t').where('score', '~', 50).using(index).all(),
  ),
  (db) => db.table('t').where('score', '<', 9).all(),
  (db) => db.table('t').orderBy('score').using(null).ids(),
  (db) => db.table('t').where('score', '<', 20).delete(),
  (db) => db.vacuum(),
  (db) => db.reindex(),
];

function prepare(): Uint8Array {
  const db = open(':memory:', { plugins });
  const table = db.createTable(
    't',
    { score },
    { unique: ['score'], with: { autovacuum_enabled: false } },
  );
  table.insertMany(scores(0, 200));
  for (const using of ['gist', 'spgist']) table.createIndex(using, { using, on: 'score' });
  return db.export();
}
const main = prepare();

/** Runs the statements until one fails by the hook, and returns its error, once the rest is seen to be sound. */
function firstFailure(hook: string, misbehave: (db: Database) => unknown): CoppiceError {
  const disk = new FaultyDisk({ main });
  const db = open(disk, { plugins });
  for (const [number, statement] of statements.entries()) {
    const before = digestOf(db);
    let failure: unknown;
    // Every other statement fails inside a transaction, which then commits.
    if (number % 2 === 0) db.begin();
    saboteur = (called) => (called === hook ? () => misbehave(db) : undefined);
    try {
      statement(db);
    } catch (error) {
      failure = error;
    }
    saboteur = () => undefined;
    if (number % 2 === 0) db.commit();
    if (!failure || (isCoppiceError(failure) && failure.code === '23505')) continue;
    for (const after of [db, open(disk.afterPowerCut(), { plugins })]) {
      expect([digestOf(after), after.check()]).toEqual([before, []]);
    }
    return failure as CoppiceError;
  }
  throw new Error('no statement failed');
}

/** The hooks that are reported under the name of the one that calls them. */
const CALLERS: Record<string, string> = { 'type accepts': 'from', 'method redo': 'insert' };

function expectNamed(hook: string, error: CoppiceError): void {
  expect(error).toMatchObject({ name: 'CoppiceError', hook: CALLERS[hook] ?? hook.split(' ')[1] });
}

test.each(hooks)('%s that throws fails its statement by name, and changes nothing', (hook) => {
  const error = firstFailure(hook, () => {
    throw new TypeError('out of order');
  });
  expectNamed(hook, error);
  expect(error.message).toContain('out of order');
});

test.each(hooks.filter((hook) => hook !== 'type estimator'))(
  '%s that writes to the database is refused',
  (hook) => {
    const error = firstFailure(hook, (db) => db.table('t').delete(100));
    expectNamed(hook, error);
    expect(error.message).toContain('called back');
  },
);

test.each([
  ...['type parse', 'type from', 'type decode', 'type compare', 'operator call'],
  ...hooks.filter((hook) => /^(sp)?gist/.test(hook)),
  ...['method build', 'method scan', 'method costEstimate'],
])('%s that returns nothing fails its statement by name', (hook) => {
  expectNamed(
    hook,
    firstFailure(hook, () => undefined),
  );
});

test('a scan that never ends and finds nothing is stopped', () => {
  const error = firstFailure('method scan', () => ({ start() {}, next: () => true }));
  expect(error.message).toMatch(/hook "scan" .* no progress/);
});

test('a scan that finds the same entry for ever is stopped', () => {
  const next = (hits: Hits) => {
    hits.reserve(1000).fill(1, hits.count, (hits.count += 1000));
    return true;
  };
  saboteur = (called) => (called === 'method scan' ? () => ({ start() {}, next }) : undefined);
  const query = open(main, { plugins }).table('t').where('score', '<', 9).using('t_score_key');
  const error = errorOf(() => query.ids());
  saboteur = () => undefined;
  expect(error.message).toMatch(/hook "scan" .* no progress/);
  expect(query.count()).toBe(9);
});

test('a scan that leaves out the keys that it was asked for is named', () => {
  const next = (hits: Hits) => void hits.add(1);
  saboteur = (called) => (called === 'method scan' ? () => ({ start() {}, next }) : undefined);
  const query = open(main, { plugins }).table('t').select('score').using('t_score_key');
  const error = errorOf(() => query.all());
  saboteur = () => undefined;
  expect(error.message).toMatch(/index "t_score_key".* hook "scan" .* without one/);
});

test('a redo that fails in recovery is named, and the log is kept for a mended plugin', () => {
  const disk = new FaultyDisk({ main });
  open(disk, { plugins }).table('t').insert({ score: -1 });
  const killed = disk.afterKill();
  saboteur = (called) => (called === 'method redo' ? () => JSON.parse('') : undefined);
  expect(() => open(killed, { plugins })).toThrow('hook "redo" of "btree"');
  saboteur = () => undefined;
  expect(open(killed, { plugins }).table('t').count()).toBe(201);
});
