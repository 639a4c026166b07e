/**
 * Points, boxes, circles, polygons and places on Earth, with their operator classes.
 *
 * @module @coppice/types-geo
 */
export { box, type BoxOperands } from './box';
export { geo } from './plugin';
export { point, type PointOperands } from './point';
export type {
  Box,
  BoxInput,
  Circle,
  CircleInput,
  Point,
  PointInput,
  Polygon,
  PolygonInput,
  PositionOperator,
} from './shapes';
