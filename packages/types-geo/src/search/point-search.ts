import type { ClassOperator } from '@coppice/core';
import type { KeyLanes, RunSearch, ScanCondition, ScanShape } from '@coppice/core/am';
import { circleBounds, isBounded, polygonBounds, reachOf } from '../bounds';
import { box } from '../box';
import { circle, circleHoldsPoint } from '../circle';
import { gap, hypot, leastHypot } from '../distance';
import { hasNaN } from '../point';
import { polygon } from '../polygon';
import { polygonHoldsPoint } from '../polygon-relations';
import { regionSourceOf } from '../region';
import type { Box, Circle, Point, Polygon } from '../shapes';
import { Span } from './point-span';

/** A point as two lanes: x, then y. */
export const pointLanes: KeyLanes<Point> = {
  count: 2,
  write({ x, y }, lanes, at, stride) {
    lanes[at] = x;
    lanes[at + stride] = y;
  },
  read: (lanes, at, stride) => ({ x: lanes[at], y: lanes[at + stride] }),
};

const X_SETTLED = 1;
const Y_SETTLED = 2;

/** The operators that a {@link PointSearch} serves. */
export const pointSearchOperators: readonly ClassOperator[] = [
  '<<',
  '>>',
  '<<|',
  '|>>',
  '<^',
  '>^',
  '~=',
  { name: '<@', operand: box },
  { name: '<@', operand: circle },
  { name: '<@', operand: polygon },
];

/** Narrows a search to the points that meet one condition. */
type Narrowing = (search: PointSearch, operand: never) => void;

const below: Narrowing = ({ y }, limit: Point) => y.keepLess(limit.y);
const above: Narrowing = ({ y }, limit: Point) => y.keepGreater(limit.y);

const NARROWINGS: Readonly<Record<string, Narrowing>> = {
  '<< point': ({ x }, limit: Point) => x.keepLess(limit.x),
  '>> point': ({ x }, limit: Point) => x.keepGreater(limit.x),
  '<<| point': below,
  '<^ point': below,
  '|>> point': above,
  '>^ point': above,
  '~= point': ({ x, y }, same: Point) => {
    const keep = hasNaN(same) ? 'keepIdentical' : 'keepNear';
    x[keep](same.x);
    y[keep](same.y);
  },
  '<@ box': (search, window: Box) => search.keepInBox(window),
  '<@ circle': (search, shape: Circle) =>
    search.keepInShape(circleBounds(shape), (key) => circleHoldsPoint(shape, key)),
  '<@ polygon': (search, shape: Polygon) =>
    search.keepInShape(polygonBounds(shape), (key) => polygonHoldsPoint(shape, key)),
};

function narrowingOf({ operator, operandType }: ScanCondition): Narrowing {
  const source = regionSourceOf(operandType);
  if (!source) return NARROWINGS[`${operator} ${operandType.name}`];
  return (search, operand) => {
    const region = source.region(operand, false);
    search.keepInBox(region.bounds);
    search.keepInShape(region.bounds, ({ x, y }) => region.holds(x, y));
  };
}

/**
 * A search of points in {@link pointLanes}, with all its conditions folded into one window. The
 * points in it are then tested against any other shapes, so no match needs its row.
 *
 * A class extends it with the search of its inner keys. A key with a NaN coordinate can match when
 * that axis's span `holdsNaN`, and its distance is NaN or infinite.
 */
export class PointSearch implements RunSearch {
  /** The window's horizontal side. */
  readonly x = new Span();
  /** The window's vertical side. */
  readonly y = new Span();
  /** Whether the scan is nearest-first. */
  readonly nearest: boolean;
  /** Whether the scan has no conditions. */
  protected readonly unconditional: boolean;
  private readonly narrowings: readonly Narrowing[];
  private shapes: ((key: Point) => boolean)[] = [];
  /** Where a nearest-first scan measures from. */
  protected originX = NaN;
  /** Likewise. */
  protected originY = NaN;

  /** Prepares for queries of one shape. The search is for the conditions that the shape lists. */
  constructor({ conditions, nearest }: Pick<ScanShape, 'conditions' | 'nearest'>) {
    this.nearest = nearest !== undefined;
    this.unconditional = conditions.length === 0;
    this.narrowings = conditions.map(narrowingOf);
  }

  /** Takes the operands and origin of the next query. Returns false if nothing can match. */
  start(operands: readonly unknown[], origin: unknown): boolean {
    const { x, y, narrowings } = this;
    x.reset();
    y.reset();
    if (this.shapes.length > 0) this.shapes = [];
    for (let at = 0; at < narrowings.length; at++) narrowings[at](this, operands[at] as never);
    if (this.nearest) {
      this.originX = (origin as Point).x;
      this.originY = (origin as Point).y;
    }
    return !x.isEmpty() && !y.isEmpty();
  }

  /** Narrows the search to a box. */
  keepInBox({ minX, minY, maxX, maxY }: Box): void {
    this.x.keepBetween(minX, maxX);
    this.y.keepBetween(minY, maxY);
  }

  /** Narrows the search to a shape with these bounds. */
  keepInShape(bounds: Box, holds: (key: Point) => boolean): void {
    if (isBounded(bounds)) this.keepInBox(reachOf(bounds));
    this.shapes.push(holds);
  }

  /** Whether every point matches, once these lanes are settled. */
  matchesAll(settled: number): boolean {
    return settled === X_SETTLED + Y_SETTLED && this.shapes.length === 0;
  }

  /** The lanes on which no point of a rectangle leaves the window. A NaN edge stands for anything. */
  settledLanes(minX: number, minY: number, maxX: number, maxY: number): number {
    return +this.x.covers(minX, maxX) | (+this.y.covers(minY, maxY) << 1);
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
    let found: number;
    if (settled & X_SETTLED) found = this.y.select(lanes, start + stride, count, matches);
    else if (settled & Y_SETTLED) found = this.x.select(lanes, start, count, matches);
    else found = this.filterWindow(lanes, start, stride, count, matches);
    if (this.shapes.length === 0) return found;
    for (const holds of this.shapes) {
      const candidates = found;
      found = 0;
      for (let candidate = 0; candidate < candidates; candidate++) {
        const at = start + matches[candidate];
        if (holds({ x: lanes[at], y: lanes[at + stride] })) matches[found++] = matches[candidate];
      }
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
    const { originX, originY } = this;
    for (let key = 0; key < count; key++) {
      distances[key] = hypot(lanes[start + key] - originX, lanes[start + stride + key] - originY);
    }
  }

  private filterWindow(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    matches: Uint16Array,
  ): number {
    const { x, y } = this;
    if (x.holdsNaN || y.holdsNaN)
      return y.narrow(lanes, start + stride, x.select(lanes, start, count, matches), matches);
    let found = 0;
    // No branch here: which keys lie in the window is what a processor cannot predict.
    const { min: minX, max: maxX } = x;
    const { min: minY, max: maxY } = y;
    for (let key = 0; key < count; key++) {
      const keyX = lanes[start + key];
      const keyY = lanes[start + stride + key];
      matches[found] = key;
      found += +(keyX >= minX) & +(keyX <= maxX) & +(keyY >= minY) & +(keyY <= maxY);
    }
    return found;
  }
}
