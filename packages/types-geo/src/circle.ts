import { CoppiceError, defineType, SqlState, type ByteReader, type Type } from '@coppice/core';
import { identical, minus, plus, times } from './arithmetic';
import { circleBounds } from './bounds';
import { pointDistance, readPoint, samePoint, writePoint } from './point';
import {
  copyPoint,
  isPoint,
  type Circle,
  type CircleInput,
  type Point,
  type PointInput,
  type PolygonInput,
  type PositionOperator,
} from './shapes';
import { shapeStatistics } from './statistics/plane-statistics';
import { formatCircle, ShapeReader } from './text-form';
import { atLeast, atMost, greater, less, near } from './tolerance';

/** The operators of a `circle` column. `=`, `<>`, `<`, `<=`, `>` and `>=` compare areas. */
export interface CircleOperands extends Record<
  Exclude<PositionOperator, '@>'> | '=' | '<>' | '<' | '<=' | '>' | '>=',
  CircleInput
> {
  /** Contains the circle or point. */
  '@>': CircleInput | PointInput;
  /** The distance from its rim to the shape, or 0 if they meet. */
  '<->': PointInput | CircleInput | PolygonInput;
}

/** A disc: `{ center: { x, y }, radius }`, or the text `<(x,y),radius>`. */
export const circle: Type<Circle, CircleInput, CircleOperands> = /* @__PURE__ */ defineType({
  name: 'circle',
  description: 'A disc: { center: { x, y }, radius }.',
  oid: 718,
  arrayOid: 719,
  category: 'G',
  width: 24,
  parse(text) {
    const reader = new ShapeReader(text, 'circle', '<(1,2),3>');
    return checkRadius(reader.finish(reader.circle()), SqlState.invalidText);
  },
  format: formatCircle,
  accepts: (input) =>
    typeof (input as Circle | undefined)?.radius === 'number' && isPoint((input as Circle).center),
  from: ({ center, radius }: Circle) =>
    checkRadius({ center: copyPoint(center), radius }, SqlState.invalidParameterValue),
  encode({ center, radius }, out) {
    writePoint(center, out);
    out.f64(radius);
  },
  decode: readCircle,
  receive: (from) => checkRadius(readCircle(from), SqlState.invalidBinary),
  statistics: /* @__PURE__ */ shapeStatistics(circleBounds),
});

function readCircle(from: ByteReader): Circle {
  return { center: readPoint(from), radius: from.f64() };
}

function checkRadius(value: Circle, code: string): Circle {
  if (!(value.radius < 0)) return value;
  throw new CoppiceError(code, `invalid radius ${value.radius} for type circle`, {
    detail: 'A radius must not be negative.',
  });
}

/** The area. */
export function circleArea({ radius }: Circle): number {
  return times(times(radius, radius), Math.PI);
}

/** `a @> point`. Unlike the tests between circles, it allows no tolerance. */
export function circleHoldsPoint(a: Circle, point: Point): boolean {
  return pointDistance(a.center, point) <= a.radius;
}

/** What is left of a distance from a centre once `radius` is taken off it. */
export function beyondRadius(distance: number, radius: number): number {
  return Math.max(minus(distance, radius), 0);
}

/** `a <-> point`. */
export function circlePointDistance(a: Circle, point: Point): number {
  return beyondRadius(pointDistance(a.center, point), a.radius);
}

const left = (a: Circle): number => minus(a.center.x, a.radius);
const right = (a: Circle): number => plus(a.center.x, a.radius);
const bottom = (a: Circle): number => minus(a.center.y, a.radius);
const top = (a: Circle): number => plus(a.center.y, a.radius);

function circleContains(a: Circle, b: Circle): boolean {
  return atMost(pointDistance(a.center, b.center), minus(a.radius, b.radius));
}

/** What each position operator means between two circles. */
export const circlePositions: Readonly<
  Record<PositionOperator, (a: Circle, b: Circle) => boolean>
> = {
  '<<': (a, b) => less(right(a), left(b)),
  '&<': (a, b) => atMost(right(a), right(b)),
  '&&': (a, b) => atMost(pointDistance(a.center, b.center), plus(a.radius, b.radius)),
  '&>': (a, b) => atLeast(left(a), left(b)),
  '>>': (a, b) => greater(left(a), right(b)),
  '~=': (a, b) =>
    (near(a.radius, b.radius) || identical(a.radius, b.radius)) && samePoint(a.center, b.center),
  '@>': circleContains,
  '<@': (a, b) => circleContains(b, a),
  '&<|': (a, b) => atMost(top(a), top(b)),
  '<<|': (a, b) => less(top(a), bottom(b)),
  '|>>': (a, b) => greater(bottom(a), top(b)),
  '|&>': (a, b) => atLeast(bottom(a), bottom(b)),
};
