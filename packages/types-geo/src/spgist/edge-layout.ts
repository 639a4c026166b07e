// How a tree of boxes divides them. A box is a point in four dimensions, one for each edge, so
// boxes can be partitioned without overlap. There are two kinds of inner tuple:
//
// - By edges. The prefix holds a pivot for each edge, and bit `e` of a node's number is set if edge
//   `e` of its boxes is above that pivot, or NaN. It suits any boxes, but every search must look at
//   those that straddle a pivot.
// - By corner. The prefix holds a centre, a width and a height. A box no larger than that goes to
//   the quadrant of its low corner, and any other to one more node. It is chosen where most boxes
//   are small beside their spread, and is then searched like a quad-tree of points.
import type { SpgistKeys, SpgistTuple } from '@coppice/am-spgist';
import { medianCut } from '../search/point-cells';

/** How many edges a box has. The lane of a high edge is that of its low edge plus {@link HIGH}. */
export const EDGES = 4;
/** From the lane of a low edge to that of the high one, and from a centre to the size beside it. */
export const HIGH = 2;
/** How many nodes a tuple has. One by corner leaves most of them empty. */
export const NODES = 16;
/** In a tuple by corner, the node of the boxes that are too large. The quadrants come before it. */
export const LARGE = 4;
/** The lane of the prefix that is 1 in a tuple by corner, and 0 in one by edges. */
export const BY_CORNER = 4;

/** Leaves room for boxes somewhat larger than any in the sample. */
const SIZE_HEADROOM = 1.25;

/** Room to sort in, as a typed array is slow to allocate. */
let scratch: Float64Array | undefined;

/** Fills the prefix for a sample of boxes. */
export function pickSplit(sample: SpgistKeys, _level: number, prefix: Float64Array): void {
  const { lanes, start, stride, count } = sample;
  const width = smallSize(sample, 0);
  const height = smallSize(sample, 1);
  let small = 0;
  for (let key = 0; key < count; key++) small += isSmall(lanes, start + key, stride, width, height);

  const byCorner = width + height > 0 && small * 4 >= count * 3;
  prefix[0] = medianCut(sample, 0);
  prefix[1] = medianCut(sample, 1);
  prefix[2] = byCorner ? width : medianCut(sample, 2);
  prefix[3] = byCorner ? height : medianCut(sample, 3);
  prefix[BY_CORNER] = +byCorner;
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

/** 1 if a box is no larger than this and has no NaN edge, and 0 if not. */
function isSmall(
  lanes: Float64Array,
  at: number,
  stride: number,
  width: number,
  height: number,
): number {
  const minX = lanes[at];
  const minY = lanes[at + stride];
  const maxX = lanes[at + 2 * stride];
  const maxY = lanes[at + 3 * stride];
  return +(maxX >= minX) & +(maxX <= minX + width) & +(maxY >= minY) & +(maxY <= minY + height);
}

/** Writes the node of each box. */
export function choose(
  keys: SpgistKeys,
  prefix: Float64Array,
  at: number,
  _level: number,
  nodes: Uint16Array,
): void {
  const { lanes, start, stride, count } = keys;
  const byCorner = prefix[at + BY_CORNER] === 1;
  for (let key = 0, lane = start; key < count; key++, lane++) {
    const quadrant =
      (+(lanes[lane] <= prefix[at]) | (+(lanes[lane + stride] <= prefix[at + 1]) << 1)) ^ 3;
    if (byCorner) {
      nodes[key] = isSmall(lanes, lane, stride, prefix[at + 2], prefix[at + 3]) ? quadrant : LARGE;
    } else {
      const lows =
        +(lanes[lane + 2 * stride] <= prefix[at + 2]) |
        (+(lanes[lane + 3 * stride] <= prefix[at + 3]) << 1);
      nodes[key] = quadrant | ((lows ^ 3) << HIGH);
    }
  }
}

/** The region that holds the boxes under a node, as a minimum and a maximum for each axis. */
export function extent(
  { prefix }: SpgistTuple<Float64Array>,
  node: number,
  parent: readonly number[] = [-Infinity, Infinity, -Infinity, Infinity],
): readonly number[] {
  const byCorner = prefix[BY_CORNER] === 1;
  if (byCorner && node >= LARGE) return parent;
  return [0, 1].flatMap((axis) => {
    const [min, max] = parent.slice(axis * 2);
    const startsHigh = (node >> axis) & 1;
    const endsHigh = byCorner ? startsHigh : (node >> (axis + HIGH)) & 1;
    const limit = prefix[axis + HIGH] + (byCorner ? prefix[axis] : 0);
    return [startsHigh ? prefix[axis] : min, endsHigh ? max : Math.min(limit, max)];
  });
}
