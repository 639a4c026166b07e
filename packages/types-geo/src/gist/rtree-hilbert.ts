import type { GistRun } from '@coppice/am-gist';

/** The grid has 2^24 cells a side. A table walks four bits of each axis at a time. */
const GRID_BITS = 24;
const STEP_BITS = 4;
const LAST_CELL = 2 ** GRID_BITS - 1;

/** Keys with an infinite or NaN edge sort after the whole grid. */
const OFF_GRID = 2 ** (2 * GRID_BITS);

/** The grid reaches at most this many times the width of the bulk of the keys beyond it. */
const OUTLIER_REACH = 100;

/**
 * Sort keys that follow a Hilbert curve through the centres of leaf keys, on a grid that is fitted
 * to a sample. `highLane` is the lane of a key's greatest x; that of its greatest y comes next.
 */
export function hilbertOrder(
  sample: GistRun,
  highLane: number,
): (run: GistRun, sortKeys: Float64Array) => void {
  const [leastX, scaleX] = fitAxis(sample, 0, highLane);
  const [leastY, scaleY] = fitAxis(sample, 1, highLane);
  const steps = hilbertSteps();
  return ({ lanes, start, stride, count }, sortKeys) => {
    const high = highLane * stride;
    for (let key = 0, at = start; key < count; key++, at++) {
      const x = lanes[at] / 2 + lanes[at + high] / 2;
      const y = lanes[at + stride] / 2 + lanes[at + stride + high] / 2;
      const column = cellOf((x - leastX) * scaleX);
      const row = cellOf((y - leastY) * scaleY);
      sortKeys[key] = hilbertIndex(steps, column, row) + (x * 0 === y * 0 ? 0 : OFF_GRID);
    }
  };
}

function cellOf(position: number): number {
  return position < LAST_CELL ? (position > 0 ? position | 0 : 0) : LAST_CELL;
}

/** Where the grid starts on one axis, and its cells per unit. Far outliers do not stretch it. */
function fitAxis(sample: GistRun, axis: number, highLane: number): [number, number] {
  const { lanes, start, stride, count } = sample;
  const lows = start + axis * stride;
  const centers = lanes
    .slice(lows, lows + count)
    .map((low, key) => low / 2 + lanes[lows + highLane * stride + key] / 2)
    .filter(Number.isFinite)
    .sort();
  if (centers.length === 0) return [0, 0];
  const last = centers.length - 1;
  const trimmed = Math.floor(centers.length / 20);
  const reach = (centers[last - trimmed] - centers[trimmed]) * OUTLIER_REACH || Infinity;
  const least = Math.max(centers[0], centers[trimmed] - reach);
  const most = Math.min(centers[last], centers[last - trimmed] + reach);
  return [least, LAST_CELL / (most - least)];
}

function hilbertIndex(steps: Uint16Array, column: number, row: number): number {
  let index = 0;
  let step = 0;
  for (let shift = GRID_BITS - STEP_BITS; shift >= 0; shift -= STEP_BITS) {
    step = steps[(step & 0x300) | (((column >> shift) & 15) << 4) | ((row >> shift) & 15)];
    index = index * 256 + (step & 255);
  }
  return index;
}

/**
 * From an orientation of the curve and a cell of a 16 by 16 square, to the orientation within that
 * cell and its place along the curve. An orientation is two bits: transposed, and turned round.
 */
function hilbertSteps(): Uint16Array {
  return new Uint16Array(1024).map((_, input) => {
    let transposed = (input >> 8) & 1;
    let turned = input >> 9;
    let place = 0;
    for (let bit = STEP_BITS - 1; bit >= 0; bit--) {
      const x = ((input >> (transposed ? bit : bit + 4)) & 1) ^ turned;
      const y = ((input >> (transposed ? bit + 4 : bit)) & 1) ^ turned;
      place = place * 4 + ((3 * x) ^ y);
      if (y === 0) {
        transposed ^= 1;
        turned ^= x;
      }
    }
    return (turned << 9) | (transposed << 8) | place;
  });
}
