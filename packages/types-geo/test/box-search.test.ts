import { expect, it } from 'vitest';
import { boxPositions } from '../src/box';
import { hilbertOrder } from '../src/gist/rtree-hilbert';
import { boxLanes, boxNarrowings, BoxSearch } from '../src/search/box-search';
import type { PositionOperator } from '../src/shapes';

const float = new Float64Array(1);
const bits = new BigInt64Array(float.buffer);

/** The floats within two places of a number. */
function around(number: number): number[] {
  return [-2n, -1n, 0n, 1n, 2n].map((places) => {
    float[0] = number;
    bits[0] += places;
    return float[0];
  });
}

it.each(Object.keys(boxPositions) as PositionOperator[])(
  'a search by %s agrees with the operator to the last bit of the tolerance',
  (operator) => {
    const search = new BoxSearch([boxNarrowings[operator]]);
    const lanes = new Float64Array(4);
    const dot = (at: number) => ({ minX: at, minY: at, maxX: at, maxY: at });
    for (const edge of [0, 1e-6, -1e-6, 3e-6, 0.1, 1, -1, 1024, 1e10, 1e300, Infinity, NaN]) {
      const canMatch = search.start([dot(edge)], undefined);
      for (const key of [edge - 1e-6, edge, edge + 1e-6].flatMap(around).map(dot)) {
        boxLanes.write(key, lanes, 0, 1);
        const found = canMatch && search.filter(lanes, 0, 1, 1, new Uint16Array(1)) === 1;
        expect([key, edge, found]).toEqual([key, edge, boxPositions[operator](key, dot(edge))]);
      }
    }
  },
);

it('the order of a build steps from each cell of a grid to a neighbour', () => {
  const side = 64;
  const count = side * side;
  const cells = Array.from({ length: count }, (_, at) => [at % side, Math.floor(at / side)]);
  const lanes = Float64Array.from([0, 1].flatMap((axis) => cells.map((cell) => cell[axis] + 0.5)));
  const corners = { lanes: Float64Array.of(0, side, 0, side), start: 0, stride: 2, count: 2 };
  const keys = new Float64Array(count);
  hilbertOrder(corners, 0)({ lanes, start: 0, stride: count, count }, keys);
  const path = [...cells.keys()].sort((a, b) => keys[a] - keys[b]).map((at) => cells[at]);
  const steps = path.slice(1).map(([x, y], at) => Math.hypot(x - path[at][0], y - path[at][1]));
  expect(new Set(steps)).toEqual(new Set([1]));
});
