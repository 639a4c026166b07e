import type { Cursor } from '../contracts/api/relation';
import type { Source } from '../tables/source';
import type { AttachedCursor, Deletions, OpenCursors } from './open-cursors';
import type { RowCursor } from './row-cursor';

/** A table as it was when it was kept. */
export interface KeptSource {
  open(): Source;
  release(): void;
}

/** What a cursor needs of its session. */
export interface CursorHost {
  readonly cursors: OpenCursors;
  /** Whether the program has asked for a state in which not even its own deletes show. */
  readonly isPinned: boolean;
  /** How many reads are under way. Nothing catches up with other processes while one is. */
  reading: number;
  endRead(): void;
  /** Throws unless the session can be used. */
  enter(): void;
  /** Whether a table, as the session sees it now, has this row. */
  hasRow(table: number, id: number): boolean;
  /** Whether a table is on pages that never change. */
  isFrozen(source: Source): boolean;
  keep(source: Source): KeptSource;
}

type Row = Pick<Cursor, 'id' | 'distance' | 'values'>;

/** So few rows are quicker to read ahead than to find again in a frozen state. */
const MOST_READ_AHEAD = 256;

/**
 * Gives the rows of one state at the program's pace, but for those that its own session deletes.
 *
 * It reads the latest pages until they are about to change, and then has them frozen. If it is
 * ever asked for another row, it searches again there, and leaves out the rows that it has given.
 * So a write does no work for a cursor that was abandoned.
 */
export class LazyCursor implements Cursor, AttachedCursor {
  id = 0;
  distance: number | null = null;
  values: unknown[] = [];
  readonly table: number;
  readonly serial: number;
  private isClosed = false;
  /** Whether it is on the latest pages, which have not changed since it began. */
  private isStreaming = false;
  private readonly skipsDeleted: boolean;
  private deletions: Deletions | undefined = undefined;
  private kept: KeptSource | undefined = undefined;
  /** Whether {@link rows} is on pages that have changed since, and must move to the kept ones. */
  private mustMove = false;
  /** The rest of its rows, last first, once they were read ahead. */
  private ahead: Row[] | undefined = undefined;
  /** What went wrong while it got ready for someone else's write. It is the loop's error. */
  private failure: { readonly error: unknown } | undefined = undefined;

  /** @param restart - Runs the search again on a kept table, for the rows that `rows` has left. */
  constructor(
    private rows: RowCursor,
    private readonly restart: (source: Source, rows: RowCursor) => RowCursor,
    private readonly host: CursorHost,
  ) {
    this.table = rows.source.oid;
    this.serial = host.cursors.opened++;
    this.skipsDeleted = !host.isPinned && this.table !== 0;
    if (this.table === 0) this.readAhead();
    else if (host.isFrozen(rows.source)) this.keep();
    else {
      this.isStreaming = true;
      host.cursors.attach(this);
    }
  }

  next(): boolean {
    if (this.isClosed) return false;
    const { host } = this;
    let hasRow = false;
    host.reading++;
    try {
      host.enter();
      const row = this.isStreaming ? this.rows.next() && this.rows : this.nextKeptRow();
      if (!row) return false;
      this.id = row.id;
      this.distance = row.distance;
      this.values = row.values;
      return (hasRow = true);
    } finally {
      host.endRead();
      if (!hasRow) this.close();
    }
  }

  close(): void {
    if (this.isClosed) return;
    const { cursors } = this.host;
    this.isClosed = true;
    this.rows.close();
    this.kept?.release();
    cursors.remove(this);
    if (this.deletions) cursors.unwatch(this.table, this.deletions);
  }

  detach(): void {
    const { rows } = this;
    this.isStreaming = false;
    this.host.cursors.remove(this);
    try {
      if (rows.hasAtMost(MOST_READ_AHEAD)) return this.readAhead();
      this.keep();
      this.mustMove = true;
    } catch (error) {
      this.failure = { error };
    }
  }

  private keep(): void {
    this.kept = this.host.keep(this.rows.source);
    this.watchDeletions();
  }

  private readAhead(): void {
    const { rows } = this;
    const ahead: Row[] = (this.ahead = []);
    try {
      while (rows.next()) ahead.push({ id: rows.id, distance: rows.distance, values: rows.values });
    } catch (error) {
      this.failure = { error };
    }
    if (ahead.reverse().length > 0) this.watchDeletions();
  }

  private watchDeletions(): void {
    if (this.skipsDeleted) this.deletions = this.host.cursors.watch(this.table);
  }

  private nextKeptRow(): Row | undefined {
    const { deletions } = this;
    let row: Row | undefined;
    do row = this.nextRow();
    while (row && deletions && this.wasDeleted(deletions, row.id));
    return row;
  }

  private nextRow(): Row | undefined {
    const { ahead, failure } = this;
    if (failure && !ahead?.length) throw failure.error;
    if (ahead) return ahead.pop();
    if (this.mustMove) this.move((this.kept as KeptSource).open());
    return this.rows.next() ? this.rows : undefined;
  }

  private move(source: Source): void {
    const { rows } = this;
    this.mustMove = false;
    if (rows.list) return void (rows.source = source);
    this.rows = this.restart(source, rows);
    rows.close();
  }

  /** A delete that was rolled back has left its id behind, so the table has the last word. */
  private wasDeleted({ isAny, ids }: Deletions, id: number): boolean {
    return (isAny || ids.has(id)) && !this.host.hasRow(this.table, id);
  }
}
