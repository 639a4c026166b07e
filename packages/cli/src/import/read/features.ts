// GeoJSON's features as rows.
import { sridOfCrs } from '@coppice/types-geometry';
import { Origin, propertyOrigin } from '../../feature-origins';
import { isShapeText } from '../../shape-columns';
import { warn } from '../../terminal/output';
import { MEMBER_PREFIX, PLACE_COLUMN, SHAPE_COLUMN } from '../names';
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

type Use = 'member' | 'property' | 'both';

export class FeatureReader {
  /** Whether it has met what a column of places cannot hold, while the form was open. */
  private needsShapes = false;
  /** Whether it has renamed a member since it last started. */
  private hasRenamed = false;
  /** What each name was first met as. */
  private readonly uses = new Map<string, Use>();
  private srid = WGS84;
  private readonly warned = new Set<string>();

  /** @param renamed - The members whose names properties have too. In every row they get a prefix. */
  constructor(
    private shapeColumn: ShapeColumn,
    private readonly renamed = new Set<string>(),
  ) {}

  /** Whether the rows so far would be read otherwise now. */
  get isInVain(): boolean {
    return this.needsShapes || this.hasRenamed;
  }

  /** Takes up the form that the file has turned out to need. Returns whether that is a change. */
  reconsider(): boolean {
    if (!this.isInVain) return false;
    if (this.needsShapes) this.shapeColumn = SHAPE_COLUMN;
    this.needsShapes = this.hasRenamed = false;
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
    const free = (name: string): string => {
      if (Object.hasOwn(properties, name)) this.rename(name);
      else this.noteUse(name, 'member');
      return this.renamed.has(name) ? MEMBER_PREFIX + name : name;
    };
    const isIdTwice =
      id !== undefined && !this.renamed.has('id') && formatJson(id) === formatJson(properties.id);
    if (id !== undefined && !isIdTwice) set(free('id'), cellOf(id), Origin.id);
    for (const name in properties) {
      const isBoth = isIdTwice && name === 'id';
      this.noteUse(name, isBoth ? 'both' : 'property');
      set(name, cellOf(properties[name]), isBoth ? Origin.idAndProperty : propertyOrigin(name));
    }
    for (const name in feature)
      if (!FEATURE_MEMBERS.test(name)) set(free(name), cellOf(feature[name]), `/${name}`);
    if (feature.properties && !isObject(feature.properties))
      set('properties', cellOf(feature.properties));

    const crs = (isObject(geometry) ? geometry.crs : undefined) ?? feature.crs;
    const srid = crs === undefined ? this.srid : this.sridOf(crs);
    const placeName = typeof given === 'string' ? given : PLACE_COLUMN;
    if (this.shapeColumn) {
      const shape: Cell = isObject(geometry)
        ? { kind: 'shape', text: formatJson(geometry), srid }
        : cellOf(geometry);
      set(free(this.shapeColumn), shape, Origin.geometry);
    } else if (!isObject(geometry)) {
      if (geometry !== null) set(free(SHAPE_COLUMN), cellOf(geometry));
      else if (given !== undefined) set(free(placeName), null);
    } else if (isKind(geometry, 'point') && Array.isArray(geometry.coordinates)) {
      const [lng, lat, altitude] = geometry.coordinates as unknown[];
      const degrees = [lng, lat].map((one) => (typeof one === 'string' ? one : formatJson(one)));
      const place: Cell = { kind: 'place', text: `(${degrees.join(',')})` };
      const origin = given === undefined ? Origin.geometry : undefined;
      set(free(placeName), (lng ?? lat ?? null) === null ? null : place, origin);
      if (altitude !== undefined) set(free('altitude'), cellOf(altitude), Origin.altitude);
      this.dropCrs(srid);
    } else {
      set(free(SHAPE_COLUMN), cellOf(geometry));
      this.needsShapes = this.shapeColumn === undefined;
      if (!this.needsShapes) this.dropCrs(srid);
    }
  }

  /** A file of points renames a member only if one feature has the property too. */
  private noteUse(name: string, use: Use): void {
    if (!this.shapeColumn) return;
    const first = this.uses.get(name);
    if (first === undefined) this.uses.set(name, use);
    else if (first !== use) this.rename(name);
  }

  private rename(name: string): void {
    this.hasRenamed ||= !this.renamed.has(name);
    this.renamed.add(name);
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
