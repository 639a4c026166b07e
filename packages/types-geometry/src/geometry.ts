import { defineType, type Comparisons, type Type, type TypeDefinition } from '@coppice/core';
import type {
  GeoJsonShape,
  LngLat,
  LngLatBox,
  LngLatCircleInput,
  Point,
  Region,
  RegionSource,
} from '@coppice/types-geo';
import { checkedSrid, requireFittingSrid } from './checks';
import {
  looksLikeGeoJson,
  parseGeoJson,
  readGeoJson,
  toGeoJsonObject,
  withoutCrs,
} from './forms/geojson';
import { formatAsJson } from './forms/geojson-text';
import { decodeShape, encodeShape } from './forms/stored';
import { formatHexWkb, parseHexWkb, readWkb, writeWkb } from './forms/wkb';
import { formatWkt, parseWkt } from './forms/wkt';
import type { Geometry } from './geojson-types';
import { shapeModifier } from './modifier';
import { holds, placeBox } from './plane/locate';
import { compareShapes, Shape, simpleParts, WGS84 } from './shape';
import { statistics } from './statistics';

/** What a program may pass for a geometry: GeoJSON or its text, WKT, or EWKB in bytes or hex. */
export type GeometryInput = GeoJsonShape | Uint8Array | string;

/**
 * What a shape is compared with: another one, a place, a point in its own units, a window (also as
 * a GeoJSON `bbox`), or a circle on Earth.
 */
export type GeometryOperand =
  GeometryInput | LngLat | Point | LngLatBox | readonly number[] | LngLatCircleInput;

/** The operators of a `geometry` column, each with the operands that it takes. */
export interface GeometryOperands extends Comparisons<GeometryInput> {
  /** Covers: no point of the operand is outside it. */
  '@>': GeometryOperand;
  /** Is covered by the operand. */
  '<@': GeometryOperand;
  /** Intersects: they have a point in common. */
  '?#': GeometryOperand;
  /** Their interiors meet: they do more than touch. */
  '?&': GeometryInput;
  /** Their bounding boxes meet. */
  '&&': GeometryOperand;
  /** The distance: in metres from a place, and otherwise in the shape's own units. */
  '<->': LngLat | Point | GeometryInput;
}

/** A shape as hooks and operators have it. Programs get GeoJSON. */
export interface GeometryValue {
  /** The number of its coordinate system; 0 if it is unknown. */
  readonly srid: number;
  /** The left edge of its bounds. Those of an empty shape are inside out. */
  readonly minX: number;
  /** Their bottom edge. */
  readonly minY: number;
  /** Their right edge. */
  readonly maxX: number;
  /** Their top edge. */
  readonly maxY: number;
}

/** Any of the three text forms. `SRID=3857;` may stand before each. */
export function parseShape(text: string): Shape {
  const [prefix, srid] = /^\s*(?:SRID=(-?\d+);\s*)?/i.exec(text) as (string | undefined)[];
  const rest = text.slice(prefix?.length).trimEnd();
  const isJson = rest.startsWith('{');
  if (!isJson && !/^0[01][\da-f]*$/i.test(rest)) return parseWkt(text);
  const shape = isJson ? parseGeoJson(rest) : parseHexWkb(rest);
  return srid === undefined ? shape : withSrid(shape, Number(srid));
}

/** A shape as WKT with every digit. A known SRID stands in front, as in `SRID=4326;POINT(1 2)`. */
export function toWkt(shape: GeometryInput): string {
  return formatWkt(geometry.input(shape) as Shape, 'extended', Infinity);
}

/** The same coordinates in another system. The `crs` of its GeoJSON is dropped. */
export function withSrid(shape: Shape, srid: number): Shape {
  if (srid === shape.srid) return shape;
  return new Shape(withoutCrs(shape.root), checkedSrid(srid), shape.stride);
}

function hashShape({ root, srid, stride }: Shape): number {
  let hash = srid + root.kind;
  for (const { paths } of simpleParts(root)) {
    const [path] = paths;
    for (let at = 0; at < path.length; at += stride)
      hash = (Math.imul(hash, 31) + (path[at] * 73_856_093 + path[at + 1] * 19_349_663)) | 0;
  }
  return hash >>> 0;
}

/** A search that ends within this many boxes is quicker if it tests their points instead. */
const BOXES_UNTESTED = 48;

function region(shape: Shape, isOnEarth: boolean): Region {
  if (isOnEarth) requireFittingSrid(WGS84, shape.srid);
  let boxes = 0;
  return {
    bounds: shape,
    holds: (x, y) => holds(shape, x, y),
    place: (box) => (boxes++ < BOXES_UNTESTED ? 'across' : placeBox(shape, box)),
  };
}

const definition: TypeDefinition<Shape, Geometry> & RegionSource<Shape> = {
  name: 'geometry',
  description: 'A GeoJSON geometry, WKT such as POINT(10.75 59.91), or EWKB.',
  delimiter: ':',
  parse: parseShape,
  format: (shape) => formatHexWkb(shape),
  formatJson: formatAsJson,
  accepts: (input) => looksLikeGeoJson(input) || input instanceof Uint8Array,
  from: (input: unknown) => (input instanceof Uint8Array ? readWkb(input) : readGeoJson(input)),
  present: toGeoJsonObject,
  reusable: true,
  encode: encodeShape,
  decode: decodeShape,
  send: (shape, out) => out.raw(writeWkb(shape, 'extended')),
  receive: (from, length) => readWkb(from.raw(length)),
  compare: compareShapes,
  hash: hashShape,
  modifier: shapeModifier,
  statistics,
  region,
};

/**
 * Any of GeoJSON's seven kinds of shape, with altitudes and an SRID. Its text and binary forms are
 * PostGIS's.
 */
export const geometry: Type<GeometryValue, GeometryInput, GeometryOperands, Geometry> =
  /* @__PURE__ */ defineType<Shape, GeometryInput, GeometryOperands, Geometry>(definition);
