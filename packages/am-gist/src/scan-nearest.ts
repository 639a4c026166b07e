import {
  NearestQueue,
  NULL_DISTANCE,
  UNSURE,
  type Hits,
  type Scanner,
  type ScanShape,
} from '@coppice/core/am';
import type { ColumnSearch } from './column';
import type { GistIndex } from './gist-index';
import { MOST_ENTRIES } from './layout';
import { DepthFirstScanner } from './scan';
import type { TreeSearch } from './search';
import type { Tree } from './tree';

/** What is left of a node that has been opened: the entries that passed and were not yet taken. */
class Remainder {
  readonly distances = new Float64Array(MOST_ENTRIES);
  readonly positions = new Uint8Array(MOST_ENTRIES);
  count = 0;
  /** Which of them is nearest. */
  nearest = 0;
  address = 0;
  isLeaf = false;
  lossy = false;

  constructor(
    readonly id: number,
    public tree: Tree,
  ) {}

  /** Finds the nearest entry. NaN is furthest. */
  findNearest(): void {
    const { distances, count } = this;
    let nearest = 0;
    while (distances[nearest] !== distances[nearest] && nearest < count - 1) nearest++;
    for (let at = nearest + 1; at < count; at++) {
      nearest += (at - nearest) & -(distances[at] < distances[nearest]);
    }
    this.nearest = nearest;
  }

  /** Removes the nearest entry. */
  dropNearest(): void {
    const last = --this.count;
    this.distances[this.nearest] = this.distances[last];
    this.positions[this.nearest] = this.positions[last];
  }
}

/** After a query that opened more nodes than this, their remainders are not kept for the next. */
const MOST_KEPT = 1024;

/**
 * Finds matches nearest-first. The queue holds each open node once, at the distance of its nearest
 * remaining entry, so the many entries that are never wanted are never queued.
 */
export class NearestScanner implements Scanner {
  private readonly queue = new NearestQueue();
  private readonly remainders: Remainder[] = [];
  /** How many remainders this query has used, and the ids of those that it has used up. */
  private used = 0;
  private readonly spare: number[] = [];
  private isFresh = false;
  private readonly nullKeys: DepthFirstScanner;
  private readonly column: number;
  private readonly returnKeys: boolean;

  constructor(
    private readonly index: GistIndex,
    private readonly search: TreeSearch,
    shape: ScanShape,
  ) {
    this.nullKeys = new DepthFirstScanner(index.directory, search, shape);
    this.column = shape.nearest?.column ?? 0;
    this.returnKeys = shape.returnKeys;
  }

  start(operands: readonly unknown[], origin: unknown): void {
    this.queue.clear();
    if (this.used > MOST_KEPT) this.remainders.length = MOST_KEPT;
    while (this.spare.length > 0) this.spare.pop();
    this.used = 0;
    this.isFresh = this.search.start(operands, origin);
    this.nullKeys.rewind(this.isFresh);
  }

  next(hits: Hits, wanted: number): boolean {
    const { queue } = this;
    if (this.isFresh) this.openRoots();
    while (queue.size > 0) {
      if (hits.count >= wanted) return true;
      // Stay with a node, or go down to its child, for as long as nothing queued is nearer.
      let current: Remainder | undefined = this.remainders[queue.pop()];
      do current = this.take(current, hits);
      while (current && hits.count < wanted && this.leads(current));
      if (current) this.enqueue(current);
    }
    const first = hits.count;
    const more = this.nullKeys.next(hits, wanted);
    for (let at = first; at < hits.count; at++) hits.mark(NULL_DISTANCE, at);
    return more;
  }

  private openRoots(): void {
    this.isFresh = false;
    for (const tree of this.index.directory.trees()) {
      if (!this.search.admits(tree) || tree.isNull(this.column)) continue;
      const root = this.open(tree, tree.root, -Infinity);
      if (root) this.enqueue(root);
    }
  }

  private leads({ distances, nearest }: Remainder): boolean {
    const rival = this.queue.size > 0 ? this.queue.nearest() : NaN;
    return distances[nearest] <= rival || rival !== rival;
  }

  private enqueue({ id, distances, nearest }: Remainder): void {
    this.queue.push(id, distances[nearest]);
  }

  /** Takes the nearest entry of a node, and returns what to go on with: that node, or its child. */
  private take(remainder: Remainder, hits: Hits): Remainder | undefined {
    const { tree, address, nearest } = remainder;
    const { node } = this.search;
    if (node.address !== address) this.index.store.open(address, node);
    const position = remainder.positions[nearest];
    const distance = remainder.distances[nearest];
    const target = node.target(position);
    if (remainder.isLeaf) {
      if (this.returnKeys) hits.keys[hits.count] = tree.fetch(node, position);
      hits.addNear(target, distance);
      if (remainder.lossy) hits.mark(UNSURE);
    }

    remainder.dropNearest();
    const isUsedUp = remainder.count === 0;
    if (isUsedUp) this.spare.push(remainder.id);
    else remainder.findNearest();
    if (remainder.isLeaf) return isUsedUp ? undefined : remainder;
    if (!isUsedUp) this.enqueue(remainder);
    return this.open(tree, target, distance);
  }

  /** Opens a node that lies at least `least` away, and measures the entries that pass, if any do. */
  private open(tree: Tree, address: number, least: number): Remainder | undefined {
    const { search } = this;
    const node = search.open(address);
    const selection = search.select(search.everyTest);
    const { count, positions } = selection;
    if (count === 0) return undefined;

    const id = this.spare.pop() ?? this.used++;
    const remainder = (this.remainders[id] ??= new Remainder(id, tree));
    (search.ruler as ColumnSearch).measure(node, selection, remainder.distances);
    for (let at = 0; at < count; at++) remainder.positions[at] = positions[at];
    // An estimate below its parent's is raised to it, so that distances come out in order.
    for (let at = 0; (node.level > 0 || selection.lossy) && at < count; at++) {
      if (remainder.distances[at] < least) remainder.distances[at] = least;
    }
    remainder.tree = tree;
    remainder.address = address;
    remainder.count = count;
    remainder.isLeaf = node.level === 0;
    remainder.lossy = selection.lossy;
    remainder.findNearest();
    return remainder;
  }
}
