import { vacuumAtOnce, type VacuumResult, type VacuumStep } from '@coppice/core/am';
import { readProgress, writeProgress } from './bookmark';
import { positionsUpTo } from './default-split';
import { EntrySorter } from './entry-sorter';
import type { GistIndex } from './gist-index';
import { Node } from './node';
import type { Tree } from './tree';

/** A leaf that vacuum leaves with less than this share of its room filled is dissolved. */
const SPARSE_SHARE = 0.25;

/** As a count of swept trees, this includes those that are added later. */
const ALL_TREES = 2 ** 32 - 1;

/** An inner node whose children are being swept. */
interface Visit {
  readonly node: Node;
  /** How many children have been swept. */
  swept: number;
  /** The entries that replace those of the children that changed, by position. */
  readonly changes: Map<number, Node>;
}

/** Sweeps the whole index, and links its free cells in the file's order. */
export function vacuum(index: GistIndex, isDead: (version: number) => boolean): VacuumResult {
  return vacuumAtOnce(isDead, (step) => {
    sweepTrees(index, step);
    index.store.cells.sortFreeCells();
    index.store.cells.releaseEmptyPages(step);
  });
}

/** Sweeps the trees, and then frees the pages that hold no node. */
export function vacuumStep(index: GistIndex, step: VacuumStep): boolean {
  if (!sweepTrees(index, step)) return false;
  const free = index.store.cells.releaseEmptyPages(step, readProgress(step.bookmark).free);
  if (free) writeProgress(step.bookmark, { trees: ALL_TREES, path: [], free });
  return !free;
}

/**
 * Removes dead entries from the bottom up, and returns whether it came to the end. Each key above
 * a change is made anew, and so tightens. Empty nodes go, and the entries of sparse leaves are
 * inserted again.
 */
function sweepTrees(index: GistIndex, step: VacuumStep): boolean {
  const sweep = new Sweep(index, step);
  const all = index.directory.trees();
  let { trees, path } = readProgress(step.bookmark);
  for (; trees < all.length; trees++, path = []) {
    const rest = all[trees].root === 0 ? undefined : sweep.tree(all[trees], path);
    if (!rest) continue;
    // Before the orphans go in, since their splits may move it.
    writeProgress(step.bookmark, { trees, path: rest });
    break;
  }
  sweep.orphans.drain((tree, entry) => index.inserter.insertEntry(tree, entry));
  return trees >= all.length;
}

class Sweep {
  /** The live entries of the leaves that were dissolved. */
  readonly orphans: EntrySorter;

  constructor(
    private readonly index: GistIndex,
    private readonly step: VacuumStep,
  ) {
    this.orphans = new EntrySorter(index, 1 / 2);
  }

  /** Sweeps a tree from a path on. If the step is spent first, returns the path to go on from. */
  tree(tree: Tree, from: readonly number[]): number[] | undefined {
    const { store, inserter } = this.index;
    const path: Visit[] = [];
    for (let node = store.open(tree.root, new Node()); ; from = []) {
      while (node.level > 0) {
        // The path may lead past the end, if children have gone since.
        if (from[path.length] >= node.count) from = [...from.slice(0, path.length), node.count - 1];
        const swept = from[path.length] ?? 0;
        path.push({ node, swept, changes: new Map() });
        node = store.open(node.target(swept), new Node());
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
        return void inserter.lower(tree);
      }
      if (this.step.isSpent(this.orphans.count)) return this.stop(tree, path);
      node = store.open(visit.node.target(visit.swept), new Node());
    }
  }

  /** Gives the nodes on the path their changes so far, and returns where it leads after that. */
  private stop(tree: Tree, path: Visit[]): number[] {
    let rest: number[] = [];
    let change: Node | undefined;
    for (const visit of path.reverse()) {
      let position = visit.swept;
      for (const { count } of visit.changes.values()) position += count - 1;
      if (change) visit.changes.set(visit.swept, change);
      change = this.inner(tree, visit);
      // Keys that grew have split the node, and mixed the children that were swept with the others.
      rest = change && change.count > 1 ? [] : [position, ...rest];
    }
    if (change) this.index.inserter.crown(tree, change);
    return rest;
  }

  /** Sweeps a leaf. If it changes, returns the entries that its parent now needs. */
  private leaf(tree: Tree, leaf: Node, isRoot: boolean): Node | undefined {
    const live = positionsUpTo(leaf.count).filter((at) => !this.step.isDead(leaf.target(at)));
    if (live.length === leaf.count) return undefined;
    const isSparse = live.length < leaf.stride * SPARSE_SHARE;
    const { schema, store } = this.index;
    if (!isSparse && schema.plainColumns.length === 0) {
      store.keepOnly(leaf, live);
      const entry = schema.createNode(1, 1);
      tree.summarize(leaf, leaf.address, entry, entry.count++);
      return entry;
    }
    if (isRoot || !isSparse) {
      return this.index.inserter.shrink(tree, leaf, tree.subset(tree.copy(leaf), live));
    }
    for (const position of live) this.orphans.add(0, tree, leaf, position);
    return this.index.inserter.shrink(tree, leaf, tree.subset(leaf, []));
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
    return this.index.inserter.shrink(tree, node, entries);
  }
}
