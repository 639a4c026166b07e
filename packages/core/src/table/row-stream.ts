import type { KeyStream } from '../am/access-method';
import type { Page } from '../storage/page';
import { itemCount } from '../storage/slotted-page';
import type { OpenIndex } from './open-index';
import { emptyRow, maskOf } from './source';
import type { StoredTable } from './stored-table';

/** Steps through a table's rows by rising id. The table must not change meanwhile. */
export class RowStream {
  version = 0;
  /** The row's values, in an array that is reused. */
  readonly values: unknown[];
  private leaf: Page | undefined = undefined;
  private slot = 0;
  private slots = 0;
  private nextId = 0;

  constructor(
    private readonly table: StoredTable,
    private readonly wanted = table.allColumns,
  ) {
    this.values = emptyRow(table);
  }

  next(): boolean {
    const { tree, codec } = this.table;
    while (this.slot === this.slots) {
      if (this.nextId === Infinity) return false;
      this.leaf = tree.leafFor(this.nextId);
      this.nextId = tree.upper;
      this.slot = 0;
      this.slots = itemCount(this.leaf);
    }
    tree.open(this.leaf as Page, this.slot++);
    this.version = tree.version;
    codec.decode(tree.reader, this.wanted, this.values);
    return true;
  }
}

/** The entries that an index should hold. */
export class TableKeys implements KeyStream {
  readonly expected: number;
  readonly key: unknown[];
  version = 0;
  /** How many have been given, and whether that was all. */
  count = 0;
  isFinished = false;
  private readonly rows: RowStream;

  constructor(
    table: StoredTable,
    private readonly index: OpenIndex,
  ) {
    // Rounding makes it an integer to V8, which would else keep all that it flows into as floats.
    this.expected = Math.round(table.rowCount());
    this.key = index.columns.map(() => null);
    this.rows = new RowStream(table, maskOf(table, index.reads));
  }

  next(): boolean {
    const { rows } = this;
    while (rows.next()) {
      if (this.index.keyOf(rows.values, this.key) === undefined) continue;
      this.version = rows.version;
      this.count++;
      return true;
    }
    this.isFinished = true;
    return false;
  }
}
