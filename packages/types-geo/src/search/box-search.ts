import type { ClassOperator } from '@coppice/core';
import type { KeyLanes, RunSearch, ScanShape } from '@coppice/core/am';
import { highCorner, lowCorner } from '../box';
import { distanceToBox, gap, leastHypot } from '../distance';
import { hasNaN, point } from '../point';
import type { Box, Point, PositionOperator } from '../shapes';
import { Span } from './point-span';

/** A box as four lanes: minX, minY, maxX, then maxY. */
export const boxLanes: KeyLanes<Box> = {
  count: 4,
  write({ minX, minY, maxX, maxY }, lanes, at, stride) {
    lanes[at] = minX;
    lanes[at + stride] = minY;
    lanes[at + 2 * stride] = maxX;
    lanes[at + 3 * stride] = maxY;
  },
  read: (lanes, at, stride) => ({
    minX: lanes[at],
    minY: lanes[at + stride],
    maxX: lanes[at + 2 * stride],
    maxY: lanes[at + 3 * stride],
  }),
};

/** A bit for each lane. */
const EVERY_EDGE = 0b1111;

/** What each edge of a box must be, for it to match. */
export interface EdgeSpans {
  readonly minX: Span;
  readonly minY: Span;
  readonly maxX: Span;
  readonly maxY: Span;
}

/** Narrows a search to the boxes that meet one condition. */
export type BoxNarrowing<Operand = never> = (edges: EdgeSpans, operand: Operand) => void;

/** The narrowing for each operator between two boxes. */
export const boxNarrowings: Readonly<Record<PositionOperator, BoxNarrowing<Box>>> = {
  '<<': ({ maxX }, other) => maxX.keepLess(other.minX),
  '&<': ({ maxX }, other) => maxX.keepAtMost(other.maxX),
  '&&': ({ minX, minY, maxX, maxY }, other) => {
    minX.keepAtMost(other.maxX);
    minY.keepAtMost(other.maxY);
    maxX.keepAtLeast(other.minX);
    maxY.keepAtLeast(other.minY);
  },
  '&>': ({ minX }, other) => minX.keepAtLeast(other.minX),
  '>>': ({ minX }, other) => minX.keepGreater(other.maxX),
  '~=': ({ minX, minY, maxX, maxY }, other) => {
    keepCorner(minX, minY, lowCorner(other));
    keepCorner(maxX, maxY, highCorner(other));
  },
  '@>': ({ minX, minY, maxX, maxY }, other) => {
    minX.keepAtMost(other.minX);
    minY.keepAtMost(other.minY);
    maxX.keepAtLeast(other.maxX);
    maxY.keepAtLeast(other.maxY);
  },
  '<@': ({ minX, minY, maxX, maxY }, other) => {
    minX.keepAtLeast(other.minX);
    minY.keepAtLeast(other.minY);
    maxX.keepAtMost(other.maxX);
    maxY.keepAtMost(other.maxY);
  },
  '&<|': ({ maxY }, other) => maxY.keepAtMost(other.maxY),
  '<<|': ({ maxY }, other) => maxY.keepLess(other.minY),
  '|>>': ({ minY }, other) => minY.keepGreater(other.maxY),
  '|&>': ({ minY }, other) => minY.keepAtLeast(other.minY),
};

/** Narrows a search to the boxes that hold a point, with no tolerance. */
export const keepHolders: BoxNarrowing<Point> = ({ minX, minY, maxX, maxY }, { x, y }) => {
  minX.keepBetween(-Infinity, x);
  minY.keepBetween(-Infinity, y);
  maxX.keepBetween(x, Infinity);
  maxY.keepBetween(y, Infinity);
};

function keepCorner(x: Span, y: Span, corner: Point): void {
  const keep = hasNaN(corner) ? 'keepIdentical' : 'keepNear';
  x[keep](corner.x);
  y[keep](corner.y);
}

