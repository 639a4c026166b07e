import { bool, float8, int4, type OperatorDefinition } from '@coppice/core';
import { box, boxHoldsPoint } from '../box';
import {
  containment,
  distances,
  operators,
  prefix,
  sizeComparisons,
  transforms,
} from '../operators/declare';
import { midpoint, point, samePoint } from '../point';
import {
  crossLines,
  crossSegmentAndLine,
  crossSegments,
  lineToPoint,
  normalSlopeOf,
  segmentHoldsPoint,
  segmentLength,
  segmentToLine,
  segmentToPoint,
  segmentToSegment,
  slopeOf,
  type Approach,
} from '../segment';
import type { Point, Segment } from '../shapes';
import { near, nearZero } from '../tolerance';
import {
  arePerpendicular,
  boxToPoint,
  boxToSegment,
  lineDistance,
  lineHoldsPoint,
  lineSlope,
  pathDistance,
  pathHoldsPoint,
  pathLength,
  pathPointDistance,
  pathsCross,
  sameLine,
  segmentMeetsBox,
  sidesOf,
} from './relations';
import { line, lseg, path } from './types';

/** The operators of segments. */
export function segmentOperators(): OperatorDefinition[] {
  const same = (a: Segment, b: Segment): boolean =>
    samePoint(a.start, b.start) && samePoint(a.end, b.end);
  return [
    ...sizeComparisons(lseg, 'lseg', segmentLength),
    ...operators(
      [lseg, lseg, bool],
      ['=', 'lseg_eq', same, { commutator: '=', negator: '<>' }],
      ['<>', 'lseg_ne', (a, b) => !same(a, b), { commutator: '<>', negator: '=' }],
      ['?#', 'lseg_intersect', (a, b) => crossSegments(a, b) !== null, { commutator: '?#' }],
      ['?-|', 'lseg_perp', (a, b) => near(slopeOf(a), normalSlopeOf(b)), { commutator: '?-|' }],
      ['?||', 'lseg_parallel', (a, b) => near(slopeOf(a), slopeOf(b)), { commutator: '?||' }],
    ),
    ...operators([lseg, lseg, point], ['#', 'lseg_interpt', crossSegments, { commutator: '#' }]),
    ...operators([point, lseg, bool], ['<@', 'on_ps', (a, b) => segmentHoldsPoint(b, a)]),
    ...operators(
      [lseg, box, bool],
      ['<@', 'on_sb', (a, b) => boxHoldsPoint(b, a.start) && boxHoldsPoint(b, a.end)],
      ['?#', 'inter_sb', segmentMeetsBox],
    ),
    ...distances([lseg, lseg], ['lseg_distance'], (a, b) => segmentToSegment(a, b).distance),
    ...distances([lseg, point], ['dist_sp', 'dist_ps'], (a, b) => segmentToPoint(a, b).distance),
    ...distances([box, lseg], ['dist_bs', 'dist_sb'], (a, b) => boxToSegment(a, b).distance),
    prefix('?-', 'lseg_horizontal', [lseg, bool], (a) => near(a.start.y, a.end.y)),
    prefix('?|', 'lseg_vertical', [lseg, bool], (a) => near(a.start.x, a.end.x)),
    prefix('@-@', 'lseg_length', [lseg, float8], segmentLength),
    prefix('@@', 'lseg_center', [lseg, point], (a) => midpoint(a.start, a.end)),
  ];
}

