import { btree, defineBtreeClass } from '@coppice/am-btree';
import { gist, type GistBatchHooks, type GistClass, type GistPlainHooks } from '@coppice/am-gist';
import {
  spgist,
  type SpgistBatchHooks,
  type SpgistClass,
  type SpgistQuery,
} from '@coppice/am-spgist';
import {
  bool,
  defineType,
  float8,
  int4,
  type OperatorClass,
  type Plugin,
  type TypeDefinition,
} from '@coppice/core';
import type { AccessMethod, KeyLanes, RunSearch } from '@coppice/core/am';
import { defineRange, halfOpen, type RangeDefinition } from '@coppice/types-range';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkAccessMethod, checkOperatorClass, checkType, ConformanceError } from '../src';

const seed = 7;

function failureOf(check: () => unknown): ConformanceError {
  try {
    check();
  } catch (error) {
    if (error instanceof ConformanceError) return error;
    throw error;
  }
  throw new Error('the fault went unseen');
}

/** Expects a check to name a law and the seed, with a case of at most `size` values. */
function expectCaught(check: () => unknown, law: string | RegExp, size = 3): void {
  const failure = failureOf(check);
  expect(failure.law, failure.message).toMatch(law);
  expect(failure.size, failure.message).toBeLessThanOrEqual(size);
  expect(failure.message).toContain(`seed: ${seed}`);
}

// A sound type with sound classes. Each test breaks one thing.

const metres: TypeDefinition<number> = {
  name: 'metres',
  parse: Number,
  format: String,
  accepts: (input) => typeof input === 'number',
  from: (input: number) => input,
  encode: (value, out) => void out.f64(value),
  decode: (from) => from.f64(),
  compare: (a, b) => a - b,
};
const type = defineType(metres);
const values = fc.integer({ min: -5000, max: 5000 }).map((tenths) => tenths / 10);

type Span = readonly [low: number, high: number];
type SpanHooks = GistPlainHooks<number, Span, { operator: string; operand: number }>;
const gap = ([low, high]: Span, to: number) => Math.max(low - to, to - high, 0);
const spanHooks: SpanHooks = {
  storage: {
    encode: ([low, high], out) => void out.f64(low).f64(high),
    decode: (from) => [from.f64(), from.f64()],
  },
  compress: (value) => [value, value],
  consistent: (key, { operator, operand }) =>
    operator === '<' ? key[0] < operand : gap(key, operand) === 0,
  distance: (key, { operand }) => gap(key, operand),
  union: (keys) => [
    Math.min(...keys.map(([low]) => low)),
    Math.max(...keys.map(([, high]) => high)),
  ],
  same: (a, b) => a[0] === b[0] && a[1] === b[1],
  penalty: (inner, added) => gap(inner, added[0]),
};

function checkClass(method: Plugin, opclass: OperatorClass) {
  const distance = { name: '<->', left: type, right: type, returns: float8 };
  const operators = [{ ...distance, call: (a: number, b: number) => Math.abs(a - b) }];
  const plugins = [method, { name: 'metres', types: [type], operators, classes: [opclass] }];
  const { name } = opclass;
  return checkOperatorClass({ plugins, method: method.name, opclass: name, type, values, seed });
}

function checkSpans(faults: Partial<SpanHooks>) {
  const head = { name: 'span_ops', type, operators: ['<', '='], distances: ['<->'] };
  return checkClass(gist, { ...head, method: 'gist', ...spanHooks, ...faults } as GistClass);
}

