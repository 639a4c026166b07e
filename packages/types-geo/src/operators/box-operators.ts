import { bool, type OperatorDefinition } from '@coppice/core';
import {
  box,
  boxArea,
  boxBetween,
  boxCenter,
  boxesOverlap,
  boxHoldsPoint,
  boxPointDistance,
  boxPositions,
  highCorner,
  intersectBoxes,
  lowCorner,
} from '../box';
import { point, pointDistance } from '../point';
import { atLeast, atMost, near } from '../tolerance';
import {
  containment,
  distances,
  operators,
  positions,
  prefix,
  sizeComparisons,
  transforms,
} from './declare';

/** The operators of boxes, among themselves and with points. */
export function boxOperators(): OperatorDefinition[] {
  return [
    ...positions(box, 'box', boxPositions),
    ...sizeComparisons(box, 'box', boxArea),
    ...operators(
      [box, box, bool],
      ['=', 'box_eq', (a, b) => near(boxArea(a), boxArea(b)), { commutator: '=' }],
      ['<^', 'box_below_eq', (a, b) => atMost(a.maxY, b.minY)],
      ['>^', 'box_above_eq', (a, b) => atLeast(a.minY, b.maxY)],
      ['?#', 'box_overlap', boxesOverlap],
    ),
    ...operators([box, box, box], ['#', 'box_intersect', intersectBoxes]),
    ...containment([box, point], ['box_contain_pt', 'on_pb'], boxHoldsPoint),
    ...distances([box, point], ['dist_bp', 'dist_pb'], boxPointDistance),
    ...distances([box, box], ['box_distance'], (a, b) => pointDistance(boxCenter(a), boxCenter(b))),
    ...transforms(box, 'box_#', (a, move, by) =>
      boxBetween(move(highCorner(a), by), move(lowCorner(a), by)),
    ),
    prefix('@@', 'box_center', [box, point], boxCenter),
  ];
}
