import {
  bool,
  bytea,
  open,
  text,
  type Database,
  type OpenOptions,
  type Plugin,
} from '@coppice/core';
import type { IndexNode } from '@coppice/core/am';
import { FaultyDisk } from '@coppice/testkit';
import { box, geo, point, type Point } from '@coppice/types-geo';
import { ranges } from '@coppice/types-range';
import { afterEach, expect } from 'vitest';
import { gist, type GistClass, type GistPlainHooks, type GistQuery } from '../src';

export const plugins = [gist, geo, ranges];

/** Gives a way to open databases that are checked when each test ends. */
export function checkedDatabases(): (extra?: Plugin, options?: OpenOptions) => Database {
  const opened: Database[] = [];
  afterEach(() => expect(opened.splice(0).flatMap((db) => db.check())).toEqual([]));
  return (extra, options) => {
    // A database in memory keeps all its pages, whatever its cache's size.
    const db = open(options?.cacheSize ? new FaultyDisk() : ':memory:', {
      plugins: extra ? [...plugins, extra] : plugins,
      ...options,
    });
    opened.push(db);
    return db;
  };
}

/** Seeded numbers from 0 up to 1. */
export function randomFrom(seed: number): () => number {
  return () => {
    seed = (seed + 0x9e3779b9) | 0;
    const mixed = Math.imul(seed ^ (seed >>> 16), 0x21f0aaad);
    const again = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((again ^ (again >>> 15)) >>> 0) / 2 ** 32;
  };
}

export const times = <Value>(length: number, make: (at: number) => Value): Value[] =>
  Array.from({ length }, (_, at) => make(at));

export const ascending = (numbers: readonly number[]): number[] =>
  numbers.toSorted((a, b) => a - b);

export const withCode = (code: string, fields = {}): unknown =>
  expect.objectContaining({ code, ...fields });

/** Rows with a point each, spread evenly over a square of side 1,000. */
export function scattered(count: number, seed = 1): { at: Point }[] {
  const random = randomFrom(seed);
  return times(count, () => ({ at: { x: random() * 1000, y: random() * 1000 } }));
}

/** The nodes of a tree, level by level from the root. */
export function levelsOf(root: IndexNode | undefined): IndexNode[][] {
  const levels: IndexNode[][] = [];
  for (let level = [root!]; level.length > 0; level = level.flatMap((node) => node.children())) {
    levels.push(level);
  }
  return levels;
}

type Rectangle = readonly [minX: number, minY: number, maxX: number, maxY: number];
type Window = Record<'minX' | 'minY' | 'maxX' | 'maxY', number>;

const cover = (keys: readonly Rectangle[]): Rectangle => {
  const edges = (lane: number) => keys.map((key) => key[lane]);
  return [
    Math.min(...edges(0)),
    Math.min(...edges(1)),
    Math.max(...edges(2)),
    Math.max(...edges(3)),
  ];
};
const girth = ([minX, minY, maxX, maxY]: Rectangle) => maxX - minX + (maxY - minY);

/** An R-tree of finite points in the plain form, with only the hooks that it cannot do without. */
export const plainPointHooks: GistPlainHooks<Point, Rectangle> = {
  storage: {
    encode: (key, out) => key.forEach((edge) => out.f64(edge)),
    decode: (from) => [from.f64(), from.f64(), from.f64(), from.f64()],
  },
  compress: ({ x, y }) => [x, y, x, y],
  consistent([minX, minY, maxX, maxY], { operand }) {
    const window = operand as Window;
    return minX <= window.maxX && maxX >= window.minX && minY <= window.maxY && maxY >= window.minY;
  },
  distance([minX, minY, maxX, maxY], { operand }) {
    const { x, y } = operand as Point;
    return Math.max(minX - x, x - maxX, minY - y, y - maxY, 0);
  },
  lossyDistance: true,
  union: cover,
  same: (a, b) => a.every((edge, lane) => edge === b[lane]),
  penalty: (inner, added) => girth(cover([inner, added])) - girth(inner),
};

/** A plugin with the class `custom_ops` for points, which serves `<@` and `<->`. */
export function customPoints(hooks: object): Plugin {
  const opclass = {
    name: 'custom_ops',
    method: 'gist',
    type: point,
    operators: [{ name: '<@', operand: box }],
    distances: ['<->'],
    ...hooks,
  };
  return { name: 'custom', classes: [opclass] };
}

/** The hooks that `point_ops` has, in the batch form. */
export function batchPointHooks(): object {
  const opclass = geo.classes!.find(({ name }) => name === 'point_ops') as GistClass;
  return 'bind' in opclass ? opclass.bind(undefined as never) : opclass;
}

/** A bit for each pair of letters, without trailing zeros: a lossy key whose unions grow. */
function letters(value: string, width: number): Uint8Array {
  const signature = new Uint8Array(width);
  for (let at = 0; at + 2 <= value.length; at++) {
    const bit = (value.charCodeAt(at) * 131 + value.charCodeAt(at + 1)) % (width * 8);
    signature[bit >> 3] |= 1 << (bit & 7);
  }
  return signature.subarray(0, signature.findLastIndex(Boolean) + 1);
}

const pairOps: GistClass<string, Uint8Array, Uint8Array> = {
  name: 'pair_ops',
  method: 'gist',
  type: text,
  operators: ['@@'],
  options: {
    width: { type: 'integer', default: 32, min: 1, max: 4000, description: 'Bytes in a key.' },
  },
  bind: ({ options }) => ({
    storage: bytea,
    compress: (value) => letters(value, Number(options.width)),
    prepare: ({ operand }: GistQuery) => letters(operand as string, Number(options.width)),
    consistent: (key, wanted) => wanted.every((bits, at) => (bits & ~key[at]) === 0) && 'maybe',
    union(keys) {
      const union = new Uint8Array(Math.max(...keys.map((key) => key.length)));
      for (const key of keys) key.forEach((bits, at) => (union[at] |= bits));
      return union;
    },
    same: (a, b) => bytea.compare!(a, b) === 0,
    penalty: (inner, added) => added.filter((bits, at) => bits & ~inner[at]).length,
  }),
};

/** Substring search, `@@`, through signatures of the pairs of letters in a text. */
export const substrings: Plugin = {
  name: 'substrings',
  operators: [
    { name: '@@', left: text, right: text, returns: bool, call: (a: string, b) => a.includes(b) },
  ],
  classes: [pairOps],
};
