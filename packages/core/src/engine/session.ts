import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { Database, DatabaseSettings } from '../contracts/api/database';
import { HookGuard } from '../contracts/plugin/hook-guard';
import type { SchemaObject } from '../contracts/plugin/schema-object';
import type { PluginRegistry } from '../contracts/plugin/plugin-registry';
import type { CursorHost, KeptSource } from '../query/lazy-cursor';
import { OpenCursors } from '../query/open-cursors';
import type { Pager } from '../storage/pager';
import { Anchor } from '../tables/rows/layout';
import { changedSchema } from '../tables/schema/change';
import {
  OIDS_EACH,
  type Entry,
  type SequenceEntry,
  type TableEntry,
} from '../tables/schema/entries';
import { featuresOf } from '../tables/schema/features';
import type { SchemaState } from '../tables/schema/schema-state';
import type { SystemTree } from '../tables/schema/system-tree';
import { refuseHiddenUse, withOwner, withOwnedSequences } from '../tables/schema/temporary';
import type { Source } from '../tables/source';
import type { StoredTable } from '../tables/stored-table';
import { Counters } from './counters';
import { failedTransaction } from './level';
import type { SessionSchema, Snapshot, Viewer } from './snapshot';
import type { Member, Moment, Store } from './store';
import { Transactions } from './transactions';
import { Views, type Pin } from './views';

/** One user of a store: its settings, its transaction, its cursors, and the snapshot that it reads. */
export class Session implements Member, Viewer, CursorHost {
  readonly id: string;
  readonly plugins: PluginRegistry;
  readonly cacheSize: number;
  /** The latest pages. Change them only while {@link isWriting}. */
  readonly pager: Pager;
  readonly counters: Counters;
  readonly guard = new HookGuard();
  readonly cursors = new OpenCursors();
  readonly transactions = new Transactions(this);
  committed: Viewer['committed'] = new Map();
  /** Changes whenever {@link table} may give another result. */
  stamp = 0;
  planEpoch = 0;
  readOnly = false;
  isClosed = false;
  /** How many reads are under way, one inside the other. They all see one state. */
  reading = 0;
  /** The number that it last took in each run of a sequence. */
  readonly lastTaken = new Map<number, bigint>();
  private readonly views: Views;
  private isChosen = false;
  /** What it reads for all its life, if it is a snapshot. */
  private readonly fixed: Pin | undefined;
  /** What it reads within {@link readPinned}. */
  private scope: Pin | undefined = undefined;
  /** What it reads for the rest of a read that another session's write has interrupted. */
  private interrupted: Pin | undefined = undefined;
  private lastVersion = 0;

  /** @param database - Its public face, for plugins. */
  constructor(
    readonly store: Store,
    readonly database: Database,
    readonly settings: DatabaseSettings,
    fixedAt?: Moment,
  ) {
    this.id = store.newSessionId();
    this.plugins = store.plugins;
    this.cacheSize = store.options.cacheSize;
    this.pager = store.pager;
    this.counters = store.counters;
    this.views = new Views(store, this);
    this.fixed = fixedAt && this.views.pin(fixedAt);
    store.sessions.add(this);
  }

  // What it reads

  /** The snapshot that it reads. */
  get snapshot(): Snapshot {
    if (!this.isChosen && !this.isClosed) this.choose();
    return this.views.current;
  }

  get state(): SchemaState {
    return this.snapshot.schema.state;
  }

  get schemaTree(): SystemTree {
    return this.snapshot.trees.schema;
  }

  get notes(): SystemTree {
    return this.snapshot.trees.notes;
  }

  get isIdle(): boolean {
    return this.reading === 0 && this.cursors.isEmpty;
  }

  get isPinned(): boolean {
    return this.scope !== undefined;
  }

  get isSnapshot(): boolean {
    return this.fixed !== undefined;
  }

  requireUsable(): void {
    this.guard.refuseCallback();
    this.pager.requireSound();
    if (this.isClosed) throw this.closedError();
  }

  /** Throws unless it can be used, and its snapshot read. */
  enter(): void {
    this.requireUsable();
    if (!this.isChosen) this.choose();
  }

  /** Call at the start of a statement: it then sees the last commit, unless it has pinned a state. */
  look(): void {
    const { transactions } = this;
    if (this.pager.follower === undefined && !transactions.wantsPin) return;
    if (this.pinned() || this.guard.depth > 0 || this.isClosed) return;
    if (this.reading === 0) this.store.catchUp(this);
    if (transactions.wantsPin) transactions.pin = this.pin();
  }

