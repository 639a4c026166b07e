// How polygons lie relative to points and to each other.
import { leastDistance, polygonBounds, reachOf } from './bounds';
import { boxContains, boxesOverlap } from './box';
import { hasNaN, midpoint, pointDistance, samePoint } from './point';
import {
  anyCross,
  crossSegments,
  distanceBetween,
  edgesOf,
  nearestOf,
  segmentHoldsPoint,
  segmentToPoint,
} from './segment';
import type { Box, Point, Polygon, PositionOperator, Segment } from './shapes';
import { ringHoldsPoint } from './winding';

/** `a @> point`. A point with a NaN coordinate is inside no polygon. */
export function polygonHoldsPoint(a: Polygon, point: Point): boolean {
  return !hasNaN(point) && ringHoldsPoint(a.points, point);
}

/** `a <-> point`. */
export function polygonPointDistance(a: Polygon, point: Point): number {
  if (polygonHoldsPoint(a, point)) return 0;
  const edges = edgesOf(a.points);
  // The last digit depends on an edge's direction, and PostgreSQL runs the closing one backwards.
  edges[0] = { start: edges[0].end, end: edges[0].start };
  const { distance } = nearestOf(edges.map((edge) => segmentToPoint(edge, point)));
  // However ill-conditioned an edge is, the result is never below what an index estimates.
  return Math.max(distance, leastDistance(reachOf(polygonBounds(a)), point));
}

/** `a <-> b`. */
export function polygonDistance(a: Polygon, b: Polygon): number {
  return polygonsOverlap(a, b) ? 0 : distanceBetween(edgesOf(a.points), edgesOf(b.points));
}

function polygonsOverlap(a: Polygon, b: Polygon): boolean {
  if (!boxesOverlap(polygonBounds(a), polygonBounds(b))) return false;
  return (
    anyCross(edgesOf(a.points), edgesOf(b.points)) ||
    polygonHoldsPoint(b, a.points[0]) ||
    polygonHoldsPoint(a, b.points[0])
  );
}

function polygonContains(a: Polygon, b: Polygon): boolean {
  if (!boxContains(polygonBounds(a), polygonBounds(b))) return false;
  const outline = edgesOf(a.points);
  const isOnOutline = ({ start, end }: Segment): boolean =>
    outline.some((side) => segmentHoldsPoint(side, start) && segmentHoldsPoint(side, end));
  const isInside = (piece: Segment): boolean =>
    polygonHoldsPoint(a, midpoint(piece.start, piece.end)) || isOnOutline(piece);
  return edgesOf(b.points).every(
    (edge) => isOnOutline(edge) || cutAt(outline, edge).every(isInside),
  );
}

/** Cuts an edge wherever an outline crosses it, so each piece is all inside or all outside. */
function cutAt(outline: readonly Segment[], edge: Segment): Segment[] {
  const { start, end } = edge;
  const cuts = outline
    .filter((side) => !segmentHoldsPoint(side, start) && !segmentHoldsPoint(side, end))
    .flatMap((side) => crossSegments(edge, side) ?? [])
    .sort((a, b) => pointDistance(start, a) - pointDistance(start, b));
  return edgesOf([start, ...cuts, end], false);
}

/** Whether two rings have the same vertices, from any start and in either direction. */
function samePolygon({ points: a }: Polygon, { points: b }: Polygon): boolean {
  const count = a.length;
  const matches = (start: number, step: number): boolean =>
    a.every((vertex, at) => samePoint(vertex, b[(start + count + at * step) % count]));
  return count === b.length && b.some((_, start) => matches(start, 1) || matches(start, -1));
}

type Test<Shape> = (a: Shape, b: Shape) => boolean;

function byBounds(test: Test<Box>): Test<Polygon> {
  return (a, b) => test(polygonBounds(a), polygonBounds(b));
}

/** What each position operator means between two polygons. Directions allow no tolerance. */
export function polygonPositions(): Record<PositionOperator, Test<Polygon>> {
  return {
    '<<': byBounds((a, b) => a.maxX < b.minX),
    '&<': byBounds((a, b) => a.maxX <= b.maxX),
    '&&': polygonsOverlap,
    '&>': byBounds((a, b) => a.minX >= b.minX),
    '>>': byBounds((a, b) => a.minX > b.maxX),
    '~=': samePolygon,
    '@>': polygonContains,
    '<@': (a, b) => polygonContains(b, a),
    '&<|': byBounds((a, b) => a.maxY <= b.maxY),
    '<<|': byBounds((a, b) => a.maxY < b.minY),
    '|>>': byBounds((a, b) => a.minY > b.maxY),
    '|&>': byBounds((a, b) => a.minY >= b.minY),
  };
}
