// A leaf key is a shape's bounds, its SRID and its grid. An inner key is a box, and the SRID of the
// shapes under it: unknown if all are, or MIXED_SRIDS if they know different ones.
import type { GistBatchHooks, GistRun } from '@coppice/am-gist';
import type { KeyLanes } from '@coppice/core/am';
import { rtreeHooks } from '@coppice/types-geo';
import { UNKNOWN_SRID, type Shape } from '../shape';
import { GRID_LANES, writeGrid } from './grid';

export const SRID_LANE = 4;
export const GRID_LANE = 5;
const MIXED_SRIDS = -1;

/** An empty shape lies at infinity, where no search finds it. */
const leaf: KeyLanes<Shape> = {
  count: GRID_LANE + GRID_LANES,
  write(shape, lanes, at, stride) {
    const isEmpty = shape.size === 0;
    lanes[at] = shape.minX;
    lanes[at + stride] = shape.minY;
    lanes[at + 2 * stride] = isEmpty ? Infinity : shape.maxX;
    lanes[at + 3 * stride] = isEmpty ? Infinity : shape.maxY;
    lanes[at + SRID_LANE * stride] = shape.srid;
    writeGrid(shape, lanes, at + GRID_LANE * stride, stride);
  },
};

/** Every hook of the class but `search`. */
export function keyHooks(): Omit<GistBatchHooks<Shape>, 'search'> {
  const rtree = rtreeHooks(leaf, 'box');
  return {
    ...rtree,
    innerLanes: SRID_LANE + 1,
    union(run, isLeaf, union) {
      rtree.union(run, isLeaf, union);
      union[SRID_LANE] = commonSrid(run);
    },
  };
}

function commonSrid({ lanes, start, stride, count }: GistRun): number {
  let common = UNKNOWN_SRID;
  for (let key = 0; key < count; key++) {
    const srid = lanes[start + SRID_LANE * stride + key];
    if (srid === UNKNOWN_SRID || srid === common) continue;
    common = common === UNKNOWN_SRID ? srid : MIXED_SRIDS;
  }
  return common;
}
