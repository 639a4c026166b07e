// GeoJSON objects (RFC 7946), with the `crs` of the specification before it.
import { CoppiceError, json, SqlState } from '@coppice/core';
import { checkDepth, checkedShape, invalid, malformed } from '../checks';
import type { Geometry } from '../geojson-types';
import {
  COLLECTION,
  KIND_NAMES,
  LINE,
  MULTI,
  partOf,
  POINT,
  POLYGON,
  UNKNOWN_SRID,
  WGS84,
  type Part,
  type Path,
  type Shape,
} from '../shape';

type Members = Readonly<Record<string, unknown>>;

const FEATURES: readonly unknown[] = ['Feature', 'FeatureCollection'];

/** Whether an input is meant as GeoJSON, well formed or not. */
export function looksLikeGeoJson(input: unknown): boolean {
  const type = (input as Members | undefined)?.type;
  return (
    typeof type === 'string' &&
    ('coordinates' in (input as Members) || kindOf(type) > 0 || FEATURES.includes(type))
  );
}

function kindOf(type: unknown): number {
  return (KIND_NAMES as readonly unknown[]).indexOf(type);
}

export function readGeoJson(input: unknown): Shape {
  const reader = new GeoJsonReader(2);
  let root = reader.geometry(input, '', 0);
  // One altitude anywhere gives every position room for one.
  if (reader.sawAltitude) root = new GeoJsonReader(3).geometry(input, '', 0);
  return checkedShape(root, sridOfCrs((input as Members).crs), reader.sawAltitude ? 3 : 2);
}

export function parseGeoJson(text: string): Shape {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch (cause) {
    const message = `invalid GeoJSON: ${(cause as Error).message}`;
    throw new CoppiceError(SqlState.invalidText, message, { cause });
  }
  return readGeoJson(parsed);
}

/**
 * The SRID that a GeoJSON `crs` member names, such as 3857 for `urn:ogc:def:crs:EPSG::3857`. Without
 * one it is 4326, and one that names no EPSG code is error 22023.
 */
export function sridOfCrs(crs: unknown): number {
  if (crs === undefined || crs === null) return WGS84;
  const { type, properties } = crs as { type?: unknown; properties?: Members };
  const name = type === 'EPSG' ? `EPSG:${String(properties?.code)}` : String(properties?.name);
  if (/\bCRS:?84$/i.test(name)) return WGS84;
  const code = /\bEPSG\b.*?[:/](\d{1,6})$/i.exec(name)?.[1];
  if (code !== undefined) return Number(code);
  throw malformed('crs', 'names no EPSG code', 'Give a name such as "EPSG:3857".');
}

class GeoJsonReader {
  sawAltitude = false;

  constructor(private readonly stride: number) {}

  geometry(input: unknown, prefix: string, depth: number): Part {
    checkDepth(depth);
    const object = (input ?? {}) as Members;
    const { type } = object;
    const kind = kindOf(type);
    if (FEATURES.includes(type))
      throw invalid(`a ${type as string} is not a geometry`, 'Give the "geometry" of a feature.');
    if (kind <= 0) {
      const problem = typeof type === 'string' ? `is "${type}"` : 'is missing';
      throw malformed(`${prefix}type`, problem, `The types are ${KIND_NAMES.slice(1).join(', ')}.`);
    }
    const member = kind === COLLECTION ? 'geometries' : 'coordinates';
    const given = object[member];
    const where = prefix + member;
    const extras = extrasOf(object, member);
    if (kind <= POLYGON) return partOf(kind, this.paths(kind, given, where), extras);
    const parts = Array.from(listAt(given, where), (item, at) =>
      kind === COLLECTION
        ? this.geometry(item, `${where}[${at}].`, depth + 1)
        : partOf(kind - MULTI, this.paths(kind - MULTI, item, `${where}[${at}]`)),
    );
    return partOf(kind, parts, extras);
  }

  private paths(kind: number, given: unknown, where: string): Path[] {
    const list = listAt(given, where);
    if (list.length === 0) return [];
    if (kind === POINT) return [this.path([list], () => where)];
    if (kind === LINE) return [this.path(list, (at) => `${where}[${at}]`)];
    const rings: Path[] = [];
    for (const ring of list) {
      const place = `${where}[${rings.length}]`;
      rings.push(this.path(listAt(ring, place), (at) => `${place}[${at}]`));
    }
    return rings;
  }

  private path(positions: readonly unknown[], placeOf: (at: number) => string): Path {
    const { stride } = this;
    const path = new Array<number>(positions.length * stride);
    for (let at = 0; at < positions.length; at++) {
      const position = positions[at];
      if (!isPosition(position))
        throw malformed(placeOf(at), 'is not a position: an array of 2 or 3 numbers');
      path[at * stride] = position[0];
      path[at * stride + 1] = position[1];
      if (stride === 3) path[at * stride + 2] = position.length === 3 ? position[2] : NaN;
      else if (position.length === 3) this.sawAltitude = true;
    }
    return path;
  }
}

function extrasOf(object: Members, leftOut: string): string | undefined {
  const keys = Object.keys(object).filter(
    (key) => key !== 'type' && key !== leftOut && object[key] !== undefined,
  );
  if (keys.length === 0) return undefined;
  return json.input(Object.fromEntries(keys.map((key) => [key, object[key]])) as never);
}

export function withoutCrs(part: Part): Part {
  const { extras } = part;
  return extras ? { ...part, extras: extrasOf(JSON.parse(extras) as Members, 'crs') } : part;
}

function isPosition(given: unknown): given is readonly number[] {
  return (
    Array.isArray(given) &&
    typeof given[0] === 'number' &&
    typeof given[1] === 'number' &&
    (given.length === 2 ||
      (given.length === 3 && typeof given[2] === 'number' && !Number.isNaN(given[2])))
  );
}

function listAt(given: unknown, where: string): readonly unknown[] {
  if (Array.isArray(given)) return given;
  throw malformed(where, given === undefined ? 'is missing' : 'is not an array');
}

/** A shape as a new GeoJSON object. It has a `crs` if its SRID is known and not 4326. */
export function toGeoJsonObject({ root, srid, stride }: Shape): Geometry {
  const object = objectOf(root, stride);
  if (srid !== WGS84 && srid !== UNKNOWN_SRID) object.crs ??= namedCrs(`EPSG:${srid}`);
  return object;
}

export function namedCrs(name: string): Geometry['crs'] {
  return { type: 'name', properties: { name } };
}

function objectOf(part: Part, stride: number): Geometry {
  const type = KIND_NAMES[part.kind];
  const object =
    part.kind === COLLECTION
      ? { type, geometries: part.parts.map((member) => objectOf(member, stride)) }
      : { type, coordinates: coordinatesOf(part, stride) };
  const { extras } = part;
  return (extras ? { ...object, ...(JSON.parse(extras) as Members) } : object) as Geometry;
}

function coordinatesOf({ kind, paths, parts }: Part, stride: number): unknown[] {
  if (kind > POLYGON) return parts.map((member) => coordinatesOf(member, stride));
  const lists = paths.map((path) => positionsOf(path, stride));
  return kind === POLYGON ? lists : ((kind === LINE ? lists[0] : lists[0]?.[0]) ?? []);
}

export function positionsOf(path: Path, stride: number): number[][] {
  const positions: number[][] = [];
  for (let at = 0; at < path.length; at += stride) {
    const hasAltitude = stride === 3 && !Number.isNaN(path[at + 2]);
    positions.push(hasAltitude ? [path[at], path[at + 1], path[at + 2]] : [path[at], path[at + 1]]);
  }
  return positions;
}