/** Batch-form classes for `<`, which settle their one lane where `settles` says so. */
function checkSettling(
  method: 'gist' | 'spgist',
  settles: (least: number, greatest: number, limit: number) => boolean,
) {
  const head = { name: 'below_ops', type, operators: ['<'] };
  const lanes: KeyLanes<number> = {
    count: 1,
    write: (value, floats, at) => void (floats[at] = value),
    read: (floats, at) => floats[at],
  };
  let limit = Infinity;
  const leaves: RunSearch = {
    start(operands) {
      limit = Math.min(...(operands as number[]));
      return true;
    },
    filter(floats, start, _stride, count, matches, settled) {
      let found = 0;
      for (let at = 0; at < count; at++)
        if (settled || floats[start + at] < limit) matches[found++] = at;
      return found;
    },
  };
  const balanced: GistBatchHooks<number> = {
    leaf: lanes,
    innerLanes: 2,
    union({ lanes: floats, start, stride, count }, isLeaf, union) {
      const highs = isLeaf ? start : start + stride;
      union[0] = Math.min(...floats.subarray(start, start + count));
      union[1] = Math.max(...floats.subarray(highs, highs + count));
    },
    penalty({ lanes: floats, start, stride, count }, added, penalties) {
      for (let at = 0; at < count; at++)
        penalties[at] = gap([floats[start + at], floats[start + stride + at]], added[0]);
    },
    search: () => ({
      ...leaves,
      filterInner(floats, start, stride, count, matches, _covered, settled) {
        for (let at = 0; at < count; at++) {
          matches[at] = at;
          settled[at] = +settles(floats[start + at], floats[start + stride + at], limit);
        }
        return count;
      },
    }),
  };
  const partitioned: SpgistBatchHooks<number> = {
    config: () => ({ lanes, prefixLanes: 1, nodeCount: 2, traversal: [], nodeBounds: true }),
    pickSplit: (sample, _level, prefix) => void (prefix[0] = sample.lanes[sample.start]),
    choose({ lanes: floats, start, count }, prefix, at, _level, nodes) {
      for (let key = 0; key < count; key++) nodes[key] = +(floats[start + key] > prefix[at]);
    },
    search: () => ({
      ...leaves,
      innerConsistent(prefix, at, _level, visits) {
        for (let node = 0, bounds = at + 1; node < 2; node++, bounds += 2)
          visits.add(node, false, 0, +settles(prefix[bounds], prefix[bounds + 1], limit));
      },
    }),
  };
  return method === 'gist'
    ? checkClass(gist, { ...head, method, ...balanced })
    : checkClass(spgist, { ...head, method, ...partitioned });
}

type HalvesClass = SpgistClass<number, number, unknown, SpgistQuery<number>>;
const meets = (value: number, { operator, operand }: { operator: string; operand: number }) =>
  operator === '<' ? value < operand : value > operand;
const halves: HalvesClass = {
  name: 'halves_ops',
  method: 'spgist',
  type,
  operators: ['<', '>'],
  config: () => ({ nodeCount: 2 }),
  pickSplit: (keys) => ({ prefix: (Math.min(...keys) + Math.max(...keys)) / 2 }),
  choose: (key, { prefix }) => ({ kind: 'descend', node: +(key > prefix) }),
  innerConsistent: ({ prefix }, { conditions }) =>
    ['>', '<'].flatMap((towards, node) =>
      conditions.every((one) => one.operator !== towards || meets(prefix, one)) ? { node } : [],
    ),
  leafConsistent: (key, { conditions }) => conditions.every((one) => meets(key, one)),
};
const checkHalves = (faults: Partial<HalvesClass>) => checkClass(spgist, { ...halves, ...faults });

function checkOrder(compare: (a: number, b: number) => number) {
  const operators = ['<', '=', '>'];
  return checkClass(btree, defineBtreeClass({ name: 'order_ops', type, operators, compare }));
}

function checkRange(faults: Partial<RangeDefinition<number, number | string>>) {
  const range = defineRange({
    name: 'seats',
    subtype: int4,
    canonical: halfOpen((seat: number) => seat + 1),
    subtypeDiff: (a, b) => a - b,
    ...faults,
  });
  const spans = fc
    .tuple(fc.nat(99), fc.nat(9))
    .map(([lower, more]) => `[${lower},${lower + more}]`);
  checkType({ type: range, values: spans, seed });
}

function checkMethod(faults: (sound: AccessMethod) => Partial<AccessMethod>) {
  const sound = btree.methods![0];
  const plugins = [{ name: 'btree', methods: [{ ...sound, ...faults(sound) }] }];
  return checkAccessMethod({ plugins, method: 'btree', types: [int4], rows: 300, seed });
}

describe('passes', () => {
  test('a sound GiST class, having searched it and crashed it', () => {
    const report = checkSpans({});
    expect(report).toMatchObject({ seed, crashes: 3 });
    expect(report.searches).toBeGreaterThan(100);
    expect(report.recordsRedone).toBeGreaterThan(0);
  });

  test.each(['gist', 'spgist'] as const)('a %s class that rightly settles a lane', (method) => {
    const report = checkSettling(method, (_least, greatest, limit) => greatest < limit);
    expect(report.searches).toBeGreaterThan(100);
  });

  test('a sound SP-GiST class in the plain form', () => {
    expect(checkHalves({}).searches).toBeGreaterThan(100);
  });

  test('a sound B-tree class, range type and method', () => {
    expect(checkOrder((a, b) => a - b).searches).toBeGreaterThan(100);
    expect(() => checkRange({})).not.toThrow();
    expect(checkMethod(() => ({})).searches).toBeGreaterThan(400);
  });
});

