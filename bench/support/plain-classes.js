// Point classes in the plain form, as a newcomer would write them, to set beside the batch form.
import { definePlugin } from '@coppice/core';
import { box, point } from '@coppice/types-geo';

const common = { type: point, operators: [{ name: '<@', operand: box }], distances: ['<->'] };
const PLANE = { minX: -Infinity, minY: -Infinity, maxX: Infinity, maxY: Infinity };

const overlaps = (a, b) =>
  a.minX <= b.maxX && a.maxX >= b.minX && a.minY <= b.maxY && a.maxY >= b.minY;
const holds = (a, b) =>
  a.minX <= b.minX && a.maxX >= b.maxX && a.minY <= b.minY && a.maxY >= b.maxY;
const area = ({ minX, minY, maxX, maxY }) => (maxX - minX) * (maxY - minY);
const median = (values) => values.sort((a, b) => a - b)[(values.length - 1) >> 1];

function gap({ minX, minY, maxX, maxY }, { x, y }) {
  const [dx, dy] = [Math.max(minX - x, 0, x - maxX), Math.max(minY - y, 0, y - maxY)];
  return Math.sqrt(dx * dx + dy * dy);
}

function join(a, b) {
  return {
    minX: Math.min(a.minX, b.minX),
    minY: Math.min(a.minY, b.minY),
    maxX: Math.max(a.maxX, b.maxX),
    maxY: Math.max(a.maxY, b.maxY),
  };
}

/** A place on the Z-order curve through the benchmark's square. */
function zOrder({ minX, minY }) {
  let order = 0;
  for (let bit = 15; bit >= 0; bit--)
    order = order * 4 + (((minX * 64) >> bit) & 1) * 2 + (((minY * 64) >> bit) & 1);
  return order;
}

const rtree = {
  ...common,
  name: 'plain_ops',
  method: 'gist',
  storage: box,
  compress: ({ x, y }) => ({ minX: x, minY: y, maxX: x, maxY: y }),
  consistent: (key, { operand }, isLeaf) =>
    !isLeaf && holds(operand, key) ? 'all' : overlaps(key, operand),
  distance: (key, { operand }) => gap(key, operand),
  union: (keys) => keys.reduce(join),
  same: (a, b) => holds(a, b) && holds(b, a),
  penalty: (inner, added) => area(join(inner, added)) - area(inner),
  sortKey: zOrder,
  slice(keys, tiles, sortKeys) {
    const { minX, minY, maxX, maxY } = keys.reduce(join);
    const shape = (maxX - minX) / (maxY - minY) || 1;
    keys.forEach((key, at) => (sortKeys[at] = shape > 1 ? key.minX : key.minY));
    return Math.min(tiles, Math.ceil(Math.sqrt(tiles * Math.max(shape, 1 / shape))));
  },
};

const quadrant = (cell, { x, y }, node) => ({
  minX: node & 1 ? x : cell.minX,
  minY: node & 2 ? y : cell.minY,
  maxX: node & 1 ? cell.maxX : x,
  maxY: node & 2 ? cell.maxY : y,
});

const quadtree = {
  ...common,
  name: 'plain_ops',
  method: 'spgist',
  config: () => ({ nodeCount: 4 }),
  pickSplit: (points) => ({
    prefix: { x: median(points.map(({ x }) => x)), y: median(points.map(({ y }) => y)) },
  }),
  choose: ({ x, y }, { prefix }) => ({
    kind: 'descend',
    node: Number(x > prefix.x) + 2 * Number(y > prefix.y),
  }),
  prepare: ({ conditions, origin }) => ({
    windows: conditions.map(({ operand }) => operand),
    origin,
  }),
  innerConsistent({ prefix }, { windows, origin }, cell = PLANE) {
    const visits = [];
    for (let node = 0; node < 4; node++) {
      const part = quadrant(cell, prefix, node);
      if (!windows.every((window) => overlaps(part, window))) continue;
      visits.push({
        node,
        traversal: part,
        all: windows.every((window) => holds(window, part)),
        distance: origin && gap(part, origin),
      });
    }
    return visits;
  },
  leafConsistent: ({ x, y }, { windows }) =>
    windows.every((w) => x >= w.minX && x <= w.maxX && y >= w.minY && y <= w.maxY),
  distance: ({ x, y }, { origin }) => Math.sqrt((x - origin.x) ** 2 + (y - origin.y) ** 2),
};

export const plainClasses = definePlugin({ name: 'plain classes', classes: [rtree, quadtree] });
