// How polygons lie relative to points and to each other.
import { leastDistance, reachOf } from './bounds';
import { boxContains, boxesOverlap } from './box';
import { hasNaN, midpoint, pointDistance, samePoint } from './point';
import { edgeReach, isOrdinary, preparedEdges, quickBounds } from './polygon-edges';
import {
  anyCross,
  crossSegments,
  distanceBetween,
  edgesOf,
  nearestOf,
  segmentHoldsPoint,
  segmentToPoint,
  type Approach,
} from './segment';
import type { Box, Point, Polygon, PositionOperator, Segment } from './shapes';
import { pointBounds } from './statistics/plane-statistics';
import { edgesHoldPoint, ringHoldsPoint } from './winding';

/** `a @> point`. A point with a NaN coordinate is inside no polygon. */
export function polygonHoldsPoint(a: Polygon, point: Point): boolean {
  const prepared = preparedEdges(a);
  if (!prepared || !isOrdinary(pointBounds(point)))
    return !hasNaN(point) && ringHoldsPoint(a.points, point);
  return edgesHoldPoint(prepared.near({ ...pointBounds(point), maxX: Infinity }), point);
}

/** Finds at least those edges of a polygon that another edge may touch. */
function edgeFinder(a: Polygon): (edge: Segment) => readonly Segment[] {
  const prepared = preparedEdges(a);
  const all = prepared?.edges ?? edgesOf(a.points);
  return (edge) => {
    const reach = prepared && edgeReach(edge);
    return prepared && reach && isOrdinary(reach) ? prepared.near(reach) : all;
  };
}

/** `a <-> point`. */
export function polygonPointDistance(a: Polygon, point: Point): number {
  if (polygonHoldsPoint(a, point)) return 0;
  const prepared = isOrdinary(pointBounds(point)) ? preparedEdges(a) : undefined;
  let edges = prepared?.edges ?? edgesOf(a.points);
  const [closing] = edges;
  // The last digit depends on an edge's direction, and PostgreSQL runs the closing one backwards.
  const approach = (edge: Segment): Approach =>
    segmentToPoint(edge === closing ? { start: edge.end, end: edge.start } : edge, point);
  if (prepared) {
    const { x, y } = point;
    const far = approach(prepared.edgeTowards((box) => leastDistance(box, point))).distance;
    edges = prepared.near(reachOf({ minX: x - far, minY: y - far, maxX: x + far, maxY: y + far }));
  }
  const { distance } = nearestOf(edges.map(approach));
  // However ill-conditioned an edge is, the result is never below what an index estimates.
  return Math.max(distance, leastDistance(reachOf(quickBounds(a)), point));
}

/** `a <-> b`. */
export function polygonDistance(a: Polygon, b: Polygon): number {
  return polygonsOverlap(a, b) ? 0 : distanceBetween(edgesOf(a.points), edgesOf(b.points));
}

function polygonsOverlap(a: Polygon, b: Polygon): boolean {
  if (!boxesOverlap(quickBounds(a), quickBounds(b))) return false;
  return (
    outlinesCross(a, b) || polygonHoldsPoint(b, a.points[0]) || polygonHoldsPoint(a, b.points[0])
  );
}

function outlinesCross(a: Polygon, b: Polygon): boolean {
  // Whether an overflow comes before a crossing depends on the order, so the edges of `a` lead.
  if (a.points.length <= b.points.length || !preparedEdges(a) || !isOrdinary(quickBounds(b))) {
    const nearInB = edgeFinder(b);
    return edgesOf(a.points).some((edge) => anyCross([edge], nearInB(edge)));
  }
  const nearInA = edgeFinder(a);
  return edgesOf(b.points).some((edge) => anyCross(nearInA(edge), [edge]));
}

function polygonContains(a: Polygon, b: Polygon): boolean {
  if (!boxContains(quickBounds(a), quickBounds(b))) return false;
  const near = edgeFinder(a);
  const isOnOutline = (edge: Segment): boolean =>
    near(edge).some(
      (side) => segmentHoldsPoint(side, edge.start) && segmentHoldsPoint(side, edge.end),
    );
  const isInside = (piece: Segment): boolean =>
    polygonHoldsPoint(a, midpoint(piece.start, piece.end)) || isOnOutline(piece);
  return edgesOf(b.points).every(
    (edge) => isOnOutline(edge) || cutAt(near(edge), edge).every(isInside),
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
  return (a, b) => test(quickBounds(a), quickBounds(b));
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
