import type { GistRun } from '@coppice/am-gist';
import { KeySorter } from '@coppice/core/am';
import { sizeOf, tame } from './rtree-size';

/** The least share of the keys that either side of a split gets. */
const LEAST_SHARE = 0.35;

/** How much the area that both sides cover counts, beside their sizes. */
const OVERLAP_WEIGHT = 4;

/**
 * Splits a run of rectangles as an R*-tree does: it sorts them along each axis, and takes the cut
 * that leaves the two smallest, least overlapping rectangles. Returns the positions of one side.
 */
export function splitBoxes(run: GistRun): number[] {
  const { lanes, start, stride, count } = run;
  if (!sweep || sweep.capacity < count) sweep = new Sweep(count * 2);

  // Keys with an infinite or NaN edge go by themselves, so that they widen no other's rectangle.
  const unbounded: number[] = [];
  let allSame = true;
  for (let key = 0; key < count; key++) {
    let sum = 0;
    for (let lane = 0; lane < 4; lane++) {
      const edge = lanes[start + lane * stride + key];
      sweep.edges[key * 4 + lane] = tame(edge);
      allSame &&= Object.is(edge, lanes[start + lane * stride]);
      sum += edge * 0;
    }
    if (sum !== 0) unbounded.push(key);
  }
  if (allSame) return [];
  if (unbounded.length > 0 && unbounded.length < count) return unbounded;

  sweep.leastCost = Infinity;
  sweep.side = [];
  sweep.along(0, count);
  sweep.along(1, count);
  return sweep.side;
}

/** Scratch space, kept from split to split. */
let sweep: Sweep | undefined;

class Sweep {
  readonly capacity: number;
  /** The four edges of each key in turn. */
  readonly edges: Float64Array;
  /** The cost of the best cut so far, and the keys on one side of it. */
  leastCost = Infinity;
  side: number[] = [];
  private readonly sorter = new KeySorter();
  private readonly centers: Float64Array;
  private readonly order: Uint32Array;
  /** For each place in the order, the rectangle of the keys up to it, and of those from it on. */
  private readonly before: Float64Array;
  private readonly after: Float64Array;

  constructor(capacity: number) {
    this.capacity = capacity;
    this.centers = new Float64Array(capacity);
    this.order = new Uint32Array(capacity);
    this.edges = new Float64Array(capacity * 4);
    this.before = new Float64Array(capacity * 4);
    this.after = new Float64Array(capacity * 4);
  }

  /** Tries every cut across one axis. */
  along(axis: number, count: number): void {
    const { edges, centers, order } = this;
    for (let key = 0; key < count; key++) {
      centers[key] = edges[key * 4 + axis] + edges[key * 4 + axis + 2];
      order[key] = key;
    }
    this.sorter.sort(centers, order, 0, count);
    this.accumulate(this.before, 0, count, 1);
    this.accumulate(this.after, count - 1, -1, -1);

    const least = Math.max(1, Math.floor(count * LEAST_SHARE));
    let best = 0;
    for (let cut = least; cut <= count - least; cut++) {
      const cost = this.costOf(cut);
      if (cost < this.leastCost) {
        this.leastCost = cost;
        best = cut;
      }
    }
    if (best > 0) this.side = [];
    for (let place = 0; place < best; place++) this.side.push(order[place]);
  }

  private accumulate(bounds: Float64Array, from: number, to: number, step: number): void {
    const { edges, order } = this;
    let minX = Infinity;
    let minY = Infinity;
    let maxX = -Infinity;
    let maxY = -Infinity;
    for (let place = from; place !== to; place += step) {
      const at = order[place] * 4;
      bounds[place * 4] = minX = edges[at] < minX ? edges[at] : minX;
      bounds[place * 4 + 1] = minY = edges[at + 1] < minY ? edges[at + 1] : minY;
      bounds[place * 4 + 2] = maxX = edges[at + 2] > maxX ? edges[at + 2] : maxX;
      bounds[place * 4 + 3] = maxY = edges[at + 3] > maxY ? edges[at + 3] : maxY;
    }
  }

  private costOf(cut: number): number {
    const { before, after } = this;
    const a = (cut - 1) * 4;
    const b = cut * 4;
    const width = Math.min(before[a + 2], after[b + 2]) - Math.max(before[a], after[b]);
    const height = Math.min(before[a + 3], after[b + 3]) - Math.max(before[a + 1], after[b + 1]);
    return (
      sizeOf(before[a + 2] - before[a], before[a + 3] - before[a + 1]) +
      sizeOf(after[b + 2] - after[b], after[b + 3] - after[b + 1]) +
      (width > 0 && height > 0 ? width * height * OVERLAP_WEIGHT : 0)
    );
  }
}
