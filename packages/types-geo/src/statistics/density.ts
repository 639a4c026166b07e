// Where a column's points lie, as a small tree of tight boxes. Each cell is taken to be evenly
// filled, and since cuts fall between clusters, empty space belongs to none.
import { polygonBounds } from '../bounds';
import type { Box, Point } from '../shapes';

const MOST_CELLS = 256;
const LEAST_TO_CUT = 12;

/** No cut leaves less than this share on one side, so outliers cannot use up the cells. */
const LEAST_SHARE = 1 / 10;

/**
 * The tree, parents first, as it is stored: 0 for a node with two children, and
 * `[count, minX, minY, maxX, maxY]` for a cell.
 */
export type DensitySummary = readonly (0 | readonly number[])[];

interface Cell {
  readonly points: Point[];
  children?: [Cell, Cell];
}

/** Summarises the finite points among those given. */
export function summarizeDensity(sample: readonly Point[]): DensitySummary {
  const root: Cell = { points: sample.filter(({ x, y }) => Number.isFinite(x + y)) };
  if (root.points.length === 0) return [];

  // Cut the fullest cell, again and again.
  const open = [root];
  for (let cells = 1; cells < MOST_CELLS;) {
    const fullest = open.sort((a, b) => a.points.length - b.points.length).pop();
    if (!fullest || fullest.points.length < LEAST_TO_CUT) break;
    fullest.children = cut(fullest.points);
    if (!fullest.children) continue;
    open.push(...fullest.children);
    cells++;
  }

  const summary: DensitySummary[number][] = [];
  const pending = [root];
  for (let cell; (cell = pending.pop());) {
    summary.push(cell.children ? 0 : describe(cell.points));
    pending.push(...(cell.children ?? []));
  }
  return summary;
}

/** Cuts across the longer side, near its middle. Copies of one point stay together. */
function cut(points: Point[]): [Cell, Cell] | undefined {
  const { minX, minY, maxX, maxY } = polygonBounds({ points });
  if (minX === maxX && minY === maxY) return undefined;
  const axis = maxX - minX >= maxY - minY ? 'x' : 'y';
  const along = points.map(axis === 'x' ? ({ x }) => x : ({ y }) => y);
  const sorted = new Float64Array(along).sort();
  const last = sorted.length - 1;
  const margin = Math.floor(sorted.length * LEAST_SHARE);
  const middle = sorted[0] / 2 + sorted[last] / 2;
  const at = Math.min(Math.max(middle, sorted[margin]), sorted[last - margin]);
  const sides: [Cell, Cell] = [{ points: [] }, { points: [] }];
  points.forEach((point, n) =>
    sides[+(along[n] > at || along[n] === sorted[last])].points.push(point),
  );
  return sides;
}

function describe(points: Point[]): number[] {
  const { minX, minY, maxX, maxY } = polygonBounds({ points });
  const [left, right] = widen(minX, maxX, points.length);
  const [bottom, top] = widen(minY, maxY, points.length);
  return [points.length, left, bottom, right, top];
}

/** The span that `count` samples were likely drawn from, in no more digits than matter. */
function widen(min: number, max: number, count: number): number[] {
  const margin = (max - min) / count;
  if (!(margin > 0 && Number.isFinite(min - margin + (max + margin)))) return [min, max];
  const magnitude = Math.max(Math.abs(min), Math.abs(max));
  const digits = Math.min(Math.ceil(Math.log10(magnitude / (max - min))) + 3, 17);
  return [min - margin, max + margin].map((edge) => Number(edge.toPrecision(digits)));
}

// The fields of a node.
const MIN_X = 0;
const MIN_Y = 1;
const MAX_X = 2;
const MAX_Y = 3;
const COUNT = 4;
const NODE = 5;

/** Answers from a {@link DensitySummary} how many of the sample lie in a window. */
export class Density {
  private readonly nodes: Float64Array;
  /** For each node, the first that is not below it. */
  private readonly after: Uint16Array;

  /** Unpacks a summary. */
  constructor(summary: DensitySummary) {
    const nodes = (this.nodes = new Float64Array(summary.length * NODE));
    const after = (this.after = new Uint16Array(summary.length));
    for (let node = summary.length - 1; node >= 0; node--) {
      const cell = summary[node];
      if (cell !== 0) {
        nodes.set([...cell.slice(1), cell[0]], node * NODE);
        after[node] = node + 1;
        continue;
      }
      const first = (node + 1) * NODE;
      const second = after[node + 1] * NODE;
      for (let field = 0; field < NODE; field++) {
        const a = nodes[first + field];
        const b = nodes[second + field];
        const edge = field < MAX_X ? Math.min(a, b) : Math.max(a, b);
        nodes[node * NODE + field] = field === COUNT ? a + b : edge;
      }
      after[node] = after[after[node + 1]];
    }
  }

  /** About how many of the sample lie in a window, whose sides may be infinite. */
  count({ minX, minY, maxX, maxY }: Box): number {
    if (!(minX <= maxX && minY <= maxY)) return 0;
    const { nodes, after } = this;
    let total = 0;
    for (let node = 0; node < after.length;) {
      const at = node * NODE;
      const left = nodes[at + MIN_X];
      const bottom = nodes[at + MIN_Y];
      const right = nodes[at + MAX_X];
      const top = nodes[at + MAX_Y];
      if (+(left > maxX) | +(right < minX) | +(bottom > maxY) | +(top < minY)) {
        node = after[node];
      } else if (left >= minX && right <= maxX && bottom >= minY && top <= maxY) {
        total += nodes[at + COUNT];
        node = after[node];
      } else if (after[node] === ++node) {
        total +=
          nodes[at + COUNT] * covered(left, right, minX, maxX) * covered(bottom, top, minY, maxY);
      }
    }
    return total;
  }
}

/** The share of the span from `low` to `high` that lies in another span, which meets it. */
function covered(low: number, high: number, min: number, max: number): number {
  const share = (Math.min(high, max) - Math.max(low, min)) / (high - low);
  return share <= 1 ? share : 1;
}
