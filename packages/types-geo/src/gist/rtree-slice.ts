import type { GistRun } from '@coppice/am-gist';

/**
 * Cuts leaf keys across the longer side of the rectangle of their centres, into as many slices as
 * give square leaves. `highLane` is the lane of a key's greatest x.
 */
export function sliceBoxes(
  { lanes, start, stride, count }: GistRun,
  highLane: number,
  leaves: number,
  sortKeys: Float64Array,
): number {
  const high = highLane * stride;
  const spreadFrom = (first: number): number => {
    let least = Infinity;
    let most = -Infinity;
    for (let at = first; at < first + count; at++) {
      const center = lanes[at] + lanes[at + high];
      if (center < least) least = center;
      if (center > most) most = center;
    }
    return most - least;
  };
  const width = spreadFrom(start);
  const height = spreadFrom(start + stride);
  const along = height > width ? start + stride : start;
  for (let key = 0; key < count; key++) {
    sortKeys[key] = lanes[along + key] + lanes[along + high + key];
  }
  const slices = Math.sqrt(leaves * Math.max(width / height, height / width));
  // Slices that would hold little more than a leaf each are not worth cutting again.
  return slices < leaves / 1.5 ? Math.max(2, Math.round(slices)) : leaves;
}
