// GeoJSON text as PostGIS writes it.
import {
  COLLECTION,
  KIND_NAMES,
  LINE,
  POLYGON,
  simpleParts,
  UNKNOWN_SRID,
  WGS84,
  type Part,
  type Shape,
} from '../shape';
import { formatCoordinate } from './digits';
import { namedCrs, positionsOf } from './geojson';

/** The bits of `ST_AsGeoJSON`'s options. */
export const GeoJsonOption = { bbox: 1, shortCrs: 2, longCrs: 4, crsUnlessWgs84: 8 } as const;

/** How many decimals PostGIS prints, unless it is told. */
export const FULL_DECIMALS = 15;

/** What a cast to `json` gives. */
export function formatAsJson(shape: Shape): string {
  return formatGeoJson(shape, FULL_DECIMALS, GeoJsonOption.shortCrs);
}

export function formatGeoJson(shape: Shape, decimals: number, options: number): string {
  const { root, stride } = shape;
  const list = (items: readonly string[]): string => `[${items.join(',')}]`;
  const position = (given: readonly number[]): string =>
    list([...given, 0].slice(0, stride).map((value) => formatCoordinate(value, decimals)));
  const coordinates = ({ kind, paths, parts }: Part): string => {
    if (kind > POLYGON) return list(parts.map(coordinates));
    const lists = paths.map((path) => positionsOf(path, stride).map(position));
    if (kind === POLYGON) return list(lists.map(list));
    return kind === LINE ? list(lists[0] ?? []) : (lists[0]?.[0] ?? '[]');
  };
  const object = (part: Part, members = ''): string => {
    const isEmpty = simpleParts(part).length === 0;
    const content =
      part.kind === COLLECTION
        ? `"geometries":${list(isEmpty ? [] : part.parts.map((member) => object(member)))}`
        : `"coordinates":${isEmpty ? '[]' : coordinates(part)}`;
    return `{"type":"${KIND_NAMES[part.kind]}",${members}${content}}`;
  };
  const hasBbox = options & GeoJsonOption.bbox;
  const bbox = hasBbox ? `"bbox":${list(bboxOf(shape).map((n) => n.toFixed(decimals)))},` : '';
  return object(root, crsMember(shape.srid, options) + bbox);
}

function crsMember(srid: number, options: number): string {
  const { shortCrs, longCrs, crsUnlessWgs84 } = GeoJsonOption;
  const wanted = shortCrs | longCrs | (srid === WGS84 ? 0 : crsUnlessWgs84);
  if (srid === UNKNOWN_SRID || !(options & wanted)) return '';
  const name = options & longCrs ? `urn:ogc:def:crs:EPSG::${srid}` : `EPSG:${srid}`;
  return `"crs":${JSON.stringify(namedCrs(name))},`;
}

function bboxOf({ root, stride, size, minX, minY, maxX, maxY }: Shape): number[] {
  if (size === 0) return new Array<number>(2 * stride).fill(0);
  if (stride === 2) return [minX, minY, maxX, maxY];
  let [minZ, maxZ] = [Infinity, -Infinity];
  for (const path of simpleParts(root).flatMap(({ paths }) => paths)) {
    for (let at = 2; at < path.length; at += 3) {
      minZ = Math.min(minZ, path[at] || 0);
      maxZ = Math.max(maxZ, path[at] || 0);
    }
  }
  return [minX, minY, minZ, maxX, maxY, maxZ];
}
