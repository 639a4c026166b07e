// What every shape must be, whichever form it came in.
import { CoppiceError, SqlState } from '@coppice/core';
import {
  COLLECTION,
  KIND_NAMES,
  LINE,
  MULTI,
  POINT,
  POLYGON,
  Shape,
  UNKNOWN_SRID,
  type Part,
  type Path,
} from './shape';

const DEEPEST = 100;
const HIGHEST_SRID = 999_999;

export function invalid(message: string, hint?: string): CoppiceError {
  return new CoppiceError(SqlState.invalidParameterValue, message, { hint });
}

/** @param where - The place in the shape's GeoJSON, such as `coordinates[0][3]`. */
export function malformed(where: string, problem: string, hint?: string): CoppiceError {
  return invalid(`invalid geometry: ${where} ${problem}`, hint);
}

export function measuresRefused(): CoppiceError {
  return new CoppiceError(SqlState.featureNotSupported, 'geometry does not support measures (M)', {
    hint: 'A position has x and y, and perhaps an altitude.',
  });
}

export function checkDepth(depth: number): void {
  if (depth > DEEPEST) throw invalid(`invalid geometry: collections nest over ${DEEPEST} deep`);
}

/** An SRID as it is kept: a negative one is unknown. */
export function checkedSrid(srid: number): number {
  if (Number.isInteger(srid) && srid <= HIGHEST_SRID) return Math.max(srid, UNKNOWN_SRID);
  throw invalid(`SRID ${srid} is not a whole number up to ${HIGHEST_SRID}`);
}

/** Refuses two different SRIDs. */
export function requireSameSrid(a: number, b: number): void {
  if (a === b) return;
  throw invalid(
    `operation on geometries of different SRIDs, ${a} and ${b}`,
    'Coordinates are never projected: give both in the same system.',
  );
}

/** Whether shapes of these SRIDs can be compared by an operator: an unknown one fits any. */
export function sridsFit(a: number, b: number): boolean {
  return a === b || a === UNKNOWN_SRID || b === UNKNOWN_SRID;
}

export function requireFittingSrid(a: number, b: number): void {
  if (!sridsFit(a, b)) requireSameSrid(a, b);
}

/** A shape, if its lines have two positions, its rings are closed and its coordinates finite. */
export function checkedShape(root: Part, srid: number, stride: number): Shape {
  checkPart(root, stride, '', 0);
  return new Shape(root, checkedSrid(srid), stride);
}

function checkPart(part: Part, stride: number, prefix: string, depth: number): void {
  const { kind, parts } = part;
  checkDepth(depth);
  checkPaths(part, stride, `${prefix}coordinates`);
  parts.forEach((member, at) => {
    if (kind === COLLECTION)
      return checkPart(member, stride, `${prefix}geometries[${at}].`, depth + 1);
    const where = `${prefix}coordinates[${at}]`;
    if (member.kind !== kind - MULTI)
      throw malformed(where, `is a ${KIND_NAMES[member.kind]}, in a ${KIND_NAMES[kind]}`);
    checkPaths(member, stride, where);
  });
}

function checkPaths({ kind, paths }: Part, stride: number, where: string): void {
  paths.forEach((path, ring) => {
    const place = kind === POLYGON ? `${where}[${ring}]` : where;
    const count = path.length / stride;
    // NaN stands for an altitude that was not given.
    const bad = path.findIndex((n, at) => !Number.isFinite(n) && (at % stride < 2 || n === n));
    if (bad >= 0) {
      const position = kind === POINT ? place : `${place}[${Math.floor(bad / stride)}]`;
      throw malformed(position, `has the coordinate ${path[bad]}, which is not finite`);
    }
    if (kind === LINE && count < 2)
      throw malformed(place, `is a line of ${count} position, and needs at least 2`);
    if (kind !== POLYGON) return;
    if (count < 4) throw malformed(place, `is a ring of ${count} positions, and needs at least 4`);
    if (!isClosed(path, stride, 2))
      throw malformed(place, 'is a ring that is not closed', 'Repeat its first position last.');
  });
}

/** Whether a path ends where it starts, in its first `axes` coordinates. */
export function isClosed(path: Path, stride: number, axes: number): boolean {
  const last = path.length - stride;
  const isBack = (axis: number): boolean => (path[axis] || 0) === (path[last + axis] || 0);
  return isBack(0) && isBack(1) && (axes < 3 || isBack(2));
}
