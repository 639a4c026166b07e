import type { Bookmark } from '@coppice/core/am';
import { readProgress, writeProgress } from './bookmark';
import { Selection } from './column';
import { positionsUpTo } from './default-split';
import type { Directory } from './directory';
import { Node } from './node';
import type { NodeStore } from './node-store';
import type { KeySchema } from './schema';
import { place } from './split';
import type { Tree } from './tree';

/** The fewest entries that a low `fillfactor` leaves a node. */
const LEAST_CAPACITY = 4;

/** Adds entries one at a time: down the path of least penalty, then up as far as keys change. */
export class Inserter {
  /** The nodes from the root down, and which entry of each leads on. */
  private readonly path: Node[] = [];
  private readonly positions: number[] = [];
  private readonly selection = new Selection();
  private readonly entry: Node;
  /** The keys that the entry above must cover, and that entry once it does. */
  private readonly added: Node;
  private readonly widened: Node;
  private readonly leafCapacity: number;
  private readonly innerCapacity: number;

  /** `fill` is the share of a node that it uses before it splits the node. */
  constructor(
    private readonly schema: KeySchema,
    private readonly store: NodeStore,
    private readonly directory: Directory,
    fill = 1,
    private readonly bookmark?: Bookmark,
  ) {
    [this.entry, this.added, this.widened] = [0, 1, 1].map((level) => schema.createNode(level, 1));
    this.entry.count = this.added.count = this.widened.count = 1;
    this.leafCapacity = Math.max(LEAST_CAPACITY, Math.ceil(schema.leaf.stride * fill));
    this.innerCapacity = Math.max(LEAST_CAPACITY, Math.ceil(schema.inner.stride * fill));
  }

  /** The most entries that it gives a node on a level. */
  capacity(level: number): number {
    return level === 0 ? this.leafCapacity : this.innerCapacity;
  }

  /** Adds the entry for a key. */
  insert(key: readonly unknown[], version: number): void {
    const tree = this.directory.treeFor(key);
    tree.store(key, version, this.entry, 0);
    this.insertEntry(tree, this.entry);
  }

  /** Adds the one entry of a leaf in memory. */
  insertEntry(tree: Tree, entry: Node): void {
    const { path, positions, added, widened } = this;
    if (tree.root === 0) return this.plant(tree, entry);

    // Each step puts `change` in a node: its first entry at the path's position, the rest after all.
    let change = entry;
    for (let depth = this.descend(tree, entry, 0); ; depth--) {
      const node = path[depth];
      const done = this.putAll(tree, node, positions[depth], change);
      if (done < change.count) {
        change = this.rewrite(tree, depth, change, done);
        if (depth === 0) return this.crown(tree, change);
        continue;
      }
      if (depth === 0) return;
      if (change !== entry) this.cover(tree, change);
      if (!tree.widen(path[depth - 1], positions[depth - 1], added, widened)) return;
      change = widened;
    }
  }

  /** Removes the entry that some positions lead to from the root, and tightens the keys above. */
  removeEntry(tree: Tree, way: readonly number[]): void {
    const { path, positions, store } = this;
    way.forEach((position, depth) => {
      const address = depth === 0 ? tree.root : path[depth - 1].target(way[depth - 1]);
      store.open(address, (path[depth] ??= new Node()));
      positions[depth] = position;
    });
    let change: Node | undefined;
    for (let depth = way.length - 1; depth >= 0; depth--) {
      const node = path[depth];
      if (!change?.count) {
        const others = positionsUpTo(node.count).filter((at) => at !== way[depth]);
        change = this.shrink(tree, node, tree.subset(tree.copy(node), others));
        if (node.level > 0)
          this.moveBookmark(tree, depth, change.count > 1 ? undefined : way[depth]);
        continue;
      }
      const done = this.putAll(tree, node, way[depth], change);
      if (done < change.count) change = this.rewrite(tree, depth, change, done);
      else tree.summarize(tree.copy(node), node.address, (change = this.added), 0);
    }
    this.crown(tree, change as Node);
  }

  /**
   * Where in a tree an entry would go, as a number that is close for places that share nodes. It
   * reads no node below `level`.
   */
  route(tree: Tree, entry: Node, level: number): number {
    const last = this.descend(tree, entry, level);
    let route = 0;
    for (let depth = 0; depth <= last; depth++) {
      route = route * this.path[depth].stride + this.positions[depth];
    }
    return route;
  }

