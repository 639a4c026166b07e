import type { GistClass } from '@coppice/am-gist';
import { point } from '../point';
import { servesRegions } from '../region';
import { pointLanes, PointSearch, pointSearchOperators } from '../search/point-search';
import type { EdgeSpans } from '../search/box-search';
import type { Span } from '../search/point-span';
import type { Point } from '../shapes';
import { rtreeFunctions } from '../support-functions';
import { rtreeHooks } from './rtree';
import { RtreeSearch } from './rtree-search';

/** Where a point's edges lie. As a literal it would share its shape with boxes, and slow them. */
class PointEdges implements EdgeSpans {
  readonly maxX: Span;
  readonly maxY: Span;

  constructor(
    readonly minX: Span,
    readonly minY: Span,
  ) {
    this.maxX = minX;
    this.maxY = minY;
  }
}

/** An R-tree of points. */
export const gistPointOps: GistClass<Point> = {
  name: 'point_ops',
  description: 'An R-tree of points.',
  method: 'gist',
  supportFunctions: /* @__PURE__ */ rtreeFunctions('point'),
  type: point,
  default: true,
  operators: pointSearchOperators,
  serves: servesRegions,
  distances: ['<->'],
  bind: () => ({
    ...rtreeHooks(pointLanes, 'point'),
    search(conditions, nearest) {
      const points = new PointSearch({ conditions, nearest });
      return new RtreeSearch(points, new PointEdges(points.x, points.y));
    },
  }),
};
