import type { GistClass } from '@coppice/am-gist';
import type { Type } from '@coppice/core';
import { circleBounds, polygonBounds } from '../bounds';
import { circle } from '../circle';
import { polygon } from '../polygon';
import { shapeClass, outlineLanes, OutlineSearch } from '../search/outline-search';
import type { Box, Circle, Polygon } from '../shapes';
import { rtreeFunctions } from '../support-functions';
import { rtreeHooks } from './rtree';
import { RtreeSearch } from './rtree-search';

/** An R-tree of the boxes around circles. */
export const gistCircleOps: GistClass<Circle> = /* @__PURE__ */ outlineOps(
  'circle_ops',
  circle,
  circleBounds,
);

/** An R-tree of the boxes around polygons. */
export const gistPolygonOps: GistClass<Polygon> = /* @__PURE__ */ outlineOps(
  'poly_ops',
  polygon,
  polygonBounds,
);

function outlineOps<Shape>(
  name: string,
  type: Type,
  boundsOf: (shape: Shape) => Box,
): GistClass<Shape> {
  return {
    ...shapeClass(name, type),
    description: `An R-tree of the boxes around ${type.name}s.`,
    method: 'gist',
    supportFunctions: rtreeFunctions(name.replace(/_ops$/, '')),
    bind: () => ({
      ...rtreeHooks(outlineLanes(boundsOf), 'box'),
      search(conditions) {
        const outlines = new OutlineSearch(conditions, boundsOf);
        return new RtreeSearch(outlines, outlines, true);
      },
    }),
  };
}
