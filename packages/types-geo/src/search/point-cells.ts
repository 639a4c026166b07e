// What the quad-tree and the k-d tree of points share. Both cut a cell at a coordinate: greater
// ones go to the high side, and the rest, NaN too, to the low side.
import type { SpgistBatchClass, SpgistKeys, SpgistVisits } from '@coppice/am-spgist';
import { gap } from '../distance';
import { point } from '../point';
import { PointSearch, pointSearchOperators } from './point-search';
import type { Span } from './point-span';

/** What both classes declare. */
export const pointTree: Pick<SpgistBatchClass, 'method' | 'type' | 'operators' | 'distances'> = {
  method: 'spgist',
  type: point,
  operators: pointSearchOperators,
  distances: ['<->'],
};

/**
 * The cell of the root, as `minX`, `minY`, `maxX`, `maxY`. A minimum is NaN until a cut sets it,
 * since until then the cell may hold NaN.
 */
export const ROOT_CELL: readonly number[] = [NaN, NaN, Infinity, Infinity];

/** Sorts a lane, and says where to cut it in half, with a key on each side if they differ. */
export function medianCut({ lanes, start, stride, count }: SpgistKeys, lane: number): number {
  const values = lanes.subarray(start + lane * stride, start + lane * stride + count);
  for (let at = 0; at < count; at++) if (values[at] !== values[at]) values[at] = -Infinity;
  values.sort();
  let middle = (count - 1) >> 1;
  while (middle > 0 && values[middle] === values[count - 1]) middle--;
  return values[middle];
}

/** The extent of one side of a cut across an axis, which is 0 for x and 1 for y. */
export function cutExtent(
  parent: readonly number[] | undefined,
  axis: number,
  cut: number,
  side: number,
): number[] {
  const extent = parent ? [...parent] : [-Infinity, Infinity, -Infinity, Infinity];
  extent[axis * 2 + 1 - side] = cut;
  return extent;
}

/** Whether a span has coordinates on a side of a cut: 0 for the low side, and 1 for the high. */
export function reaches(span: Span, cut: number, side: number): boolean {
  return side === 0 ? span.min <= cut || span.holdsNaN : span.max > cut;
}

/** The side of a cut that a span lies on, or -1 if that takes a closer look. */
export function sideOf(span: Span, cut: number): number {
  const side = +(span.min > cut);
  return side === +(span.max > cut) ? side : -1;
}

/** Which edge of a cell a cut across an axis becomes for one of its sides. */
export function edgeOf(axis: number, side: number): number {
  return axis + 2 - side * 2;
}

/** A search of points whose traversal values are cells. */
export class CellSearch extends PointSearch {
  /** How far the origin is to the left or right of the cell of the tuple being visited. */
  protected gapX({ traversals, parent }: SpgistVisits): number {
    return gap(this.originX, traversals[parent], traversals[parent + 2]);
  }

  /** How far the origin is below or above that cell. */
  protected gapY({ traversals, parent }: SpgistVisits): number {
    return gap(this.originY, traversals[parent + 1], traversals[parent + 3]);
  }

  /** Has the search look under a node with this cell. */
  protected visit(
    visits: SpgistVisits,
    node: number,
    minX: number,
    minY: number,
    maxX: number,
    maxY: number,
  ): void {
    const distance = this.nearest ? this.leastDistance(minX, minY, maxX, maxY) : 0;
    const cell = visits.add(node, this.covers(minX, minY, maxX, maxY), distance);
    const { traversals } = visits;
    traversals[cell] = minX;
    traversals[cell + 1] = minY;
    traversals[cell + 2] = maxX;
    traversals[cell + 3] = maxY;
  }
}
