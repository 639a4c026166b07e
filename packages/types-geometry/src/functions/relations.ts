// PostGIS's conditions and its distance. Unlike the operators, they take no unknown SRID for another.
import { bool, float8, type FunctionDefinition, type ImpliedCondition } from '@coppice/core';
import { invalid, requireSameSrid } from '../checks';
import { geometry } from '../geometry';
import type { Relation } from '../operands';
import { distance } from '../plane/distance';
import { widened } from '../plane/float-box';
import { boxDistance } from '../plane/primitives';
import { contains, covers, interiorsMeet, intersects } from '../plane/relations';
import { compareShapes, mapPaths, rectangle, Shape } from '../shape';
import { declare } from './declare';

type Test = (a: Shape, b: Shape) => boolean;

/** Each condition, and the operators that it implies for its first and its second argument. */
const CONDITIONS: readonly (readonly [string, Test, Relation?, Relation?])[] = [
  ['ST_Intersects', intersects, '?#', '?#'],
  ['ST_Covers', covers, '@>', '<@'],
  ['ST_CoveredBy', (a, b) => covers(b, a), '<@', '@>'],
  ['ST_Contains', contains, '@>', '<@'],
  ['ST_Within', (a, b) => contains(b, a), '<@', '@>'],
  ['ST_Touches', (a, b) => intersects(a, b) && !interiorsMeet(a, b), '?#', '?#'],
  ['ST_Disjoint', (a, b) => !intersects(a, b)],
  ['ST_Equals', (a, b) => a.size + b.size === 0 || (covers(a, b) && covers(b, a))],
  ['ST_OrderingEquals', (a, b) => compareShapes(a, b) === 0],
];

export function relationFunctions(): FunctionDefinition[] {
  const both = [geometry, geometry];
  const checked =
    <Rest extends unknown[]>(call: (a: Shape, b: Shape, ...rest: Rest) => unknown) =>
    (a: Shape, b: Shape, ...rest: Rest) => {
      requireSameSrid(a.srid, b.srid);
      return call(a, b, ...rest);
    };
  const implying = (
    operators: readonly (Relation | undefined)[],
    operand: ImpliedCondition['operand'],
  ): Partial<FunctionDefinition> => ({
    implies: operators.flatMap((operator, argument) =>
      operator ? { argument, operator, operandType: geometry, operand } : [],
    ),
  });
  return [
    ...CONDITIONS.flatMap(([name, test, ...operators]) =>
      declare(
        name,
        both,
        bool,
        checked(test),
        implying(operators, (other: Shape) => other),
      ),
    ),
    ...declare(
      'ST_DWithin',
      [...both, float8],
      bool,
      checked(isWithin),
      implying(['&&', '&&'], surroundings),
    ),
    ...declare('ST_Distance', both, float8, checked(distance)),
  ];
}

function checkReach(reach: number): void {
  if (reach < 0) throw invalid(`ST_DWithin takes a distance of 0 or more, not ${reach}`);
}

function isWithin(a: Shape, b: Shape, reach: number): boolean {
  checkReach(reach);
  if (boxDistance(a, b.minX, b.minY, b.maxX, b.maxY) > reach) return false;
  return (distance(a, b) ?? NaN) <= reach;
}

/** A rectangle that holds everything within some distance of a shape. */
function surroundings(shape: Shape, reach: number): Shape {
  checkReach(reach);
  if (shape.size === 0) return shape;
  const finite = (edge: number): number =>
    Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, edge));
  const around = mapPaths(rectangle(widened(shape, reach || 0)), (ring) => ring.map(finite));
  return new Shape(around, shape.srid, 2);
}
