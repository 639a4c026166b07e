// A coarse picture of a shape, kept in its index key: a grid over its bounds, whose cells are inside
// it, outside it, or unsure since an edge is near. It settles most points without reading the row.
import { holds } from '../plane/locate';
import { simpleParts, type Shape } from '../shape';

export const UNSURE = 0;
export const OUTSIDE = 1;
export const INSIDE = 2;

const SIDE = 12;
/** A cell takes two bits of a float's whole part. */
const CELLS_IN_LANE = 24;
export const GRID_LANES = (SIDE * SIDE) / CELLS_IN_LANE;

const PLACE_VALUES = /* @__PURE__ */ Array.from({ length: CELLS_IN_LANE }, (_, at) => 4 ** at);

/** The share of a cell by which an edge may miss it and still count. It dwarfs any rounding. */
const MARGIN = 1e-6;

/** Writes a shape's grid to `lanes[at]`, `lanes[at + stride]` and so on. */
export function writeGrid(shape: Shape, lanes: Float64Array, at: number, stride: number): void {
  const { minX, minY, maxX, maxY } = shape;
  for (let lane = 0; lane < GRID_LANES; lane++) lanes[at + lane * stride] = UNSURE;
  if (!isDivisible(minX, maxX) || !isDivisible(minY, maxY)) return;
  const crossed = crossedCells(shape);
  for (let row = 0; row < SIDE; row++) {
    const y = minY + ((row + 0.5) / SIDE) * (maxY - minY);
    // Neighbours that no edge comes near are alike.
    for (let column = 0, state = UNSURE; column < SIDE; column++) {
      const x = minX + ((column + 0.5) / SIDE) * (maxX - minX);
      if (crossed[row] & (1 << column)) state = UNSURE;
      else if (state === UNSURE) state = holds(shape, x, y) ? INSIDE : OUTSIDE;
      const cell = row * SIDE + column;
      lanes[at + Math.floor(cell / CELLS_IN_LANE) * stride] +=
        state * PLACE_VALUES[cell % CELLS_IN_LANE];
    }
  }
}

/** What a grid says of a point, given as its shares of the bounds' width and height. */
export function readGrid(
  lanes: Float64Array,
  at: number,
  stride: number,
  across: number,
  up: number,
): number {
  const cell = cellAt(up * SIDE) * SIDE + cellAt(across * SIDE);
  const lane = lanes[at + ((cell / CELLS_IN_LANE) | 0) * stride];
  return (lane / PLACE_VALUES[cell % CELLS_IN_LANE]) & 3;
}

function cellAt(position: number): number {
  return Math.max(0, Math.min(SIDE - 1, position | 0));
}

/** Whether floats tell the cells of a span well apart, and neither overflow nor vanish in tests. */
function isDivisible(min: number, max: number): boolean {
  const span = max - min;
  return span > 1e-100 && span < 1e100 && span > Math.abs(max) * 1e-12;
}

/** For each row, a bit for each cell that an edge comes near. */
function crossedCells({ root, stride, minX, minY, maxX, maxY }: Shape): number[] {
  const rows = new Array<number>(SIDE).fill(0);
  const [scaleX, scaleY] = [SIDE / (maxX - minX), SIDE / (maxY - minY)];
  for (const { paths } of simpleParts(root)) {
    for (const path of paths) {
      let [ax, ay] = [(path[0] - minX) * scaleX, (path[1] - minY) * scaleY];
      for (let at = 0; at < path.length; at += stride) {
        const bx = (path[at] - minX) * scaleX;
        const by = (path[at + 1] - minY) * scaleY;
        markEdge(rows, ax, ay, bx, by);
        ax = bx;
        ay = by;
      }
    }
  }
  return rows;
}

function markEdge(rows: number[], ax: number, ay: number, bx: number, by: number): void {
  const top = cellAt(Math.max(ay, by) + MARGIN);
  const isLevel = Math.abs(by - ay) < MARGIN;
  for (let row = cellAt(Math.min(ay, by) - MARGIN); row <= top; row++) {
    const from = isLevel ? ax : ax + (bx - ax) * clamp((row - MARGIN - ay) / (by - ay));
    const to = isLevel ? bx : ax + (bx - ax) * clamp((row + 1 + MARGIN - ay) / (by - ay));
    const left = cellAt(Math.min(from, to) - MARGIN);
    rows[row] |= (2 << cellAt(Math.max(from, to) + MARGIN)) - (1 << left);
  }
}

function clamp(share: number): number {
  return Math.max(0, Math.min(1, share));
}
