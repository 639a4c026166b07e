import { defineType, type ByteReader, type ByteWriter, type Type } from '@coppice/core';
import { bounded, identical, minus, over, plus, times } from './arithmetic';
import { hypot } from './distance';
import type { GeoJsonShape } from './region';
import {
  copyPoint,
  isPoint,
  type BoxInput,
  type CircleInput,
  type Point,
  type PointInput,
  type PolygonInput,
} from './shapes';
import { pointBounds, shapeStatistics } from './statistics/plane-statistics';
import { formatPoint, ShapeReader } from './text-form';
import { near } from './tolerance';

/** The operators of a `point` column, each with the operands that it takes. */
export interface PointOperands extends Record<
  '<<' | '>>' | '<<|' | '|>>' | '<^' | '>^' | '~=' | '<>' | '?-' | '?|',
  PointInput
> {
  /** Lies in or on the shape. GeoJSON needs the plugin `geometries`. */
  '<@': BoxInput | CircleInput | PolygonInput | GeoJsonShape;
  /** The distance to the nearest part of the shape. */
  '<->': PointInput | BoxInput | CircleInput | PolygonInput;
}

/** A point in the plane: `{ x, y }`, or the text `(x,y)`. */
export const point: Type<Point, PointInput, PointOperands> = /* @__PURE__ */ defineType({
  name: 'point',
  description: 'A point in the plane: { x, y }.',
  oid: 600,
  arrayOid: 1017,
  category: 'G',
  width: 16,
  parse(text) {
    const reader = new ShapeReader(text, 'point', '(1,2)');
    return reader.finish(reader.point());
  },
  format: formatPoint,
  accepts: isPoint,
  from: copyPoint,
  encode: writePoint,
  decode: readPoint,
  statistics: /* @__PURE__ */ shapeStatistics(pointBounds),
});

/** Appends a point's stored form. */
export function writePoint({ x, y }: Point, out: ByteWriter): void {
  out.f64(x).f64(y);
}

/** Reads a point's stored form. */
export function readPoint(from: ByteReader): Point {
  return { x: from.f64(), y: from.f64() };
}

/** Whether either coordinate is NaN. */
export function hasNaN({ x, y }: Point): boolean {
  return x !== x || y !== y;
}

/** `a ~= b`: equal within the tolerance, or exactly if there is a NaN. */
export function samePoint(a: Point, b: Point): boolean {
  return (near(a.x, b.x) && near(a.y, b.y)) || (identical(a.x, b.x) && identical(a.y, b.y));
}

/** `a <-> b`. A distance between finite points that no float can hold is an error. */
export function pointDistance(a: Point, b: Point): number {
  const distance = hypot(a.x - b.x, a.y - b.y);
  return distance === Infinity ? bounded(distance, minus(a.x, b.x), minus(a.y, b.y)) : distance;
}

/** The point halfway between two. */
export function midpoint(a: Point, b: Point): Point {
  return { x: over(plus(a.x, b.x), 2), y: over(plus(a.y, b.y), 2) };
}

/** `a + b`. */
export function addPoints(a: Point, b: Point): Point {
  return { x: plus(a.x, b.x), y: plus(a.y, b.y) };
}

/** `a - b`. */
export function subtractPoints(a: Point, b: Point): Point {
  return { x: minus(a.x, b.x), y: minus(a.y, b.y) };
}

/** `a * b` as complex numbers, which scales and rotates `a`. */
export function multiplyPoints(a: Point, b: Point): Point {
  return {
    x: minus(times(a.x, b.x), times(a.y, b.y)),
    y: plus(times(a.x, b.y), times(a.y, b.x)),
  };
}

/** `a / b` as complex numbers. */
export function dividePoints(a: Point, b: Point): Point {
  const norm = plus(times(b.x, b.x), times(b.y, b.y));
  return {
    x: over(plus(times(a.x, b.x), times(a.y, b.y)), norm),
    y: over(minus(times(a.y, b.x), times(a.x, b.y)), norm),
  };
}
