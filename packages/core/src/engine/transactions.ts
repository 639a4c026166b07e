import { CoppiceError, isCoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { TransactionOptions } from '../contracts/api/transaction';
import type { OpenCursors } from '../query/open-cursors';
import { LateChecks, NO_DEFERRALS } from './late-checks';
import { failedTransaction, Level, requireTransactionOptions } from './level';
import type { SessionSchema } from './snapshot';
import type { Member, Store } from './store';
import type { Pin } from './views';

/** What transactions need of their session. */
interface Transacted extends Member {
  readonly store: Store;
  readonly cursors: OpenCursors;
  readonly readOnly: boolean;
  /** Whether it has the turn, and reads the latest pages. */
  readonly isWriting: boolean;
  /** That of the latest pages. */
  schema: SessionSchema;
  requireUsable(): void;
  enter(): void;
  /** Has it choose its snapshot anew. */
  reconsider(): void;
  inTurn<Result>(work: () => Result): Result;
  requireWritable(): void;
  afterRewind(): void;
  afterTransaction(before: SessionSchema): void;
  saveCounters(): void;
}

/**
 * One session's transaction, with its savepoints and statements.
 *
 * A transaction is _active_ once it has the turn to write, which it keeps until it ends. Only then
 * does the pager know of its levels.
 */
export class Transactions {
  readonly late = new LateChecks();
  /** The innermost level. */
  top: Level | undefined = undefined;
  depth = 0;
  isActive = false;
  /** What a repeatable read sees, from its first statement until it is active. */
  pin: Pin | undefined = undefined;
  /** How many statements are under way, one inside the other. */
  statements = 0;
  /** Runs after a statement that wrote to these tables, and after its commit if it has one. */
  afterStatement: (tables: Set<number>) => void = () => {};
  readonly written = new Set<number>();

  constructor(private readonly session: Transacted) {}

  /** Whether the next statement's state is to be pinned for those after it. */
  get wantsPin(): boolean {
    return !this.isActive && this.top?.isolation === 'repeatable read';
  }

  begin(isScoped = false, options?: TransactionOptions): void {
    const { session, top: outer } = this;
    if (outer?.hasFailed) throw failedTransaction();
    const level = new Level(outer, isScoped);
    if (options !== undefined || session.readOnly) this.setModes(level, options ?? {});
    if (!this.isActive && !options?.deferred && !level.readOnly) {
      if (!session.isWriting) return session.inTurn(() => this.begin(isScoped, options));
      this.activate();
    }
    const { pager } = session.store;
    pager.unfinished++;
    if (this.isActive) this.open(level);
    level.lateChecks = this.late.queue.length;
    level.deferrals = this.late.deferrals;
    this.top = level;
    this.depth++;
    pager.unfinished--;
  }

  /** Call with the turn. It is then kept until the outermost level ends. */
  activate(): void {
    const { session, pin } = this;
    const { store } = session;
    if (pin && pin.moment.commits !== store.commits) {
      const message =
        'could not serialize access: another session has committed since this transaction first read';
      throw new CoppiceError(SqlState.serializationFailure, message, {
        hint: 'Roll it back, and run it again.',
      });
    }
    if (pin) this.unpin();
    session.enter();
    store.beginWrite(session);
    store.pager.unfinished++;
    store.turn.take(session);
    this.isActive = true;
    const openFrom = (level: Level): void => {
      if (level.outer) openFrom(level.outer);
      this.open(level);
    };
    if (this.top) openFrom(this.top);
    store.pager.unfinished--;
  }

  /** Makes the level that `begin` last opened for the program the innermost, or throws. */
  returnToBegun(): void {
    let level = this.top;
    while (level?.isNamed) level = level.outer;
    if (!level)
      throw new CoppiceError(SqlState.noActiveTransaction, 'there is no transaction in progress');
    if (!level.isScoped) return this.releaseNamed();
    throw new CoppiceError(
      SqlState.invalidTransactionState,
      'this transaction ends when its callback does',
      {
        hint: 'Return from the callback to commit, and throw to roll back.',
      },
    );
  }

  /** @param sync - Whether to wait for the disk; by default, as the database was opened. */
  commit(sync?: boolean): void {
    const { session, late } = this;
    const { pager } = session.store;
    const level = this.top as Level;
    if (level.outer && !level.hasFailed) {
      pager.unfinished++;
      if (this.isActive) pager.release();
      this.pop();
      level.handOver(level.outer);
      pager.unfinished--;
      return;
    }
    let isWriting = false;
    let hasChanges = false;
    try {
      if (level.hasFailed) throw failedTransaction();
      for (let work; (work = level.preparations?.shift());) work();
      if (this.isActive) {
        late.run('all');
        session.saveCounters();
        hasChanges = pager.hasChanges();
      }
      isWriting = true;
      pager.unfinished++;
      if (this.isActive) pager.commit(sync);
    } catch (error) {
      // Any other error leaves in doubt how far the commit has come.
      if (isWriting && !isCoppiceError(error)) throw error;
      if (isWriting) pager.unfinished--;
      this.rollback();
      throw error;
    }
    this.pop();
    late.queue.length = 0;
    late.deferrals = NO_DEFERRALS;
    pager.unfinished--;
    this.end(level, hasChanges);
    level.announceEnd(true);
  }

  rollback(): void {
    const { session, late } = this;
    const { pager, counters } = session.store;
    const level = this.top as Level;
    pager.unfinished++;
    this.pop();
    if (this.isActive) {
      const hasChanges = pager.hasChanges();
      if (hasChanges) this.detachCursorsSince(level);
      pager.rollback();
      session.schema = level.schema as SessionSchema;
      if (hasChanges) session.afterRewind();
      if (this.depth === 0 && counters.hasUnsaved && !pager.wreck) this.keepCounters();
    }
    late.queue.length = level.lateChecks;
    late.deferrals = level.deferrals;
    pager.unfinished--;
    if (this.depth === 0) this.end(level, false);
    level.announceEnd(false);
  }

  /** Runs `work` all or nothing. */
  transaction<Result>(work: () => Result, sync?: boolean, options?: TransactionOptions): Result {
    const { depth } = this;
    const { pager } = this.session.store;
    this.begin(true, options);
    try {
      const result = work();
      this.session.requireUsable();
      if (this.depth > depth + 1) this.releaseNamed();
      if (this.depth > depth + 1) {
        throw new CoppiceError(
          SqlState.invalidTransactionState,
          'a begin() inside a transaction callback was never ended',
        );
      }
      this.commit(sync);
      return result;
    } catch (error) {
      if (pager.unfinished > 0) throw error;
      pager.unfinished++;
      while (this.depth > depth) this.rollback();
      pager.unfinished--;
      throw error;
    }
  }

  /** Runs `work` all or nothing, and then the checks that it leaves for the end of a statement. */
  statement<Result>(work: () => Result, options?: TransactionOptions): Result {
    const start = this.late.queue.length;
    const result = this.transaction(
      () => {
        this.statements++;
        try {
          const value = work();
          if (this.statements === 1) this.late.endStatement(start);
          return value;
        } finally {
          this.statements--;
        }
      },
      undefined,
      options,
    );
    if (this.statements === 0 && this.written.size > 0) this.afterStatement(this.written);
    return result;
  }

  /** A statement that is sure to write. */
  write<Result>(work: () => Result): Result {
    const { session } = this;
    if (!session.isWriting) return session.inTurn(() => this.write(work));
    session.enter();
    session.requireWritable();
    return this.statement(work);
  }

  /** Makes the named savepoints a part of the level around them, with their failure. */
  private releaseNamed(): void {
    for (let level; (level = this.top)?.isNamed;) {
      if (level.hasFailed) {
        level.outer?.fail();
        this.rollback();
      } else this.commit();
    }
  }

  private setModes(level: Level, options: TransactionOptions): void {
    requireTransactionOptions(options);
    const readOnly = this.session.readOnly || options.readOnly;
    const { isolation = readOnly && !level.outer ? 'repeatable read' : undefined } = options;
    level.configure({ readOnly, isolation });
  }

  private open(level: Level): void {
    const { session } = this;
    session.store.pager.begin();
    level.schema = session.schema;
    level.cursorsOpened = session.cursors.opened;
  }

  private pop(): void {
    this.top = this.top?.outer;
    this.depth--;
    if (this.pin && !this.wantsPin) this.unpin();
  }

  private unpin(): void {
    this.pin?.release();
    this.pin = undefined;
    this.session.reconsider();
  }

  /** Call after the outermost level has ended. */
  private end(level: Level, hasCommitted: boolean): void {
    if (!this.isActive) return;
    const { session } = this;
    this.isActive = false;
    session.afterTransaction(level.schema as SessionSchema);
    session.store.endWrite(session, hasCommitted);
    session.store.turn.give(session);
  }

  /** No page has been put back yet, so the cursors' filters may still use the database. */
  private detachCursorsSince({ cursorsOpened }: Level): void {
    const { store, cursors } = this.session;
    const { unfinished } = store.pager;
    store.pager.unfinished = 0;
    try {
      cursors.beforeRollback(cursorsOpened);
    } finally {
      store.pager.unfinished += unfinished;
    }
  }

  /** Stores the counters that a rollback left ahead. If that fails, the next commit will. */
  private keepCounters(): void {
    const { session } = this;
    const { pager } = session.store;
    pager.begin();
    try {
      session.saveCounters();
      pager.commit(false);
    } catch (error) {
      if (!isCoppiceError(error)) throw error;
      pager.rollback();
      session.afterRewind();
    }
  }
}
