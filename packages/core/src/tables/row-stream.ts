import type { RowTree } from './rows/row-tree';
import type { Page } from '../storage/page';
import { itemCount } from '../storage/slotted-page';
import { emptyRow } from './source';
import type { StoredTable } from './stored-table';

/** Steps through the slots of a table's leaves, by rising id. The table must not change meanwhile. */
export class LeafCursor {
  leaf: Page | undefined = undefined;
  slot = 0;
  private slots = 0;
  private nextId = 0;

  constructor(private readonly tree: RowTree) {}

  /** Moves on to the next leaf if this one has no more rows. Returns false at the end. */
  findRow(): boolean {
    const { tree } = this;
    while (this.slot === this.slots) {
      if (this.nextId === Infinity) return false;
      this.leaf = tree.leafFor(this.nextId);
      this.nextId = tree.upper;
      this.slot = 0;
      this.slots = itemCount(this.leaf);
    }
    return true;
  }
}

/** Steps through a table's rows by rising id. The table must not change meanwhile. */
export class RowStream {
  version = 0;
  /** The row's values, in an array that is reused. */
  readonly values: unknown[];
  private readonly cursor: LeafCursor;

  constructor(
    private readonly table: StoredTable,
    private readonly wanted = table.allColumns,
  ) {
    this.values = emptyRow(table);
    this.cursor = new LeafCursor(table.tree);
  }

  next(): boolean {
    const { cursor } = this;
    const { tree, codec } = this.table;
    if (!cursor.findRow()) return false;
    tree.open(cursor.leaf as Page, cursor.slot++);
    this.version = tree.version;
    codec.decode(tree.reader, this.wanted, this.values);
    return true;
  }
}
