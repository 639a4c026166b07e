import type { Box } from '@coppice/types-geo';
import { COLLECTION, POLYGON, simpleParts, type Path, type Shape } from '../shape';
import { boxAround, boxesMeet, boxOf, type Edge } from './primitives';

/** How many successive edges share a box, and how many boxes share a parent. */
const RUN_EDGES = 8;
const FAN_OUT = 4;

/** What {@link EdgeTree.shellOf} has for the path of a line or a point. */
export const NO_SHELL = -1;

/** Some successive edges of one path, with their bounds. */
export interface Run extends Box {
  /** Which of the tree's paths it is in. */
  readonly path: number;
  /** Where its first and its last position start in that path. They are one in a point. */
  readonly first: number;
  readonly last: number;
}

export type BoxTest<Result = boolean> = (
  minX: number,
  minY: number,
  maxX: number,
  maxY: number,
) => Result;

/** The edges of a shape, made on first use and kept with it. */
export function edgesOf(shape: Shape): EdgeTree {
  return shape.edges(EdgeTree);
}

/** A packed R-tree over runs of a shape's edges, so that a test sees only those near it. */
export class EdgeTree {
  readonly stride: number;
  readonly isCollection: boolean;
  readonly paths: Path[] = [];
  /** For each ring, which path is the shell of its polygon. */
  readonly shellOf: number[] = [];
  /** The holes that lie far outside their shells, as Antarctica's coast does in some maps. */
  readonly strayHoles: number[] = [];
  private readonly runs: Run[] = [];
  /** Four floats for each node: first those of the runs, and last that of the root. */
  private readonly levels: number[][] = [];

  constructor(shape: Shape) {
    this.stride = shape.stride;
    this.isCollection = shape.root.kind === COLLECTION;
    for (const { kind, paths } of simpleParts(shape.root)) {
      const shell = kind === POLYGON ? this.paths.length : NO_SHELL;
      const bounds = paths.map((path) => this.addPath(path, shell));
      for (let hole = 1; hole < bounds.length; hole++)
        if (!boxesMeet(bounds[hole], bounds[0])) this.strayHoles.push(shell + hole);
    }
    if (this.runs.length > FAN_OUT ** 2) this.runs = inZOrder(this.runs, shape);
    let boxes: number[] = [];
    for (const { minX, minY, maxX, maxY } of this.runs) boxes.push(minX, minY, maxX, maxY);
    this.levels.push(boxes);
    while (boxes.length > 4 * FAN_OUT) this.levels.push((boxes = parentsOf(boxes)));
  }

  /** Whether any run that meets a box passes a test. `admits` may rule out more by their bounds. */
  someRun(box: Box, test: (run: Run) => boolean, admits?: BoxTest): boolean {
    return this.descend(this.levels.length - 1, 0, box, test, admits);
  }

  /** Whether any edge of a run passes a test. */
  someEdgeOf({ path, first, last }: Run, test: (edge: Edge, path: number) => boolean): boolean {
    const xy = this.paths[path];
    const step = first === last ? 0 : this.stride;
    let at = first;
    do {
      const edge = { ax: xy[at], ay: xy[at + 1], bx: xy[at + step], by: xy[at + step + 1] };
      if (test(edge, path)) return true;
    } while ((at += step) < last);
    return false;
  }

  /** Whether any edge near a box passes a test. It sees at least those that meet the box. */
  someEdge(box: Box, test: (edge: Edge, path: number) => boolean, admits?: BoxTest): boolean {
    return this.someRun(box, (run) => this.someEdgeOf(run, test), admits);
  }

