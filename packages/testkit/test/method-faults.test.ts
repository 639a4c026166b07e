import { btree } from '@coppice/am-btree';
import { gin, type GinClass, type GinHooks } from '@coppice/am-gin';
import { gist } from '@coppice/am-gist';
import { bool, CoppiceError, float8, int4, type OperatorDefinition } from '@coppice/core';
import type { AccessMethod, IndexContext } from '@coppice/core/am';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { checkAccessMethod, checkOperatorClass, ConformanceError } from '../src';

const options = { seed: 7, rows: 100, type: int4, values: fc.integer({ min: 0, max: 255 }) };
const law = (words: string | RegExp) =>
  expect.objectContaining({ name: ConformanceError.name, law: expect.stringMatching(words) });

// A sound class: a number's keys are its bits.
const bitsOf = (value: number) => [0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => (value >> bit) & 1);
const bitHooks: GinHooks<number, number> = {
  storage: int4,
  extractValue: bitsOf,
  extractQuery: ({ operand }) => {
    const keys = bitsOf(operand as number);
    return { keys, atLeast: keys.length };
  },
  consistent: () => true,
};
const comparison = (name: string, call: (a: number, b: number) => boolean) => ({
  name,
  call,
  left: int4,
  right: int4,
  returns: bool,
});

function checkBits(
  hooks: Partial<GinHooks<number, number>>,
  has: Partial<OperatorDefinition> = {},
) {
  const operators = [
    { ...comparison('@>', (a, b) => (a & b) === b), commutator: '<@', negator: '!@>', ...has },
    comparison('<@', (a, b) => (a & b) === a),
    comparison('!@>', (a, b) => (a & b) !== b),
  ];
  const head = { name: 'bit_ops', method: 'gin', type: int4, operators: ['@>'] };
  const classes = [{ ...head, ...bitHooks, ...hooks } as GinClass];
  const plugins = [gin, { name: 'bits', operators, classes }];
  return checkOperatorClass({ ...options, plugins, method: 'gin', opclass: 'bit_ops' });
}

describe('a GIN class', () => {
  test('passes when it is sound', () => {
    const implies = [{ operator: '>=', operand: (bits: number) => bits }];
    expect(checkBits({}, { implies }).searches).toBeGreaterThan(50);
  });

  let calls = 0;
  const ends = { keys: [], atLeast: 0, ranges: [{ test: (key: number) => key > 1 || 'end' }] };
  test.each<[string, Partial<GinHooks<number, number>>]>([
    [
      'never prunes',
      {
        extractQuery: ({ operand }) => ({ keys: bitsOf(operand as number) }),
        consistent: () => 'maybe',
      },
    ],
    ['never prunes', { extractValue: (value) => bitsOf(value).slice(0, 5) }],
    ['asks for a recheck', { extractQuery: () => ({ keys: [], atLeast: 0 }) }],
    ['consistent gives a verdict', { consistent: () => 1 as never }],
    ['always has the same keys', { extractValue: (value) => [...bitsOf(value), 8 + calls++] }],
    ['value of the storage type', { extractValue: (value) => [...bitsOf(value), 0.5] }],
    ['total order', { compare: (a, b) => Number(a !== b) }],
    ['total order', { compare: (a, b) => (a < b ? -1 : 1) }],
    ['ends only after its last key', { extractQuery: () => ends, consistent: () => 'maybe' }],
  ])('is caught by the law: %s', (words, faults) => {
    expect(() => checkBits(faults)).toThrow(law(words));
  });
});

test.each<[string, Partial<OperatorDefinition>]>([
  ['a commutator gives', { commutator: '@>' }],
  ['a commutator gives', { commutator: '<<@' }],
  ['a negator gives', { negator: '<@' }],
  ['what an operator implies', { implies: [{ operator: '>', operand: (bits: number) => bits }] }],
])('catches an operator that breaks the law: %s', (words, faults) => {
  expect(() => checkBits({}, faults)).toThrow(law(words));
});

describe('a check that makes no search', () => {
  test('fails if the operator refuses every row', () => {
    const call = () => {
      throw new CoppiceError('22003', 'out of range');
    };
    expect(() => checkBits({}, { call })).toThrow(law('searched by every operator'));
  });

  test('does not happen to a class that has only distances, of a method without NULLs', () => {
    const sound = gist.methods![0];
    const check = (skew: number) => {
      const method: AccessMethod = {
        ...sound,
        capabilities: { nearestFirst: true },
        classFor: (type) => ({ ...sound.classFor!(type)!, operators: [] }),
        scan(index, shape) {
          const scanner = sound.scan(index, shape);
          return {
            start: (operands, origin) => scanner.start(operands, (origin as number) + skew),
            next: (hits, wanted) => scanner.next(hits, wanted),
          };
        },
      };
      const plugins = [{ ...gist, methods: [method] }];
      return checkOperatorClass({ ...options, type: float8, plugins, method: 'gist' });
    };
    expect(check(0).searches).toBeGreaterThan(20);
    expect(() => check(9)).toThrow(law(/in order|exact distances/));
  });
});

describe('catches in a method', () => {
  const sound = btree.methods![0];
  const contexts = new WeakMap<object, IndexContext>();
  const open: AccessMethod['open'] = (context) => {
    const index = sound.open(context) as object;
    contexts.set(index, context);
    return index;
  };
  const check = (faults: Partial<AccessMethod>, shrinkSeconds?: number) => () => {
    const plugins = [{ name: 'btree', methods: [{ ...sound, open, ...faults }] }];
    const types = [int4];
    checkAccessMethod({ plugins, method: 'btree', types, rows: 200, seed: 7, shrinkSeconds });
  };
  const scribble = (index: unknown) => {
    const { pages, firstPage } = contexts.get(index as object)!;
    pages.read(firstPage).bytes[39]++;
  };

  test('a page changed without the log, by a write or by a search', () => {
    const insert: AccessMethod['insert'] = (...given) => (
      sound.insert(...given),
      scribble(given[0])
    );
    const scan: AccessMethod['scan'] = (...given) => (scribble(given[0]), sound.scan(...given));
    expect(check({ insert })).toThrow(law('only through the log'));
    expect(check({ scan })).toThrow(law('only through the log'));
  });

  test('a vacuum that skips the long runs of one key', () => {
    const vacuum: AccessMethod['vacuum'] = (index, isDead) => {
      const keys = new Map<number, unknown>();
      const entry = (version: number, key?: readonly unknown[]) => keys.set(version, key![0]);
      sound.check(index, { entry, page: () => true, problem() {} });
      const copies = (key: unknown) => [...keys.values()].filter((one) => one === key).length;
      return sound.vacuum(index, (one) => isDead(one) && copies(keys.get(one)) < 150);
    };
    expect(check({ vacuum, vacuumStep: undefined }, 0)).toThrow(law('every dead entry'));
  });

  test('stops shrinking when its time is up, and says so', () => {
    let opened = 0;
    const faults = { open: (context: IndexContext) => (opened++, open(context)), insert() {} };
    expect(check(faults, 0)).toThrow(/Smallest case found in 0 s/);
    expect(opened).toBe(1);
  });
});