describe('catches, in a few values,', () => {
  test('a reversed comparator whose equality is right', () => {
    expectCaught(() => checkOrder((a, b) => b - a), 'compare agrees with the operators');
  });

  test("a type's reversed comparator", () => {
    const reversed = defineType<number>({ ...int4, name: 'down', compare: (a, b) => b - a });
    expectCaught(
      () => checkType({ type: reversed, values: [1, 2, 3], seed }),
      /with (compare|the)/,
    );
  });

  test.each([
    ['first', (keys: readonly Span[]) => keys.slice(keys.length > 1 ? 1 : 0)],
    ['last', (keys: readonly Span[]) => keys.slice(0, Math.max(1, keys.length - 1))],
  ])('a union that misses its %s child', (_, kept) => {
    const union = (keys: readonly Span[]) => spanHooks.union(kept(keys));
    expectCaught(() => checkSpans({ union }), 'union covers each of its keys');
  });

  test('a consistent that prunes a match', () => {
    const consistent: SpanHooks['consistent'] = (key, query, isLeaf) =>
      (isLeaf || query.operand !== key[1]) && spanHooks.consistent(key, query, isLeaf);
    expectCaught(() => checkSpans({ consistent }), 'consistent never prunes a match');
  });

  test('a lossy class that omits recheck', () => {
    const compress = (value: number): Span => [Math.floor(value), Math.floor(value) + 1];
    expectCaught(
      () => checkSpans({ compress, lossyDistance: true }),
      /match .* asks for a recheck/,
    );
  });

  test.each(['gist', 'spgist'] as const)('a %s class that wrongly settles a lane', (method) => {
    const check = () => checkSettling(method, (_least, greatest, limit) => greatest <= limit);
    expectCaught(check, 'a lane is settled only if no key below could fail on it');
  });

  test('an overestimated distance', () => {
    const distance: SpanHooks['distance'] = ([low, high], { operand }) =>
      Math.abs((low + high) / 2 - operand);
    expectCaught(() => checkSpans({ distance }), 'a distance is never overestimated');
  });

  test('a lossy encoding', () => {
    const lossy = defineType<number>({
      ...metres,
      encode: (value, out) => void out.f32(value),
      decode: (from) => from.f32(),
    });
    expectCaught(() => checkType({ type: lossy, values, seed }), /decode gives back/, 1);
  });

  test('a subtypeDiff whose sign disagrees with the order', () => {
    expectCaught(() => checkRange({ subtypeDiff: (a, b) => b - a }), /sign of subtypeDiff/, 1);
  });

  test('a canonical that gives equal ranges two forms', () => {
    const check = () =>
      checkRange({
        canonical: (range) =>
          range.upperInclusive
            ? { ...range, upper: range.upper! + 1, upperInclusive: false }
            : range,
      });
    expectCaught(check, 'canonical gives equal ranges one form', 1);
  });

  test('a redo that skips a kind of record', () => {
    const check = () =>
      checkMethod((sound) => ({
        redo: (page, kind, ...rest) => (kind === 2 ? undefined : sound.redo(page, kind, ...rest)),
      }));
    expectCaught(check, /./);
  });

  test('a redo that skips records only in recovery', () => {
    let isLive = false;
    const live =
      <Values extends unknown[], Result>(hook: (...values: Values) => Result) =>
      (...values: Values): Result => {
        isLive = true;
        try {
          return hook(...values);
        } finally {
          isLive = false;
        }
      };
    const check = () =>
      checkMethod((sound) => ({
        insert: live(sound.insert),
        vacuum: live(sound.vacuum),
        redo: (...values) => (isLive ? sound.redo(...values) : undefined),
      }));
    expectCaught(check, /finds every row|check\(\)/, 4);
    expect(failureOf(check).counterexample.join('\n')).toContain('lose power');
  });

  test('a scan that takes <= for <', () => {
    const check = () =>
      checkMethod((sound) => ({
        scan(index, shape) {
          const conditions = shape.conditions.map((one) =>
            one.operator === '<=' ? { ...one, operator: '<' } : one,
          );
          return sound.scan(index, { ...shape, conditions });
        },
      }));
    expectCaught(check, 'the index finds every row that matches', 1);
  });
});

