import type { GistIndex } from './gist-index';
import { Node } from './node';

/** A search for one entry gives up after this many nodes, as it must among many equal keys. */
const MOST_NODES = 256;

/** Looks for an entry under the keys that cover it, and removes it. Returns whether it found it. */
export function remove(index: GistIndex, key: readonly unknown[], version: number): boolean {
  const { schema, store, directory, inserter } = index;
  const tree = directory.treeFor(key);
  const entry = schema.createNode(0, 1);
  entry.count = 1;
  tree.store(key, version, entry, 0);
  const lifted = tree.lift(entry, schema.createNode(1, 1));
  const widened = schema.createNode(1, 1);
  const positions: number[] = [];
  let nodesLeft = MOST_NODES;

  const removeBelow = (address: number, depth: number): boolean => {
    const node = store.open(address, new Node());
    nodesLeft--;
    // An insert takes the last of equally good entries.
    for (let at = node.count - 1; at >= 0 && nodesLeft >= 0; at--) {
      positions[depth] = at;
      if (node.level > 0) {
        const covers = !tree.widen(node, at, lifted, widened);
        if (covers && removeBelow(node.target(at), depth + 1)) return true;
      } else if (node.target(at) === version) {
        inserter.removeEntry(tree, positions.slice(0, depth + 1));
        return true;
      }
    }
    return false;
  };
  return tree.root !== 0 && removeBelow(tree.root, 0);
}
