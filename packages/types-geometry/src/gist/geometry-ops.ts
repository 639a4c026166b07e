import type { GistClass } from '@coppice/am-gist';
import { lnglat, point } from '@coppice/types-geo';
import { geometry } from '../geometry';
import { relationsWithOperands } from '../operators';
import type { Shape } from '../shape';
import { keyHooks } from './keys';
import { ShapeSearch } from './search';

/** The numbers that the catalog shows. PostgreSQL has none for the last two. */
const STRATEGIES = { '&&': 3, '@>': 7, '<@': 8, '?#': 31, '?&': 32 };

/** An R-tree of shapes, under the name that PostGIS's class has. */
export function geometryOps(): GistClass<Shape> {
  return {
    name: 'gist_geometry_ops_2d',
    description: 'An R-tree of the boxes around shapes, each with a coarse picture of its shape.',
    method: 'gist',
    type: geometry,
    default: true,
    operators: relationsWithOperands().map((one) => ({ ...one, strategy: STRATEGIES[one.name] })),
    distances: ['<->', { name: '<->', operand: lnglat }, { name: '<->', operand: point }],
    bind: () => ({
      ...keyHooks(),
      search: (conditions, nearest) => new ShapeSearch(conditions, nearest),
    }),
  };
}
