import type { Database, DatabaseSettings } from '../contracts/api/database';
import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import { HookGuard } from '../contracts/plugin/hook-guard';
import type { SchemaObject } from '../contracts/plugin/plugin';
import type { PluginRegistry } from '../contracts/plugin/plugin-registry';
import { OpenCursors } from '../query/open-cursors';
import type { CursorHost } from '../query/row-cursor';
import { Anchor } from '../tables/rows/layout';
import { rowRedoer } from '../tables/rows/redo';
import { RowTree } from '../tables/rows/row-tree';
import { changedSchema } from '../tables/schema/change';
import { OIDS_EACH, type Entry, type TableEntry } from '../tables/schema/entries';
import { featuresOf } from '../tables/schema/features';
import { loadSchema } from '../tables/schema/load';
import type { Reviver } from '../tables/schema/revive';
import { SchemaState } from '../tables/schema/schema-state';
import {
  FIRST_OID,
  fromStored,
  NOTES_ANCHOR,
  SCHEMA_ANCHOR,
  SystemTree,
} from '../tables/schema/system-tree';
import type { Storage } from '../storage/file';
import { Pager } from '../storage/pager';
import type { Host } from '../tables/source';
import { StoredTable } from '../tables/stored-table';
import { Counters } from './counters';
import { Transactions } from './transactions';

export interface EngineOptions {
  readonly plugins: PluginRegistry;
  readonly settings: DatabaseSettings;
  readonly isPersistent: boolean;
  readonly sync: boolean;
  readonly cacheSize: number;
  /** The public face of the database, for plugins. */
  readonly database: Database;
}

/** The parts of one open database, and its schema as it is now. */
export class Engine implements Host, CursorHost, Reviver {
  readonly plugins: PluginRegistry;
  readonly settings: DatabaseSettings;
  readonly cacheSize: number;
  readonly database: Database;
  readonly pager: Pager;
  readonly guard = new HookGuard();
  readonly cursors = new OpenCursors();
  readonly transactions: Transactions;
  readonly counters: Counters;
  readonly schemaTree: SystemTree;
  readonly notes: SystemTree;
  state: SchemaState;
  /** The schema's entries as of the last commit. */
  committed: Pick<ReadonlyMap<number, Entry>, 'get'> = new Map();
  /** Changes whenever {@link table} may give another result. */
  stamp = 0;
  planEpoch = 0;
  readOnly = false;
  isClosed = false;
  private lastVersion = 0;
  private readonly tables = new Map<number, StoredTable>();
  /** The tables that have forgotten their pages since the last rollback. */
  private readonly refreshed = new Set<StoredTable>();

  constructor(
    readonly storage: Storage,
    options: EngineOptions,
  ) {
    this.plugins = options.plugins;
    this.settings = options.settings;
    this.cacheSize = options.cacheSize;
    this.database = options.database;
    this.pager = new Pager(storage, options);
    this.schemaTree = new SystemTree(this.pager, SCHEMA_ANCHOR, 'the schema');
    this.notes = new SystemTree(this.pager, NOTES_ANCHOR, 'statistics and sequences');
    this.counters = new Counters(this.notes);
    this.state = new SchemaState(0, new Map(), this);
    this.transactions = new Transactions(this);
  }

  /** Recovers the file, or starts a new one, and reads the schema. */
  load(): void {
    const { pager } = this;
    pager.recover([rowRedoer, ...this.plugins.methods]);
    if (pager.file.checkpointPages === 0 && pager.recordsRedone === 0) this.initialize();

    const entries = new Map(this.schemaTree.all() as [number, Entry][]);
    this.committed = entries;
    const nextOid = this.schemaTree.tree.get(Anchor.nextId);
    this.state = loadSchema(++this.lastVersion, entries, this, nextOid);
    this.committed = this.state.entries;
  }

  enter(): void {
    this.guard.refuseCallback();
    this.pager.requireSound();
    if (!this.isClosed) return;
    throw new CoppiceError(
      SqlState.connectionDoesNotExist,
      `database "${this.storage.name}" is closed`,
    );
  }