  /** Runs `work` on one state. */
  read<Result>(work: () => Result): Result {
    this.beginRead();
    try {
      return work();
    } finally {
      this.endRead();
    }
  }

  beginRead(): void {
    this.look();
    this.reading++;
  }

  endRead(): void {
    if (--this.reading === 0 && this.interrupted) this.resume();
  }

  /** Pins the state that it is reading. */
  pin(): Pin {
    this.enter();
    return this.views.pin();
  }

  /** The last commit, or for a snapshot its own. */
  lastCommit(): Moment {
    this.enter();
    if (this.fixed) return this.fixed.moment;
    if (this.reading === 0) this.store.catchUp(this);
    return this.store.lastCommit();
  }

  readPinned<Result>(pin: Pin | undefined, work: () => Result): Result {
    const outer = this.scope;
    this.setScope(pin);
    try {
      return work();
    } finally {
      this.setScope(outer);
    }
  }

  findTable(oid: number): StoredTable | undefined {
    return this.snapshot.findTable(oid);
  }

  table(oid: number): StoredTable {
    return this.findTable(oid) as StoredTable;
  }

  hasRow(oid: number, id: number): boolean {
    return this.findTable(oid)?.tree.find(id) ?? false;
  }

  isFrozen(source: Source): boolean {
    return source.host !== this.views.head;
  }

  keep(source: Source): KeptSource {
    const { host, entry, registry } = source as StoredTable;
    const pin = this.views.pin((host as Snapshot).moment ?? this.store.now());
    return {
      open: () => (host === pin.snapshot ? source : pin.snapshot.openTable(entry, registry)),
      release: () => pin.release(),
    };
  }

  /** What counts a sequence in the state that it reads. */
  countersToRead(): Counters {
    const { moment, trees } = this.snapshot;
    return moment ? new Counters(trees.notes) : this.counters;
  }

  committedObject(oid: number): SchemaObject | undefined {
    const entry = this.committed.get(oid);
    return entry?.entry === 'object' ? entry.object : undefined;
  }

  newSchemaVersion(): number {
    return ++this.lastVersion;
  }

  // Writing

  /** Whether it has the turn, and reads the latest pages. */
  get isWriting(): boolean {
    const { top, isActive } = this.transactions;
    if (this.scope !== undefined || this.interrupted !== undefined) return false;
    return top === undefined ? this.store.turn.isHeldBy(this) : isActive;
  }

  /** Runs `work` with the turn. A transaction that is open keeps it from then on. */
  inTurn<Result>(work: () => Result): Result {
    if (this.scope) return this.readPinned(undefined, () => this.inTurn(work));
    const { store, transactions } = this;
    this.requireUsable();
    this.refuseIfReadOnly();
    store.turn.take(this);
    try {
      if (this.interrupted) this.resume();
      if (transactions.top && !transactions.isActive) transactions.activate();
      this.enter();
      return work();
    } finally {
      store.turn.give(this);
    }
  }

  requireWritable(): void {
    this.refuseIfReadOnly();
    this.store.requireWritable();
  }

  refuseIfReadOnly(): void {
    const { top } = this.transactions;
    if (top?.hasFailed) throw failedTransaction();
    if (!this.readOnly && !top?.readOnly) return;
    let message = 'cannot write in a read-only transaction';
    if (this.readOnly) {
      const what = this.fixed ? 'this snapshot of database' : 'database';
      message = `${what} "${this.store.storage.name}" is open for reading only`;
    }
    throw new CoppiceError(SqlState.readOnly, message);
  }

  nextval(name: string): bigint {
    if (!this.isWriting || this.transactions.depth === 0)
      return this.transactions.write(() => this.nextval(name));
    this.requireWritable();
    const sequence: SequenceEntry = this.state.sequence(name);
    const value = this.counters.take(sequence);
    this.lastTaken.set(sequence.run.id, value);
    return value;
  }

  takeOid(): number {
    const { tree } = this.schemaTree;
    const counter = this.counters.idsOf(0, tree);
    counter.next = Math.max(counter.next, this.state.oidLimit) + OIDS_EACH;
    tree.set(Anchor.nextId, counter.next);
    return counter.next - OIDS_EACH;
  }

  /** The schema of the latest pages. */
  get schema(): SessionSchema {
    return this.views.head.schema;
  }

  set schema(schema: SessionSchema) {
    this.views.head.schema = schema;
    this.store.schemaId = schema.id;
  }

