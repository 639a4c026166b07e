// Where a column's points lie, as a small tree of tight boxes. Each cell is taken to be evenly
// filled, and since cuts fall between clusters, empty space belongs to none.
import type { Box } from '../shapes';

const MOST_CELLS = 256;
const LEAST_TO_CUT = 12;

/** No cut leaves less than this share on one side, so outliers cannot use up the cells. */
const LEAST_SHARE = 1 / 10;

/**
 * The tree, parents first, as it is stored: 0 for a node with two children, and
 * `[count, minX, minY, maxX, maxY]` for a cell.
 */
export type DensitySummary = readonly (0 | readonly number[])[];

/** Some of the sample, as the x and the y of each point. */
interface Cell {
  readonly size: number;
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  children: [Cell, Cell] | undefined;
}

/** Summarises the finite points among those given. It overwrites their coordinates. */
export function summarizeDensity(xs: Float64Array, ys: Float64Array): DensitySummary {
  let finite = 0;
  for (let at = 0; at < xs.length; at++) {
    xs[finite] = xs[at];
    ys[finite] = ys[at];
    if (Number.isFinite(xs[at] + ys[at])) finite++;
  }
  if (finite === 0) return [];
  const root = cellOf(xs, ys, 0, finite);

  // Cut the fullest cell, again and again. It is the last of those that are open.
  const open = [root];
  for (let cells = 1; cells < MOST_CELLS;) {
    const fullest = open.pop();
    if (!fullest || fullest.size < LEAST_TO_CUT) break;
    fullest.children = cut(fullest);
    if (!fullest.children) continue;
    for (const child of fullest.children) {
      let place = open.length;
      while (place > 0 && open[place - 1].size > child.size) place--;
      open.splice(place, 0, child);
    }
    cells++;
  }

  const summary: DensitySummary[number][] = [];
  const pending = [root];
  for (let cell; (cell = pending.pop());) {
    summary.push(cell.children ? 0 : describe(cell));
    pending.push(...(cell.children ?? []));
  }
  return summary;
}

/** Cuts across the longer side, near its middle. Copies of one point stay together. */
function cut({ xs, ys }: Cell): [Cell, Cell] | undefined {
  const [minX, maxX] = spanOf(xs);
  const [minY, maxY] = spanOf(ys);
  if (minX === maxX && minY === maxY) return undefined;
  const [along, across, min, max] =
    maxX - minX >= maxY - minY ? [xs, ys, minX, maxX] : [ys, xs, minY, maxY];
  const margin = Math.floor(along.length * LEAST_SHARE);
  const middle = min / 2 + max / 2;
  let low = partition(along, across, middle, max);
  if (low <= margin || low >= along.length - margin) {
    const limit = along.toSorted().at(low <= margin ? margin : -1 - margin) as number;
    low = partition(along, across, limit, max);
  }
  return [cellOf(xs, ys, 0, low), cellOf(xs, ys, low, xs.length)];
}

function cellOf(xs: Float64Array, ys: Float64Array, from: number, to: number): Cell {
  return {
    size: to - from,
    xs: xs.subarray(from, to),
    ys: ys.subarray(from, to),
    children: undefined,
  };
}

/** Moves the points up to `limit`, but short of `max`, to the front, and returns how many. */
function partition(along: Float64Array, across: Float64Array, limit: number, max: number): number {
  let low = 0;
  for (let at = 0; at < along.length; at++) {
    const value = along[at];
    if (value > limit || value === max) continue;
    const other = across[at];
    along[at] = along[low];
    across[at] = across[low];
    along[low] = value;
    across[low++] = other;
  }
  return low;
}

function spanOf(values: Float64Array): [number, number] {
  let min = Infinity;
  let max = -Infinity;
  for (let at = 0; at < values.length; at++) {
    if (values[at] < min) min = values[at];
    if (values[at] > max) max = values[at];
  }
  return [min, max];
}

function describe({ xs, ys }: Cell): number[] {
  const [left, right] = widen(...spanOf(xs), xs.length);
  const [bottom, top] = widen(...spanOf(ys), ys.length);
  return [xs.length, left, bottom, right, top];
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
