import {
  CoppiceError,
  defineType,
  SqlState,
  type ByteReader,
  type ByteWriter,
  type Type,
} from '@coppice/core';
import { polygonBounds } from './bounds';
import { readPoint, writePoint } from './point';
import {
  copyPoint,
  isPoint,
  type CircleInput,
  type Point,
  type PointInput,
  type Polygon,
  type PolygonInput,
  type PositionOperator,
} from './shapes';
import { shapeStatistics } from './statistics/plane-statistics';
import { formatPoints, ShapeReader } from './text-form';

const POINT_BYTES = 16;

/** The operators of a `polygon` column. */
export interface PolygonOperands extends Record<Exclude<PositionOperator, '@>'>, PolygonInput> {
  /** Contains the polygon or point. */
  '@>': PolygonInput | PointInput;
  /** The distance from its outline to the shape, or 0 if they meet. */
  '<->': PointInput | CircleInput | PolygonInput;
}

/** A polygon: `{ points }`, an array of points, or the text `((x1,y1),(x2,y2),…)`. */
export const polygon: Type<Polygon, PolygonInput, PolygonOperands> = /* @__PURE__ */ defineType({
  name: 'polygon',
  description: 'A polygon: { points: [{ x, y }, …] }, or just the array.',
  oid: 604,
  arrayOid: 1027,
  category: 'G',
  parse(text) {
    const reader = new ShapeReader(text, 'polygon', '((0,0),(4,0),(0,3))');
    return { points: reader.finish(reader.points(reader.countPoints())) };
  },
  format: ({ points }, settings) => `(${formatPoints(points, settings)})`,
  accepts: (input) =>
    // A path has points too, and may be open.
    arePoints(input) ||
    (arePoints((input as Polygon | undefined)?.points) && !('closed' in (input as Polygon))),
  from: (input: Polygon | Point[]) => ({
    points: copyPoints(Array.isArray(input) ? input : input.points, 'polygon'),
  }),
  present: ({ points }) => ({ points: points.map(copyPoint) }),
  reusable: true,
  encode: ({ points }, out) => writePoints(points, out),
  decode: (from, length) => ({ points: readPoints(from, length) }),
  send: ({ points }, out) => writePoints(points, out.u32(points.length)),
  receive: (from) => ({ points: receivePoints(from) }),
  statistics: /* @__PURE__ */ shapeStatistics(polygonBounds),
});

/** Whether an input is an array of points, without holes. */
export function arePoints(input: unknown): input is readonly Point[] {
  return Array.isArray(input) && input.findIndex((item) => !isPoint(item)) < 0;
}

/** Copies the vertices of a polygon or path, which must have one. */
export function copyPoints(points: readonly Point[], typeName: string): Point[] {
  if (points.length > 0) return points.map(copyPoint);
  const message = `a ${typeName} needs at least one point, but none was given`;
  throw new CoppiceError(SqlState.invalidParameterValue, message);
}

/** Appends the stored form of some points. */
export function writePoints(points: readonly Point[], out: ByteWriter): void {
  for (const vertex of points) writePoint(vertex, out);
}

/** Reads the points in `length` bytes. */
export function readPoints(from: ByteReader, length: number): Point[] {
  const points: Point[] = [];
  for (let read = 0; read < length; read += POINT_BYTES) points.push(readPoint(from));
  return points;
}

/** Reads a count, and then that many points. */
export function receivePoints(from: ByteReader): Point[] {
  const count = from.i32();
  if (count > 0) return readPoints(from, count * POINT_BYTES);
  throw new CoppiceError(
    SqlState.invalidBinary,
    `invalid number of points ${count} in binary data`,
  );
}
