import type { IndexNode } from '@coppice/core/am';
import { positionsUpTo } from './default-split';
import type { GistIndex } from './gist-index';
import { Node } from './node';
import type { Tree } from './tree';

/** The root of the index's one tree; or, if it has none or several, a node above their roots. */
export function inspect(index: GistIndex): IndexNode {
  const roots = index.directory
    .trees()
    .filter((tree) => tree.root !== 0)
    .map((tree) => {
      const summary = index.schema.createNode(1, 1);
      tree.summarize(index.store.open(tree.root, new Node()), tree.root, summary, 0);
      return describeChild(index, tree, summary, 0);
    });
  if (roots.length === 1) return roots[0];
  const label = roots.length === 0 ? 'empty' : `${roots.length} trees, by their NULL columns`;
  return { id: 0, label, children: () => roots, versions: () => [] };
}

/** The node that an inner entry points at. Its extent has the axes of each column in turn. */
function describeChild(index: GistIndex, tree: Tree, parent: Node, position: number): IndexNode {
  const node = index.store.open(parent.target(position), new Node());
  const { level, count } = node;
  const nulls = positionsUpTo(index.schema.columns.length).filter((at) => tree.isNull(at));
  const extents = tree.columns.map((column) => column.extent(parent, position));
  const hasExtent = nulls.length === 0 && extents.every((extent) => extent !== undefined);
  return {
    id: node.address,
    label:
      (level === 0 ? `leaf, ${count} entries` : `level ${level}, ${count} children`) +
      nulls.map((column) => `, column ${column + 1} NULL`).join(''),
    extent: hasExtent ? extents.flat() : undefined,
    children: () =>
      positionsUpTo(level === 0 ? 0 : count).map((at) => describeChild(index, tree, node, at)),
    versions: () => positionsUpTo(level === 0 ? count : 0).map((at) => node.target(at)),
  };
}
