/** Which commits of other sessions a transaction sees before it writes. */
export type Isolation = 'read committed' | 'repeatable read';

/** What {@link Database.begin}, {@link Database.transaction} and {@link Database.statement} take. */
export interface TransactionOptions {
  /** Takes the turn to write at its first write, and not at once. */
  readonly deferred?: boolean;
  /**
   * With `read committed`, each statement sees the latest commit. With `repeatable read`, all see
   * what the first did, and a write after another session's commit is error 40001. That is the
   * default if it is read-only. Once it has the turn nobody else commits, so both are serializable.
   */
  readonly isolation?: Isolation;
  /** Refuses writes with error 25006, and never takes the turn. */
  readonly readOnly?: boolean;
}

/** An open transaction, or a savepoint inside one. Query languages build theirs on this. */
export interface Transaction {
  /** The one that it is a savepoint in. */
  readonly outer: Transaction | undefined;
  /** Whether the end of a callback ends it, and not a call of `commit` or `rollback`. */
  readonly isScoped: boolean;
  /**
   * Set it on a savepoint that a language ends by name. Then `commit`, `rollback` and the end of a
   * callback end the transaction around it too. Clear it to end this one alone.
   */
  isNamed: boolean;
  /** Which commits of others it sees. */
  readonly isolation: Isolation;
  /** Whether it refuses writes. */
  readonly readOnly: boolean;
  /** Whether it, or one around it, has failed. */
  readonly hasFailed: boolean;
  /** Changes its modes from now on. It cannot allow writes if the one around it does not. */
  configure(options: Omit<TransactionOptions, 'deferred'>): void;
  /** Leaves it fit only to be rolled back. Until then, writes and commits are error 25P02. */
  fail(): void;
  /** Runs `work` just before the outermost commit, unless this is rolled back first. */
  beforeCommit(work: () => void): void;
  /** Calls `listener` once this is rolled back, or the outermost commit is done. The last added is first. */
  afterEnd(listener: (isCommitted: boolean) => void): void;
}

/** What {@link Database.inTurn} takes. */
export interface TurnOptions {
  /** How many milliseconds to wait before error 55P03; by default, without end. */
  readonly wait?: number;
  /** Ends the wait with error 57014. An `AbortSignal` is one. */
  readonly signal?: {
    /** Whether it has been aborted. */
    readonly aborted: boolean;
    /** Asks to be told when it is. */
    addEventListener(type: 'abort', listener: () => void): void;
    /** Takes that back. */
    removeEventListener(type: 'abort', listener: () => void): void;
  };
}

/** A state of a session that stays readable, whatever is written later and by whom. */
export interface PinnedState {
  /** Runs `work`, in which the session's tables and queries show that state. */
  read<Result>(work: () => Result): Result;
  /** Lets go of it. Until then, or until it is collected, old pages are kept for it. */
  release(): void;
}
