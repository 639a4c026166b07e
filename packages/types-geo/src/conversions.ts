// One shape from another: what the casts and constructors do.
import { CoppiceError, SqlState } from '@coppice/core';
import { minus, over, plus, times } from './arithmetic';
import { boxCenter, highCorner } from './box';
import { addPoints, pointDistance } from './point';
import type { Box, Circle, Polygon } from './shapes';
import { nearZero } from './tolerance';

/** Keeps one call from exhausting memory. */
const MOST_VERTICES = 2 ** 22;

/** The square inside a circle. */
export function inscribedBox({ center: { x, y }, radius }: Circle): Box {
  const half = over(radius, Math.SQRT2);
  return { minX: minus(x, half), minY: minus(y, half), maxX: plus(x, half), maxY: plus(y, half) };
}

/** The circle through the corners of a box. */
export function circumscribedCircle(a: Box): Circle {
  const center = boxCenter(a);
  return { center, radius: pointDistance(center, highCorner(a)) };
}

/** The circle about the mean of a polygon's vertices, at their mean distance. */
export function meanCircle({ points }: Polygon): Circle {
  const sum = points.reduce(addPoints, { x: 0, y: 0 });
  const center = { x: over(sum.x, points.length), y: over(sum.y, points.length) };
  const spokes = points.reduce((total, vertex) => plus(total, pointDistance(vertex, center)), 0);
  return { center, radius: over(spokes, points.length) };
}

/** A regular polygon on a circle, clockwise from its leftmost point. */
export function regularPolygon(count: number, { center, radius }: Circle): Polygon {
  if (nearZero(radius)) {
    const message = 'a circle of radius zero cannot become a polygon';
    throw new CoppiceError(SqlState.featureNotSupported, message);
  }
  if (count < 2 || count > MOST_VERTICES) {
    const code = count < 2 ? SqlState.invalidParameterValue : SqlState.limitExceeded;
    throw new CoppiceError(code, `cannot make a polygon of ${count} points`, {
      detail: `Valid counts are between 2 and ${MOST_VERTICES}.`,
    });
  }
  const step = (2 * Math.PI) / count;
  const points = Array.from({ length: count }, (_, at) => ({
    x: minus(center.x, times(radius, Math.cos(step * at))),
    y: plus(center.y, times(radius, Math.sin(step * at))),
  }));
  return { points };
}
