import {
  NearestKeys,
  NULL_DISTANCE,
  type Hits,
  type Scanner,
  type ScanShape,
} from '@coppice/core/am';
import type { ColumnSearch, Selection } from './column';
import type { GistIndex } from './gist-index';
import { MOST_ENTRIES } from './layout';
import { Frontier } from './nearest-frontier';
import { Node } from './node';
import { COLD_LEVELS } from './node-store';
import { DepthFirstScanner } from './scan';
import type { TreeSearch } from './search';
import type { Tree } from './tree';

/**
 * Finds matches nearest-first. Nodes are opened in the order of their distances. The entries of
 * leaves gather as candidates, and come out in sorted batches once no unopened node is nearer.
 *
 * A candidate's item is its version; or, if keys are returned, its place: its leaf's address and
 * its position. The item is negative if its row must be checked.
 */
export class NearestScanner implements Scanner {
  private readonly frontier = new Frontier();
  private readonly candidates = new NearestKeys();
  private readonly node = new Node();
  private readonly distances = new Float64Array(MOST_ENTRIES);
  /** No entry that has yet to be read is nearer than this. */
  private floor = -Infinity;
  /** If keys are returned, the tree of each leaf that was opened, by address. */
  private readonly leafTrees: Map<number, Tree> | undefined;
  private readonly nullKeys: DepthFirstScanner;
  private readonly ruler: ColumnSearch;
  private readonly column: number;

  constructor(
    private readonly index: GistIndex,
    private readonly search: TreeSearch,
    shape: ScanShape,
  ) {
    this.nullKeys = new DepthFirstScanner(index.directory, search, shape);
    this.ruler = search.ruler as ColumnSearch;
    this.column = shape.nearest?.column ?? 0;
    this.leafTrees = shape.returnKeys ? new Map() : undefined;
  }

  start(operands: readonly unknown[], origin: unknown): void {
    const { search, frontier } = this;
    frontier.clear();
    this.leafTrees?.clear();
    this.candidates.clear();
    this.floor = -Infinity;
    const canMatch = search.start(operands, origin);
    this.nullKeys.rewind(canMatch);
    for (const tree of this.index.directory.trees()) {
      if (canMatch && search.admits(tree) && !tree.isNull(this.column)) frontier.addRoot(tree);
    }
  }

  next(hits: Hits, wanted: number): boolean {
    if (hits.count >= wanted) return true;
    const start = hits.count;
    const hasMoreKeys = this.findKeys(hits, wanted - start);
    if (this.leafTrees) this.fetchKeys(this.leafTrees, hits, start);
    if (hasMoreKeys) return true;
    const first = hits.count;
    const more = this.nullKeys.next(hits, wanted);
    for (let at = first; at < hits.count; at++) hits.mark(NULL_DISTANCE, at);
    return more;
  }

  private findKeys(hits: Hits, count: number): boolean {
    const { frontier, candidates } = this;
    candidates.want(count);
    while (!frontier.isEmpty()) {
      const bound = frontier.nearest();
      if (bound > this.floor) this.floor = bound;
      if (candidates.release(bound, hits)) return true;
      this.open(frontier.take(), frontier.tree as Tree);
    }
    candidates.releaseAll(hits);
    return false;
  }

  private open(address: number, tree: Tree): void {
    const { search, frontier } = this;
    const node = search.open(address, this.node);
    if (node.level < COLD_LEVELS) search.store.prefetch(address, node.level);
    const selection = search.select(node, search.everyTest);
    if (selection.count === 0) return;
    if (node.level === 0) return this.addCandidates(tree, node, selection);
    const children = frontier.newGroup(tree);
    this.ruler.measure(node, selection, children.distances);
    frontier.add(children, node, selection);
  }

  private addCandidates(tree: Tree, leaf: Node, selection: Selection): void {
    const { candidates, distances, leafTrees } = this;
    this.ruler.measure(leaf, selection, distances);
    const { positions, count, lossy } = selection;
    const items = candidates.reserve(count);
    const first = candidates.count;
    selection.copyTargets(leaf, items, first);
    leafTrees?.set(leaf.address, tree);
    for (let at = 0; leafTrees && at < count; at++) {
      items[first + at] = leaf.address * MOST_ENTRIES + positions[at];
    }
    for (let at = 0; lossy && at < count; at++) {
      items[first + at] *= -1;
      // An estimate may be below what has come out already; the distance itself is not.
      if (distances[at] < this.floor) distances[at] = this.floor;
    }
    candidates.add(distances, count);
  }

  /** Turns the places that the hits from `first` on hold into versions and keys. */
  private fetchKeys(leafTrees: Map<number, Tree>, hits: Hits, first: number): void {
    const { versions } = hits;
    for (let at = first; at < hits.count; at++) {
      const position = versions[at] % MOST_ENTRIES;
      const address = (versions[at] - position) / MOST_ENTRIES;
      const leaf = this.index.store.open(address, this.node);
      hits.keys[at] = leafTrees.get(address)?.fetch(leaf, position) as unknown[];
      versions[at] = leaf.target(position);
    }
  }
}
