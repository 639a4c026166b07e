import { CoppiceError, isCoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { OpenCursors } from '../query/open-cursors';
import type { SchemaState } from '../tables/schema/schema-state';
import type { Pager } from '../storage/pager';
import type { Counters } from './counters';
import { LateChecks, NO_DEFERRALS, type Deferrals } from './late-checks';

/** What transactions need of the engine. */
interface Transacted {
  readonly pager: Pager;
  readonly cursors: OpenCursors;
  readonly counters: Counters;
  state: SchemaState;
  committed: Pick<SchemaState['entries'], 'get'>;
  enter(): void;
  requireWritable(): void;
  afterRewind(): void;
  saveCounters(): void;
}

/** What a rollback returns to, beside the pages. */
interface Savepoint {
  readonly state: SchemaState;
  readonly lateChecks: number;
  readonly deferrals: Deferrals;
  readonly cursorsOpened: number;
  /** Whether a callback's end closes it, and not a call of `commit` or `rollback`. */
  readonly isScoped: boolean;
}

/** Transactions, savepoints and statements. */
export class Transactions {
  readonly late = new LateChecks();
  /** How many statements are under way, one inside the other. */
  statements = 0;
  /** Runs after a statement that wrote to these tables, and after its commit if it has one. */
  afterStatement: (tables: Set<number>) => void = () => {};
  readonly written = new Set<number>();
  private readonly savepoints: Savepoint[] = [];

  constructor(private readonly engine: Transacted) {}

  get depth(): number {
    return this.savepoints.length;
  }

  begin(isScoped = false): void {
    const { engine, late } = this;
    engine.pager.unfinished++;
    engine.pager.begin();
    this.savepoints.push({
      state: engine.state,
      lateChecks: late.queue.length,
      deferrals: late.deferrals,
      cursorsOpened: engine.cursors.opened,
      isScoped,
    });
    engine.pager.unfinished--;
  }

  /** Throws unless the innermost level is one that `begin` opened for the program. */
  requireBegun(): void {
    const innermost = this.savepoints.at(-1);
    if (!innermost)
      throw new CoppiceError(SqlState.noActiveTransaction, 'there is no transaction in progress');
    if (!innermost.isScoped) return;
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
    const { engine, late } = this;
    const { pager } = engine;
    if (this.depth > 1) {
      pager.unfinished++;
      pager.release();
      this.savepoints.pop();
      pager.unfinished--;
      return;
    }
    let isWriting = false;
    try {
      late.run('all');
      engine.saveCounters();
      isWriting = true;
      pager.unfinished++;
      pager.commit(sync);
    } catch (error) {
      // Any other error leaves in doubt how far the commit has come.
      if (isWriting && !isCoppiceError(error)) throw error;
      if (!isWriting) pager.unfinished++;
      this.rollback();
      pager.unfinished--;
      throw error;
    }
    this.savepoints.pop();
    engine.committed = engine.state.entries;
    late.queue.length = 0;
    late.deferrals = NO_DEFERRALS;
    pager.unfinished--;
  }

  rollback(): void {
    const { engine, late } = this;
    engine.pager.unfinished++;
    const savepoint = this.savepoints.pop() as Savepoint;
    const hasChanges = engine.pager.hasChanges();
    if (hasChanges) this.freezeCursorsSince(savepoint);
    engine.pager.rollback();
    engine.state = savepoint.state;
    late.queue.length = savepoint.lateChecks;
    late.deferrals = savepoint.deferrals;
    if (hasChanges) engine.afterRewind();
    if (this.depth === 0 && engine.counters.hasUnsaved && !engine.pager.wreck) this.keepCounters();
    engine.pager.unfinished--;
  }

  /** Runs `work` all or nothing. */
  transaction<Result>(work: () => Result, sync?: boolean): Result {
    const { depth } = this;
    const { pager } = this.engine;
    this.begin(true);
    try {
      const result = work();
      this.engine.enter();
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
  statement<Result>(work: () => Result, sync?: boolean): Result {
    const start = this.late.queue.length;
    const result = this.transaction(() => {
      this.statements++;
      try {
        const value = work();
        if (this.statements === 1) this.late.endStatement(start);
        return value;
      } finally {
        this.statements--;
      }
    }, sync);
    if (this.statements === 0 && this.written.size > 0) this.afterStatement(this.written);
    return result;
  }

  /** A statement that is sure to write. */
  write<Result>(work: () => Result): Result {
    this.engine.enter();
    this.engine.requireWritable();
    return this.statement(work);
  }

  /** No page has been put back yet, so the cursors' filters may still use the database. */
  private freezeCursorsSince({ cursorsOpened }: Savepoint): void {
    const { pager, cursors } = this.engine;
    const { unfinished } = pager;
    pager.unfinished = 0;
    try {
      cursors.freeze((cursor) => cursor.serial >= cursorsOpened);
    } finally {
      pager.unfinished += unfinished;
    }
  }

  /** Stores the counters that a rollback left ahead. If that fails, the next commit will. */
  private keepCounters(): void {
    const { engine } = this;
    engine.pager.begin();
    try {
      engine.saveCounters();
      engine.pager.commit(false);
    } catch (error) {
      if (!isCoppiceError(error)) throw error;
      engine.pager.rollback();
      engine.afterRewind();
    }
  }
}
