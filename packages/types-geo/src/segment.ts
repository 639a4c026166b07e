// Straight lines and their segments: the edges of polygons, and the values of the `lines` plugin.
import { isInfinite, minus, over, plus, precedes, times } from './arithmetic';
import { pointDistance, samePoint } from './point';
import type { Line, Point, Segment } from './shapes';
import { near, nearZero } from './tolerance';

/** A point of one shape that is nearest to another, and how far apart the two are. */
export interface Approach {
  /** The point. */
  readonly at: Point;
  /** The distance. */
  readonly distance: number;
}

/** The segments between successive points; in a ring, first the one that closes it. */
export function edgesOf(points: readonly Point[], closed = true): Segment[] {
  const edges = points.map((end, at) => ({ start: points[(at || points.length) - 1], end }));
  return closed ? edges : edges.slice(1);
}

/** The length. */
export function segmentLength({ start, end }: Segment): number {
  return pointDistance(start, end);
}

/** The slope; infinite for a segment that is upright within the tolerance. */
export function slopeOf({ start, end }: Segment): number {
  if (near(start.x, end.x)) return Infinity;
  return near(start.y, end.y) ? 0 : over(minus(start.y, end.y), minus(start.x, end.x));
}

/** The slope at right angles to a segment. */
export function normalSlopeOf({ start, end }: Segment): number {
  if (near(start.x, end.x)) return 0;
  return near(start.y, end.y) ? Infinity : over(minus(start.x, end.x), minus(end.y, start.y));
}

/** The line through a point with a given slope. */
export function lineThrough({ x, y }: Point, slope: number): Line {
  if (isInfinite(slope)) return { a: -1, b: 0, c: x };
  if (slope === 0) return { a: 0, b: -1, c: y };
  // Adding zero turns -0 into 0.
  return { a: slope, b: -1, c: minus(y, times(slope, x)) + 0 };
}

/** The line that a segment lies on. */
export function lineAlong(segment: Segment): Line {
  return lineThrough(segment.start, slopeOf(segment));
}

/** Where two lines cross, or `null` if they are parallel. */
export function crossLines(first: Line, second: Line): Point | null {
  // The equation that gives y from x must not be that of an upright line.
  const [p, q] = nearZero(first.b) ? [second, first] : [first, second];
  if (nearZero(p.b) || near(q.a, times(p.a, over(q.b, p.b)))) return null;
  const x = over(minus(times(p.b, q.c), times(q.b, p.c)), minus(times(p.a, q.b), times(q.a, p.b)));
  return { x: x + 0, y: over(-plus(times(p.a, x), p.c), p.b) + 0 };
}

/** Whether going by way of `point` makes a segment no longer, within the tolerance. */
export function segmentHoldsPoint(segment: Segment, point: Point): boolean {
  const detour = pointDistance(point, segment.start) + pointDistance(point, segment.end);
  return near(detour, segmentLength(segment));
}

/** Where a line crosses a segment, or `null`. A crossing at an end is exactly that end. */
export function crossSegmentAndLine(segment: Segment, line: Line): Point | null {
  const at = crossLines(lineAlong(segment), line);
  if (!at || !segmentHoldsPoint(segment, at)) return null;
  if (samePoint(segment.start, at)) return segment.start;
  return samePoint(segment.end, at) ? segment.end : at;
}

/** Where two segments cross, or `null`. Parallel segments never do. */
export function crossSegments(first: Segment, second: Segment): Point | null {
  const at = crossSegmentAndLine(first, lineAlong(second));
  return at && segmentHoldsPoint(second, at) ? at : null;
}

/** Whether any of some segments crosses any of some others. */
export function anyCross(first: readonly Segment[], second: readonly Segment[]): boolean {
  return first.some((a) => second.some((b) => crossSegments(a, b)));
}

/** The first of the nearest of some approaches, of which there must be one. */
export function nearestOf(approaches: readonly Approach[]): Approach {
  return approaches.reduce((best, next) => (precedes(next.distance, best.distance) ? next : best));
}

/** The foot of the perpendicular from a point to a line. */
export function lineToPoint(line: Line, point: Point): Approach {
  const slope = nearZero(line.a) ? Infinity : nearZero(line.b) ? 0 : over(line.b, line.a);
  const at = crossLines(lineThrough(point, slope), line);
  return at ? { at, distance: pointDistance(at, point) } : { at: point, distance: NaN };
}

/** The point of a segment that is nearest to a line. */
export function segmentToLine(segment: Segment, line: Line): Approach {
  const at = crossSegmentAndLine(segment, line);
  if (at) return { at, distance: 0 };
  const start = { at: segment.start, distance: lineToPoint(line, segment.start).distance };
  const end = { at: segment.end, distance: lineToPoint(line, segment.end).distance };
  return start.distance < end.distance ? start : end;
}

/** The point of a segment that is nearest to a point. */
export function segmentToPoint(segment: Segment, point: Point): Approach {
  const { at } = segmentToLine(segment, lineThrough(point, normalSlopeOf(segment)));
  return { at, distance: pointDistance(at, point) };
}

/** The point of a segment that is nearest to another segment. */
export function segmentToSegment(segment: Segment, other: Segment): Approach {
  const at = crossSegments(segment, other);
  if (at) return { at, distance: 0 };
  return nearestOf([
    segmentToPoint(segment, other.start),
    segmentToPoint(segment, other.end),
    { at: segment.start, distance: segmentToPoint(other, segment.start).distance },
    { at: segment.end, distance: segmentToPoint(other, segment.end).distance },
  ]);
}

/** The least distance from any of some segments to any of some others; neither may be empty. */
export function distanceBetween(first: readonly Segment[], second: readonly Segment[]): number {
  return nearestOf(first.map((a) => nearestOf(second.map((b) => segmentToSegment(a, b))))).distance;
}
