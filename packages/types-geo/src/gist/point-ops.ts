import type { GistClass } from '@coppice/am-gist';
import { point } from '../point';
import { pointLanes, PointSearch, pointSearchOperators } from '../search/point-search';
import type { Point } from '../shapes';
import { rtreeHooks } from './rtree';
import { RtreeSearch } from './rtree-search';

/** An R-tree of points. */
export const gistPointOps: GistClass<Point> = {
  name: 'point_ops',
  description: 'An R-tree of points.',
  method: 'gist',
  type: point,
  default: true,
  operators: pointSearchOperators,
  distances: ['<->'],
  bind: () => ({
    ...rtreeHooks(pointLanes, 'point'),
    search(conditions, nearest) {
      const points = new PointSearch({ conditions, nearest });
      const { x, y } = points;
      return new RtreeSearch(points, { minX: x, minY: y, maxX: x, maxY: y });
    },
  }),
};
