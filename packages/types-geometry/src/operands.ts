// What a shape can be compared with. Operators, the index and estimates all go by this table.
import { windowAround, type Box, type LngLat, type LngLatBox } from '@coppice/types-geo';
import type { LngLatCircle, Point } from '@coppice/types-geo';
import { boxesOf, leastWindow, wholeWindow } from './earth/windows';
import { pointShape, UNKNOWN_SRID, WGS84, type Shape } from './shape';

/** The operators that give true or false. */
export type Relation = '@>' | '<@' | '?#' | '?&' | '&&';

/** Makes something of an operand once, however many rows it is tested against. */
function once<Operand extends object>(
  make: (operand: Operand) => Shape,
): (operand: Operand) => Shape {
  const made = new WeakMap<Operand, Shape>();
  return (operand) => {
    let shape = made.get(operand);
    if (!shape) made.set(operand, (shape = make(operand)));
    return shape;
  };
}

/** The shape that an operand stands for beside an operator. A circle is none. */
export function shapeReader(typeName: string, relation: Relation): (operand: never) => Shape {
  if (typeName === 'lnglat') return ({ lng, lat }: LngLat) => pointShape(lng, lat, WGS84);
  if (typeName === 'point') return ({ x, y }: Point) => pointShape(x, y, UNKNOWN_SRID);
  if (typeName === 'lnglatbox') return once(relation === '@>' ? leastWindow : wholeWindow);
  return (shape: Shape) => shape;
}

/** The boxes that together hold an operand. */
export function boxesReader(typeName: string): (operand: never) => readonly Box[] {
  if (typeName === 'lnglatbox') return (window: LngLatBox) => boxesOf(window);
  if (typeName === 'lnglatcircle') return (circle: LngLatCircle) => boxesOf(windowAround(circle));
  const shapeOf = shapeReader(typeName, '&&');
  return (operand) => {
    const shape = shapeOf(operand);
    return shape.minX <= shape.maxX && shape.minY <= shape.maxY ? [shape] : [];
  };
}
