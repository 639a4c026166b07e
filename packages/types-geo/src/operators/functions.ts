import {
  bool,
  CoppiceError,
  float8,
  int4,
  SqlState,
  type CastDefinition,
  type FunctionDefinition,
} from '@coppice/core';
import { minus, times } from '../arithmetic';
import { polygonBounds } from '../bounds';
import { boundBoxes, box, boxArea, boxBetween, boxCenter, corners } from '../box';
import { circle, circleArea } from '../circle';
import { circumscribedCircle, inscribedBox, meanCircle, regularPolygon } from '../conversions';
import { point } from '../point';
import { polygon } from '../polygon';
import { slopeOf } from '../segment';
import { near } from '../tolerance';
import { cast, castFunctions, routine } from './declare';

/** The casts among points, boxes, circles and polygons. */
export function shapeCasts(): CastDefinition[] {
  return [
    cast([point, box], (a) => boxBetween(a, a), 'assignment'),
    cast([box, point], boxCenter),
    cast([box, circle], circumscribedCircle),
    cast([box, polygon], (a) => ({ points: corners(a) }), 'assignment'),
    cast([circle, point], (a) => a.center),
    cast([circle, box], inscribedBox),
    cast([circle, polygon], (a) => regularPolygon(12, a)),
    cast([polygon, point], (a) => meanCircle(a).center),
    cast([polygon, box], polygonBounds),
    cast([polygon, circle], meanCircle),
  ];
}

/** The constructors and measures of points, boxes, circles and polygons. */
export function shapeFunctions(): FunctionDefinition[] {
  return [
    ...castFunctions(shapeCasts()),
    routine('point', [float8, float8], point, (x, y) => ({ x, y })),
    routine('box', [point, point], box, boxBetween),
    routine('circle', [point, float8], circle, (center, radius) => ({ center, radius })),
    routine('polygon', [int4, circle], polygon, regularPolygon),
    routine('subscript', [point, int4], float8, ({ x, y }, at) => [x, y][at] ?? null),
    routine('subscript', [box, int4], point, (a, at) => [corners(a)[2], corners(a)[0]][at] ?? null),
    routine('with_subscript', [point, int4, float8], point, ({ x, y }, at, value) =>
      isFirst(at) ? { x: value, y } : { x, y: value },
    ),
    routine('with_subscript', [box, int4, point], box, (a, at, corner) =>
      isFirst(at) ? boxBetween(corners(a)[0], corner) : boxBetween(corner, corners(a)[2]),
    ),
    routine('bound_box', [box, box], box, boundBoxes),
    routine('area', [box], float8, boxArea),
    routine('area', [circle], float8, circleArea),
    routine('center', [box], point, boxCenter),
    routine('center', [circle], point, (a) => a.center),
    routine('width', [box], float8, (a) => minus(a.maxX, a.minX)),
    routine('height', [box], float8, (a) => minus(a.maxY, a.minY)),
    routine('radius', [circle], float8, (a) => a.radius),
    routine('diameter', [circle], float8, (a) => times(a.radius, 2)),
    routine('npoints', [polygon], int4, (a) => a.points.length),
    routine('slope', [point, point], float8, (start, end) => slopeOf({ start, end })),
    routine('ishorizontal', [point, point], bool, (a, b) => near(a.y, b.y)),
    routine('isvertical', [point, point], bool, (a, b) => near(a.x, b.x)),
  ];
}

/** Whether a subscript names the first of two parts, rather than the second. */
function isFirst(subscript: number): boolean {
  if (subscript === 0 || subscript === 1) return subscript === 0;
  throw new CoppiceError(SqlState.arraySubscriptError, `subscript ${subscript} is neither 0 nor 1`);
}
