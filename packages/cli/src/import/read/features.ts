// GeoJSON's features as rows.
import { sridOfCrs } from '@coppice/types-geometry';
import { Origin, propertyOrigin } from '../../feature-origins';
import { isShapeText } from '../../shape-columns';
import { warn } from '../../terminal/output';
import { PLACE_COLUMN, SHAPE_COLUMN } from '../names';
import { ExactNumber, formatJson, isObject, type JsonObject } from './json-values';
import type { Cell, Literal } from './records';

/**
 * Where geometries go: all in the column of this name; or with `false`, points in a column of places
 * and the rest in one of JSON. Left out, that is the form unless the file has more than places.
 */
export type ShapeColumn = string | false | undefined;

/** Takes one cell of a row, and where in the feature it was. */
export type SetCell = (name: string, cell: Cell, origin?: string) => void;

const FEATURE_MEMBERS = /^(type|id|geometry|geometry_name|properties|bbox)$/;
const GEOMETRY_MEMBERS = /^(type|coordinates|geometries|bbox|crs)$/;
const WGS84 = 4326;

/** Systems of longitudes and latitudes that are within a few metres of WGS 84. */
const NEAR_WGS84 = [WGS84, 4979, 4167, 4171, 4258, 4269, 4283, 4490, 4612, 4617, 4674, 6668, 7844];

export class FeatureReader {
  /** Whether it has met what a column of places cannot hold, while the form was open. */
  needsShapes = false;
  private srid = WGS84;
  private readonly warned = new Set<string>();

  constructor(private shapeColumn: ShapeColumn) {}

  /** Takes up the form that the file has turned out to need. Returns whether that is a change. */
  reconsider(): boolean {
    if (!this.needsShapes) return false;
    [this.shapeColumn, this.needsShapes] = [SHAPE_COLUMN, false];
    return true;
  }

  /** Takes the `crs` of the whole collection. */
  setCrs(crs: unknown): void {
    this.srid = this.sridOf(crs);
  }

  /** Reads a feature, or a geometry that stands alone. Returns false if the object is neither. */
  read(value: JsonObject, set: SetCell): boolean {
    if (isKind(value, 'feature') && 'geometry' in value) this.readFeature(value, set);
    else if (this.isBareShape(value)) this.readFeature({ geometry: value }, set);
    else return false;
    return true;
  }

  private isBareShape(value: JsonObject): boolean {
    if (this.shapeColumn === false || !looksLikeShape(value)) return false;
    const isWanted = this.shapeColumn !== undefined || !isKind(value, 'point');
    return isWanted && Object.keys(value).every((key) => GEOMETRY_MEMBERS.test(key));
  }

  private readFeature(feature: JsonObject, set: SetCell): void {
    const { id, geometry, geometry_name: given } = feature;
    const properties = isObject(feature.properties) ? feature.properties : {};
    const free = (name: string): string =>
      Object.hasOwn(properties, name) ? `feature_${name}` : name;
    const isIdTwice = id !== undefined && formatJson(id) === formatJson(properties.id);
    if (id !== undefined && !isIdTwice) set(free('id'), cellOf(id), Origin.id);
    for (const name in properties) {
      const origin = isIdTwice && name === 'id' ? Origin.idAndProperty : propertyOrigin(name);
      set(name, cellOf(properties[name]), origin);
    }
    for (const name in feature)
      if (!FEATURE_MEMBERS.test(name)) set(free(name), cellOf(feature[name]), `/${name}`);
    if (feature.properties && !isObject(feature.properties))
      set('properties', cellOf(feature.properties));

    const crs = (isObject(geometry) ? geometry.crs : undefined) ?? feature.crs;
    const srid = crs === undefined ? this.srid : this.sridOf(crs);
    const placeName = free(typeof given === 'string' ? given : PLACE_COLUMN);
    if (this.shapeColumn) {
      const shape: Cell = isObject(geometry)
        ? { kind: 'shape', text: formatJson(geometry), srid }
        : cellOf(geometry);
      set(free(this.shapeColumn), shape, Origin.geometry);
    } else if (!isObject(geometry)) {
      if (geometry !== null) set(free(SHAPE_COLUMN), cellOf(geometry));
      else if (given !== undefined) set(placeName, null);
    } else if (isKind(geometry, 'point') && Array.isArray(geometry.coordinates)) {
      const [lng, lat, altitude] = geometry.coordinates as unknown[];
      const degrees = [lng, lat].map((one) => (typeof one === 'string' ? one : formatJson(one)));
      const place: Cell = { kind: 'place', text: `(${degrees.join(',')})` };
      const origin = given === undefined ? Origin.geometry : undefined;
      set(placeName, (lng ?? lat ?? null) === null ? null : place, origin);
      if (altitude !== undefined) set(free('altitude'), cellOf(altitude), Origin.altitude);
      this.dropCrs(srid);
    } else {
      set(free(SHAPE_COLUMN), cellOf(geometry));
      this.needsShapes = this.shapeColumn === undefined;
      if (!this.needsShapes) this.dropCrs(srid);
    }
  }

  /** Call when the whole file is read, as a `crs` may follow the features. */
  finish(): void {
    if (!this.shapeColumn && !this.needsShapes) this.dropCrs(this.srid);
  }

  private dropCrs(srid: number): void {
    if (srid === WGS84 || srid === 0) return;
    if (this.shapeColumn === undefined && !NEAR_WGS84.includes(srid)) this.needsShapes = true;
    else this.warnOnce(`the crs EPSG:${srid} is not kept. --type geometry=geometry keeps it.`);
  }

  private sridOf(crs: unknown): number {
    try {
      return sridOfCrs(JSON.parse(formatJson(crs)));
    } catch {
      this.warnOnce(
        `the crs ${formatJson(crs).slice(0, 120)} names no EPSG code, and is not kept.`,
      );
      return 0;
    }
  }

  private warnOnce(message: string): void {
    if (!this.warned.has(message)) warn(message);
    this.warned.add(message);
  }
}

function isKind({ type }: JsonObject, kind: string): boolean {
  return typeof type === 'string' && type.trim().toLowerCase() === kind;
}

function looksLikeShape({ type, coordinates, geometries }: JsonObject): boolean {
  return (
    typeof type === 'string' &&
    /^((Multi)?(Point|LineString|Polygon)|GeometryCollection)$/.test(type) &&
    Array.isArray(coordinates ?? geometries)
  );
}

export function cellOf(value: unknown): Cell {
  if (value === null || typeof value === 'string') return value;
  const text = formatJson(value);
  return { kind: kindOf(value, text), text };
}

function kindOf(value: unknown, text: string): Literal['kind'] {
  if (typeof value === 'number' || value instanceof ExactNumber) return 'number';
  if (typeof value === 'boolean') return 'bool';
  if (!isObject(value) || !looksLikeShape(value) || !isShapeText(text)) return 'json';
  return value.type === 'Point' ? 'nestedPoint' : 'nestedShape';
}
