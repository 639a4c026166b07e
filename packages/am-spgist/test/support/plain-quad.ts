import { box, point, type Box, type Point } from '@coppice/types-geo';
import type { SpgistClass, SpgistQuery } from '../../src';
import { inBox } from './data';

const PLANE: Box = { minX: -Infinity, minY: -Infinity, maxX: Infinity, maxY: Infinity };

const gap = (value: number, min: number, max: number): number =>
  Math.max(min - value, value - max, 0);

const median = (values: number[]): number => values.sort((a, b) => a - b)[(values.length - 1) >> 1];

/** A quad-tree of finite points in the plain form, as a third party would write it. */
export const plainQuad: SpgistClass<Point, Point, Box, SpgistQuery<Box, Point>> = {
  name: 'plain_quad_ops',
  method: 'spgist',
  type: point,
  operators: [{ name: '<@', operand: box }],
  distances: ['<->'],

  config: () => ({ nodeCount: 4 }),

  pickSplit: (keys) => ({
    prefix: { x: median(keys.map(({ x }) => x)), y: median(keys.map(({ y }) => y)) },
  }),

  choose: ({ x, y }, { prefix }) => ({
    kind: 'descend',
    node: (x > prefix.x ? 1 : 0) + (y > prefix.y ? 2 : 0),
  }),

  innerConsistent({ prefix: { x, y } }, { conditions, origin }, parent = PLANE) {
    const visits = [];
    for (let node = 0; node < 4; node++) {
      const minX = node & 1 ? x : parent.minX;
      const maxX = node & 1 ? parent.maxX : x;
      const minY = node & 2 ? y : parent.minY;
      const maxY = node & 2 ? parent.maxY : y;
      let [meets, all] = [true, true];
      for (const { operand: w } of conditions) {
        meets &&= w.minX <= maxX && w.maxX >= minX && w.minY <= maxY && w.maxY >= minY;
        all &&= w.minX <= minX && w.maxX >= maxX && w.minY <= minY && w.maxY >= maxY;
      }
      if (!meets) continue;
      const distance = origin && length(gap(origin.x, minX, maxX), gap(origin.y, minY, maxY));
      visits.push({ node, traversal: { minX, minY, maxX, maxY }, all, distance });
    }
    return visits;
  },

  leafConsistent: (key, { conditions }) => conditions.every(({ operand }) => inBox(operand)(key)),

  distance: ({ x, y }, { origin }) => length(x - origin!.x, y - origin!.y),
};

function length(dx: number, dy: number): number {
  return Math.sqrt(dx * dx + dy * dy);
}
