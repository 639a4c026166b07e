import { positionsUpTo } from './default-split';
import type { Node } from './node';
import type { NodeStore } from './node-store';
import type { Tree } from './tree';

/** A part with this share of the entries of an overfull node would soon overflow again. */
const LOPSIDED_SHARE = 0.75;

/** After this many lopsided cuts, a class is no longer asked, and the entries are halved. */
const MOST_LOPSIDED_CUTS = 3;

/** Where {@link place} puts nodes. */
export interface Placing {
  readonly store: NodeStore;
  /** The most entries that a node may get. */
  readonly capacity: number;
  /** Writes a node that was just packed, and returns its address. */
  write(node: Node): number;
}

/**
 * Writes entries from memory as one node, or as several if they do not fit. Returns the entries
 * that a parent needs for them.
 */
export function place(tree: Tree, entries: Node, placing: Placing): Node {
  const { store, capacity } = placing;
  let parents = tree.schema.createNode(entries.level + 1, 2);
  const pending = [entries];
  let most = capacity;
  let lopsidedCuts = 0;
  for (let part = pending.pop(); part; part = pending.pop()) {
    if (part.count <= most && store.pack(tree, part)) {
      if (parents.count === parents.stride) parents = tree.copy(parents, parents.count);
      tree.summarize(part, placing.write(part), parents, parents.count++);
      continue;
    }
    if (part.count === 1) store.checkEntrySize(store.heap.length);
    most = Math.min(capacity, Math.ceil(entries.count * LOPSIDED_SHARE) - 1);
    const halves = cut(tree, part, lopsidedCuts < MOST_LOPSIDED_CUTS);
    if (halves[0].count >= part.count * LOPSIDED_SHARE) lopsidedCuts++;
    pending.push(...halves);
  }
  return parents;
}

/** Cuts entries in two, the larger part first, by the first column that can tell them apart. */
function cut(tree: Tree, entries: Node, asksClasses: boolean): Node[] {
  const { count } = entries;
  const isLeaf = entries.level === 0;
  const keys = isLeaf ? tree.lift(entries, tree.schema.createNode(1, count)) : entries;
  let group: readonly number[] = [];
  for (const column of asksClasses ? tree.columns : []) {
    group = column.pickSplit(keys, isLeaf);
    if (group.length % count !== 0) break;
  }
  if (group.length % count === 0) group = positionsUpTo(count >> 1);

  const isInGroup = new Array<boolean>(count).fill(false);
  for (const position of group) isInGroup[position] = true;
  const others = positionsUpTo(count).filter((position) => !isInGroup[position]);
  const sides = others.length >= group.length ? [others, group] : [group, others];
  return sides.map((side) => tree.subset(entries, side));
}