  /** Stores some entries and removes others, as one change of the schema. */
  changeSchema(changed: readonly Entry[], removed: readonly number[] = []): void {
    const { schemaTree, cursors } = this;
    const { state: before, hidden } = this.schema;
    const saved = withOwnedSequences(changed, before);
    refuseHiddenUse([...saved.map(({ oid }) => oid), ...removed], before, hidden);
    for (const entry of saved) {
      const old = before.entries.get(entry.oid);
      if (old?.entry !== 'table') continue;
      if (old.anchor === (entry as TableEntry).anchor) cursors.beforeWrite(entry.oid);
      else cursors.beforeDelete(entry.oid, 'any');
    }
    for (const oid of removed) cursors.beforeDelete(oid, 'any');

    const { state, stored } = changedSchema(before, this.newSchemaVersion(), saved, removed, this);
    for (const entry of stored) {
      schemaTree.set(entry.oid, withOwner(entry, this.id, state));
      for (const feature of featuresOf(entry)) this.pager.useFeature(feature);
    }
    // An unsaved object may have come along, whose OID was never taken.
    if (state.oidLimit > schemaTree.tree.get(Anchor.nextId)) this.takeOid();
    for (const oid of removed) {
      schemaTree.delete(oid);
      this.notes.delete(oid);
      this.views.head.closeTable(oid);
    }
    const gone = hidden.length > 0 ? new Set(removed) : undefined;
    this.schema = {
      id: this.store.newSchemaId(),
      state,
      hidden: hidden.filter(({ oid }) => !gone?.has(oid)),
    };
    this.counters.noteDropped(removed.flatMap((oid) => before.entries.get(oid) ?? []));
    this.stamp++;
  }

  /** Changes a table's definition, and returns the table as it then is. */
  changeTable(oid: number, changes: Partial<TableEntry>): StoredTable {
    this.changeSchema([{ ...this.table(oid).entry, ...changes }]);
    return this.table(oid);
  }

  /** Call after pages were put back: whatever remembers them must forget. */
  afterRewind(): void {
    this.views.head.forget('rollback');
    this.counters.isAhead = true;
    this.stamp++;
  }

  afterTransaction(before: SessionSchema): void {
    const { entries } = this.schema.state;
    this.committed = entries;
    if (before.state.version === this.lastVersion) return;
    this.counters.forgetDropped(entries);
    if (before === this.schema) this.views.head.closeDropped();
  }

  /** Writes the counters that are ahead of their pages. */
  saveCounters(): void {
    if (!this.counters.hasUnsaved || this.readOnly || this.pager.file.failure) return;
    const { head } = this.views;
    this.counters.save(
      head.schema.state,
      (oid) => (oid === 0 ? head.trees.schema : head.findTable(oid))?.tree,
    );
  }

  // What other sessions and processes do

  beforeOthersChange(isAsking: boolean): void {
    this.cursors.detachAll();
    if (this.reading > 0 && !isAsking && !this.pinned()) this.interrupted = this.pin();
  }

  afterOthersChange(): void {
    this.views.afterOthersChange();
    this.reconsider();
  }

  reconsider(): void {
    this.isChosen = false;
    this.stamp++;
  }

  /** Lets go of all that it holds. Its transaction must have ended. */
  close(): void {
    this.isClosed = true;
    this.stamp++;
    this.fixed?.release();
    this.cursors.closeAll();
    this.store.sessions.delete(this);
    this.store.turn.evict(this, () => this.closedError());
  }

  private closedError(): CoppiceError {
    const message = `database "${this.store.storage.name}" is closed`;
    return new CoppiceError(SqlState.connectionDoesNotExist, message);
  }

  private pinned(): Pin | undefined {
    return this.scope ?? this.fixed ?? this.transactions.pin ?? this.interrupted;
  }

  private choose(): void {
    const { writer } = this.store;
    // Plugins that are revived on the way may look at the database, and get the state before.
    this.isChosen = true;
    this.reading++;
    try {
      this.views.choose(this.pinned(), writer !== undefined && writer !== this);
    } catch (error) {
      this.isChosen = false;
      throw error;
    } finally {
      this.reading--;
    }
  }

  /** A loop over a pinned state comes here for each row, so the stamp changes only if it must. */
  private setScope(pin: Pin | undefined): void {
    const isSame = (one: Pin | undefined): boolean =>
      one === undefined
        ? !this.fixed && !this.transactions.pin
        : one.moment.pages.isLatest && !one.isReleased;
    const stays = this.views.current === this.views.head && isSame(pin) && isSame(this.scope);
    this.scope = pin;
    if (!stays) this.reconsider();
  }

  private resume(): void {
    this.interrupted?.release();
    this.interrupted = undefined;
    this.reconsider();
  }
}
