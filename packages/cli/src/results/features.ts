// Rows as GeoJSON's features.
import { baseOf } from '@coppice/core/authoring';
import { geometry } from '@coppice/types-geometry';
import { Origin, originOf, propertyAt } from '../feature-origins';
import { Failure } from '../terminal/errors';
import type { TextRow } from './grid';
import { jsonWriter, safeJson, type JsonOptions } from './json-text';
import { isNumeric, isShape, type ResultColumn } from './result-set';

const WGS84 = 4326;
const STANDARD_MEMBER = /^\/(type|id|geometry|geometry_name|properties)($|[/ ])/;

/** Writes the features of rows. Columns that an import made go back to where they came from. */
export class FeatureWriter {
  private readonly origins: readonly string[];
  private readonly writers: readonly ((text: string) => string)[];
  /** The positions of some columns, or -1. */
  private readonly main: number;
  private readonly json: number;
  private readonly altitude: number;
  /** The collection's SRID. A geometry in another has a `crs` of its own. */
  private srid = WGS84;

  constructor(
    private readonly columns: readonly ResultColumn[],
    options: JsonOptions,
  ) {
    const ofType = (name: string): number =>
      columns.findIndex(({ type }) => baseOf(type).name === name);
    this.origins = columns.map(originOf);
    this.writers = columns.map((column) => jsonWriter(column, options));
    this.json = columns.findIndex(({ type, name }) => type.name === 'json' && name === 'geometry');
    this.altitude = this.origins.indexOf(Origin.altitude);
    const spatial = [columns.findIndex(isShape), ofType('lnglat'), ofType('point')];
    const isImported = (at: number): boolean => this.origins[at] === Origin.geometry;
    this.main = spatial.find(isImported) ?? spatial.find((at) => at >= 0) ?? -1;
    if (this.main < 0 && this.json < 0)
      throw new Failure('GeoJSON needs a geometry, lnglat or point column', 'Try --format jsonl.');
  }

  /** What comes before the first feature, whose SRID becomes the collection's. */
  opening(first: TextRow | undefined): string {
    const text = first?.[this.main] ?? null;
    if (text !== null && isShape(this.columns[this.main]))
      this.srid = geometry.parse(text).srid || WGS84;
    const crs = this.srid === WGS84 ? '' : `"crs":${safeJson(crsOf(this.srid))},`;
    return `{"type":"FeatureCollection",${crs}"features":[`;
  }

  feature(row: TextRow): string {
    const { columns, origins, main } = this;
    const [shape, used] = this.geometryOf(row);
    const members = new Map<string, string>();
    const properties: string[] = [];
    const keys = new Set<string>();
    columns.forEach(({ name }, at) => {
      if (used.includes(at)) return;
      const origin = origins[at];
      const value = row[at] === null ? null : this.writers[at](row[at]);
      const isId = origin === Origin.id || origin === Origin.idAndProperty;
      const property = propertyAt(origin);
      const isMember = isId || (property === undefined && !STANDARD_MEMBER.test(origin));
      if (isMember && value !== null) members.set(isId ? 'id' : origin.slice(1), value);
      if (property === undefined && (isMember || value === null)) return;
      const key = property === undefined || keys.has(property) ? name : property;
      keys.add(key);
      properties.push(`${safeJson(key)}:${value}`);
    });
    const isPlace = used.includes(main) && !isShape(columns[main]);
    if (isPlace && origins[main] !== Origin.geometry)
      members.set('geometry_name', safeJson(columns[main].name));
    const others = [...members].map(([key, value]) => `${safeJson(key)}:${value},`).join('');
    return `{"type":"Feature",${others}"geometry":${shape},"properties":{${properties.join(',')}}}`;
  }

  /** A row's geometry, and the columns that it stands for. */
  private geometryOf(row: TextRow): [geometry: string, used: number[]] {
    const { columns, main, json, altitude } = this;
    const text = row[main] ?? null;
    if (text === null) {
      const other = row[json] ?? null;
      if (other === null) return ['null', [main < 0 ? json : main]];
      return [jsonWriter(columns[json], {})(other), [json]];
    }
    if (isShape(columns[main])) return [this.shapeOf(text), [main]];
    // JSON has no NaN or Infinity, so such a point goes among the properties.
    if (/[NI]/.test(text)) return ['null', []];
    const height = altitude >= 0 && isNumeric(columns[altitude].type) ? row[altitude] : null;
    const hasHeight = height !== null && /\d$/.test(height);
    const coordinates = text.slice(1, -1) + (hasHeight ? `,${height}` : '');
    return [
      `{"type":"Point","coordinates":[${coordinates}]}`,
      hasHeight ? [main, altitude] : [main],
    ];
  }

  private shapeOf(text: string): string {
    const shape = geometry.parse(text);
    const srid = shape.srid || this.srid;
    return safeJson({
      ...geometry.present?.(shape),
      crs: srid === this.srid ? undefined : crsOf(srid),
    });
  }
}

function crsOf(srid: number): object {
  return { type: 'name', properties: { name: `urn:ogc:def:crs:EPSG::${srid}` } };
}
