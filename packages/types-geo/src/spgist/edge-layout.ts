// How a tree of boxes divides them. A tuple cuts across one edge on each axis, which gives four
// quadrants. Where most boxes are small beside their spread, those are the low edges, and the few
// large boxes go to a node of their own, where they widen no quadrant's bounds.
import type { SpgistKeys, SpgistTuple } from '@coppice/am-spgist';
import { medianCut } from '../search/point-cells';

/** From the lane of a low edge to that of the high one. */
const HIGH = 2;
/** The node of the boxes that are too large. The quadrants come before it. */
const LARGE = 4;
/** How many nodes a tuple has. */
export const NODES = 5;

// The prefix holds three floats for x, each followed by its like for y.

/** The lane of the edge that is cut. */
const EDGE = 0;
/** Edges above this go to the high side, and the rest, NaN too, to the low side. */
const CUT = 2;
/** Boxes larger than this on the axis are too large. */
const SIZE = 4;
/** How many floats make a prefix. */
export const PREFIX_LANES = 6;

/** Leaves room for boxes somewhat larger than any in the sample. */
const SIZE_HEADROOM = 1.25;

/** Room to sort in, as a typed array is slow to allocate. */
let scratch: Float64Array | undefined;

/** Fills the prefix for a sample of boxes. */
export function pickSplit(sample: SpgistKeys, _level: number, prefix: Float64Array): void {
  const { lanes, start, stride, count } = sample;
  const width = smallSize(sample, 0);
  const height = smallSize(sample, 1);
  let large = 0;
  for (let key = 0; key < count; key++) large += isLarge(lanes, start + key, stride, width, height);

  const areSmall = width + height > 0 && large * 4 <= count;
  for (let axis = 0; axis < 2; axis++) {
    prefix[EDGE + axis] = axis;
    prefix[CUT + axis] = medianCut(sample, axis);
    prefix[SIZE + axis] = areSmall ? (axis === 0 ? width : height) : Infinity;
    const lowSpread = spreadOf(sample, axis);
    if (areSmall && lowSpread > 0) continue;
    const cut = medianCut(sample, axis + HIGH);
    if (spreadOf(sample, axis + HIGH) <= lowSpread) continue;
    prefix[EDGE + axis] = axis + HIGH;
    prefix[CUT + axis] = cut;
  }
}

/** How far apart the middle values of a sorted lane lie: above 0 if any two differ. */
function spreadOf({ lanes, start, stride, count }: SpgistKeys, lane: number): number {
  const first = start + lane * stride;
  if (lanes[first] === lanes[first + count - 1]) return 0;
  return lanes[first + ((count * 3) >> 2)] - lanes[first + (count >> 2)] || Number.MIN_VALUE;
}

/** The size on one axis up to which a box is small: at most half the spread of the middle boxes. */
function smallSize({ lanes, start, stride, count }: SpgistKeys, axis: number): number {
  const first = start + axis * stride;
  if (scratch === undefined || scratch.length < count) scratch = new Float64Array(count);
  const lows = scratch.subarray(0, count);
  let largest = Number.MIN_VALUE;
  for (let key = 0; key < count; key++) {
    const size = lanes[first + HIGH * stride + key] - (lows[key] = lanes[first + key]);
    if (size > largest && size < Infinity) largest = size;
  }
  lows.sort();
  const spread = lows[(count * 3) >> 2] - lows[count >> 2];
  return spread < Infinity ? Math.min(largest * SIZE_HEADROOM, spread / 2) : 0;
}

/** 1 if a box is larger than this, and 0 if not. */
function isLarge(
  lanes: Float64Array,
  at: number,
  stride: number,
  width: number,
  height: number,
): number {
  const isWide = +(lanes[at + 2 * stride] - lanes[at] > width);
  return isWide | +(lanes[at + 3 * stride] - lanes[at + stride] > height);
}

/** Writes the node of each box. */
export function choose(
  { lanes, start, stride, count }: SpgistKeys,
  prefix: Float64Array,
  at: number,
  _level: number,
  nodes: Uint16Array,
): void {
  const across = (prefix[at + EDGE] | 0) * stride;
  const upwards = (prefix[at + EDGE + 1] | 0) * stride;
  const x = prefix[at + CUT];
  const y = prefix[at + CUT + 1];
  const width = prefix[at + SIZE];
  const height = prefix[at + SIZE + 1];
  for (let key = 0, lane = start; key < count; key++, lane++) {
    const quadrant = +(lanes[lane + across] > x) | (+(lanes[lane + upwards] > y) << 1);
    nodes[key] = isLarge(lanes, lane, stride, width, height) ? LARGE : quadrant;
  }
}

/** The region that holds the boxes under a node, as a minimum and a maximum for each axis. */
export function extent(
  { prefix }: SpgistTuple<Float64Array>,
  node: number,
  parent: readonly number[] = [-Infinity, Infinity, -Infinity, Infinity],
): readonly number[] {
  if (node === LARGE) return parent;
  return [0, 1].flatMap((axis) => {
    const [min, max] = parent.slice(axis * 2);
    const cut = prefix[CUT + axis];
    const cutsLowEdge = prefix[EDGE + axis] === axis;
    if ((node >> axis) & 1) return [cutsLowEdge ? Math.max(cut, min) : min, max];
    const reach = cutsLowEdge ? cut + prefix[SIZE + axis] : cut;
    return [min, reach < max ? reach : max];
  });
}