/** The operators of lines. */
export function lineOperators(): OperatorDefinition[] {
  return [
    ...operators(
      [line, line, bool],
      ['=', 'line_eq', sameLine, { commutator: '=' }],
      ['?#', 'line_intersect', (a, b) => crossLines(a, b) !== null, { commutator: '?#' }],
      ['?||', 'line_parallel', (a, b) => crossLines(a, b) === null, { commutator: '?||' }],
      ['?-|', 'line_perp', arePerpendicular, { commutator: '?-|' }],
    ),
    ...operators([line, line, point], ['#', 'line_interpt', crossLines, { commutator: '#' }]),
    ...operators([point, line, bool], ['<@', 'on_pl', (a, b) => lineHoldsPoint(b, a)]),
    ...operators(
      [lseg, line, bool],
      ['<@', 'on_sl', (a, b) => lineHoldsPoint(b, a.start) && lineHoldsPoint(b, a.end)],
      ['?#', 'inter_sl', (a, b) => crossSegmentAndLine(a, b) !== null],
    ),
    ...operators(
      [line, box, bool],
      ['?#', 'inter_lb', (a, b) => sidesOf(b).some((side) => crossSegmentAndLine(side, a))],
    ),
    ...distances([line, line], ['line_distance'], lineDistance),
    ...distances([line, point], ['dist_lp', 'dist_pl'], (a, b) => lineToPoint(a, b).distance),
    ...distances([lseg, line], ['dist_sl', 'dist_ls'], (a, b) => segmentToLine(a, b).distance),
    prefix('?-', 'line_horizontal', [line, bool], ({ a }) => nearZero(a)),
    prefix('?|', 'line_vertical', [line, bool], ({ b }) => nearZero(b)),
  ];
}

/** `a ## b`: the point of `b` that is nearest to `a`, or NULL if no one point is. */
export function closestPointOperators(): OperatorDefinition[] {
  const found = ({ at, distance }: Approach): Point | null => (Number.isNaN(distance) ? null : at);
  return [
    ...operators([point, box, point], ['##', 'close_pb', (a, b) => found(boxToPoint(b, a))]),
    ...operators([point, line, point], ['##', 'close_pl', (a, b) => found(lineToPoint(b, a))]),
    ...operators([point, lseg, point], ['##', 'close_ps', (a, b) => found(segmentToPoint(b, a))]),
    ...operators([lseg, box, point], ['##', 'close_sb', (a, b) => found(boxToSegment(b, a))]),
    ...operators(
      [lseg, lseg, point],
      [
        '##',
        'close_lseg',
        (a, b) => (slopeOf(a) === slopeOf(b) ? null : found(segmentToSegment(b, a))),
      ],
    ),
    ...operators(
      [line, lseg, point],
      [
        '##',
        'close_ls',
        (a, b) => (slopeOf(b) === lineSlope(a) ? null : found(segmentToLine(b, a))),
      ],
    ),
  ];
}

/** The operators of paths. */
export function pathOperators(): OperatorDefinition[] {
  return [
    ...operators(
      [path, path, bool],
      ['=', 'path_n_eq', (a, b) => a.points.length === b.points.length, { commutator: '=' }],
      ['<', 'path_n_lt', (a, b) => a.points.length < b.points.length, { commutator: '>' }],
      ['<=', 'path_n_le', (a, b) => a.points.length <= b.points.length, { commutator: '>=' }],
      ['>', 'path_n_gt', (a, b) => a.points.length > b.points.length, { commutator: '<' }],
      ['>=', 'path_n_ge', (a, b) => a.points.length >= b.points.length, { commutator: '<=' }],
      ['?#', 'path_inter', pathsCross],
    ),
    ...operators(
      [path, path, path],
      [
        '+',
        'path_add',
        (a, b) => (a.closed || b.closed ? null : { ...a, points: a.points.concat(b.points) }),
        { commutator: '+' },
      ],
    ),
    ...containment([path, point], ['path_contain_pt', 'on_ppath'], pathHoldsPoint),
    ...distances([path, path], ['path_distance'], pathDistance),
    ...distances([path, point], ['dist_pathp', 'dist_ppath'], pathPointDistance),
    ...transforms(path, 'path_#_pt', ({ points, closed }, move, by) => ({
      points: points.map((vertex) => move(vertex, by)),
      closed,
    })),
    prefix('#', 'path_npoints', [path, int4], (a) => a.points.length),
    prefix('@-@', 'path_length', [path, float8], pathLength),
  ];
}
