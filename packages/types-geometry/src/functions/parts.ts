// What a shape is, and what it is made of.
import { bool, float8, int2, int4, text, type FunctionDefinition, type Type } from '@coppice/core';
import { isClosed } from '../checks';
import { geometry } from '../geometry';
import { KIND_NAMES, LINE, MULTI, partOf, POINT, POLYGON, Shape, simpleParts } from '../shape';
import { COLLECTION, type Part, type Path } from '../shape';
import { declare } from './declare';
import { requireKind } from './forms';

export function partFunctions(): FunctionDefinition[] {
  const of = (
    names: string,
    returns: Type,
    call: (shape: Shape) => unknown,
  ): FunctionDefinition[] => declare(names, [geometry], returns, call);
  const nth = (
    name: string,
    call: (shape: Shape, n: number) => Shape | null,
  ): FunctionDefinition[] => declare(name, [geometry, int4], geometry, call);
  const ofKind = (kind: number, call: (shape: Shape) => unknown) => (shape: Shape) =>
    shape.root.kind === kind ? call(shape) : null;
  return [
    ...of('GeometryType', text, ({ root }) => KIND_NAMES[root.kind].toUpperCase()),
    ...of('ST_GeometryType', text, ({ root }) => `ST_${KIND_NAMES[root.kind]}`),
    ...of('ST_SRID', int4, ({ srid }) => srid),
    ...of('ST_Dimension', int4, ({ root }) => dimensionOf(root)),
    ...of('ST_NDims ST_CoordDim', int2, ({ stride }) => stride),
    ...of('ST_HasZ', bool, ({ stride }) => stride === 3),
    ...of('ST_IsEmpty', bool, ({ size }) => size === 0),
    ...of('ST_IsCollection', bool, ({ root }) => root.kind > POLYGON),
    ...of('ST_IsClosed', bool, ({ root, stride }) => isPartClosed(root, stride)),
    ...of('ST_NPoints', int4, ({ size }) => size),
    ...of('ST_NRings', int4, ({ root }) => ringCount(root)),
    ...of('ST_NumGeometries', int4, (shape) => membersOf(shape).length),
    ...of(
      'ST_NumPoints',
      int4,
      ofKind(LINE, ({ size }) => size),
    ),
    ...of(
      'ST_NumInteriorRings ST_NumInteriorRing',
      int4,
      ofKind(POLYGON, ({ root }) => Math.max(0, root.paths.length - 1)),
    ),
    ...['ST_X', 'ST_Y', 'ST_Z'].flatMap((name, axis) =>
      of(name, float8, (shape) => {
        requireKind(shape, POINT, name);
        const coordinate = shape.root.paths[0]?.[axis] ?? null;
        return Number.isNaN(coordinate) ? 0 : coordinate;
      }),
    ),
    ...(
      [
        ['ST_XMin', 'minX'],
        ['ST_YMin', 'minY'],
        ['ST_XMax', 'maxX'],
        ['ST_YMax', 'maxY'],
      ] as const
    ).flatMap(([name, edge]) => of(name, float8, (shape) => (shape.size > 0 ? shape[edge] : null))),
    ...nth('ST_GeometryN', (shape, n) => within(shape, membersOf(shape)[n - 1])),
    ...nth('ST_PointN', pointOfLine),
    ...of('ST_StartPoint', geometry, (shape) =>
      vertex(shape, simpleParts(shape.root)[0]?.paths[0], 0),
    ),
    ...of('ST_EndPoint', geometry, (shape) => pointOfLine(shape, -1)),
    ...of(
      'ST_ExteriorRing',
      geometry,
      ofKind(POLYGON, (shape) => within(shape, partOf(LINE, shape.root.paths.slice(0, 1)))),
    ),
    ...nth('ST_InteriorRingN', (shape, n) => {
      const hole = shape.root.kind === POLYGON && n > 0 ? shape.root.paths[n] : undefined;
      return within(shape, hole && partOf(LINE, [hole]));
    }),
  ];
}

/** A part of a shape as a shape of its own. */
export function within({ srid, stride }: Shape, part: Part | undefined): Shape | null {
  return part ? new Shape(part, srid, stride) : null;
}

function membersOf({ root, size }: Shape): readonly Part[] {
  return size === 0 ? [] : root.kind > POLYGON ? root.parts : [root];
}

function dimensionOf({ kind, parts }: Part): number {
  if (kind !== COLLECTION) return (kind - POINT) % MULTI;
  return parts.reduce((most, member) => Math.max(most, dimensionOf(member)), 0);
}

function ringCount(root: Part): number {
  return simpleParts(root).reduce(
    (sum, { kind, paths }) => sum + (kind === POLYGON ? paths.length : 0),
    0,
  );
}

function isPartClosed({ paths, parts }: Part, stride: number): boolean {
  return (
    paths.length + parts.length > 0 &&
    paths.every((path) => isClosed(path, stride, stride)) &&
    parts.every((member) => isPartClosed(member, stride))
  );
}

/** Points count from 1, or backwards from -1. */
function pointOfLine(shape: Shape, n: number): Shape | null {
  const { root, size } = shape;
  return root.kind === LINE ? vertex(shape, root.paths[0], n < 0 ? size + n : n - 1) : null;
}

function vertex(shape: Shape, path: Path | undefined, index: number): Shape | null {
  const position = index >= 0 && path?.slice(index * shape.stride, (index + 1) * shape.stride);
  return position && position.length > 0 ? within(shape, partOf(POINT, [position])) : null;
}
