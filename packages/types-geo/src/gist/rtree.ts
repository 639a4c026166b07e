import type { KeyLanes } from '@coppice/core/am';
import { hilbertOrder } from './rtree-hilbert';
import { excess, sizeOf, tame } from './rtree-size';
import { sliceBoxes } from './rtree-slice';
import { splitBoxes } from './rtree-split';

// An inner key is a rectangle in four lanes: minX, minY, maxX, maxY. NaN counts as beyond
// infinity, so a maximum is NaN if any coordinate below is, and a minimum only if all are.

/** Keys in lanes, as GiST's batch form gives them. */
export interface RtreeRun {
  /** The buffer that holds them. */
  readonly lanes: Float64Array;
  /** Where the first lane of the first key is. */
  readonly start: number;
  /** The step from one lane to the next. */
  readonly stride: number;
  /** How many there are. */
  readonly count: number;
}

/** Hooks of GiST's batch form, declared here so that using this package does not need GiST's. */
export interface RtreeHooks<Value> {
  /** The leaf keys. */
  readonly leaf: KeyLanes<Value>;
  /** Four: minX, minY, maxX and maxY. A class may add lanes, which only its own `union` fills. */
  readonly innerLanes: number;
  /** Writes the rectangle around some keys. */
  union(run: RtreeRun, isLeaf: boolean, union: Float64Array): void;
  /** Writes how much each rectangle would grow. */
  penalty(run: RtreeRun, added: Float64Array, penalties: Float64Array): void;
  /** Divides rectangles into two groups that overlap little. */
  pickSplit(run: RtreeRun): readonly number[];
  /** Orders keys along a Hilbert curve. */
  sortKey(sample: RtreeRun): (run: RtreeRun, sortKeys: Float64Array) => void;
  /** Cuts keys across their longer side. */
  slice(run: RtreeRun, tiles: number, sortKeys: Float64Array): number;
  /** The rectangle of an inner key, for drawing. */
  extent(key: Float64Array): readonly number[];
}

/**
 * Every hook of an R-tree class but `search`, for any type that has a bounding box.
 *
 * @param leaf - Its leaf keys. They start with the lanes x and y for a `'point'`, or minX, minY,
 *   maxX and maxY for a `'box'`. More lanes may follow, for the class's own use.
 */
export function rtreeHooks<Value>(
  leaf: KeyLanes<Value>,
  bounds: 'point' | 'box',
): RtreeHooks<Value> {
  const highLane = bounds === 'point' ? 0 : 2;
  return {
    leaf,
    innerLanes: 4,
    union(run, isLeaf, union) {
      const high = isLeaf ? highLane : 2;
      boundAxis(run, 0, high, union);
      boundAxis(run, 1, high + 1, union);
    },
    penalty,
    pickSplit: splitBoxes,
    sortKey: (sample) => hilbertOrder(sample, highLane),
    slice: (run, leaves, sortKeys) => sliceBoxes(run, highLane, leaves, sortKeys),
    extent: ([minX, minY, maxX, maxY]) =>
      [minX, maxX, minY, maxY].map((edge) => (Number.isNaN(edge) ? Infinity : edge)),
  };
}

function boundAxis(run: RtreeRun, axis: number, highLane: number, union: Float64Array): void {
  const { lanes, start, stride, count } = run;
  const lows = start + axis * stride;
  const highs = start + highLane * stride;
  let min = lanes[lows];
  let max = lanes[highs];
  for (let key = 1; key < count; key++) {
    const low = lanes[lows + key];
    const high = lanes[highs + key];
    if (low < min || min !== min) min = low;
    if (high > max || high !== high) max = high;
  }
  // Adding zero turns -0 into 0, so that equal rectangles have equal lanes.
  union[axis] = min + 0;
  union[axis + 2] = max + 0;
}

/** The smallest rectangle that holds the added one wins; if none does, that which grows least. */
function penalty(run: RtreeRun, added: Float64Array, penalties: Float64Array): void {
  const { lanes, start, stride, count } = run;
  const minX = added[0];
  const minY = added[1];
  const maxX = added[2];
  const maxY = added[3];
  let isHeld = false;
  for (let key = 0, at = start; key < count; key++, at++) {
    penalties[key] = Infinity;
    if (!(lanes[at] <= minX && lanes[at + 2 * stride] >= maxX)) continue;
    if (!(lanes[at + stride] <= minY && lanes[at + 3 * stride] >= maxY)) continue;
    const width = lanes[at + 2 * stride] - lanes[at];
    penalties[key] = -1 / sizeOf(width, lanes[at + 3 * stride] - lanes[at + stride]) || 0;
    isHeld = true;
  }
  if (isHeld) return;

  for (let key = 0, at = start; key < count; key++, at++) {
    const left = lanes[at];
    const bottom = lanes[at + stride];
    const right = lanes[at + 2 * stride];
    const top = lanes[at + 3 * stride];
    const wider = excess(left - minX) + excess(maxX - right);
    const taller = excess(bottom - minY) + excess(maxY - top);
    const harm = growth(right - left, top - bottom, wider, taller);
    penalties[key] = harm < Infinity ? harm : unboundedGrowth(lanes, at, stride, added);
  }
}

/** The growth of a rectangle, when it or the added one is infinite or has a NaN. */
function unboundedGrowth(
  lanes: Float64Array,
  at: number,
  stride: number,
  added: Float64Array,
): number {
  const edge = (lane: number): number => tame(lanes[at + lane * stride]);
  const spread = (axis: number): number =>
    excess(edge(axis) - tame(added[axis])) + excess(tame(added[axis + 2]) - edge(axis + 2));
  return growth(edge(2) - edge(0), edge(3) - edge(1), spread(0), spread(1));
}

function growth(width: number, height: number, wider: number, taller: number): number {
  return sizeOf(width + wider, height + taller) - sizeOf(width, height);
}
