// Reading and writing shapes, and their casts.
import { bytea, constant, int4, json, text } from '@coppice/core';
import type { CastDefinition, FunctionDefinition, TypePattern } from '@coppice/core';
import { box, lnglat, point, polygon, type Point, type Polygon } from '@coppice/types-geo';
import { checkedShape, invalid, isClosed, requireFittingSrid } from '../checks';
import { parseGeoJson, positionsOf } from '../forms/geojson';
import { formatAsJson, formatGeoJson, FULL_DECIMALS, GeoJsonOption } from '../forms/geojson-text';
import { formatHexWkb, readWkb, writeWkb } from '../forms/wkb';
import { formatWkt, parseWkt } from '../forms/wkt';
import { geometry, parseShape, withSrid } from '../geometry';
import { boxOf } from '../plane/primitives';
import { KIND_NAMES, LINE, MULTI, partOf, POINT, POLYGON } from '../shape';
import { UNKNOWN_SRID, WGS84, type Shape } from '../shape';
import { declare } from './declare';

const GEOJSON_DECIMALS = 9;

/** Another plugin brings the type, so it is known by its name alone. */
const jsonb: TypePattern = {
  name: 'jsonb',
  oid: 3802,
  match: ({ name }) => (name === 'jsonb' ? {} : undefined),
};

/** The stem of each function that reads one kind of shape, and gives NULL for any other. */
const KIND_READERS = [
  ['Point', POINT],
  ['Line', LINE],
  ['Poly Polygon', POLYGON],
  ['MPoint MultiPoint', POINT + MULTI],
  ['MLine MultiLineString', LINE + MULTI],
  ['MPoly MultiPolygon', POLYGON + MULTI],
] as const;

export function readingFunctions(): FunctionDefinition[] {
  const fromText = (
    names: string,
    keep = (shape: Shape): Shape | null => shape,
  ): FunctionDefinition[] => [
    ...declare(names, [text], geometry, (given: string) => keep(parseWkt(given))),
    ...declare(names, [text, int4], geometry, (given: string, srid: number) =>
      keep(withSrid(parseWkt(given), srid)),
    ),
  ];
  const fromBytes = (bytes: Uint8Array): Shape => readWkb(bytes);
  return [
    ...fromText('ST_GeomFromText ST_GeometryFromText'),
    ...KIND_READERS.flatMap(([stems, kind]) =>
      fromText(stems.replace(/\w+/g, 'ST_$&FromText'), (shape) =>
        shape.root.kind === kind ? shape : null,
      ),
    ),
    ...declare('ST_GeomFromEWKT', [text], geometry, parseShape),
    ...declare('ST_GeomFromWKB ST_GeomFromEWKB', [bytea], geometry, fromBytes),
    ...declare('ST_GeomFromWKB', [bytea, int4], geometry, (bytes: Uint8Array, srid: number) =>
      withSrid(readWkb(bytes), srid),
    ),
    ...declare('ST_GeomFromGeoJSON', [text], geometry, parseGeoJson),
    ...declare('ST_GeomFromGeoJSON', [json], geometry, parseGeoJson),
    {
      name: 'st_geomfromgeojson',
      parameters: [jsonb],
      returns: geometry,
      bind:
        ({ argumentTypes: [type], settings }) =>
        (value: unknown) =>
          parseGeoJson(type.format(value, settings)),
    },
  ];
}

export function writingFunctions(): FunctionDefinition[] {
  const asText = (name: string, dialect: 'iso' | 'extended'): FunctionDefinition[] =>
    declare(
      name,
      [geometry, int4],
      text,
      (shape: Shape, decimals: number) => formatWkt(shape, dialect, decimals),
      { defaults: [constant(int4, FULL_DECIMALS)] },
    );
  const inOrder = (write: (shape: Shape, order: 'little' | 'big') => unknown) => {
    return (shape: Shape, order: string) => write(shape, /^xdr$/i.test(order) ? 'big' : 'little');
  };
  const ndr = { defaults: [constant(text, 'NDR')] };
  const asWkb = inOrder((shape, order) => writeWkb(shape, 'iso', order));
  const asEwkb = inOrder((shape, order) => writeWkb(shape, 'extended', order));
  return [
    ...asText('ST_AsText', 'iso'),
    ...asText('ST_AsEWKT', 'extended'),
    ...declare('ST_AsBinary', [geometry, text], bytea, asWkb, ndr),
    ...declare('ST_AsEWKB', [geometry, text], bytea, asEwkb, ndr),
    ...declare('ST_AsHEXEWKB', [geometry, text], text, inOrder(formatHexWkb), ndr),
    ...declare('ST_AsGeoJSON', [geometry, int4, int4], text, formatGeoJson, {
      parameterNames: ['geom', 'maxdecimaldigits', 'options'],
      defaults: [constant(int4, GEOJSON_DECIMALS), constant(int4, GeoJsonOption.crsUnlessWgs84)],
    }),
  ];
}

export function geometryCasts(): CastDefinition[] {
  const to = geometry;
  const from = geometry;
  const pointAt = (x: number, y: number, srid: number): Shape =>
    checkedShape(partOf(POINT, [[x, y]]), srid, 2);
  return [
    { from: text, to, context: 'implicit', call: parseShape },
    { from: bytea, to, context: 'assignment', call: (bytes: Uint8Array) => readWkb(bytes) },
    { from, to: bytea, context: 'assignment', call: (shape: Shape) => writeWkb(shape, 'extended') },
    { from, to: json, call: formatAsJson },
    { from: point, to, call: ({ x, y }: Point) => pointAt(x, y, UNKNOWN_SRID) },
    { from, to: point, call: toPoint },
    { from: lnglat, to, call: ({ lng, lat }) => pointAt(lng, lat, WGS84) },
    {
      from,
      to: lnglat,
      call(shape: Shape) {
        requireFittingSrid(shape.srid, WGS84);
        const at = toPoint(shape);
        return at && lnglat.input({ lng: at.x, lat: at.y });
      },
    },
    { from: polygon, to, call: fromPolygon },
    { from, to: polygon, call: toPolygon },
    {
      from,
      to: box,
      context: 'assignment',
      call: ({ size, minX, minY, maxX, maxY }: Shape) =>
        size > 0 ? boxOf(minX, minY, maxX, maxY) : null,
    },
  ];
}

export function requireKind({ root }: Shape, kind: number, user: string): void {
  if (root.kind !== kind)
    throw invalid(`${user} takes a ${KIND_NAMES[kind]}, not a ${KIND_NAMES[root.kind]}`);
}

function toPoint(shape: Shape): Point | null {
  requireKind(shape, POINT, 'this cast');
  return shape.size > 0 ? { x: shape.minX, y: shape.minY } : null;
}

/** PostgreSQL's polygon has no holes, so it is the shell. */
function toPolygon(shape: Shape): Polygon | null {
  requireKind(shape, POLYGON, 'this cast');
  const [shell] = shape.root.paths;
  return shell ? { points: positionsOf(shell, shape.stride).map(([x, y]) => ({ x, y })) } : null;
}

function fromPolygon({ points }: Polygon): Shape {
  const ring = points.flatMap(({ x, y }) => [x, y]);
  if (!isClosed(ring, 2, 2)) ring.push(ring[0], ring[1]);
  return checkedShape(partOf(POLYGON, [ring]), UNKNOWN_SRID, 2);
}