  requireWritable(): void {
    this.pager.requireSound();
    const { failure } = this.pager.file;
    if (this.readOnly) {
      throw new CoppiceError(
        SqlState.readOnly,
        `database "${this.storage.name}" is open for reading only`,
      );
    }
    if (!failure) return;
    throw new CoppiceError(
      failure.code,
      `writes are refused since an earlier one failed: ${failure.message}`,
      {
        hint: 'No commit is lost. Remove the cause, then close the database and open it again.',
        cause: failure,
      },
    );
  }

  /** The table with this OID as it is now, or `undefined` if there is none. */
  findTable(oid: number): StoredTable | undefined {
    const { entries, registry } = this.state;
    const entry = entries.get(oid);
    let table = this.tables.get(oid);
    if (table && (table.entry !== entry || table.registry !== registry)) {
      this.refreshed.delete(table);
      this.tables.delete(oid);
      table = undefined;
    }
    if (entry?.entry !== 'table') return undefined;
    if (!table) this.tables.set(oid, (table = this.openTable(entry)));
    else if (!this.refreshed.has(table)) table.forget();
    this.refreshed.add(table);
    return table;
  }

  table(oid: number): StoredTable {
    return this.findTable(oid) as StoredTable;
  }

  hasRow(oid: number, id: number): boolean {
    return this.findTable(oid)?.tree.find(id) ?? false;
  }

  nextval(sequence: string): bigint {
    this.requireWritable();
    return this.counters.take(this.state.sequence(sequence));
  }

  noteOf(oid: number): unknown {
    return this.notes.get(oid);
  }

  committedObject(oid: number): SchemaObject | undefined {
    const entry = this.committed.get(oid);
    return entry?.entry === 'object' ? entry.object : undefined;
  }

  takeOid(): number {
    const { tree } = this.schemaTree;
    const counter = this.counters.idsOf(0, tree);
    counter.next = Math.max(counter.next, this.state.oidLimit) + OIDS_EACH;
    tree.set(Anchor.nextId, counter.next);
    return counter.next - OIDS_EACH;
  }

  /** Stores some entries and removes others, as one change of the schema. */
  changeSchema(saved: readonly Entry[], removed: readonly number[] = []): void {
    const touched = [...saved.map((entry) => entry.oid), ...removed];
    this.cursors.freeze((cursor) => touched.includes(cursor.table));
    const { state, stored } = changedSchema(this.state, ++this.lastVersion, saved, removed, this);
    for (const entry of stored) {
      this.schemaTree.set(entry.oid, entry);
      for (const feature of featuresOf(entry)) this.pager.useFeature(feature);
    }
    // An unsaved object may have come along, whose OID was never taken.
    if (state.oidLimit > this.schemaTree.tree.get(Anchor.nextId)) this.takeOid();
    for (const oid of removed) {
      this.schemaTree.delete(oid);
      this.notes.delete(oid);
    }
    this.state = state;
    this.stamp++;
  }

  /** Changes a table's definition, and returns the table as it then is. */
  changeTable(oid: number, changes: Partial<TableEntry>): StoredTable {
    this.changeSchema([{ ...this.table(oid).entry, ...changes }]);
    return this.table(oid);
  }

  /** Call after pages were put back: whatever remembers them must forget. */
  afterRewind(): void {
    this.refreshed.clear();
    this.schemaTree.tree.forget();
    this.notes.tree.forget();
    this.counters.isAhead = true;
    this.stamp++;
  }

  /** Writes the counters that are ahead of their pages. */
  saveCounters(): void {
    if (!this.counters.hasUnsaved || this.readOnly || this.pager.file.failure) return;
    this.counters.save(
      this.state.sequences,
      (oid) => (oid === 0 ? this.schemaTree : this.findTable(oid))?.tree,
    );
  }

  private openTable(entry: TableEntry): StoredTable {
    const what = `the definition of table "${entry.name}"`;
    return fromStored(what, () => new StoredTable(entry, this.state.registry, this));
  }

  private initialize(): void {
    const { pager } = this;
    pager.begin();
    pager.space.initialize();
    RowTree.create(pager, FIRST_OID);
    RowTree.create(pager, 1);
    pager.commit();
  }
}
