import { ByteWriter, type ByteReader } from '@coppice/core';
import { RecordSorter, type SortRoom } from '@coppice/core/am';
import type { GistIndex } from './gist-index';
import type { Node } from './node';
import type { Tree } from './tree';

/** Holds any number of leaf entries in bounded memory, and gives them back by a sort key. */
export class EntrySorter {
  private readonly sorter: RecordSorter;
  private readonly out = new ByteWriter();

  /**
   * @param share - Its share of the work memory.
   * @param compare - Orders the two entries of a leaf, which have equal sort keys. Without it,
   *   such entries stay in the order in which they came.
   */
  constructor(
    private readonly index: GistIndex,
    share: number,
    compare?: (pair: Node) => number,
  ) {
    const { workMemory, spill } = index.context;
    const room: SortRoom = { workMemory: workMemory * share, spill };
    const pair = index.schema.createNode(0, 2);
    pair.count = 2;
    this.sorter = new RecordSorter(
      room,
      compare &&
        ((a, _length, b) => {
          this.read(a, pair, 0);
          this.read(b, pair, 1);
          return compare(pair);
        }),
    );
  }

  /** How many entries were added. */
  get count(): number {
    return this.sorter.count;
  }

  /** Adds a copy of a leaf's entry. */
  add(sortKey: number, tree: Tree, leaf: Node, position: number): void {
    const { out } = this;
    out.length = 0;
    out.varint(tree.nulls >>> 0);
    for (let lane = 0; lane < leaf.width; lane++) {
      out.f64(leaf.lanes[leaf.start + lane * leaf.stride + position]);
    }
    for (const column of tree.plainColumns) {
      const start = out.beginSized();
      column.encode(column.keyAt(leaf, position), out);
      out.endSized(start);
    }
    this.sorter.add(sortKey, out.bytes, 0, out.length);
  }

  /** Adds a copy of each entry of a leaf, by default with the same sort key. */
  addAll(tree: Tree, leaf: Node, sortKeys?: Float64Array): void {
    for (let at = 0; at < leaf.count; at++) this.add(sortKeys?.[at] ?? 0, tree, leaf, at);
  }

  /** Writes the next entry to a leaf in memory and returns its tree, or `undefined` at the end. */
  next(leaf: Node, position: number): Tree | undefined {
    return this.sorter.next() ? this.read(this.sorter.record, leaf, position) : undefined;
  }

  /** Gives each of the remaining entries to `take`, as the one entry of a leaf. */
  drain(take: (tree: Tree, entry: Node) => void): void {
    const entry = this.index.schema.createNode(0, 1);
    entry.count = 1;
    for (let tree = this.next(entry, 0); tree; tree = this.next(entry, 0)) take(tree, entry);
  }

  private read(record: ByteReader, leaf: Node, position: number): Tree {
    const tree = this.index.directory.treeWith(record.varint() | 0);
    for (let lane = 0; lane < leaf.width; lane++) {
      leaf.lanes[leaf.start + lane * leaf.stride + position] = record.f64();
    }
    for (const column of tree.plainColumns) {
      const length = record.varint();
      const end = record.position + length;
      column.setKey(leaf, position, column.decode(record, length));
      record.position = end;
    }
    return tree;
  }
}
