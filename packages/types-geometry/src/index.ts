/**
 * GeoJSON's shapes as one type, with exact tests, distances in metres and a GiST class.
 *
 * @module @coppice/types-geometry
 */
export { sridOfCrs } from './forms/geojson';
export type {
  Geometry,
  GeometryCollection,
  GeometryMembers,
  GeometryOf,
  Position,
} from './geojson-types';
export {
  geometry,
  toWkt,
  type GeometryInput,
  type GeometryOperand,
  type GeometryOperands,
  type GeometryValue,
} from './geometry';
export { geometryModifier, type GeometryKind } from './modifier';
export { geometries } from './plugin';
