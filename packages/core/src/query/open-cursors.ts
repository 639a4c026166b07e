import { IdSet } from './id-set';

/** What a session tells a cursor that reads the latest pages. */
export interface AttachedCursor {
  /** The OID of its table. */
  readonly table: number;
  /** Its place among all the cursors that were ever opened. */
  readonly serial: number;
  /** Its table's pages are about to change. */
  detach(): void;
}

/** The rows of one table that a session has deleted while its cursors read an earlier state. */
export class Deletions {
  users = 0;
  /** Whether rows may have gone other than one by one, as by a truncation or a rollback. */
  isAny = false;
  readonly ids = new IdSet();
}

/** More than this many attached at once were probably abandoned, and are left to the collector. */
const MOST_HELD = 32;

/** The cursors that a session's program is in the middle of. */
export class OpenCursors {
  /** How many were ever opened. */
  opened = 0;
  private readonly held: AttachedCursor[] = [];
  private readonly loose = new Map<number, WeakRef<AttachedCursor>>();
  private readonly deletions = new Map<number, WeakRef<Deletions>>();

  /** Whether none reads the latest pages. */
  get isEmpty(): boolean {
    return this.held.length + this.loose.size === 0;
  }

  attach(cursor: AttachedCursor): void {
    if (this.held.length >= MOST_HELD) {
      for (const older of this.held) this.loose.set(older.serial, new WeakRef(older));
      this.held.length = 0;
      if (this.opened % 1024 < MOST_HELD) this.attached();
    }
    this.held.push(cursor);
  }

  remove(cursor: AttachedCursor): void {
    const { held } = this;
    const at = held.lastIndexOf(cursor);
    if (at < 0) return void this.loose.delete(cursor.serial);
    held[at] = held[held.length - 1];
    held.pop();
  }

  /** Notes a table's deletions from now on, until each user has called {@link unwatch}. */
  watch(table: number): Deletions {
    const deletions = this.deletions.get(table)?.deref() ?? new Deletions();
    if (deletions.users++ === 0) this.deletions.set(table, new WeakRef(deletions));
    return deletions;
  }

  unwatch(table: number, deletions: Deletions): void {
    if (--deletions.users === 0) this.deletions.delete(table);
  }

  /** Call before a table's pages, or its indexes', change. */
  beforeWrite(table: number): void {
    if (this.isEmpty) return;
    for (const cursor of this.attached()) if (cursor.table === table) cursor.detach();
  }

  beforeDelete(table: number, id: number | 'any'): void {
    this.beforeWrite(table);
    if (this.deletions.size === 0) return;
    const deletions = this.deletions.get(table)?.deref();
    if (!deletions) this.deletions.delete(table);
    else if (id === 'any') deletions.isAny = true;
    else deletions.ids.add(id);
  }

  /** Call before pages go back to how they were when this many cursors had been opened. */
  beforeRollback(opened: number): void {
    if (this.opened === opened) return;
    for (const cursor of this.attached()) if (cursor.serial >= opened) cursor.detach();
    for (const table of this.deletions.keys()) this.beforeDelete(table, 'any');
  }

  detachAll(): void {
    if (!this.isEmpty) for (const cursor of this.attached()) cursor.detach();
  }

  /** Forgets them all. Each then finds its session closed. */
  closeAll(): void {
    this.held.length = 0;
    this.loose.clear();
  }

  private attached(): AttachedCursor[] {
    const cursors = [...this.held];
    for (const [serial, reference] of this.loose) {
      const cursor = reference.deref();
      if (cursor) cursors.push(cursor);
      else this.loose.delete(serial);
    }
    return cursors;
  }
}
