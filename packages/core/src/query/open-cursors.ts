/** What the database tells a cursor before it changes something under it. */
export interface WatchingCursor {
  /** The OID of its table. */
  readonly table: number;
  /** Its place among all the cursors that were ever opened. */
  serial: number;
  readonly isClosed: boolean;
  /** The table is about to be written. With an id, that row is about to be updated. */
  beforeWrite(id?: number): void;
  /** The table's pages are about to be replaced: it must read all its rows now. */
  freeze(): void;
}

/** More than this many open at once were probably abandoned, and are left to the collector. */
const MOST_HELD = 32;

/** The cursors that programs are in the middle of. */
export class OpenCursors {
  /** How many were ever opened. */
  opened = 0;
  private readonly held = new Set<WatchingCursor>();
  private readonly loose = new Set<WeakRef<WatchingCursor>>();

  add(cursor: WatchingCursor): void {
    if (this.held.size >= MOST_HELD) {
      for (const older of this.held) this.loose.add(new WeakRef(older));
      this.held.clear();
      if (this.opened % 1024 < MOST_HELD) this.all();
    }
    cursor.serial = this.opened++;
    this.held.add(cursor);
  }

  delete(cursor: WatchingCursor): void {
    this.held.delete(cursor);
  }

  beforeWrite(table: number, id?: number): void {
    if (this.held.size + this.loose.size === 0) return;
    for (const cursor of this.all()) if (cursor.table === table) cursor.beforeWrite(id);
  }

  freeze(isAffected: (cursor: WatchingCursor) => boolean): void {
    for (const cursor of this.all()) if (isAffected(cursor)) cursor.freeze();
  }

  private all(): WatchingCursor[] {
    const cursors = [...this.held];
    for (const reference of this.loose) {
      const cursor = reference.deref();
      if (cursor && !cursor.isClosed) cursors.push(cursor);
      else this.loose.delete(reference);
    }
    return cursors;
  }
}
