/**
 * Points, boxes, circles, polygons and places on Earth, with their operator classes.
 *
 * @module @coppice/types-geo
 */
export { box, type BoxOperands } from './box';
export { circle, type CircleOperands } from './circle';
export { greatCircleDistance, lnglat, type LngLatOperands } from './earth/lnglat';
export {
  toGeoJson,
  type GeoJsonPoint,
  type LngLat,
  type LngLatBox,
  type LngLatBoxInput,
  type LngLatCircle,
  type LngLatCircleInput,
  type LngLatInput,
} from './earth/places';
export { lnglatbox, lnglatcircle, type RegionOperands } from './earth/regions';
export { Origin as EarthOrigin } from './earth/sphere';
export { Window as EarthWindow, windowAround } from './earth/window';
export { rtreeHooks, type RtreeHooks, type RtreeRun } from './gist/rtree';
export { lines } from './lines/plugin';
export {
  line,
  lseg,
  path,
  type LineOperands,
  type PathOperands,
  type SegmentOperands,
} from './lines/types';
export { geo } from './plugin';
export { point, type PointOperands } from './point';
export { polygon, type PolygonOperands } from './polygon';
export type { GeoJsonShape, Placement, Region, RegionSource } from './region';
export type {
  Box,
  BoxInput,
  Circle,
  CircleInput,
  Line,
  Path,
  Point,
  PointInput,
  Polygon,
  PolygonInput,
  PositionOperator,
  Segment,
} from './shapes';
export { shapeStatistics } from './statistics/plane-statistics';