  /** Walks down to a level along the least penalties, and returns the depth that it reached. */
  private descend(tree: Tree, entry: Node, level: number): number {
    const { path, positions, selection, added } = this;
    const { columns } = tree;
    for (let at = 0; at < columns.length; at++) columns[at].lift(entry, 0, added, 0);
    for (let depth = 0, address = tree.root; ; depth++) {
      const node = this.store.open(address, (path[depth] ??= new Node()));
      if (node.level === 0) {
        positions[depth] = node.count;
        return depth;
      }
      if (node.level === 1) this.store.prefetch(address, 1);
      selection.selectAll(node.count);
      for (let at = 0; at < columns.length && selection.count > 1; at++) {
        columns[at].prefer(node, added, selection);
      }
      positions[depth] = selection.positions[selection.count - 1];
      if (node.level <= level) return depth;
      address = node.target(positions[depth]);
    }
  }

  /** Sets {@link added} to keys that cover some inner entries. */
  private cover(tree: Tree, entries: Node): void {
    if (entries.count === 1) this.added.set(0, entries, 0);
    else tree.summarize(entries, 0, this.added, 0);
  }

  /** Puts entries in a node for as long as it has room, and returns how many it put. */
  private putAll(tree: Tree, node: Node, position: number, change: Node): number {
    const count = Math.max(node.count, position + 1) + change.count - 1;
    if (count > node.stride || count > this.capacity(node.level)) return 0;
    let done = 0;
    while (done < change.count && this.store.put(tree, node, position, change, done)) {
      position = node.count;
      done++;
    }
    return done;
  }

  /** Writes a node anew with the entries that it had no room for, and splits it if need be. */
  private rewrite(tree: Tree, depth: number, change: Node, done: number): Node {
    const node = this.path[depth];
    const entries = tree.copy(node, change.count);
    for (let from = done; from < change.count; from++) {
      const at = from === 0 ? this.positions[depth] : entries.count;
      entries.set(at, change, from);
      if (at === entries.count) entries.count++;
    }
    const parts = this.replace(tree, entries, node.address);
    if (parts.count > 1 && node.level > 0) this.moveBookmark(tree, depth);
    return parts;
  }

  /**
   * Call when the inner node at a depth of the path has split, or lost the child at `gone`. A split
   * mixes its children, so vacuum starts on it anew; the new parts come last in the parent.
   */
  private moveBookmark(tree: Tree, depth: number, gone?: number): void {
    const { bookmark, positions } = this;
    const progress = readProgress(bookmark);
    const { path } = progress;
    if (!bookmark || path.length <= depth || this.directory.trees()[progress.trees] !== tree)
      return;
    if (path.some((position, at) => at < depth && position !== positions[at])) return;
    if (gone === undefined) path.length = depth;
    else if (path[depth] === gone) path.length = depth + 1;
    else if (path[depth] > gone) path[depth]--;
    writeProgress(bookmark, progress);
  }

  /** As {@link replace}, for an open node that may be left with no entries. */
  shrink(tree: Tree, { address, level }: Node, entries: Node): Node {
    if (entries.count > 0) return this.replace(tree, entries, address);
    this.store.free(address);
    return this.schema.createNode(level + 1, 0);
  }

  /**
   * Writes entries in place of the node at `old`, or of none if that is 0. Returns the entries
   * that a parent needs for them.
   */
  replace(tree: Tree, entries: Node, old: number): Node {
    const { store } = this;
    return place(tree, entries, {
      store,
      capacity: this.capacity(entries.level),
      write(node) {
        const address = store.write(node, old);
        old = 0;
        return address;
      },
    });
  }

  /** Makes a root for the nodes that some inner entries point at, on as many levels as it takes. */
  crown(tree: Tree, tops: Node): void {
    while (tops.count > 1) tops = this.replace(tree, tops, 0);
    this.directory.setRoot(tree, tops.count === 0 ? 0 : tops.target(0));
  }

  /** A root with one child gives way to it. */
  lower(tree: Tree): void {
    const { store, directory } = this;
    for (const root = new Node(); tree.root !== 0; store.free(root.address)) {
      if (store.open(tree.root, root).level === 0 || root.count > 1) break;
      directory.setRoot(tree, root.target(0));
    }
  }

  private plant(tree: Tree, entry: Node): void {
    this.crown(tree, this.replace(tree, entry, 0));
  }
}