describe('catches in a type', () => {
  let last = [0];
  const boxed: TypeDefinition<number[]> = {
    name: 'boxed',
    parse: (text) => [Number(text)],
    format: String,
    accepts: Array.isArray,
    from: (input: number[]) => [...input],
    encode: ([value], out) => void out.f64(value),
    decode: (from) => [from.f64()],
  };
  const refuse = (text: string) => {
    if (Number.isNaN(Number(text))) throw new Error('not a number');
    return [Number(text)];
  };

  test.each<[string, Partial<TypeDefinition<number[]>>]>([
    ['parse refuses bad text with a CoppiceError', { parse: refuse }],
    ['accepts never throws', { accepts: (input) => 'length' in (input as object) }],
    ['a value shares nothing mutable with its input', { from: (input: number[]) => input }],
    [
      'decoded values share nothing with each other',
      { decode: (from) => (last = last.fill(from.f64())) },
    ],
  ])('that breaks the law: %s', (law, faults) => {
    const faulty = defineType({ ...boxed, ...faults });
    expectCaught(
      () => checkType({ type: faulty, values: values.map((one) => [one]), seed }),
      law,
      2,
    );
  });

  test('a reversed comparator that no other hook contradicts', () => {
    const reversed = defineType<number>({ ...metres, compare: (a, b) => b - a });
    const given = { values, ascending: [-1, 0, 2.5, 10], seed };
    expectCaught(() => checkType({ ...given, type: reversed }), /ascending inputs/, 2);
    expect(() => checkType({ ...given, type })).not.toThrow();
  });

  test('a difference that is wrong only between neighbours', () => {
    const difference = (a: number, b: number) => (Math.abs(a - b) < 0.15 ? b - a : a - b);
    const faulty = defineType<number>({ ...metres, difference });
    expectCaught(() => checkType({ type: faulty, values, seed }), /sign of difference/, 2);
  });
});

describe('catches in a range type', () => {
  type Canonical = NonNullable<RangeDefinition<number, number>['canonical']>;
  const sound = halfOpen((seat: number) => seat + 1);

  test.each<[string, Canonical, RegExp]>([
    [
      'skips unbounded ranges',
      (range) => (range.lower === null || range.upper === null ? range : sound(range)),
      /one form/,
    ],
    [
      'skips bounded ranges',
      (range) => (range.lower === null || range.upper === null ? sound(range) : range),
      /one form/,
    ],
    [
      'changes brackets and no bounds',
      (range) => ({ ...range, upperInclusive: false }),
      /keeps the values/,
    ],
    ['steps over a value', halfOpen((seat: number) => seat + 2), /keeps the values/],
  ])('a canonical that %s', (_, canonical, law) => {
    expectCaught(() => checkRange({ canonical }), law);
  });

  test('a subtypeDiff that sets equal values apart', () => {
    expectCaught(() => checkRange({ subtypeDiff: (a, b) => a - b + 1 }), /sign of subtypeDiff/, 1);
  });
});

describe('catches in a GiST class', () => {
  test('a union that misses only its ninth child and later ones', () => {
    const union = (keys: readonly Span[]) => spanHooks.union(keys.slice(0, 8));
    expectCaught(() => checkSpans({ union }), 'union covers each of its keys', 9);
  });

  test('a lossy key that few values share, without a recheck', () => {
    const hashed: GistClass<number, number, { operand: number }> = {
      name: 'hashed_ops',
      method: 'gist',
      type: int4,
      operators: ['='],
      compress: (value) => value & 0x3fff,
      consistent: (key, { operand }, isLeaf) => !isLeaf || key === (operand & 0x3fff),
      union: () => 0,
      same: (a, b) => a === b,
      penalty: () => 0,
    };
    const plugins = [gist, { name: 'hashed', classes: [hashed] }];
    const index = { plugins, method: 'gist', opclass: 'hashed_ops', type: int4, seed };
    const spread = fc.noBias(fc.integer());
    expectCaught(() => checkOperatorClass({ ...index, values: spread }), /asks for a recheck/, 1);
  });

  test.each<[string, Partial<SpanHooks>]>([
    ['keys that are the same give the same answers', { same: (a, b) => a[0] === b[0] }],
    [
      'no hook changes its inputs',
      { union: (keys) => Object.assign(keys[0], spanHooks.union(keys)) },
    ],
    ['consistent gives a verdict', { consistent: () => undefined as never }],
    ['sortKey gives a number', { sortKey: () => NaN }],
    [
      'pickSplit gives positions of keys, each at most once',
      { pickSplit: (keys) => [keys.length] },
    ],
  ])('that breaks the law: %s', (law, faults) => {
    expectCaught(() => checkSpans(faults), law, 2);
  });

  test('a storage that loses part of an inner key', () => {
    const storage: SpanHooks['storage'] = {
      encode: ([low], out) => void out.f64(low),
      decode: (from) => Array(2).fill(from.f64()) as never,
    };
    expectCaught(() => checkSpans({ storage }), /never prunes|never overestimated/, 2);
  });
});

