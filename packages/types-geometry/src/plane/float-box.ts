import type { Box } from '@coppice/types-geo';
import { boxOf } from './primitives';

/** A box rounded outwards to 32-bit floats, as PostGIS's `&&` sees it. */
export function floatBox({ minX, minY, maxX, maxY }: Box): Box {
  return boxOf(-floatAbove(-minX), -floatAbove(-minY), floatAbove(maxX), floatAbove(maxY));
}

/** The least 32-bit float that is not below a number. */
function floatAbove(value: number): number {
  const nearest = Math.fround(value);
  if (nearest >= value) return nearest;
  if (nearest === -Infinity) return -3.4028234663852886e38;
  // From a half to one and a half of the gap to the next float, which rounding then reaches.
  return Math.fround(nearest + Math.max(Math.abs(nearest) * 2 ** -24 * 1.25, 2 ** -149));
}

/** A box with a margin, and more to spare than rounding to 32 bits can add to it and another. */
export function widened({ minX, minY, maxX, maxY }: Box, margin: number): Box {
  const above = (edge: number): number =>
    edge + margin + (Math.abs(edge) + margin) * 2 ** -21 + 2 ** -147;
  return boxOf(-above(-minX), -above(-minY), above(maxX), above(maxY));
}
