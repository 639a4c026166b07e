import { minus, times } from './arithmetic';
import type { Point, Segment } from './shapes';
import { atLeast, atMost, greater, less, nearZero } from './tolerance';

/** What {@link halfTurns} gives for an edge through the point. It swamps any sum. */
const ON_OUTLINE = Infinity;

/** Whether a ring winds around a point, or passes within the tolerance of it. */
export function ringHoldsPoint(ring: readonly Point[], point: Point): boolean {
  let fromX = minus(ring[0].x, point.x);
  let fromY = minus(ring[0].y, point.y);
  let winding = 0;
  for (let at = 1; at <= ring.length && winding !== ON_OUTLINE; at++) {
    const vertex = ring[at < ring.length ? at : 0];
    const toX = minus(vertex.x, point.x);
    const toY = minus(vertex.y, point.y);
    winding += halfTurns(fromX, fromY, toX, toY);
    fromX = toX;
    fromY = toY;
  }
  return winding !== 0;
}

/** As {@link ringHoldsPoint}, given at least those edges that come near the ray to the right. */
export function edgesHoldPoint(edges: readonly Segment[], { x, y }: Point): boolean {
  let winding = 0;
  for (const { start, end } of edges)
    winding += halfTurns(start.x - x, start.y - y, end.x - x, end.y - y);
  return winding !== 0;
}

/**
 * How an edge passes the ray from the origin to the right: 2 for crossing it upwards, 1 for only
 * reaching or leaving it upwards, and the negatives of these for downwards.
 */
function halfTurns(fromX: number, fromY: number, toX: number, toY: number): number {
  const startsLevel = nearZero(fromY);
  if (nearZero(toY)) {
    if (nearZero(toX)) return ON_OUTLINE;
    const endsOnRay = greater(toX, 0);
    if (startsLevel) return (endsOnRay ? greater(fromX, 0) : less(fromX, 0)) ? 0 : ON_OUTLINE;
    if (!endsOnRay) return 0;
    return less(fromY, 0) ? 1 : -1;
  }

  const side = greater(toY, 0) ? 1 : -1;
  if (startsLevel) return less(fromX, 0) ? 0 : side;
  if (greater(fromY * side, 0)) return 0;

  // The edge crosses the ray's line. Its ends, or else its cross product, say on which side.
  if (atLeast(toX, 0) && greater(fromX, 0)) return 2 * side;
  if (less(toX, 0) && atMost(fromX, 0)) return 0;
  const cross = minus(times(minus(toX, fromX), toY), times(minus(toY, fromY), toX));
  if (nearZero(cross)) return ON_OUTLINE;
  return greater(cross * side, 0) ? 0 : 2 * side;
}
