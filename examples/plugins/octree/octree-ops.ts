import type { SpgistClass, SpgistQuery } from '@coppice/am-spgist';
import { box3, byAxis, distance, isInside, point3, type Box3, type Point3 } from './point3.js';

/** A query, digested: the boxes that a match lies in, and the point to measure from. */
interface Search {
  readonly windows: readonly Box3[];
  readonly origin: Point3;
}

const ALL_SPACE: Box3 = [byAxis(() => -Infinity), byAxis(() => Infinity)];
const OCTANTS = [0, 1, 2, 3, 4, 5, 6, 7];

/** An octree. Each inner tuple is a centre; bit `axis` of a node is set on that axis's high side. */
export const octreeOps: SpgistClass<Point3, Point3, Box3, Search> = {
  name: 'octree_ops',
  method: 'spgist',
  type: point3,
  default: true,
  operators: ['~=', { name: '<@', operand: box3 }],
  distances: ['<->'],

  config: () => ({ nodeCount: 8 }),
  pickSplit: (points) => ({ prefix: byAxis((axis) => middle(points.map((one) => one[axis]))) }),
  choose(point, { prefix: centre }) {
    const [x, y, z] = byAxis((axis) => Number(point[axis] > centre[axis]));
    return { kind: 'descend', node: x + 2 * y + 4 * z };
  },

  prepare: ({ conditions, origin }: SpgistQuery) => ({
    windows: conditions.map(
      ({ operator, operand }) => (operator === '~=' ? [operand, operand] : operand) as Box3,
    ),
    origin: (origin ?? [0, 0, 0]) as Point3,
  }),
  innerConsistent: ({ prefix: centre }, { windows, origin }, cell = ALL_SPACE) =>
    OCTANTS.flatMap((node) => {
      const part = octant(cell, centre, node);
      if (!windows.every((window) => isInside(nearestIn(part, window[0]), window))) return [];
      return { node, traversal: part, distance: distance(nearestIn(part, origin), origin) };
    }),
  leafConsistent: (point, { windows }) => windows.every((window) => isInside(point, window)),
  distance: (point, { origin }) => distance(point, origin),
};

/** The median, or if that is also the highest value the lowest, so that some points lie above it. */
function middle(values: number[]): number {
  const median = values.sort((a, b) => a - b)[values.length >> 1];
  return median < values[values.length - 1] ? median : values[0];
}

function octant([low, high]: Box3, centre: Point3, node: number): Box3 {
  const isHigh = (axis: number): boolean => (node & (1 << axis)) !== 0;
  return [
    byAxis((axis) => (isHigh(axis) ? centre : low)[axis]),
    byAxis((axis) => (isHigh(axis) ? high : centre)[axis]),
  ];
}

function nearestIn([low, high]: Box3, point: Point3): Point3 {
  return byAxis((axis) => Math.min(Math.max(point[axis], low[axis]), high[axis]));
}
