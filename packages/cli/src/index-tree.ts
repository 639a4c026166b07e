import type { IndexNode } from '@coppice/core/am';

/** Every node from `root` down, parents first and left to right, each with its depth from 1. */
export function* walkTree(root: IndexNode): Generator<[node: IndexNode, depth: number]> {
  const stack: [IndexNode, number][] = [[root, 1]];
  for (let entry; (entry = stack.pop());) {
    yield entry;
    for (const child of entry[0].children().toReversed()) stack.push([child, entry[1] + 1]);
  }
}
