import type { Cursor } from '../contracts/api/relation';
import { emptyRow, readRow } from '../tables/source';
import type { Matcher } from './matcher';
import type { OpenCursors, WatchingCursor } from './open-cursors';
import type { BoundSearch } from './paths';
import { sortMatches, type Found } from './sort';

/** What a cursor needs of its database. */
export interface CursorHost {
  readonly cursors: OpenCursors;
  /** Throws unless the database can be used. */
  enter(): void;
  /** Whether a table, as it is now, has this row. */
  hasRow(table: number, id: number): boolean;
}

/**
 * Reads the rows of one run of a search.
 *
 * It streams until its table is written. Then it takes the rest of its ids from the index, so that
 * no index changes under a scan, and keeps a copy of each row that is updated before its turn.
 */
export class RowCursor implements Cursor, WatchingCursor {
  id = 0;
  distance: number | null = null;
  values: unknown[] = [];
  serial = -1;
  isClosed = false;
  /** The rows to come, once they are no longer streamed. */
  private list: readonly Found[] | undefined = undefined;
  private listed = 0;
  private earlierRows: Map<number, unknown[]> | undefined = undefined;
  /** Whether {@link earlierRows} holds all the rows to come. */
  private isFrozen = false;
  /** What went wrong while it read ahead for someone else's write. It is the loop's error. */
  private failure: { readonly error: unknown } | undefined = undefined;

  /** @param matcher - Started. It goes to `recycle` when the cursor closes. */
  constructor(
    private readonly search: BoundSearch,
    private readonly matcher: Matcher,
    private remaining: number,
    offset: number,
    private readonly host: CursorHost,
    private readonly recycle: (matcher: Matcher) => void,
  ) {
    if (remaining === 0) return;
    if (matcher.path.isOrdered) {
      while (offset-- > 0 && matcher.advance());
    } else {
      this.list = sortMatches(search, matcher, offset + remaining);
      this.listed = offset;
    }
  }

  get table(): number {
    return this.search.source.oid;
  }

  /** Makes it safe to use while the program runs, and writes, between its rows. */
  watch(): this {
    if (this.table === 0) this.freeze();
    else this.host.cursors.add(this);
    return this;
  }

  next(): boolean {
    if (this.isClosed) return false;
    let hasRow = false;
    try {
      if (this.serial >= 0) this.host.enter();
      if (this.failure) throw this.failure.error;
      if (this.earlierRows) this.search.source.forgetRows();
      while (!hasRow && this.remaining > 0 && this.step()) hasRow = this.load();
      return hasRow;
    } finally {
      if (!hasRow) this.close();
    }
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    if (this.serial >= 0) this.host.cursors.delete(this);
    this.recycle(this.matcher);
  }

  beforeWrite(id?: number): void {
    if (this.isFrozen) return;
    this.readAhead(() => {
      const earlierRows = (this.earlierRows ??= new Map());
      this.matcher.earlierRows = earlierRows;
      // A full scan goes by rising id, which no write disturbs; but a limit must be counted now.
      const streams = this.matcher.path.accesses.length === 0 && this.remaining === Infinity;
      if (!streams) this.listRest();
      if (id === undefined || id === this.id || earlierRows.has(id)) return;
      if (!this.list && id < this.id) return;
      const row = readRow(this.search.source, id);
      if (row) earlierRows.set(id, row);
    });
  }

  freeze(): void {
    if (this.isFrozen) return;
    this.readAhead(() => {
      const rows = new Map<number, unknown[]>();
      for (const { id } of this.listRest().slice(this.listed)) {
        const row = this.earlierRows?.get(id) ?? readRow(this.search.source, id);
        if (row) rows.set(id, row);
      }
      this.earlierRows = rows;
      this.isFrozen = true;
    });
  }

  private readAhead(read: () => void): void {
    if (this.failure) return;
    try {
      this.search.source.forgetRows();
      read();
    } catch (error) {
      this.failure = { error };
    }
  }

  private listRest(): readonly Found[] {
    if (this.list) return this.list;
    const { matcher } = this;
    const list: Found[] = [];
    while (list.length < this.remaining && matcher.advance()) {
      list.push({ id: matcher.id, distance: matcher.distance });
    }
    return (this.list = list);
  }

  private step(): boolean {
    const { list, matcher } = this;
    if (list ? this.listed >= list.length : !matcher.advance()) return false;
    const found = list ? list[this.listed++] : matcher;
    this.id = found.id;
    this.distance = found.distance;
    this.remaining--;
    return true;
  }

  /** Fills {@link values}. Returns false if the row was deleted meanwhile. */
  private load(): boolean {
    const { id, matcher, earlierRows } = this;
    const { source, resultMask, results } = this.search;
    const earlier = earlierRows?.get(id);
    if (earlier || this.isFrozen) {
      this.values = earlier ?? [];
      earlierRows?.delete(id);
      return earlier !== undefined && (source.oid === 0 || this.host.hasRow(source.oid, id));
    }
    if (!this.list && matcher.hasResults) {
      this.values = matcher.values.slice();
      return true;
    }
    this.values = emptyRow(source);
    if ((results.length === 0 && !earlierRows) || source.read(id, resultMask, this.values))
      return true;
    const index = matcher.path.accesses.at(0)?.index;
    if (index && !earlierRows) throw index.corrupted(`it points at row ${id}, which is not there`);
    return false;
  }
}
