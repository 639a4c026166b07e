import type { KeyRun, KeyStream } from '../contracts/am/access-method';
import type { Page } from '../storage/page';
import type { OpenIndex } from './open-index';
import { LeafCursor } from './row-stream';
import { emptyRow } from './source';
import type { StoredTable } from './stored-table';

const LONGEST_RUN = 512;

/** The entries that an index should hold. They are decoded a leaf and a column at a time. */
export class TableKeys implements KeyStream {
  readonly expected: number;
  readonly key: unknown[];
  version = 0;
  /** How many have been decoded, and whether they have all been given. */
  count = 0;
  isFinished = false;
  private readonly cursor: LeafCursor;
  private readonly versions = new Float64Array(LONGEST_RUN);
  private readonly starts = new Uint16Array(LONGEST_RUN);
  /** The run that {@link next} is in, and how many of its entries it has given. */
  private run: KeyRun | undefined = undefined;
  private given = 0;

  constructor(
    private readonly table: StoredTable,
    private readonly index: OpenIndex,
  ) {
    // Rounding makes it an integer to V8, which would else keep all that it flows into as floats.
    this.expected = Math.round(table.rowCount());
    this.key = index.columns.map(() => null);
    this.cursor = new LeafCursor(table.tree);
  }

  next(): boolean {
    if (this.run === undefined || this.given === this.run.count) {
      this.run = this.decodeRun();
      this.given = 0;
    }
    const { run, key } = this;
    if (run === undefined) return false;
    for (let at = 0; at < key.length; at++) key[at] = run.columns[at][this.given];
    this.version = run.versions[this.given++];
    return true;
  }

  nextRun(): KeyRun | undefined {
    const { run, given } = this;
    this.run = undefined;
    if (run === undefined || given === run.count) return this.decodeRun();
    const columns = run.columns.map((values) => values.slice(given));
    return { count: run.count - given, versions: run.versions.subarray(given), columns };
  }

  private decodeRun(): KeyRun | undefined {
    const { cursor, index, versions, starts } = this;
    const { tree, codec } = this.table;
    while (cursor.findRow()) {
      const rows = tree.openRun(cursor.leaf as Page, cursor.slot, versions, starts);
      cursor.slot += rows;
      const read = index.reads.map((at) => codec.decodeColumn(tree.reader, starts, rows, at));
      const columns = index.takesColumnsAsTheyAre ? read : this.keysOf(read, rows);
      const count = columns[0].length;
      this.count += count;
      if (count > 0) return { count, versions, columns };
    }
    this.isFinished = true;
    return undefined;
  }

  /** Works out the keys of rows from the columns that were read, and drops those that have none. */
  private keysOf(read: readonly unknown[][], rows: number): unknown[][] {
    const { index, versions } = this;
    const values = emptyRow(this.table);
    const columns = index.columns.map((): unknown[] => []);
    for (let row = 0; row < rows; row++) {
      for (let at = 0; at < read.length; at++) values[index.reads[at]] = read[at][row];
      const key = index.keyOf(values);
      if (key === undefined) continue;
      versions[columns[0].length] = versions[row];
      for (let at = 0; at < key.length; at++) columns[at].push(key[at]);
    }
    return columns;
  }
}