describe('catches in an SP-GiST class', () => {
  test('a match that is pruned only below the root', () => {
    const innerConsistent: HalvesClass['innerConsistent'] = (tuple, ...rest) =>
      halves.innerConsistent(tuple, ...rest).filter(({ node }) => tuple.level !== 1 || node === 0);
    expectCaught(() => checkHalves({ innerConsistent }), 'consistent never prunes a match');
  });

  test('a choose that splits each tuple it comes to', () => {
    const choose: HalvesClass['choose'] = (key, { prefix, labels }) => {
      if (labels.length === 1 && (labels[0] === 1 || key === prefix))
        return { kind: 'descend', node: 0 };
      return { kind: 'split', upper: prefix, label: 1, lower: prefix };
    };
    const pickSplit = ([prefix]: readonly number[]) => ({ prefix, labels: [0] });
    const check = () => checkHalves({ config: () => ({}), pickSplit, choose });
    expectCaught(check, /choose comes to a node|fits the prefix/, 2);
  });

  test('a leaf test that takes any condition for all of them', () => {
    const leafConsistent: HalvesClass['leafConsistent'] = (key, { conditions }) =>
      conditions.length === 0 || conditions.some((one) => meets(key, one));
    expectCaught(() => checkHalves({ leafConsistent }), /asks for a recheck/, 2);
  });

  test.each<[string, Partial<HalvesClass>]>([
    ['choose comes to a node of the tuple', { choose: () => ({ kind: 'descend', node: 2 }) }],
    [
      'innerConsistent names a node at most once',
      { innerConsistent: () => [0, 1, 1].map((node) => ({ node })) },
    ],
  ])('that breaks the law: %s', (law, faults) => {
    expectCaught(() => checkHalves(faults), law, 1);
  });
});

describe('catches in an access method', () => {
  test('a scanner that keeps its first operands when it is restarted', () => {
    const check = () =>
      checkMethod((sound) => ({
        scan(index, shape) {
          const scanner = sound.scan(index, shape);
          let first: readonly unknown[] | undefined;
          return {
            start: (operands, origin) => scanner.start((first ??= [...operands]), origin),
            next: (hits, wanted) => scanner.next(hits, wanted),
          };
        },
      }));
    expectCaught(check, /the index (finds|returns)/, 1);
  });

  test('a redo that depends on more than its page and record', () => {
    let calls = 0;
    const check = () =>
      checkMethod((sound) => ({
        redo(page, ...rest) {
          sound.redo(page, ...rest);
          page.u32[1024] = ++calls;
        },
      }));
    expectCaught(check, 'redo depends on the page and the record alone', 1);
  });

  test('a describe that knows no record', () => {
    const check = () => checkMethod(() => ({ describe: () => undefined as never }));
    expectCaught(check, 'describe puts each record in words', 1);
  });

  test('a cost that is no number', () => {
    const cost = { startup: NaN, total: NaN, selectivity: NaN };
    expectCaught(() => checkMethod(() => ({ costEstimate: () => cost })), /no error/, 0);
  });

  test('a step of vacuum that says it is done before the end', () => {
    const check = () => checkMethod(() => ({ vacuumStep: () => true }));
    expectCaught(check, /./, 4);
  });

  test('a remove that leaves the entry', () => {
    expectCaught(() => checkMethod(() => ({ remove: () => true })), /./, 3);
  });

  test('a vacuum that removes nothing, in a few rows though many first set it off', () => {
    const sound = btree.methods![0];
    const vacuum: AccessMethod['vacuum'] = (index) => sound.vacuum(index, () => false);
    const plugins = [{ name: 'btree', methods: [{ ...sound, vacuum, vacuumStep: undefined }] }];
    const check = () =>
      checkAccessMethod({ plugins, method: 'btree', types: [int4], rows: 3000, seed });
    expectCaught(check, /./, 2);
  });
});

test('a seed gives the same failure again', () => {
  const check = () => checkOrder((a, b) => Math.round(a) - Math.round(b));
  expect(failureOf(check).message).toBe(failureOf(check).message);
});

test('says which values it lacks', () => {
  expect(() => checkType({ type })).toThrow(/no test values for type metres/);
  expect(() => checkType({ type: bool })).not.toThrow();
});