  /**
   * The least that `measure` gives for any run, or `limit` if that is less.
   *
   * @param bound - At most what `measure` gives for any run in a box.
   */
  least(
    bound: BoxTest<number>,
    measure: (run: Run, best: number) => number,
    limit: number,
  ): number {
    const search = (level: number, parent: number, best: number): number => {
      const boxes = this.levels[level];
      const first = parent * FAN_OUT;
      const bounds: number[] = [];
      for (let at = 4 * first; at < boxes.length && bounds.length < FAN_OUT; at += 4)
        bounds.push(bound(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3]));
      for (;;) {
        let next = 0;
        for (let at = 1; at < bounds.length; at++) if (bounds[at] < bounds[next]) next = at;
        if (!(bounds[next] < best)) return best;
        bounds[next] = Infinity;
        const node = first + next;
        best = level > 0 ? search(level - 1, node, best) : measure(this.runs[node], best);
      }
    };
    return search(this.levels.length - 1, 0, limit);
  }

  private descend(
    level: number,
    parent: number,
    box: Box,
    test: (run: Run) => boolean,
    admits: BoxTest | undefined,
  ): boolean {
    const boxes = this.levels[level];
    const end = Math.min((parent + 1) * FAN_OUT, boxes.length / 4);
    for (let node = parent * FAN_OUT; node < end; node++) {
      const at = 4 * node;
      if (boxes[at + 1] > box.maxY || boxes[at + 3] < box.minY) continue;
      if (boxes[at] > box.maxX || boxes[at + 2] < box.minX) continue;
      if (admits && !admits(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3])) continue;
      if (level > 0 ? this.descend(level - 1, node, box, test, admits) : test(this.runs[node]))
        return true;
    }
    return false;
  }

  /** Returns the path's bounds. */
  private addPath(xy: Path, shell: number): Box {
    const { stride } = this;
    const path = this.paths.push(xy) - 1;
    this.shellOf.push(shell);
    let first = 0;
    let bounds: Box | undefined;
    do {
      const last = Math.min(first + RUN_EDGES * stride, xy.length - stride);
      let [minX, minY, maxX, maxY] = [Infinity, Infinity, -Infinity, -Infinity];
      for (let at = first; at <= last; at += stride) {
        minX = Math.min(minX, xy[at]);
        maxX = Math.max(maxX, xy[at]);
        minY = Math.min(minY, xy[at + 1]);
        maxY = Math.max(maxY, xy[at + 1]);
      }
      const run = { minX, minY, maxX, maxY, path, first, last };
      this.runs.push(run);
      bounds = bounds ? boxAround(bounds, run) : run;
      first = last;
    } while (first < xy.length - stride);
    return bounds;
  }
}

export const EVERYWHERE: Box = /* @__PURE__ */ boxOf(-Infinity, -Infinity, Infinity, Infinity);

function parentsOf(boxes: readonly number[]): number[] {
  const parents: number[] = [];
  for (let at = 0; at < boxes.length; at++) {
    const edge = at % 4;
    const parent = 4 * Math.floor(at / (4 * FAN_OUT)) + edge;
    if (parent === parents.length) parents.push(boxes[at]);
    else parents[parent] = (edge < 2 ? Math.min : Math.max)(parents[parent], boxes[at]);
  }
  return parents;
}

const CURVE_BITS = 13;
const MOST_RUNS = 2 ** 26;

/** Runs along a Z-order curve, so that neighbours in the list are mostly near each other. */
function inZOrder(runs: readonly Run[], { minX, minY, maxX, maxY }: Box): Run[] {
  const scale = (2 ** CURVE_BITS - 1) / Math.max(maxX - minX, maxY - minY);
  const keys = Float64Array.from(runs, (run, at) => {
    const code = spread((run.minX - minX) * scale) + 2 * spread((run.minY - minY) * scale);
    return code * MOST_RUNS + at;
  });
  return Array.from(keys.sort(), (key) => runs[key % MOST_RUNS]);
}

/** Puts a zero between each two bits of a number's whole part. */
function spread(value: number): number {
  let bits = value & (2 ** CURVE_BITS - 1);
  bits = (bits | (bits << 8)) & 0x00ff00ff;
  bits = (bits | (bits << 4)) & 0x0f0f0f0f;
  bits = (bits | (bits << 2)) & 0x33333333;
  return (bits | (bits << 1)) & 0x55555555;
}
