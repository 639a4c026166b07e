import { CoppiceError, defineType, SqlState } from '@coppice/core';
import { formatFloat8, parseFloat8, show } from '@coppice/core/authoring';

/** A point in space. Its coordinates are finite. */
export type Point3 = readonly [x: number, y: number, z: number];

/** A box, as its lowest and highest corners. */
export type Box3 = readonly [low: Point3, high: Point3];

/** What the compiler lets a program give each operator of a `point3` column. */
export interface Point3Operands {
  '~=': Point3 | string;
  '<@': Box3 | string;
  '<->': Point3 | string;
}

/** Makes a point from the coordinate on each axis. */
export function byAxis(coordinate: (axis: number) => number): Point3 {
  return [coordinate(0), coordinate(1), coordinate(2)];
}

/** A point in space, written `(1,2,3)`. */
export const point3 = defineType<Point3, Point3 | string, Point3Operands>({
  name: 'point3',
  parse(text) {
    const parts = /^\(([^,]*),([^,]*),([^,]*)\)$/.exec(text.trim());
    if (!parts) throw badText('point3', text, '(1,2,3)');
    return finite(byAxis((axis) => parseFloat8(parts[axis + 1])));
  },
  format: (point) => `(${point.map((coordinate) => formatFloat8(coordinate)).join(',')})`,
  accepts: (input) =>
    Array.isArray(input) && input.length === 3 && input.every((one) => typeof one === 'number'),
  from: (input: Point3) => finite(byAxis((axis) => input[axis])),
  width: 24,
  encode: ([x, y, z], out) => out.f64(x).f64(y).f64(z),
  decode: (from) => byAxis(() => from.f64()),
});

/** A box in space, written as any two opposite corners: `(0,0,0),(1,2,3)`. */
export const box3 = defineType<Box3, Box3 | string, object>({
  name: 'box3',
  delimiter: ';',
  parse(text) {
    const corners = text.split(/(?<=\))\s*,/);
    if (corners.length !== 2) throw badText('box3', text, '(0,0,0),(1,2,3)');
    return between(point3.parse(corners[0]), point3.parse(corners[1]));
  },
  format: (box) => box.map((corner) => point3.format(corner)).join(','),
  accepts: (input) => Array.isArray(input) && input.length === 2 && input.every(point3.accepts),
  from: ([a, b]: Box3) => between(finite(a), finite(b)),
  width: 48,
  encode: (box, out) => box.forEach((corner) => point3.encode(corner, out)),
  decode: (from) => [point3.decode(from, 24), point3.decode(from, 24)],
});

/** Whether a point lies in a box or on its surface. */
export function isInside(point: Point3, [low, high]: Box3): boolean {
  return point.every((coordinate, axis) => low[axis] <= coordinate && coordinate <= high[axis]);
}

/** The straight-line distance. It never falls as a gap grows, which `Math.hypot` may by rounding. */
export function distance(a: Point3, b: Point3): number {
  const [x, y, z] = byAxis((axis) => a[axis] - b[axis]);
  return Math.sqrt(x * x + y * y + z * z);
}

function between(a: Point3, b: Point3): Box3 {
  return [
    byAxis((axis) => Math.min(a[axis], b[axis])),
    byAxis((axis) => Math.max(a[axis], b[axis])),
  ];
}

function finite(point: Point3): Point3 {
  if (point.every(Number.isFinite)) return point;
  const message = `the coordinates of a point3 must be finite, not (${point.join(',')})`;
  throw new CoppiceError(SqlState.invalidParameterValue, message);
}

function badText(type: string, text: string, example: string): CoppiceError {
  const message = `invalid input syntax for type ${type}: ${show(text)}`;
  return new CoppiceError(SqlState.invalidText, message, { hint: `Write it as ${example}.` });
}
