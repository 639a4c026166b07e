import type { OperatorClass } from '@coppice/core';
import { geo, type Box, type Point } from '@coppice/types-geo';

/** A seeded source of numbers from 0 up to 1. */
export function seeded(seed: number): () => number {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), seed | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

export function times<Value>(length: number, make: (at: number) => Value): Value[] {
  return Array.from({ length }, (_, at) => make(at));
}

/** Points spread evenly over the unit square. */
export function uniform(count: number, seed = 1): Point[] {
  const random = seeded(seed);
  return times(count, () => ({ x: random(), y: random() }));
}

export function inBox(window: Box): (key: Point) => boolean {
  return ({ x, y }) => x >= window.minX && x <= window.maxX && y >= window.minY && y <= window.maxY;
}

export function geoClass(name: string): OperatorClass {
  return geo.classes!.find((opclass) => opclass.name === name && opclass.method === 'spgist')!;
}
