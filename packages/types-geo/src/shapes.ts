/** A point in the plane. */
export interface Point {
  /** Its horizontal coordinate. */
  readonly x: number;
  /** Its vertical coordinate. */
  readonly y: number;
}

/**
 * A rectangle with sides parallel to the axes, edges included.
 *
 * Corners may go in in any order. A NaN coordinate counts as the greatest.
 */
export interface Box {
  /** Its left edge. */
  readonly minX: number;
  /** Its bottom edge. */
  readonly minY: number;
  /** Its right edge. */
  readonly maxX: number;
  /** Its top edge. */
  readonly maxY: number;
}

/** A disc, rim included. */
export interface Circle {
  /** Its centre. */
  readonly center: Point;
  /** Its radius, which is never negative. */
  readonly radius: number;
}

/** The area inside a ring of points, outline included. */
export interface Polygon {
  /** Its vertices, at least one. The last is joined to the first. */
  readonly points: readonly Point[];
}

/** The straight way between two points. */
export interface Segment {
  /** One end. */
  readonly start: Point;
  /** The other end. */
  readonly end: Point;
}

/** The endless line on which `a * x + b * y + c` is zero. */
export interface Line {
  /** The factor of x. */
  readonly a: number;
  /** The factor of y. */
  readonly b: number;
  /** The constant. */
  readonly c: number;
}

/** Points joined by straight segments. */
export interface Path {
  /** Its vertices, at least one. */
  readonly points: readonly Point[];
  /** Whether the last is joined to the first. */
  readonly closed: boolean;
}

/** What a program may pass for a point. */
export type PointInput = Point | string;

/** What a program may pass for a box. */
export type BoxInput = Box | string;

/** What a program may pass for a circle. */
export type CircleInput = Circle | string;

/** What a program may pass for a polygon: also just its vertices. */
export type PolygonInput = Polygon | readonly Point[] | string;

/** The operators that say where one shape lies relative to another of its kind. */
export type PositionOperator =
  '<<' | '&<' | '&&' | '&>' | '>>' | '~=' | '@>' | '<@' | '&<|' | '<<|' | '|>>' | '|&>';

/** Whether an input has the shape of a point. */
export function isPoint(input: unknown): input is Point {
  return (
    typeof (input as Point | undefined)?.x === 'number' && typeof (input as Point).y === 'number'
  );
}

/** A point that shares nothing with the given one. */
export function copyPoint({ x, y }: Point): Point {
  return { x, y };
}
