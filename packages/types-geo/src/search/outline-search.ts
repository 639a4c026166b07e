// Circles and polygons are indexed by their reach, a box a little larger than they are. It can only
// rule a shape out, so core settles every match, and every distance, from the row.
import type { OperatorClass, Type } from '@coppice/core';
import type { KeyLanes, ScanCondition } from '@coppice/core/am';
import { isBounded, reachOf } from '../bounds';
import { point } from '../point';
import type { Box, PositionOperator } from '../shapes';
import {
  boxLanes,
  BoxSearch,
  boxSearchOperators,
  keepHolders,
  type BoxNarrowing,
} from './box-search';

/** Leaves room for the rounding of an exact distance that takes a few more steps than a box's. */
const SHAVE = 1 - 2 ** -48;

const meets: BoxNarrowing<Box> = ({ minX, minY, maxX, maxY }, bounds) => {
  const reach = reachOf(bounds);
  minX.keepBetween(-Infinity, reach.maxX);
  minY.keepBetween(-Infinity, reach.maxY);
  maxX.keepBetween(reach.minX, Infinity);
  maxY.keepBetween(reach.minY, Infinity);
};

const surrounds: BoxNarrowing<Box> = (edges, { minX, minY, maxX, maxY }) => {
  keepHolders(edges, { x: minX, y: minY });
  keepHolders(edges, { x: maxX, y: maxY });
};

/** What a reach must do, given the operand's bounds. Each holds for any larger reach too. */
const NARROWINGS: Readonly<Record<PositionOperator, BoxNarrowing<Box>>> = {
  '<<': ({ minX }, other) => minX.keepBetween(-Infinity, other.minX),
  '&<': ({ minX }, other) => minX.keepBetween(-Infinity, other.maxX),
  '&&': meets,
  '&>': ({ maxX }, other) => maxX.keepBetween(other.minX, Infinity),
  '>>': ({ maxX }, other) => maxX.keepBetween(other.maxX, Infinity),
  '~=': surrounds,
  '@>': surrounds,
  '<@': meets,
  '&<|': ({ minY }, other) => minY.keepBetween(-Infinity, other.maxY),
  '<<|': ({ minY }, other) => minY.keepBetween(-Infinity, other.minY),
  '|>>': ({ maxY }, other) => maxY.keepBetween(other.maxY, Infinity),
  '|&>': ({ maxY }, other) => maxY.keepBetween(other.minY, Infinity),
};

/** What the classes for boxes, circles and polygons have in common. */
export function shapeClass(name: string, type: Type): Omit<OperatorClass, 'method'> {
  const distances = [{ name: '<->', operand: point }];
  return { name, type, default: true, operators: boxSearchOperators, distances };
}

/** A shape's reach, in the lanes of a box. */
export function outlineLanes<Shape>(boundsOf: (shape: Shape) => Box): KeyLanes<Shape> {
  return {
    count: boxLanes.count,
    write: (shape, lanes, at, stride) =>
      boxLanes.write(reachOf(boundsOf(shape)), lanes, at, stride),
  };
}

/** A search of shapes in {@link outlineLanes}. */
export class OutlineSearch<Shape> extends BoxSearch {
  /** Prepares for queries with these conditions. */
  constructor(conditions: readonly ScanCondition[], boundsOf: (shape: Shape) => Box) {
    super(
      conditions.map(({ operator, operandType }): BoxNarrowing => {
        if (operandType.name === point.name) return keepHolders;
        return (edges, operand: Shape) => {
          const bounds = boundsOf(operand);
          if (isBounded(bounds)) NARROWINGS[operator as PositionOperator](edges, bounds);
        };
      }),
    );
  }

  /** At most the distance from the origin to any shape within a rectangle. */
  override leastDistance(minX: number, minY: number, maxX: number, maxY: number): number {
    return super.leastDistance(minX, minY, maxX, maxY) * SHAVE;
  }

  /** Writes an estimate of the distance from the origin to each shape, which is never too high. */
  override measure(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    distances: Float64Array,
  ): void {
    for (let key = 0, at = start; key < count; key++, at++) {
      const maxX = lanes[at + 2 * stride];
      distances[key] = this.leastDistance(
        lanes[at],
        lanes[at + stride],
        maxX,
        lanes[at + 3 * stride],
      );
    }
  }
}
