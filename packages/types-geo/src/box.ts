import { defineType, type ByteReader, type Type } from '@coppice/core';
import { highest, lowest, minus, precedes, times } from './arithmetic';
import { distanceToBox } from './distance';
import { midpoint, samePoint } from './point';
import type { Box, BoxInput, Point, PointInput, PositionOperator } from './shapes';
import { shapeStatistics } from './statistics/plane-statistics';
import { formatPoints, ShapeReader } from './text-form';
import { atLeast, atMost, greater, less } from './tolerance';

/** The operators of a `box` column. `=`, `<`, `<=`, `>` and `>=` compare areas. */
export interface BoxOperands extends Record<
  Exclude<PositionOperator, '@>'> | '<^' | '>^' | '?#' | '=' | '<' | '<=' | '>' | '>=',
  BoxInput
> {
  /** Contains the box or point. */
  '@>': BoxInput | PointInput;
  /** The distance to a point, or between the centres of two boxes. */
  '<->': PointInput | BoxInput;
}

/** A rectangle: `{ minX, minY, maxX, maxY }`, or the text `(x1,y1),(x2,y2)`. */
export const box: Type<Box, BoxInput, BoxOperands> = /* @__PURE__ */ defineType({
  name: 'box',
  description: 'A rectangle: { minX, minY, maxX, maxY }.',
  oid: 603,
  arrayOid: 1020,
  category: 'G',
  delimiter: ';',
  width: 32,
  parse(text) {
    const reader = new ShapeReader(text, 'box', '(0,0),(1,2)');
    const [a, b] = reader.finish(reader.points(2));
    return ordered({ minX: b.x, minY: b.y, maxX: a.x, maxY: a.y });
  },
  format: (value, settings) => formatPoints([highCorner(value), lowCorner(value)], settings),
  accepts: isBox,
  from: ordered,
  encode({ minX, minY, maxX, maxY }, out) {
    out.f64(maxX).f64(maxY).f64(minX).f64(minY);
  },
  decode: readBox,
  receive: (from) => ordered(readBox(from)),
  statistics: /* @__PURE__ */ shapeStatistics((value: Box) => value),
});

function isBox(input: unknown): input is Box {
  const candidate = input as Box;
  return (
    typeof candidate?.minX === 'number' &&
    typeof candidate.minY === 'number' &&
    typeof candidate.maxX === 'number' &&
    typeof candidate.maxY === 'number'
  );
}

function readBox(from: ByteReader): Box {
  const maxX = from.f64();
  const maxY = from.f64();
  return { minX: from.f64(), minY: from.f64(), maxX, maxY };
}

function ordered({ minX, minY, maxX, maxY }: Box): Box {
  if (minX <= maxX && minY <= maxY) return { minX, minY, maxX, maxY };
  const flipX = precedes(maxX, minX);
  const flipY = precedes(maxY, minY);
  return {
    minX: flipX ? maxX : minX,
    minY: flipY ? maxY : minY,
    maxX: flipX ? minX : maxX,
    maxY: flipY ? minY : maxY,
  };
}

/** The box with these opposite corners. */
export function boxBetween(a: Point, b: Point): Box {
  return ordered({ minX: a.x, minY: a.y, maxX: b.x, maxY: b.y });
}

/** The bottom left corner. */
export function lowCorner({ minX, minY }: Box): Point {
  return { x: minX, y: minY };
}

/** The top right corner. */
export function highCorner({ maxX, maxY }: Box): Point {
  return { x: maxX, y: maxY };
}

/** The four corners, clockwise from the bottom left. */
export function corners(a: Box): Point[] {
  return [lowCorner(a), { x: a.minX, y: a.maxY }, highCorner(a), { x: a.maxX, y: a.minY }];
}

/** The centre. */
export function boxCenter(a: Box): Point {
  return midpoint(highCorner(a), lowCorner(a));
}

/** The area. */
export function boxArea(a: Box): number {
  return times(minus(a.maxX, a.minX), minus(a.maxY, a.minY));
}

/** `a @> point`. Unlike the tests between boxes, it allows no tolerance. */
export function boxHoldsPoint(a: Box, { x, y }: Point): boolean {
  return x >= a.minX && x <= a.maxX && y >= a.minY && y <= a.maxY;
}

/** `a <-> point`. */
export function boxPointDistance(a: Box, { x, y }: Point): number {
  return distanceToBox(x, y, a.minX, a.minY, a.maxX, a.maxY);
}

/** `a && b`. */
export function boxesOverlap(a: Box, b: Box): boolean {
  return (
    atMost(a.minX, b.maxX) &&
    atMost(b.minX, a.maxX) &&
    atMost(a.minY, b.maxY) &&
    atMost(b.minY, a.maxY)
  );
}

/** `a @> b`. */
export function boxContains(a: Box, b: Box): boolean {
  return (
    atLeast(a.maxX, b.maxX) &&
    atMost(a.minX, b.minX) &&
    atLeast(a.maxY, b.maxY) &&
    atMost(a.minY, b.minY)
  );
}

/** `a ~= b`. */
export function sameBox(a: Box, b: Box): boolean {
  return samePoint(highCorner(a), highCorner(b)) && samePoint(lowCorner(a), lowCorner(b));
}

/** What each position operator means between two boxes. */
export const boxPositions: Readonly<Record<PositionOperator, (a: Box, b: Box) => boolean>> = {
  '<<': (a, b) => less(a.maxX, b.minX),
  '&<': (a, b) => atMost(a.maxX, b.maxX),
  '&&': boxesOverlap,
  '&>': (a, b) => atLeast(a.minX, b.minX),
  '>>': (a, b) => greater(a.minX, b.maxX),
  '~=': sameBox,
  '@>': boxContains,
  '<@': (a, b) => boxContains(b, a),
  '&<|': (a, b) => atMost(a.maxY, b.maxY),
  '<<|': (a, b) => less(a.maxY, b.minY),
  '|>>': (a, b) => greater(a.minY, b.maxY),
  '|&>': (a, b) => atLeast(a.minY, b.minY),
};

/** `a # b`: the part that two boxes share, or `null`. */
export function intersectBoxes(a: Box, b: Box): Box | null {
  if (!boxesOverlap(a, b)) return null;
  return {
    minX: highest(a.minX, b.minX),
    minY: highest(a.minY, b.minY),
    maxX: lowest(a.maxX, b.maxX),
    maxY: lowest(a.maxY, b.maxY),
  };
}

/** The least box that holds both. */
export function boundBoxes(a: Box, b: Box): Box {
  return {
    minX: lowest(a.minX, b.minX),
    minY: lowest(a.minY, b.minY),
    maxX: highest(a.maxX, b.maxX),
    maxY: highest(a.maxY, b.maxY),
  };
}
