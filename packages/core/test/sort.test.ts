import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { KeySorter, RecordSorter, RowSorter, sortedOrder } from '../src/entries/am';

const byKey = (a: number, b: number) => (a < b ? -1 : a > b ? 1 : +(a !== a) - +(b !== b));
const plainOrder = (keys: number[]) => [...keys.keys()].sort((a, b) => byKey(keys[a], keys[b]));
const scrambled = (count: number, key: (n: number) => number) =>
  Array.from({ length: count }, (_, n) => key((n * 7919) % count));

function roomOf(workMemory: number) {
  const blocks: Uint8Array[] = [];
  const spill = {
    append: (bytes: Uint8Array) => blocks.push(bytes.slice()) - 1,
    read: (target: Uint8Array, position: number) => target.set(blocks[position]),
  };
  return { workMemory, spill, blocks };
}

const inputs: Record<string, number[]> = {
  none: [],
  spread: scrambled(5000, (n) => Math.sin(n) * 1e6),
  repeated: scrambled(5000, (n) => n % 7),
  halving: scrambled(5000, (n) => 2 ** -(n % 1075)),
  huge: scrambled(5000, (n) => Math.sin(n) * Number.MAX_VALUE),
  special: scrambled(5000, (n) => [NaN, Infinity, -Infinity, 0, -0, n][n % 6]),
  any: fc.sample(fc.double(), { seed: 1, numRuns: 5000 }),
};

describe.each(Object.entries(inputs))('%s keys', (_, keys) => {
  test('come out in stable order, NaN last', () => {
    expect([...sortedOrder(keys)]).toEqual(plainOrder(keys));
  });

  test.each([2000, 1 << 24])('order rows in %i bytes of memory', (workMemory) => {
    const room = roomOf(workMemory);
    const sorter = new RowSorter(room, 2);
    keys.forEach((key, n) => {
      const at = sorter.add(key);
      sorter.rows.set([n, key], at);
    });
    const found: number[][] = [];
    while (sorter.next()) found.push([sorter.key, ...sorter.rows.slice(sorter.at, sorter.at + 2)]);
    expect(found).toEqual(plainOrder(keys).map((n) => [keys[n], n, keys[n]]));
    expect(room.blocks.length > 0).toBe(keys.length * 16 > workMemory);
  });

  test.each([3000, 1 << 24])('order records, ties by comparator, in %i bytes', (workMemory) => {
    const texts = keys.map((_, n) => `${n % 5}:${n}${'x'.repeat(n === 99 ? 70_000 : n % 20)}`);
    const sorter = new RecordSorter(roomOf(workMemory), (a, _, b) => a.u8() - b.u8());
    keys.forEach((key, n) => sorter.add(key, new TextEncoder().encode(texts[n])));
    const found: string[] = [];
    while (sorter.next()) found.push(sorter.record.utf8(sorter.length));
    const order = [...keys.keys()].sort((a, b) => byKey(keys[a], keys[b]) || (a % 5) - (b % 5));
    expect(found).toEqual(order.map((n) => texts[n]));
  });
});

test('sorts one range of an array and leaves the rest', () => {
  const keys = Float64Array.of(9, 3, 1, 2, 0);
  const items = Uint32Array.of(0, 1, 2, 3, 4);
  new KeySorter().sort(keys, items, 1, 4);
  expect([...keys, ...items]).toEqual([9, 1, 2, 3, 0, 0, 2, 3, 1, 4]);
});

test('keeps bytes that look like a NaN through a spill', () => {
  const bytes = Uint8Array.of(0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0xf0, 0x7f);
  const sorter = new RecordSorter(roomOf(8));
  for (const key of [2, 1]) sorter.add(key, bytes);
  sorter.next();
  expect(sorter.record.raw(sorter.length)).toEqual(bytes);
});
