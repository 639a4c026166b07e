// Shapes from coordinates and from other shapes.
import { arrayElements, constant, float8, int4 } from '@coppice/core';
import type { AggregateDefinition, FunctionDefinition } from '@coppice/core';
import { checkedShape, invalid, requireSameSrid } from '../checks';
import { geometry, withSrid } from '../geometry';
import { boxOf } from '../plane/primitives';
import {
  COLLECTION,
  LINE,
  mapPaths,
  MULTI,
  partOf,
  POINT,
  POLYGON,
  rectangle,
  restride,
  Shape,
  simpleParts,
  UNKNOWN_SRID,
  type Path,
} from '../shape';
import { declare } from './declare';

type Combine = (shapes: readonly Shape[]) => Shape | null;

const COMBINERS: Readonly<Record<string, Combine>> = { st_collect: collect, st_makeline: makeLine };

export function makingFunctions(): FunctionDefinition[] {
  const xy = [float8, float8];
  const srid = { defaults: [constant(int4, UNKNOWN_SRID)] };
  const makePoint = (position: Path, given = UNKNOWN_SRID): Shape =>
    checkedShape(partOf(POINT, [position]), given, position.length);
  const fromCoordinates = (...position: number[]): Shape => makePoint(position);
  const withLastAsSrid = (...given: number[]): Shape => makePoint(given.slice(0, -1), given.at(-1));
  return [
    ...declare('ST_MakePoint', xy, geometry, fromCoordinates),
    ...declare('ST_MakePoint', [...xy, float8], geometry, fromCoordinates),
    ...declare('ST_Point', [...xy, int4], geometry, withLastAsSrid, {
      ...srid,
      parameterNames: [undefined, undefined, 'srid'],
    }),
    ...declare('ST_PointZ', [...xy, float8, int4], geometry, withLastAsSrid, {
      ...srid,
      parameterNames: ['xcoordinate', 'ycoordinate', 'zcoordinate', 'srid'],
    }),
    ...declare('ST_MakeEnvelope', [...xy, ...xy, int4], geometry, makeEnvelope, srid),
    ...declare('ST_MakePolygon', [geometry], geometry, (shell: Shape) => makePolygon([shell])),
    ...declare('ST_MakePolygon', [geometry, geometry.array], geometry, (shell: Shape, holes) =>
      makePolygon([shell, ...shapesIn(holes)]),
    ),
    ...declare('ST_Polygon', [geometry, int4], geometry, (shell: Shape, given: number) =>
      withSrid(makePolygon([shell]), given),
    ),
    ...declare('ST_MakeLine', [geometry, geometry], geometry, (...ends: Shape[]) => {
      if (ends.every(({ root }) => root.kind <= LINE)) return makeLine(ends);
      throw invalid('ST_MakeLine takes points or lines');
    }),
    ...declare('ST_Collect', [geometry, geometry], geometry, collectTwo, { strict: false }),
    ...Object.entries(COMBINERS).flatMap(([name, combine]) =>
      declare(name, [geometry.array], geometry, (shapes) => combine(shapesIn(shapes))),
    ),
    ...declare('ST_SetSRID', [geometry, int4], geometry, withSrid),
    ...declare('ST_Multi', [geometry], geometry, multi),
    ...declare('ST_Force2D', [geometry], geometry, (shape: Shape) => withStride(shape, 2, 0)),
    ...declare(
      'ST_Force3D ST_Force3DZ',
      [geometry, float8],
      geometry,
      (shape: Shape, z: number) => withStride(shape, 3, z),
      { defaults: [constant(float8, 0)] },
    ),
  ];
}

export function makingAggregates(): AggregateDefinition[] {
  return Object.entries(COMBINERS).map(([name, combine]) => ({
    name,
    parameters: [geometry],
    returns: geometry,
    start() {
      const shapes: Shape[] = [];
      return { add: (shape: Shape) => void shapes.push(shape), result: () => combine(shapes) };
    },
  }));
}

function shapesIn(array: readonly unknown[]): Shape[] {
  return arrayElements(array).filter((shape) => shape !== null) as Shape[];
}

function makeEnvelope(minX: number, minY: number, maxX: number, maxY: number, srid: number): Shape {
  return checkedShape(rectangle(boxOf(minX, minY, maxX, maxY)), srid, 2);
}

/** The SRID that shapes share, and the stride that holds them all. */
function commonOf(shapes: readonly Shape[]): [srid: number, stride: number] {
  for (const { srid } of shapes) requireSameSrid(shapes[0].srid, srid);
  return [shapes[0].srid, shapes.some(({ stride }) => stride === 3) ? 3 : 2];
}

function requireSameStride(shapes: readonly Shape[]): void {
  if (shapes.some(({ stride }) => stride !== shapes[0].stride))
    throw invalid('cannot combine geometries of which only some have altitudes');
}

function makePolygon(rings: readonly Shape[]): Shape {
  if (rings.some(({ root }) => root.kind !== LINE)) throw invalid('a ring must be a LineString');
  requireSameStride(rings);
  const paths = rings.map(({ root }) => root.paths[0] ?? []);
  return checkedShape(partOf(POLYGON, paths), ...commonOf(rings));
}

/** Joins points and lines. A line that starts where the last ended does not repeat that point. */
function makeLine(given: readonly Shape[]): Shape | null {
  const shapes = given.filter(({ root }) => root.kind <= LINE + MULTI && root.kind !== POLYGON);
  if (shapes.length === 0) return null;
  const [srid, stride] = commonOf(shapes);
  const joined: number[] = [];
  for (const shape of shapes) {
    for (const { kind, paths } of simpleParts(shape.root)) {
      const path = restride(paths[0], shape.stride, stride);
      const repeats =
        kind === LINE && path[0] === joined.at(-stride) && path[1] === joined.at(1 - stride);
      for (let at = repeats ? stride : 0; at < path.length; at++) joined.push(path[at]);
    }
  }
  // A line needs two positions, so a lone point is both its ends.
  if (joined.length === stride) joined.push(...joined);
  return checkedShape(partOf(LINE, joined.length > 0 ? [joined] : []), srid, stride);
}

function collectTwo(a: Shape | null, b: Shape | null): Shape | null {
  return a && b ? collect([a, b]) : (a ?? b);
}

function collect(shapes: readonly Shape[]): Shape | null {
  if (shapes.length === 0) return null;
  requireSameStride(shapes);
  const parts = shapes.map(({ root }) => ({ ...root, extras: undefined }));
  const { kind } = parts[0];
  const isUniform = kind <= POLYGON && parts.every((part) => part.kind === kind);
  return checkedShape(partOf(isUniform ? kind + MULTI : COLLECTION, parts), ...commonOf(shapes));
}

function multi(shape: Shape): Shape {
  const { root, srid, stride, size } = shape;
  if (root.kind > POLYGON) return shape;
  const members = size > 0 ? [partOf(root.kind, root.paths)] : [];
  return new Shape(partOf(root.kind + MULTI, members), srid, stride);
}

function withStride({ root, srid, stride }: Shape, wanted: number, z: number): Shape {
  return checkedShape(
    mapPaths(root, (path) => restride(path, stride, wanted, z)),
    srid,
    wanted,
  );
}
