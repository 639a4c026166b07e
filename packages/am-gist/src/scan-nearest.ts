import { NULL_DISTANCE, UNSURE, type Hits, type Scanner, type ScanShape } from '@coppice/core/am';
import type { ColumnSearch, Selection } from './column';
import type { GistIndex } from './gist-index';
import { MOST_ENTRIES } from './layout';
import { Candidates } from './nearest-candidates';
import { Frontier } from './nearest-frontier';
import { Node } from './node';
import { DepthFirstScanner } from './scan';
import type { TreeSearch } from './search';
import type { Tree } from './tree';

/** Candidates are looked through once the entries read since amount to this share of them. */
const REVIEW_SHARE = 0.25;

/**
 * Finds matches nearest-first. Nodes are opened in the order of their distances. The entries of
 * leaves gather as candidates, and come out in sorted batches once no unopened node is nearer.
 *
 * A candidate's item is its version; or, if keys are returned, its place: its leaf's address and
 * its position. The item is negative if its row must be checked.
 */
export class NearestScanner implements Scanner {
  private readonly frontier = new Frontier();
  private readonly candidates = new Candidates();
  private readonly node = new Node();
  private readonly distances = new Float64Array(MOST_ENTRIES);
  /** How many entries were read since the candidates were last looked through. */
  private unreviewed = 0;
  /** No entry that has yet to be read is nearer than this. */
  private floor = -Infinity;
  private hasUnsure = false;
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
    this.candidates.count = this.unreviewed = 0;
    this.floor = -Infinity;
    this.hasUnsure = false;
    const canMatch = search.start(operands, origin);
    this.nullKeys.rewind(canMatch);
    for (const tree of this.index.directory.trees()) {
      if (canMatch && search.admits(tree) && !tree.isNull(this.column)) frontier.addRoot(tree);
    }
  }

  next(hits: Hits, wanted: number): boolean {
    const { frontier, candidates } = this;
    while (!frontier.isEmpty()) {
      const bound = frontier.nearest();
      if (bound > this.floor) this.floor = bound;
      const { count } = candidates;
      if (hits.count + count >= wanted && this.unreviewed >= count * REVIEW_SHARE) {
        this.release(bound, wanted - hits.count, hits);
      }
      if (hits.count >= wanted) return true;
      this.open(frontier.take(), frontier.tree as Tree);
    }
    this.release(NaN, 1, hits);
    const first = hits.count;
    const more = this.nullKeys.next(hits, wanted);
    for (let at = first; at < hits.count; at++) hits.mark(NULL_DISTANCE, at);
    return more;
  }

  private open(address: number, tree: Tree): void {
    const { search, frontier } = this;
    const node = search.open(address, this.node);
    if (node.level <= 1) node.prefetch(node.width);
    const selection = search.select(node, search.everyTest);
    this.unreviewed += node.count;
    if (selection.count === 0) return;
    if (node.level === 0) return this.addCandidates(tree, node, selection);
    const children = frontier.newGroup(tree);
    this.ruler.measure(node, selection, children.distances);
    frontier.add(children, node, selection);
  }

  private addCandidates(tree: Tree, leaf: Node, selection: Selection): void {
    const { candidates, distances: measured, leafTrees } = this;
    this.ruler.measure(leaf, selection, measured);
    const { positions, count, lossy } = selection;
    const { lanes, start } = leaf;
    candidates.reserve(count);
    const { distances, items, count: first } = candidates;
    for (let at = 0; at < count; at++) {
      distances[first + at] = measured[at];
      items[first + at] = lanes[start + positions[at]];
    }
    candidates.count = first + count;

    leafTrees?.set(leaf.address, tree);
    for (let at = 0; leafTrees && at < count; at++) {
      items[first + at] = leaf.address * MOST_ENTRIES + positions[at];
    }
    this.hasUnsure ||= lossy;
    for (let at = first; lossy && at < first + count; at++) {
      items[at] = -items[at];
      // An estimate may be below what has come out already; the distance itself is not.
      if (distances[at] < this.floor) distances[at] = this.floor;
    }
  }

  /** Gives out the candidates within `bound`, if there are `least`, and turns their items into versions. */
  private release(bound: number, least: number, hits: Hits): void {
    const { leafTrees } = this;
    const first = hits.count;
    this.candidates.release(bound, least, hits);
    this.unreviewed = 0;
    const { versions } = hits;
    for (let at = first; this.hasUnsure && at < hits.count; at++) {
      if (versions[at] < 0) hits.mark(UNSURE, at);
      versions[at] = Math.abs(versions[at]);
    }
    for (let at = first; leafTrees && at < hits.count; at++) {
      const position = versions[at] % MOST_ENTRIES;
      const address = (versions[at] - position) / MOST_ENTRIES;
      const leaf = this.index.store.open(address, this.node);
      hits.keys[at] = leafTrees.get(address)?.fetch(leaf, position) as unknown[];
      versions[at] = leaf.target(position);
    }
  }
}
