// How lines, segments and paths lie relative to each other, to points and to boxes.
import { bounded, identical, minus, over, plus, times } from '../arithmetic';
import { polygonBounds } from '../bounds';
import { boxBetween, boxCenter, boxesOverlap, boxHoldsPoint, corners } from '../box';
import { hypot } from '../distance';
import {
  anyCross,
  crossLines,
  distanceBetween,
  edgesOf,
  nearestOf,
  segmentHoldsPoint,
  segmentLength,
  segmentToPoint,
  segmentToSegment,
  type Approach,
} from '../segment';
import type { Box, Line, Path, Point, Segment } from '../shapes';
import { apart, near, nearZero } from '../tolerance';
import { ringHoldsPoint } from '../winding';

/** The slope; infinite for an upright line. */
export function lineSlope({ a, b }: Line): number {
  return nearZero(a) ? 0 : nearZero(b) ? Infinity : over(a, -b);
}

/** Whether a point satisfies a line's equation, within the tolerance. */
export function lineHoldsPoint({ a, b, c }: Line, { x, y }: Point): boolean {
  return nearZero(plus(plus(times(a, x), times(b, y)), c));
}

/** Whether one equation is a multiple of the other or, if there is a NaN, the same. */
export function sameLine(p: Line, q: Line): boolean {
  const factors = ['a', 'b', 'c'] as const;
  if (factors.some((name) => Number.isNaN(p[name]) || Number.isNaN(q[name]))) {
    return factors.every((name) => identical(p[name], q[name]));
  }
  const pivot = factors.find((name) => !nearZero(q[name]));
  const ratio = pivot ? over(p[pivot], q[pivot]) : 1;
  return factors.every((name) => near(p[name], times(ratio, q[name])));
}

/** Whether two lines meet at a right angle. */
export function arePerpendicular(p: Line, q: Line): boolean {
  if (nearZero(p.a)) return nearZero(q.b);
  if (nearZero(q.a)) return nearZero(p.b);
  if (nearZero(p.b) || nearZero(q.b)) return false;
  return near(over(times(p.a, q.a), times(p.b, q.b)), -1);
}

/** The distance between two lines: 0 unless they are parallel. */
export function lineDistance(p: Line, q: Line): number {
  if (crossLines(p, q)) return 0;
  const pivot = (['a', 'b'] as const).find((name) => apart(p[name], 0) && apart(q[name], 0));
  const ratio = pivot ? over(p[pivot], q[pivot]) : 1;
  return over(Math.abs(minus(p.c, times(ratio, q.c))), bounded(hypot(p.a, p.b), p.a, p.b));
}

/** The left, top, bottom and right sides of a box. */
export function sidesOf(box: Box): Segment[] {
  const [low, topLeft, high, bottomRight] = corners(box);
  return [topLeft, bottomRight].flatMap((end) => [
    { start: low, end },
    { start: high, end },
  ]);
}

/** The point of a box that is nearest to a point. */
export function boxToPoint(box: Box, point: Point): Approach {
  if (boxHoldsPoint(box, point)) return { at: point, distance: 0 };
  return nearestOf(sidesOf(box).map((side) => segmentToPoint(side, point)));
}

/** Whether some of a segment lies in a box. */
export function segmentMeetsBox(segment: Segment, box: Box): boolean {
  const { start, end } = segment;
  if (!boxesOverlap(boxBetween(start, end), box)) return false;
  return boxHoldsPoint(box, start) || boxHoldsPoint(box, end) || anyCross(sidesOf(box), [segment]);
}

/** The point of a box that is nearest to a segment; of many, the one nearest to its centre. */
export function boxToSegment(box: Box, segment: Segment): Approach {
  if (!segmentMeetsBox(segment, box)) {
    return nearestOf(sidesOf(box).map((side) => segmentToSegment(side, segment)));
  }
  return { at: segmentToPoint(segment, boxCenter(box)).at, distance: 0 };
}

function legsOf({ points, closed }: Path): Segment[] {
  return edgesOf(points, closed);
}

/** The sum of the lengths of a path's segments. */
export function pathLength(path: Path): number {
  return legsOf(path).reduce((total, leg) => plus(total, segmentLength(leg)), 0);
}

/** The area inside a closed path; `null` for an open one. */
export function pathArea({ points, closed }: Path): number | null {
  if (!closed) return null;
  const twice = points.reduce((total, from, at) => {
    const to = points[(at + 1) % points.length];
    return minus(plus(total, times(from.x, to.y)), times(from.y, to.x));
  }, 0);
  return over(Math.abs(twice), 2);
}

/** Whether a point lies on an open path, or on or inside a closed one. */
export function pathHoldsPoint(path: Path, point: Point): boolean {
  if (path.closed) return ringHoldsPoint(path.points, point);
  return legsOf(path).some((leg) => segmentHoldsPoint(leg, point));
}

/** Whether two paths cross. */
export function pathsCross(a: Path, b: Path): boolean {
  return boxesOverlap(polygonBounds(a), polygonBounds(b)) && anyCross(legsOf(a), legsOf(b));
}

/** The distance from a point to a path; 0 for a path without segments. */
export function pathPointDistance(path: Path, point: Point): number {
  const approaches = legsOf(path).map((leg) => segmentToPoint(leg, point));
  return approaches.length > 0 ? nearestOf(approaches).distance : 0;
}

/** The distance between two paths; `null` if either has no segments. */
export function pathDistance(a: Path, b: Path): number | null {
  const [first, second] = [legsOf(a), legsOf(b)];
  return first.length > 0 && second.length > 0 ? distanceBetween(first, second) : null;
}
