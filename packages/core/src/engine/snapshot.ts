import type { DatabaseSettings } from '../contracts/api/database';
import type { HookGuard } from '../contracts/plugin/hook-guard';
import type { Pages } from '../storage/pages';
import type { KeptRoom } from '../tables/rows/kept-rows';
import { Anchor } from '../tables/rows/layout';
import type { Entry, TableEntry } from '../tables/schema/entries';
import { loadSchema } from '../tables/schema/load';
import type { Reviver } from '../tables/schema/revive';
import type { SchemaState } from '../tables/schema/schema-state';
import { fromStored, SystemTrees } from '../tables/schema/system-tree';
import { isHiddenFrom } from '../tables/schema/temporary';
import type { Host } from '../tables/host';
import { StoredTable } from '../tables/stored-table';
import type { Moment } from './store';

/** What a snapshot needs of the session that it belongs to. */
export interface Viewer extends Reviver {
  readonly id: string;
  readonly guard: HookGuard;
  readonly settings: DatabaseSettings;
  readonly cacheSize: number;
  readonly store: { readonly keptRoom: KeptRoom };
  planEpoch: number;
  /** The schema's entries as of the last commit. */
  committed: Pick<ReadonlyMap<number, Entry>, 'get'>;
  newSchemaVersion(): number;
  nextval(sequence: string): bigint;
}

/** A schema as one session has it. */
export interface SessionSchema {
  /** The store's name for it; see {@link Store.schemaId}. */
  readonly id: number;
  readonly state: SchemaState;
  /** Other sessions' temporary tables and their sequences, which are not in `state`. */
  readonly hidden: readonly Entry[];
}

/** One session's view of some pages, with their schema and the tables that it has opened on them. */
export class Snapshot implements Host {
  readonly guard: HookGuard;
  readonly settings: DatabaseSettings;
  readonly cacheSize: number;
  private readonly tables = new Map<number, { readonly table: StoredTable; seen: number }>();
  /** How often its pages have changed other than through its tables, and when by a rollback. */
  private changes = 0;
  private lastRollback = 0;

  /** @param moment - When its pages were frozen; `undefined` if they are the latest. */
  constructor(
    private readonly viewer: Viewer,
    readonly pager: Pages,
    readonly moment: Moment | undefined,
    public schema: SessionSchema,
    private madeTrees?: SystemTrees,
  ) {
    this.guard = viewer.guard;
    this.settings = viewer.settings;
    this.cacheSize = viewer.cacheSize;
  }

  get trees(): SystemTrees {
    return (this.madeTrees ??= new SystemTrees(this.pager));
  }

  get keptRoom(): KeptRoom {
    return this.viewer.store.keptRoom;
  }

  get planEpoch(): number {
    return this.viewer.planEpoch;
  }

  /** Reads the schema from its pages, unless it has the one with this id. */
  requireSchema(id: number): void {
    if (this.schema.id === id) return;
    const { viewer } = this;
    const { schema } = this.trees;
    const all = schema.all() as [number, Entry][];
    const hidden = all.flatMap(([, entry]) => (isHiddenFrom(viewer.id, entry) ? entry : []));
    const entries = new Map(all.filter(([, entry]) => !isHiddenFrom(viewer.id, entry)));
    viewer.committed = entries;
    const state = loadSchema(
      viewer.newSchemaVersion(),
      entries,
      viewer,
      schema.tree.get(Anchor.nextId),
    );
    viewer.committed = state.entries;
    this.schema = { id, state, hidden };
    this.tables.clear();
  }

  /** The table with this OID, or `undefined` if there is none. */
  findTable(oid: number): StoredTable | undefined {
    const { entries, registry } = this.schema.state;
    const entry = entries.get(oid);
    let open = this.tables.get(oid);
    if (open && (open.table.entry !== entry || open.table.registry !== registry)) {
      this.closeTable(oid);
      open = undefined;
    }
    if (entry?.entry !== 'table') return undefined;
    if (!open)
      this.tables.set(oid, (open = { table: this.openTable(entry, registry), seen: this.changes }));
    if (open.seen < this.changes) {
      open.table.forget(open.seen >= this.lastRollback);
      open.seen = this.changes;
      if (open.table.forgetOldStatistics()) this.viewer.planEpoch++;
    }
    return open.table;
  }

  openTable(entry: TableEntry, registry: StoredTable['registry']): StoredTable {
    const what = `the definition of table "${entry.name}"`;
    return fromStored(what, () => new StoredTable(entry, registry, this));
  }

  closeTable(oid: number): void {
    this.tables.delete(oid);
  }

  /** Closes the tables that its schema no longer has. */
  closeDropped(): void {
    for (const oid of this.tables.keys())
      if (!this.schema.state.entries.has(oid)) this.closeTable(oid);
  }

  /** Call when its pages have changed other than through its tables. */
  forget(cause: 'commit' | 'rollback'): void {
    this.changes++;
    if (cause === 'rollback') this.lastRollback = this.changes;
    this.madeTrees?.forget();
  }

  nextval(sequence: string): bigint {
    return this.viewer.nextval(sequence);
  }

  noteOf(oid: number): unknown {
    return this.trees.notes.get(oid);
  }
}
