// PostgreSQL's names for the hooks of the classes, by support number.
import type { OperatorClass } from '@coppice/core';

type Names = NonNullable<OperatorClass['supportFunctions']>;

/** The R-tree of a shape. All of them keep boxes, and so share the functions for those. */
export function rtreeFunctions(shape: string): Names {
  const names: Record<number, string> = {
    1: `gist_${shape}_consistent`,
    2: 'gist_box_union',
    5: 'gist_box_penalty',
    6: 'gist_box_picksplit',
    7: 'gist_box_same',
    8: `gist_${shape}_distance`,
  };
  if (shape !== 'box') names[3] = `gist_${shape}_compress`;
  if (shape === 'point') names[9] = 'gist_point_fetch';
  return names;
}

/** An SP-GiST class, with the names that depart from its stem. */
export function spaceTreeFunctions(stem: string, others: Names = {}): Names {
  const hooks = ['config', 'choose', 'picksplit', 'inner_consistent', 'leaf_consistent'];
  return { ...Object.fromEntries(hooks.map((hook, at) => [at + 1, `${stem}_${hook}`])), ...others };
}
