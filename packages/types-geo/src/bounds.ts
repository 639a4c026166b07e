// The boxes around circles and polygons, for operators, indexes and estimates.
import { highest, lowest } from './arithmetic';
import { gap, leastHypot } from './distance';
import type { Box, Circle, Point, Polygon } from './shapes';
import { EPSILON } from './tolerance';

const PLANE: Box = { minX: -Infinity, minY: -Infinity, maxX: Infinity, maxY: Infinity };

/** More than the relative error of the few operations that any test makes. */
const ROUNDING = 2 ** -46;

/** The least box that holds a circle. */
export function circleBounds({ center: { x, y }, radius }: Circle): Box {
  return { minX: x - radius, minY: y - radius, maxX: x + radius, maxY: y + radius };
}

/** The least box that holds some points. A NaN among them becomes its maximum. */
export function polygonBounds({ points }: Polygon): Box {
  let { x: minX, y: minY } = points[0];
  let maxX = minX;
  let maxY = minY;
  for (const { x, y } of points) {
    minX = lowest(x, minX);
    minY = lowest(y, minY);
    maxX = highest(x, maxX);
    maxY = highest(y, maxY);
  }
  return { minX, minY, maxX, maxY };
}

/** Whether bounds say where a shape is: they are finite, and not inside out. */
export function isBounded(bounds: Box): boolean {
  return magnitudeOf(bounds) < Infinity && bounds.minX <= bounds.maxX && bounds.minY <= bounds.maxY;
}

function magnitudeOf({ minX, minY, maxX, maxY }: Box): number {
  return Math.abs(minX) + Math.abs(minY) + Math.abs(maxX) + Math.abs(maxY);
}

/**
 * A box outside which no operator finds any part of a shape with these bounds, whatever the
 * tolerance and rounding do. For a shape that is not bounded, it is the whole plane.
 */
export function reachOf(bounds: Box): Box {
  if (!isBounded(bounds)) return PLANE;
  const { minX, minY, maxX, maxY } = bounds;
  const margin = 3 * EPSILON + magnitudeOf(bounds) * ROUNDING;
  return { minX: minX - margin, minY: minY - margin, maxX: maxX + margin, maxY: maxY + margin };
}

/** At most the distance from a point to anything in a box, and never NaN. */
export function leastDistance({ minX, minY, maxX, maxY }: Box, { x, y }: Point): number {
  return leastHypot(gap(x, minX, maxX), gap(y, minY, maxY));
}
