import { isCoppiceError, SqlState } from '@coppice/core';
import type { Checker } from '@coppice/core/am';
import type { GistIndex } from './gist-index';
import {
  cellWords,
  FIRST_CELL,
  FREE_CELL,
  lengthOf,
  MOST_CELLS,
  MOST_ENTRIES,
  NODE_HEAP_USED,
  NODE_LANES,
  NODE_SHAPE,
  offsetOf,
  pageOf,
  UNBOUNDED,
  wordOf,
} from './layout';
import { Node } from './node';
import type { Tree } from './tree';

/** A node to be checked, and the entry that points at it. A root has none. */
interface Visit {
  readonly address: number;
  readonly parent?: Node;
  readonly position: number;
}

/** Checks that each cell is free or one sound node, and that each key covers all below it. */
export function check(index: GistIndex, checker: Checker): void {
  new Audit(index, checker).run();
}

class Audit {
  /** For each node page, a bit for each of its cells that has not been met yet. */
  private readonly unmet = new Map<number, number>();

  constructor(
    private readonly index: GistIndex,
    private readonly checker: Checker,
  ) {}

  run(): void {
    const { directory, store } = this.index;
    for (const page of directory.pageNumbers()) this.checker.page(page);
    for (const tree of directory.trees()) {
      const pending: Visit[] = tree.root === 0 ? [] : [{ address: tree.root, position: 0 }];
      while (pending.length > 0) this.attempt(() => this.visit(tree, pending));
    }
    for (let cells = 1; cells <= MOST_CELLS; cells++) {
      this.attempt(() => {
        for (const address of store.cells.freeCells(cells)) {
          if (store.cells.countAt(address) === cells) this.meet(address);
          else this.report(address, 'is on the free list of another size');
        }
      });
    }
    for (const [page, cells] of this.unmet) {
      if (cells !== 0)
        this.checker.problem(`page ${page} has a cell that is neither used nor free`);
    }
  }

  /** Runs one step. If it meets a damaged page or a failing hook, that is one more problem. */
  private attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      if (!isCoppiceError(error)) throw error;
      if (error.code === SqlState.ioError || error.code === SqlState.diskFull) throw error;
      this.checker.problem(error.message);
    }
  }

  private report(address: number, problem: string): false {
    this.checker.problem(
      `the cell at word ${wordOf(address)} of page ${pageOf(address)} ${problem}`,
    );
    return false;
  }

  /** Notes that a cell is accounted for, and returns whether it is one that was not before. */
  private meet(address: number): boolean {
    const page = pageOf(address);
    const cells = this.index.store.cells.countAt(address);
    const cell = (wordOf(address) - FIRST_CELL) / cellWords(cells);
    if (!(cells <= MOST_CELLS && Number.isInteger(cell) && cell >= 0 && cell < cells)) {
      return this.report(address, 'does not exist');
    }
    const unmet = this.unmet.get(page) ?? (this.checker.page(page) ? (1 << cells) - 1 : 0);
    this.unmet.set(page, unmet & ~(1 << cell));
    return (unmet & (1 << cell)) !== 0 || this.report(address, 'is reached twice');
  }

  private visit(tree: Tree, pending: Visit[]): void {
    const { address, parent, position } = pending.pop() as Visit;
    if (!this.meet(address)) return;
    const node = this.index.store.open(address, new Node());
    // Decode afresh: what the pages hold is in question.
    node.keys = undefined;
    const flaw = this.flawOf(tree, node, parent);
    if (flaw) return void this.report(address, flaw);

    const restores = tree.columns.every((column) => column.canFetch);
    for (let at = 0; at < node.count; at++) {
      if (node.level > 0) pending.push({ address: node.target(at), parent: node, position: at });
      else this.checker.entry(node.target(at), restores ? tree.fetch(node, at) : undefined);
    }
    if (parent && !this.covers(tree, parent, position, node)) {
      this.report(address, "holds a key that its parent's key does not cover");
    }
  }

  private flawOf(tree: Tree, node: Node, parent: Node | undefined): string | undefined {
    const word = node.start - NODE_LANES;
    if (node.lanes[word + NODE_SHAPE] === FREE_CELL) return 'is free, but part of a tree';
    if (parent && node.level !== parent.level - 1) {
      return `is on level ${node.level}, under a node on level ${parent.level}`;
    }
    if (node.count === 0 || node.count > node.stride || node.stride > MOST_ENTRIES) {
      return `has ${node.count} entries, in room for ${node.stride}`;
    }
    const used = node.lanes[word + NODE_HEAP_USED];
    if (!(used >= 0 && used <= this.index.store.heapRoom(node))) return 'overflows';
    for (const column of tree.plainColumns) {
      for (let at = 0; at < node.count; at++) {
        const locator = node.lanes[column.locatorAt(node, at)];
        const isInHeap = locator >= 0 && offsetOf(locator) + lengthOf(locator) <= used;
        if (!isInHeap && (locator !== UNBOUNDED || node.level === 0)) {
          return 'has a key outside its heap';
        }
      }
    }
    return undefined;
  }

  /** Tests each key by itself, since a `union` that misses one would miss it here again. */
  private covers(tree: Tree, parent: Node, position: number, node: Node): boolean {
    const { schema } = this.index;
    const entries = tree.copy(node);
    const keys = node.level > 0 ? entries : tree.lift(entries, schema.createNode(1, node.count));
    const [key, widened] = [schema.createNode(1, 1), schema.createNode(1, 1)];
    parent.keys ??= [];
    for (let at = 0; at < keys.count; at++) {
      key.set(0, keys, at);
      if (tree.widen(parent, position, key, widened)) return false;
    }
    return true;
  }
}
