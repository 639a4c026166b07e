import { bool, type OperatorDefinition } from '@coppice/core';
import { bounded, over, plus, times } from '../arithmetic';
import {
  beyondRadius,
  circle,
  circleArea,
  circleHoldsPoint,
  circlePointDistance,
  circlePositions,
} from '../circle';
import { hypot } from '../distance';
import { point, pointDistance } from '../point';
import type { Circle, Point } from '../shapes';
import { apart, near } from '../tolerance';
import {
  containment,
  distances,
  operators,
  positions,
  prefix,
  sizeComparisons,
  transforms,
  type Move,
} from './declare';

/** The operators of circles, among themselves and with points. */
export function circleOperators(): OperatorDefinition[] {
  const byArea = (test: typeof near) => (a: Circle, b: Circle) =>
    test(circleArea(a), circleArea(b));
  return [
    ...positions(circle, 'circle', circlePositions),
    ...sizeComparisons(circle, 'circle', circleArea),
    ...operators(
      [circle, circle, bool],
      ['=', 'circle_eq', byArea(near), { commutator: '=', negator: '<>' }],
      ['<>', 'circle_ne', byArea(apart), { commutator: '<>', negator: '=' }],
    ),
    ...containment([circle, point], ['circle_contain_pt', 'pt_contained_circle'], circleHoldsPoint),
    ...distances([circle, point], ['dist_cpoint', 'dist_pc'], circlePointDistance),
    ...distances([circle, circle], ['circle_distance'], (a, b) =>
      beyondRadius(pointDistance(a.center, b.center), plus(a.radius, b.radius)),
    ),
    ...transforms(circle, 'circle_#_pt', transformCircle),
    prefix('@@', 'circle_center', [circle, point], (a) => a.center),
  ];
}

function transformCircle(a: Circle, move: Move, by: Point, symbol: string): Circle {
  const center = move(a.center, by);
  if (symbol === '+' || symbol === '-') return { center, radius: a.radius };
  const scale = bounded(hypot(by.x, by.y), by.x, by.y);
  return { center, radius: (symbol === '*' ? times : over)(a.radius, scale) };
}
