import type { Column } from './column';
import type { Node } from './node';
import type { PlainColumn } from './plain-column';
import type { KeySchema } from './schema';

/**
 * The entries that are NULL in the same columns. Each such set has a tree of its own, keyed by the
 * other columns alone, so that neither a class nor a node has to know of NULL.
 */
export class Tree {
  /** The address of its root, or 0 if it is empty. */
  root = 0;
  /** The columns that are not NULL in it. */
  readonly columns: readonly Column[];
  readonly plainColumns: readonly PlainColumn[];

  /**
   * @param nulls - A bit for each column that is NULL in it.
   * @param listing - The address of its words in the directory.
   */
  constructor(
    readonly schema: KeySchema,
    readonly nulls: number,
    readonly listing: number,
  ) {
    const isPresent = ({ position }: Column): boolean => !this.isNull(position);
    this.columns = schema.columns.filter(isPresent);
    this.plainColumns = schema.plainColumns.filter(isPresent);
  }

  /** Whether the column at a position of the index is NULL in this tree. */
  isNull(column: number): boolean {
    return (this.nulls & (1 << column)) !== 0;
  }

  /** Writes an entry to a leaf in memory. */
  store(key: readonly unknown[], version: number, leaf: Node, position: number): void {
    const { columns } = this;
    leaf.lanes[leaf.start + position] = version;
    for (let at = 0; at < columns.length; at++) {
      columns[at].store(key[columns[at].position], leaf, position);
    }
  }

  /** The values of a leaf's entry, with `null` for those that are NULL or cannot be restored. */
  fetch(leaf: Node, position: number): unknown[] {
    return this.schema.columns.map((column) =>
      column.canFetch && !this.isNull(column.position) ? column.fetch(leaf, position) : null,
    );
  }

  /** Writes keys that stand for each entry of a leaf to an inner node in memory. */
  lift(leaf: Node, target: Node): Node {
    for (const column of this.columns) {
      for (let at = 0; at < leaf.count; at++) column.lift(leaf, at, target, at);
    }
    target.count = leaf.count;
    return target;
  }

  /** Writes the entry for the child at `address`, which holds `node`, to an inner node in memory. */
  summarize(node: Node, address: number, target: Node, at: number): void {
    target.lanes[target.start + at] = address;
    for (const column of this.columns) column.union(node, target, at);
  }

  /**
   * Writes an inner entry, widened to cover `added`'s first, to `target`'s first. Returns whether
   * it had to change.
   */
  widen(inner: Node, position: number, added: Node, target: Node): boolean {
    const { columns } = this;
    let changed = false;
    target.lanes[target.start] = inner.target(position);
    for (let at = 0; at < columns.length; at++) {
      if (columns[at].widen(inner, position, added, target)) changed = true;
    }
    return changed;
  }

  /** A copy of a node in memory, with room for `extra` more entries. */
  copy(node: Node, extra = 0): Node {
    const { count } = node;
    const copy = this.schema.createNode(node.level, count + extra);
    for (let lane = 0; lane < node.width; lane++) {
      const from = node.start + lane * node.stride;
      const to = copy.start + lane * copy.stride;
      for (let at = 0; at < count; at++) copy.lanes[to + at] = node.lanes[from + at];
    }
    for (let at = 0; at < count; at++) {
      for (const column of this.plainColumns) column.setKey(copy, at, column.keyAt(node, at));
    }
    copy.count = count;
    return copy;
  }

  /** Some entries of a node in memory, as a new one. */
  subset(node: Node, positions: readonly number[]): Node {
    const subset = this.schema.createNode(node.level, positions.length);
    subset.gather(node, positions, 0, positions.length);
    return subset;
  }
}
