// What the bounds of shapes say about each operator and operand.
import type { ScanCondition } from '@coppice/core/am';
import type { Box, LngLatCircle } from '@coppice/types-geo';
import { isOnEarth, Surveyor } from '../earth/metres';
import { boxesReader, shapeReader, type Relation } from '../operands';
import { EVERYWHERE } from '../plane/edge-tree';
import { widened } from '../plane/float-box';
import { placeBox } from '../plane/locate';
import { boxCovers, boxesMeet, boxOf } from '../plane/primitives';
import { isOnePoint, UNKNOWN_SRID, WGS84, type Shape } from '../shape';
import { INSIDE, OUTSIDE, UNSURE } from './grid';

/** One condition of a search, with its operand. */
export interface Probe {
  /** The SRID that shapes must fit, or else their rows raise an error. */
  readonly srid: number;
  /** No shape matches unless its bounds meet this. */
  readonly reach: Box;
  /** Whether a shape matches just if it holds the one point that is the reach. */
  readonly isPoint: boolean;
  /**
   * Whether all the shapes within a box match ({@link INSIDE}), none ({@link OUTSIDE}), or that is
   * {@link UNSURE}. With `isTight`, the box is the bounds of the one shape.
   */
  judge(box: Box, isTight: boolean): number;
}

/** Makes the probes of one condition. */
export function probeMaker({ operator, operandType }: ScanCondition): (operand: never) => Probe {
  const relation = operator as Relation;
  const { name } = operandType;
  if (relation === '&&' && name === 'geometry') return floatBoundsProbe;
  if (relation === '&&') {
    const boxesOf = boxesReader(name);
    return (operand) => boundsProbe(boxesOf(operand), name === 'point' ? UNKNOWN_SRID : WGS84);
  }
  if (name === 'lnglatcircle') return (circle) => circleProbe(relation, circle);
  const shapeOf = shapeReader(name, relation);
  return (operand) => new ShapeProbe(relation, shapeOf(operand));
}

class ShapeProbe implements Probe {
  readonly srid: number;
  readonly isPoint: boolean;

  constructor(
    private readonly relation: Relation,
    readonly reach: Shape,
  ) {
    this.srid = reach.srid;
    this.isPoint = isOnePoint(reach) && (relation === '@>' || relation === '?#');
  }

  judge(box: Box, isTight: boolean): number {
    const { relation, reach } = this;
    if (relation === '@>') return boxCovers(box, reach) ? UNSURE : OUTSIDE;
    if (relation === '<@' && isTight && !boxCovers(reach, box)) return OUTSIDE;
    // A point may be on a line's end or a ring, and so not in the interior.
    if (relation === '?&') return placeBox(reach, box) === 'outside' ? OUTSIDE : UNSURE;
    const placement = placeBox(reach, box);
    return placement === 'inside' ? INSIDE : placement === 'outside' ? OUTSIDE : UNSURE;
  }
}

function boundsProbe(boxes: readonly Box[], srid: number): Probe {
  return {
    srid,
    reach: boxes.length === 1 ? boxes[0] : EVERYWHERE,
    isPoint: false,
    judge(box, isTight) {
      if (!boxes.some((one) => boxesMeet(one, box))) return OUTSIDE;
      const isSure = box.maxX < Infinity && (isTight || boxes.some((one) => boxCovers(one, box)));
      return isSure ? INSIDE : UNSURE;
    },
  };
}

/** Boxes that are nearly apart may still meet as 32-bit floats. */
function floatBoundsProbe(shape: Shape): Probe {
  const exact = boundsProbe([shape], UNKNOWN_SRID);
  const isInRange = Math.max(-shape.minX, -shape.minY, shape.maxX, shape.maxY) < 1e38;
  return {
    ...exact,
    reach: shape.size === 0 ? shape : isInRange ? widened(shape, 0) : EVERYWHERE,
    judge: (box, isTight) => (exact.judge(box, isTight) === INSIDE ? INSIDE : UNSURE),
  };
}

function circleProbe(relation: Relation, { center, radius }: LngLatCircle): Probe {
  const from = new Surveyor(center);
  const middle = boxOf(center.lng, center.lat, center.lng, center.lat);
  return {
    srid: WGS84,
    reach: EVERYWHERE,
    isPoint: false,
    judge(box) {
      const { minX, minY, maxX, maxY } = box;
      if (minX === Infinity) return OUTSIDE;
      if (!isOnEarth(minX, minY, maxX, maxY)) return UNSURE;
      if (relation === '@>') return boxCovers(box, middle) ? UNSURE : OUTSIDE;
      if (from.toBox(minX, minY, maxX, maxY) > radius) return OUTSIDE;
      return isOnePoint(box) ? INSIDE : UNSURE;
    },
  };
}
