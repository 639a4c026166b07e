import { expect, test } from 'vitest';
import { seeded } from '../../../test/support/databases';
import {
  polygonHoldsPoint,
  polygonPointDistance,
  polygonPositions,
} from '../src/polygon-relations';
import { anyCross, edgesOf, segmentToPoint } from '../src/segment';
import { ringHoldsPoint } from '../src/winding';

const random = seeded(1);
const onGrid = (value: number) => Math.round(value * 4) / 4 + (random() < 0.2 ? 9e-7 : 0);
const somewhere = () => ({ x: onGrid(random() * 50 - 25), y: onGrid(random() * 50 - 25) });
const points = Array.from({ length: 600 }, (_, at) => {
  const [angle, radius] = [(2 * Math.PI * at) / 600, 15 + 5 * random()];
  return { x: onGrid(radius * Math.cos(angle)), y: onGrid(radius * Math.sin(angle)) };
});
const edges = edgesOf(points);

test("a large polygon's tree of edges gives what a walk over all of them does", () => {
  const large = { points };
  const overlaps = polygonPositions()['&&'];
  for (let round = 0; round < 600; round++) {
    const at = round % 5 === 0 ? points[round] : somewhere();
    const isInside = ringHoldsPoint(points, at);
    expect(polygonHoldsPoint(large, at)).toBe(isInside);
    if (round % 3 > 0) continue;
    const nearest = Math.min(...edges.map((edge) => segmentToPoint(edge, at).distance));
    expect(polygonPointDistance(large, at)).toBeCloseTo(isInside ? 0 : nearest, 5);
    const small = [at, { x: at.x + 2, y: at.y }, { x: at.x, y: at.y + 1 }];
    expect(overlaps(large, { points: small })).toBe(
      anyCross(edges, edgesOf(small)) || isInside || ringHoldsPoint(small, points[0]),
    );
  }
});
