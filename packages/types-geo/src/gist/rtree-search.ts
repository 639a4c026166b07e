import type { GistSearch } from '@coppice/am-gist';
import type { RunSearch } from '@coppice/core/am';
import { hypot, leastHypot } from '../distance';
import type { EdgeSpans } from '../search/box-search';
import type { Span } from '../search/point-span';
import type { Point } from '../shapes';
import { excess } from './rtree-size';

/** A search of an R-tree's leaf keys that can judge a rectangle too, as that of points does. */
export interface RectangleSearch extends Required<Omit<RunSearch, 'lossy'>> {
  /** The lanes on which no key within a rectangle fails. */
  settledLanes(minX: number, minY: number, maxX: number, maxY: number): number;
  /** Whether every key matches, once these lanes are settled. */
  matchesAll(settled: number): boolean;
  /** At most the distance from the origin to any key within a rectangle. */
  leastDistance(minX: number, minY: number, maxX: number, maxY: number): number;
}

/** Completes a search of leaf keys with that of an R-tree's inner keys. */
export class RtreeSearch implements GistSearch {
  readonly lossy: boolean;
  private readonly leaves: RectangleSearch;
  private readonly edges: EdgeSpans;
  private readonly x = new Reach();
  private readonly y = new Reach();
  private originX = NaN;
  private originY = NaN;

  /**
   * @param edges - Where the edges of a match lie, once `leaves` has started.
   * @param lossy - Whether keys are only bounding boxes, so that rows must settle every match.
   */
  constructor(leaves: RectangleSearch, edges: EdgeSpans, lossy = false) {
    this.leaves = leaves;
    this.edges = edges;
    this.lossy = lossy;
  }

  start(operands: readonly unknown[], origin: unknown): boolean {
    if (!this.leaves.start(operands, origin)) return false;
    const { edges } = this;
    this.x.fit(edges.minX, edges.maxX);
    this.y.fit(edges.minY, edges.maxY);
    if (origin) ({ x: this.originX, y: this.originY } = origin as Point);
    return true;
  }

  filter(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    matches: Uint16Array,
    settled: number,
  ): number {
    return this.leaves.filter(lanes, start, stride, count, matches, settled);
  }

  measure(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    distances: Float64Array,
  ): void {
    this.leaves.measure(lanes, start, stride, count, distances);
  }

  filterInner(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    matches: Uint16Array,
    covered: Uint8Array,
    settled: Int32Array,
  ): number {
    const { x, y } = this;
    const { downTo: downToX, upTo: upToX } = x;
    const { downTo: downToY, upTo: upToY } = y;
    // It asks which rectangles surely miss, so a NaN edge passes. It goes one axis at a time, with
    // no branch, and the second sees only what passed the first.
    let across = 0;
    for (let key = 0, at = start; key < count; key++, at++) {
      matches[across] = key;
      across += (+(lanes[at] > downToX) | +(lanes[at + 2 * stride] < upToX)) ^ 1;
    }
    let found = 0;
    for (let match = 0; match < across; match++) {
      const at = start + matches[match];
      const minY = lanes[at + stride];
      const maxY = lanes[at + 3 * stride];
      if ((+(minY > downToY) | +(maxY < upToY)) !== 0) continue;
      const minX = lanes[at];
      if ((minX !== minX && x.needsNumber) || (minY !== minY && y.needsNumber)) continue;
      const known = this.leaves.settledLanes(minX, minY, lanes[at + 2 * stride], maxY);
      settled[found] = known;
      if (!this.lossy && this.leaves.matchesAll(known)) covered[found] = 1;
      matches[found++] = matches[match];
    }
    return found;
  }

  measureInner(
    lanes: Float64Array,
    start: number,
    stride: number,
    count: number,
    distances: Float64Array,
  ): void {
    const { originX: x, originY: y, lossy } = this;
    for (let key = 0, at = start; key < count; key++, at++) {
      const minX = lanes[at];
      const minY = lanes[at + stride];
      const maxX = lanes[at + 2 * stride];
      const maxY = lanes[at + 3 * stride];
      const dx = excess(minX - x) + excess(x - maxX);
      const dy = excess(minY - y) + excess(y - maxY);
      if (dx + dy < Infinity && !lossy)
        distances[key] = minX === maxX && minY === maxY ? hypot(dx, dy) : leastHypot(dx, dy);
      else if (minX !== minX || minY !== minY) distances[key] = Infinity;
      else distances[key] = this.leaves.leastDistance(minX, minY, maxX, maxY);
    }
  }
}

/** How far a rectangle must reach along one axis, to hold a match. */
class Reach {
  /** Its minimum must be at most this. */
  downTo = Infinity;
  /** Its maximum must be at least this. */
  upTo = -Infinity;
  /** Whether it must hold something other than NaN. */
  needsNumber = false;

  /** Takes the spans of a match's two edges. Both edges lie within the rectangle. */
  fit(low: Span, high: Span): void {
    this.downTo = Math.min(low.holdsNaN ? Infinity : low.max, high.holdsNaN ? Infinity : high.max);
    this.upTo = Math.max(low.holdsNaN ? -Infinity : low.min, high.holdsNaN ? -Infinity : high.min);
    this.needsNumber = !(low.holdsNaN && high.holdsNaN);
  }
}
