import type { GistClass } from '@coppice/am-gist';
import { box } from '../box';
import { point } from '../point';
import { boxLanes, BoxSearch, boxSearchOperators, narrowingsOfBoxes } from '../search/box-search';
import type { Box } from '../shapes';
import { rtreeFunctions } from '../support-functions';
import { rtreeHooks } from './rtree';
import { RtreeSearch } from './rtree-search';

/** An R-tree of boxes. */
export const gistBoxOps: GistClass<Box> = {
  name: 'box_ops',
  description: 'An R-tree of boxes.',
  method: 'gist',
  supportFunctions: /* @__PURE__ */ rtreeFunctions('box'),
  type: box,
  default: true,
  operators: boxSearchOperators,
  distances: [{ name: '<->', operand: point }],
  bind: () => ({
    ...rtreeHooks(boxLanes, 'box'),
    search(conditions) {
      const boxes = new BoxSearch(narrowingsOfBoxes(conditions));
      return new RtreeSearch(boxes, boxes);
    },
  }),
};
