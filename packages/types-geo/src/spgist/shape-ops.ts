import type { SpgistBatchClass } from '@coppice/am-spgist';
import { polygonBounds } from '../bounds';
import { box } from '../box';
import { polygon } from '../polygon';
import { boxLanes, BoxSearch, narrowingsOfBoxes } from '../search/box-search';
import { outlineLanes, OutlineSearch, shapeClass } from '../search/outline-search';
import type { Box, Polygon } from '../shapes';
import { spaceTreeFunctions } from '../support-functions';
import { edgeTreeHooks } from './edge-tree';

/** A tree of boxes. */
export const spgistBoxOps: SpgistBatchClass<Box> = /* @__PURE__ */ boxOps();

/** A tree of the boxes around polygons. */
export const spgistPolygonOps: SpgistBatchClass<Polygon> = /* @__PURE__ */ polygonOps();

function boxOps(): SpgistBatchClass<Box> {
  return {
    ...shapeClass('box_ops', box),
    supportFunctions: spaceTreeFunctions('spg_box_quad'),
    description: 'A tree that divides boxes by their edges, and sets the large ones apart.',
    ...edgeTreeHooks(boxLanes, ({ conditions }) => new BoxSearch(narrowingsOfBoxes(conditions))),
  };
}

function polygonOps(): SpgistBatchClass<Polygon> {
  return {
    ...shapeClass('poly_ops', polygon),
    supportFunctions: spaceTreeFunctions('spg_box_quad', {
      1: 'spg_bbox_quad_config',
      6: 'spg_poly_quad_compress',
    }),
    description: 'A tree that divides polygons by the edges of the boxes around them.',
    ...edgeTreeHooks(
      outlineLanes(polygonBounds),
      ({ conditions }) => new OutlineSearch(conditions, polygonBounds),
    ),
  };
}
