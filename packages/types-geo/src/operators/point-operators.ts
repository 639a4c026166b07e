import { bool, type OperatorDefinition } from '@coppice/core';
import {
  addPoints,
  dividePoints,
  multiplyPoints,
  point,
  pointDistance,
  samePoint,
  subtractPoints,
} from '../point';
import type { Point } from '../shapes';
import { greater, less, near } from '../tolerance';
import { distances, operators } from './declare';

const isBelow = (a: Point, b: Point): boolean => less(a.y, b.y);
const isAbove = (a: Point, b: Point): boolean => greater(a.y, b.y);

/** The operators between two points. */
export function pointOperators(): OperatorDefinition[] {
  return [
    ...operators(
      [point, point, bool],
      ['<<', 'point_left', (a, b) => less(a.x, b.x)],
      ['>>', 'point_right', (a, b) => greater(a.x, b.x)],
      ['<<|', 'point_below', isBelow],
      ['|>>', 'point_above', isAbove],
      ['<^', 'point_below', isBelow],
      ['>^', 'point_above', isAbove],
      ['~=', 'point_eq', samePoint, { commutator: '~=', negator: '<>' }],
      ['<>', 'point_ne', (a, b) => !samePoint(a, b), { commutator: '<>', negator: '~=' }],
      ['?-', 'point_horiz', (a, b) => near(a.y, b.y), { commutator: '?-' }],
      ['?|', 'point_vert', (a, b) => near(a.x, b.x), { commutator: '?|' }],
    ),
    ...operators(
      [point, point, point],
      ['+', 'point_add', addPoints, { commutator: '+' }],
      ['-', 'point_sub', subtractPoints],
      ['*', 'point_mul', multiplyPoints, { commutator: '*' }],
      ['/', 'point_div', dividePoints],
    ),
    ...distances([point, point], ['point_distance'], pointDistance),
  ];
}
