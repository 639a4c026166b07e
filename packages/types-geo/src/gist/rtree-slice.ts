import type { GistRun } from '@coppice/am-gist';

/** How many keys are looked at to tell the shape of them all. */
const SAMPLE_SIZE = 48;

/**
 * Cuts leaf keys across the longer side of the rectangle of their centres, into as many slices as
 * give square tiles. `highLane` is the lane of a key's greatest x.
 */
export function sliceBoxes(
  { lanes, start, stride, count }: GistRun,
  highLane: number,
  tiles: number,
  sortKeys: Float64Array,
): number {
  const high = highLane * stride;
  const spreadFrom = (first: number): number => {
    let least = Infinity;
    let most = -Infinity;
    for (let at = first; at < first + count; at += Math.ceil(count / SAMPLE_SIZE)) {
      const center = lanes[at] + lanes[at + high];
      if (center < least && center > -Infinity) least = center;
      if (center > most && center < Infinity) most = center;
    }
    return most - least;
  };
  const width = spreadFrom(start);
  const height = spreadFrom(start + stride);
  const along = height > width ? start + stride : start;
  if (high === 0) sortKeys.set(lanes.subarray(along, along + count));
  for (let key = 0; high > 0 && key < count; key++) {
    sortKeys[key] = lanes[along + key] + lanes[along + high + key];
  }
  const slices = Math.sqrt(tiles * Math.max(width / height, height / width));
  // Slices that would hold little more than a tile each are not worth cutting again.
  return slices < tiles / 1.5 ? Math.max(2, Math.round(slices)) : tiles;
}
