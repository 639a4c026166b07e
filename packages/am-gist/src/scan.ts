import { copyFloats, UNSURE, type Hits, type Scanner, type ScanShape } from '@coppice/core/am';
import type { Selection } from './column';
import type { Directory } from './directory';
import { Node } from './node';
import { ALL_KEY_LANES, COLD_LEVELS } from './node-store';
import type { TreeSearch } from './search';
import type { Tree } from './tree';

/** Finds matches depth-first, tree by tree. A subtree that surely matches is not tested. */
export class DepthFirstScanner implements Scanner {
  /** The nodes yet to be opened, each with the bits of the tests that it has yet to pass. */
  private addresses = new Float64Array(256);
  private tests = new Int32Array(256);
  /** For each, the lanes that the search's collector need not read. */
  private settledLanes = new Int32Array(256);
  private pending = 0;
  private readonly node = new Node();
  private tree: Tree | undefined;
  private nextTree = 0;
  private readonly returnKeys: boolean;
  /** After a nearest-first scan, the column whose NULLs are left to find; otherwise -1. */
  private readonly nullColumn: number;

  constructor(
    private readonly directory: Directory,
    private readonly search: TreeSearch,
    { returnKeys, nearest }: ScanShape,
  ) {
    this.returnKeys = returnKeys;
    this.nullColumn = nearest?.column ?? -1;
  }

  start(operands: readonly unknown[], origin: unknown): void {
    this.rewind(this.search.start(operands, origin));
  }

  /** Starts over with a search that has been started. */
  rewind(canMatch: boolean): void {
    this.pending = 0;
    this.nextTree = canMatch ? 0 : this.directory.trees().length;
  }

  next(hits: Hits, wanted: number): boolean {
    const { search } = this;
    const { collector } = search;
    while (this.pending > 0 || this.enterNextTree()) {
      if (hits.count >= wanted) return true;
      const tests = this.tests[--this.pending];
      const node = search.open(this.addresses[this.pending], this.node);
      if (node.level > 0) this.pushChildren(node, tests, wanted - hits.count);
      else if (this.returnKeys) this.emit(node, search.select(node, tests), hits);
      else if (tests === 0) emitAll(node, hits);
      else if (collector) collector.collect(node, this.settledLanes[this.pending], hits);
      else this.emit(node, search.select(node, tests), hits);
    }
    return false;
  }

  private enterNextTree(): boolean {
    const { search, nullColumn } = this;
    const trees = this.directory.trees();
    while (this.nextTree < trees.length) {
      const tree = trees[this.nextTree++];
      if (!search.admits(tree) || (nullColumn >= 0 && !tree.isNull(nullColumn))) continue;
      this.tree = tree;
      this.addresses[0] = tree.root;
      this.tests[0] = search.everyTest;
      this.settledLanes[0] = 0;
      this.pending = 1;
      return true;
    }
    return false;
  }

  private pushChildren(node: Node, tests: number, needed: number): void {
    const { search } = this;
    const { positions, settled, settledLanes, count } = search.select(node, tests);
    if (this.pending + count > this.addresses.length) this.grow();
    const { lanes, start, level } = node;
    const isCollected = level === 1 && search.collector !== undefined;
    // The last goes first, so that they come off in the order of the file.
    for (let at = 0, place = this.pending + count - 1; at < count; at++, place--) {
      const address = (this.addresses[place] = lanes[start + positions[at]]);
      const left = (this.tests[place] = tests & ~settled[at]);
      const skipped = (this.settledLanes[place] = isCollected ? settledLanes[at] : 0);
      if (level <= COLD_LEVELS && at < needed)
        search.store.announce(address, level - 1, left === 0 ? ALL_KEY_LANES : skipped);
    }
    this.pending += count;
    if (level <= COLD_LEVELS) search.store.prefetcher.fetch();
  }

  private emit(leaf: Node, selection: Selection, hits: Hits): void {
    const { positions, count, lossy } = selection;
    const first = hits.count;
    selection.copyTargets(leaf, hits.reserve(count), first);
    hits.count = first + count;
    for (let at = 0; lossy && at < count; at++) hits.mark(UNSURE, first + at);
    for (let at = 0; this.returnKeys && at < count; at++) {
      hits.keys[first + at] = (this.tree as Tree).fetch(leaf, positions[at]);
    }
  }

  private grow(): void {
    const { addresses, tests, settledLanes } = this;
    (this.addresses = new Float64Array(addresses.length * 2)).set(addresses);
    (this.tests = new Int32Array(tests.length * 2)).set(tests);
    (this.settledLanes = new Int32Array(tests.length * 2)).set(settledLanes);
  }
}

function emitAll({ lanes, start, count }: Node, hits: Hits): void {
  copyFloats(lanes, start, count, hits.reserve(count), hits.count);
  hits.count += count;
}