/** The operators that {@link narrowingsOfBoxes} serves. */
export const boxSearchOperators: readonly ClassOperator[] = [
  .../* @__PURE__ */ Object.keys(boxNarrowings),
  { name: '@>', operand: point },
];

/** The narrowing for each condition on a `box` column. */
export function narrowingsOfBoxes(conditions: ScanShape['conditions']): BoxNarrowing[] {
  return conditions.map(({ operator, operandType }) =>
    operandType.name === point.name ? keepHolders : boxNarrowings[operator as PositionOperator],
  );
}

/**
 * A search of boxes in {@link boxLanes}, with all its conditions folded into a span for each edge.
 *
 * A class extends it with the search of its inner keys. A class for another shape stores each
 * value's bounding box, and brings narrowings of its own.
 */
export class BoxSearch implements RunSearch, EdgeSpans {
  readonly minX = new Span();
  readonly minY = new Span();
  readonly maxX = new Span();
  readonly maxY = new Span();
  /** The same, by lane. */
  readonly spans: readonly Span[] = [this.minX, this.minY, this.maxX, this.maxY];
  private readonly narrowings: readonly BoxNarrowing[];
  private originX = NaN;
  private originY = NaN;

  /** Prepares for queries that have one operand for each narrowing. */
  constructor(narrowings: readonly BoxNarrowing[]) {
    this.narrowings = narrowings;
  }

  /** Takes the operands and origin of the next query. Returns false if nothing can match. */
  start(operands: readonly unknown[], origin: unknown): boolean {
    const { minX, minY, maxX, maxY, narrowings } = this;
    minX.reset();
    minY.reset();
    maxX.reset();
    maxY.reset();
    for (let at = 0; at < narrowings.length; at++) narrowings[at](this, operands[at] as never);
    if (origin) {
      this.originX = (origin as Point).x;
      this.originY = (origin as Point).y;
    }
    return !(minX.isEmpty() || minY.isEmpty() || maxX.isEmpty() || maxY.isEmpty());
  }

  /** The lanes on which no box within a rectangle fails. A NaN edge stands for any coordinate. */
  settledLanes(minX: number, minY: number, maxX: number, maxY: number): number {
    return (
      +this.minX.covers(minX, maxX) |
      (+this.minY.covers(minY, maxY) << 1) |
      (+this.maxX.covers(minX, maxX) << 2) |
      (+this.maxY.covers(minY, maxY) << 3)
    );
  }

  /** Whether every box matches, once these lanes are settled. */
  matchesAll(settled: number): boolean {
    return settled === EVERY_EDGE;
  }

  /** At most the distance from the origin to any point of a rectangle. A NaN edge is open. */
  leastDistance(minX: number, minY: number, maxX: number, maxY: number): number {
    return leastHypot(gap(this.originX, minX, maxX), gap(this.originY, minY, maxY));
  }

  /** Writes the position of each key that matches, and returns how many do. */
  filter(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    matches: Uint16Array,
    settled: number,
  ): number {
    const { spans } = this;
    // One edge at a time: each sees only what passed those before it.
    let found = -1;
    for (let open = EVERY_EDGE & ~settled || 1; open !== 0 && found !== 0; open &= open - 1) {
      const edge = 31 - Math.clz32(open & -open);
      const lane = start + edge * stride;
      found =
        found < 0
          ? spans[edge].select(lanes, lane, count, matches)
          : spans[edge].narrow(lanes, lane, found, matches);
    }
    return found;
  }

  /** Writes the distance from the origin to each key, as `<->` gives it. */
  measure(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    distances: Float64Array,
  ): void {
    const { originX: x, originY: y } = this;
    for (let key = 0, at = start; key < count; key++, at++) {
      const maxX = lanes[at + 2 * stride];
      const maxY = lanes[at + 3 * stride];
      distances[key] = distanceToBox(x, y, lanes[at], lanes[at + stride], maxX, maxY);
    }
  }
}
