import { bool, definePlugin, float8 } from '@coppice/core';
import { octreeOps } from './octree-ops.js';
import { box3, distance, isInside, point3, type Point3 } from './point3.js';

export { box3, point3, type Box3, type Point3 } from './point3.js';

const isSame = (a: Point3, b: Point3): boolean => isInside(a, [b, b]);

/** Points in space, their operators, and an octree class that wakes when SP-GiST is loaded. */
export const octree = definePlugin({
  name: 'octree',
  types: [point3, box3],
  operators: [
    { name: '~=', left: point3, right: point3, returns: bool, call: isSame },
    { name: '<@', left: point3, right: box3, returns: bool, call: isInside },
    { name: '<->', left: point3, right: point3, returns: float8, call: distance },
  ],
  classes: [octreeOps],
});
