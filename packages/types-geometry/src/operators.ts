import { bool, float8, type OperatorDefinition, type Type } from '@coppice/core';
import {
  lnglat,
  lnglatbox,
  lnglatcircle,
  point,
  type LngLat,
  type Point,
} from '@coppice/types-geo';
import { requireFittingSrid } from './checks';
import { coversCircle, isInCircle, meetsCircle } from './earth/circles';
import { metres } from './earth/metres';
import { geometry } from './geometry';
import { boxesReader, shapeReader, type Relation } from './operands';
import { distance } from './plane/distance';
import { floatBox } from './plane/float-box';
import { holds } from './plane/locate';
import { boxesMeet } from './plane/primitives';
import { covers, interiorsMeet, intersects } from './plane/relations';
import { pointShape, UNKNOWN_SRID, WGS84, type Shape } from './shape';

type Test = (shape: Shape, operand: never) => unknown;

/** The stem of each operator's function, its commutator, and what it means between two shapes. */
const RELATIONS = {
  '@>': ['covers', '<@', covers],
  '<@': ['covered_by', '@>', (a: Shape, b: Shape) => covers(b, a)],
  '?#': ['intersects', '?#', intersects],
  '?&': ['interiors_meet', '?&', interiorsMeet],
  '&&': ['overlaps', '&&', undefined],
} as const;

const CIRCLE_TESTS: Partial<Record<Relation, Test>> = {
  '@>': coversCircle,
  '<@': isInCircle,
  '?#': meetsCircle,
};

/** Each operator that gives true or false, with each type of operand that it takes. */
export function relationsWithOperands(): { name: Relation; operand: Type }[] {
  const operands: Type[] = [geometry, lnglat, point, lnglatbox, lnglatcircle];
  return (Object.keys(RELATIONS) as Relation[]).flatMap((name) =>
    (name === '?&' ? [geometry] : operands).map((operand) => ({ name, operand })),
  );
}

function testOf(relation: Relation, operandType: Type): Test {
  const test = RELATIONS[relation][2];
  if (!test) return boundsTest(operandType);
  if (operandType === lnglatcircle) return CIRCLE_TESTS[relation] as Test;
  if (operandType === lnglat && relation !== '<@') return holdsPlace;
  const shapeOf = shapeReader(operandType.name, relation);
  return (shape, operand) => {
    const other = shapeOf(operand);
    requireFittingSrid(shape.srid, other.srid);
    return test(shape, other);
  };
}

function holdsPlace(shape: Shape, { lng, lat }: LngLat): boolean {
  requireFittingSrid(shape.srid, WGS84);
  return holds(shape, lng, lat);
}

/** Between geometries it is PostGIS's `&&`, which minds no SRID and rounds to 32 bits. */
function boundsTest(operandType: Type): Test {
  if (operandType === geometry)
    return (a, b: Shape) => a.size > 0 && b.size > 0 && boxesMeet(floatBox(a), floatBox(b));
  const boxesOf = boxesReader(operandType.name);
  return (shape, operand) => {
    if (operandType !== point) requireFittingSrid(shape.srid, WGS84);
    return boxesOf(operand).some((box) => boxesMeet(shape, box));
  };
}

function between(a: Shape, b: Shape): number | null {
  requireFittingSrid(a.srid, b.srid);
  return distance(a, b);
}

function toPoint(shape: Shape, { x, y }: Point): number | null {
  if (Number.isFinite(x) && Number.isFinite(y))
    return distance(shape, pointShape(x, y, UNKNOWN_SRID));
  return shape.size === 0 ? null : Math.abs(x) + Math.abs(y);
}

/** The operators of shapes, and those that find the places and points in one. */
export function geometryOperators(): OperatorDefinition[] {
  const declare = (name: string, stem: string, right: Type, call: Test): OperatorDefinition => {
    const returns = name === '<->' ? float8 : bool;
    return { name, left: geometry, right, returns, function: `geometry_${stem}`, call };
  };
  const withCommutator = (
    operator: OperatorDefinition,
    commutator: string,
  ): OperatorDefinition[] => {
    const { right, returns, name } = operator;
    if (right === geometry) return [{ ...operator, commutator }];
    if ((right !== lnglat && right !== point) || (name !== '@>' && name !== '<->'))
      return [operator];
    const call = operator.call as Test;
    const swapped = {
      name: commutator,
      left: right,
      right: geometry,
      returns,
      function: name === '@>' ? 'geometry_covered_by' : operator.function,
      commutator: name,
      call: (operand: never, shape: Shape) => call(shape, operand),
    };
    return [{ ...operator, commutator }, swapped];
  };
  return [
    ...relationsWithOperands().flatMap(({ name, operand }) => {
      const [stem, commutator] = RELATIONS[name];
      return withCommutator(declare(name, stem, operand, testOf(name, operand)), commutator);
    }),
    ...[
      declare('<->', 'distance', geometry, between),
      declare('<->', 'distance', lnglat, metres),
      declare('<->', 'distance', point, toPoint),
    ].flatMap((operator) => withCommutator(operator, '<->')),
  ];
}
