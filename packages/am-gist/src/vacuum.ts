import type { VacuumResult } from '@coppice/core/am';
import { positionsUpTo } from './default-split';
import { EntrySorter } from './entry-sorter';
import type { GistIndex } from './gist-index';
import { Node } from './node';
import type { Tree } from './tree';

/** A leaf that vacuum leaves with less than this share of its room filled is dissolved. */
const SPARSE_SHARE = 0.25;

/** An inner node whose children are being swept. */
interface Visit {
  readonly node: Node;
  /** How many children have been swept. */
  swept: number;
  /** The entries that replace those of the children that changed, by position. */
  readonly changes: Map<number, Node>;
}

/**
 * Removes dead entries from the bottom up. Each key above a change is made anew, and so tightens.
 * Empty nodes go, the entries of sparse leaves are inserted again, and empty pages are freed.
 */
export function vacuum(index: GistIndex, isDead: (version: number) => boolean): VacuumResult {
  const sweep = new Sweep(index, isDead);
  for (const tree of index.directory.trees()) if (tree.root !== 0) sweep.tree(tree);
  sweep.orphans.drain((tree, entry) => index.inserter.insertEntry(tree, entry));
  if (sweep.removed > 0) index.store.cells.releaseEmptyPages();
  return { removed: sweep.removed, remaining: sweep.remaining };
}

class Sweep {
  removed = 0;
  remaining = 0;
  /** The live entries of the leaves that were dissolved. */
  readonly orphans: EntrySorter;

  constructor(
    private readonly index: GistIndex,
    private readonly isDead: (version: number) => boolean,
  ) {
    this.orphans = new EntrySorter(index, 1 / 2);
  }

  tree(tree: Tree): void {
    const { store, inserter, directory } = this.index;
    const path: Visit[] = [];
    for (let node = store.open(tree.root, new Node()); ;) {
      for (; node.level > 0; node = store.open(node.target(0), new Node())) {
        path.push({ node, swept: 0, changes: new Map() });
      }
      // Hand the leaf's change to its parent, and finish each parent that has no more children.
      let change = this.leaf(tree, node, path.length === 0);
      let visit = path.at(-1);
      for (; visit; visit = path.at(-1)) {
        if (change) visit.changes.set(visit.swept, change);
        if (++visit.swept < visit.node.count) break;
        change = this.inner(tree, path.pop() as Visit);
      }
      if (!visit) {
        if (change) inserter.crown(tree, change);
        break;
      }
      node = store.open(visit.node.target(visit.swept), new Node());
    }

    // A root with one child gives way to it.
    for (const root = new Node(); tree.root !== 0; store.free(root.address)) {
      if (store.open(tree.root, root).level === 0 || root.count > 1) break;
      directory.setRoot(tree, root.target(0));
    }
  }

  /** Sweeps a leaf. If it changes, returns the entries that its parent now needs. */
  private leaf(tree: Tree, leaf: Node, isRoot: boolean): Node | undefined {
    const live = positionsUpTo(leaf.count).filter((at) => !this.isDead(leaf.target(at)));
    this.remaining += live.length;
    this.removed += leaf.count - live.length;
    if (live.length === leaf.count) return undefined;
    if (isRoot || live.length >= leaf.stride * SPARSE_SHARE) {
      return this.replace(tree, leaf, tree.subset(tree.copy(leaf), live));
    }
    for (const position of live) this.orphans.add(0, tree, leaf, position);
    return this.replace(tree, leaf, tree.subset(leaf, []));
  }

  /** Gives an inner node the new entries of its children, if any has changed. */
  private inner(tree: Tree, { node, changes }: Visit): Node | undefined {
    if (changes.size === 0) return undefined;
    const old = tree.copy(node);
    let capacity = node.count;
    for (const change of changes.values()) capacity += change.count;
    const entries = this.index.schema.createNode(node.level, capacity);
    for (let position = 0; position < node.count; position++) {
      const change = changes.get(position);
      if (!change) entries.set(entries.count++, old, position);
      else for (let at = 0; at < change.count; at++) entries.set(entries.count++, change, at);
    }
    return this.replace(tree, node, entries);
  }

  private replace(tree: Tree, { address, level }: Node, entries: Node): Node {
    const { inserter, store, schema } = this.index;
    if (entries.count > 0) return inserter.replace(tree, entries, address);
    store.free(address);
    return schema.createNode(level + 1, 0);
  }
}
