import { describe, expect, it } from 'vitest';
import { textOps } from '../src/text-ops';
import { seeded, times } from './support/data';
import { Rig } from './support/rig';

const order = (a: string, b: string): number => Buffer.compare(Buffer.from(a), Buffer.from(b));

const OPERATORS: Record<string, (key: string, operand: string) => boolean> = {
  '=': (key, operand) => key === operand,
  '^@': (key, operand) => key.startsWith(operand),
  '<': (key, operand) => order(key, operand) < 0,
  '~<=~': (key, operand) => order(key, operand) <= 0,
  '>=': (key, operand) => order(key, operand) >= 0,
  '~>~': (key, operand) => order(key, operand) > 0,
};

function expectAnswers(rig: Rig, operands: readonly string[]): void {
  expect(rig.problems()).toEqual([]);
  for (const operand of operands) {
    for (const [operator, holds] of Object.entries(OPERATORS)) {
      const expected = rig.expected((key: string) => holds(key, operand));
      expect(rig.find([operator, operand]).join()).toBe(expected.join());
    }
  }
}

function words(count: number, letters: readonly string[], seed = 3): string[] {
  const random = seeded(seed);
  const letter = (): string => letters[Math.floor(random() * letters.length)];
  return times(count, () => times(random() * 7, letter).join(''));
}

const FILLS: Record<string, (keys: readonly string[]) => Rig> = {
  'built in bulk': (keys) => new Rig(textOps, keys),
  'built in a small working memory': (keys) => new Rig(textOps, keys, { workMemory: 30_000 }),
  'filled one key at a time': (keys) => new Rig(textOps).insert(keys),
};

describe.each(Object.keys(FILLS))('a radix tree %s', (name) => {
  const fill = FILLS[name];

  it('orders characters above U+FFFF, and ones that share bytes, by their UTF-8', () => {
    const keys = words(1500, ['a', 'é', 'è', '\uff5e', '😀', '😁', '\ufeff', 'ÿ']);
    const rig = fill(keys);
    expectAnswers(rig, ['', 'é', '\uff5e', '😀', 'aÿ', keys[5], keys[700]]);
    rig.vacuum((key: string) => key.startsWith('é') || key.length % 2 === 0);
    expectAnswers(rig.insert(keys.slice(0, 200)), ['é', '😁a']);
  });

  it('holds 5,000 copies of a word, then its prefix and the empty text', () => {
    const rig = fill([...times(5000, () => 'rst'), 'rs', '', 'rsta']);
    expect(['rst', 'rs', '', 'r'].map((key) => rig.find(['=', key]).length)).toEqual([
      5000, 1, 1, 0,
    ]);
    expect(rig.find(['^@', 'rs'])).toHaveLength(5002);
    expect(rig.problems()).toEqual([]);
  });

  it('stores texts several pages long, and their shared prefix once', () => {
    const shared = 'long ü '.repeat(4000);
    const keys = times(40, (at) => `${shared}${at % 30}`);
    const rig = fill([...keys, shared.slice(0, 9000), `${'z'.repeat(20_000)}!`, 'long']);
    expect(rig.pages.count()).toBeLessThan(name.includes('small') ? 400 : 25);
    expectAnswers(rig, [keys[3], shared, 'long', 'z'.repeat(20_000)]);
  });

  it('splits a tuple for a key that leaves its prefix, wherever the key comes', () => {
    const keys = words(2000, [...'abc']).map((word) => `https://example/${word}`);
    keys.splice(1234, 0, 'https://e', 'http://', '');
    expectAnswers(fill(keys), ['http', 'https://e', 'https://example/ab', 'i']);
  });
});

describe('a radix tree', () => {
  it('meets several conditions in one search', () => {
    const rig = new Rig(textOps, words(3000, [...'abcd']));
    expect(rig.find(['>', 'ab'], ['<=', 'bca'], ['^@', 'b'])).toEqual(
      rig.expected((key: string) => key.startsWith('b') && key <= 'bca'),
    );
    expect(rig.find(['>', 'c'], ['<', 'b'])).toEqual([]);
  });

  it('stops growing when its words are replaced for ever', () => {
    const rig = new Rig(textOps);
    const sizes = times(30, (round) => {
      rig.insert(words(500, [...'abcdef'], round).map((word) => `${round}:${word}`));
      rig.vacuum((_, version) => version < (round - 3) * 500);
      return rig.pages.count();
    });
    expect(Math.max(...sizes.slice(15))).toBeLessThanOrEqual(Math.max(...sizes.slice(0, 15)) + 2);
    expect(rig.problems()).toEqual([]);
  });
});
