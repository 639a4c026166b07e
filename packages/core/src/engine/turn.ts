import { CoppiceError, isCoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { TurnOptions } from '../contracts/api/transaction';

/** The turn among the processes that share a file. */
export interface FileTurn {
  /** Error 55P03 if it does not come in time. With `staysInLine`, that keeps the place in line. */
  take(session: object, wait: number | undefined, staysInLine: boolean): void;
  /** Gives up the turn, or the place in line. */
  give(): void;
}

interface Waiter {
  readonly session: object;
  /** Ends the wait: with the turn, or with an error. */
  settle(error?: CoppiceError): void;
}

const POLL_MILLISECONDS = 1;
const LONGEST_TIMER = 2 ** 31 - 1;

/** The turn to write, which one session has at a time. Each `take` is balanced by a `give`. */
export class Turn {
  holder: object | undefined = undefined;
  /** Whether the holder has the file's turn too. One that has queued may still wait for that. */
  hasFile = false;
  private claims = 0;
  /** Whether the holder came by {@link queue}, and is not done yet. */
  private isQueued = false;
  private waiting: Waiter[] = [];

  constructor(
    private readonly name: string,
    private readonly file: FileTurn | undefined,
  ) {}

  isHeldBy(session: object): boolean {
    return this.holder === session && this.hasFile;
  }

  /** Takes it now. Waiting for a session of this thread would be waiting for ever. */
  take(session: object, wait?: number): void {
    if (this.holder !== undefined && this.holder !== session)
      throw this.refusal('another session has it', 'Queue for it with inTurn().');
    if (!this.hasFile) this.file?.take(session, wait, false);
    this.hasFile = true;
    this.holder = session;
    this.claims++;
  }

  give(session: object): void {
    if (this.holder !== session || --this.claims > 0) return;
    this.holder = undefined;
    this.hasFile = false;
    try {
      this.file?.give();
    } finally {
      this.admitNext();
    }
  }

  /** Runs `work` with the turn, after all who asked for it earlier. */
  async queue<Result>(
    session: object,
    work: () => Result,
    options: TurnOptions,
  ): Promise<Awaited<Result>> {
    const deadline = performance.now() + (options.wait ?? Infinity);
    await this.admission(session, options);
    try {
      while (!this.tryForFile(session)) {
        if (options.signal?.aborted) throw canceled();
        if (performance.now() >= deadline) throw this.timeout();
        await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
      }
      return await work();
    } finally {
      if (this.holder === session) {
        this.isQueued = false;
        this.give(session);
        this.admitNext();
      }
    }
  }

  /** Takes the turn from a session that has closed, and ends its waits with this error. */
  evict(session: object, error: () => CoppiceError): void {
    for (const waiter of this.waiting) if (waiter.session === session) waiter.settle(error());
    if (this.holder !== session) return;
    this.claims = 1;
    this.isQueued = false;
    this.give(session);
  }

  private admission(session: object, { wait = Infinity, signal }: TurnOptions): Promise<void> {
    return new Promise((resolve, reject) => {
      if (signal?.aborted) throw canceled();
      const abort = (): void => waiter.settle(canceled());
      const timer =
        wait < LONGEST_TIMER ? setTimeout(() => waiter.settle(this.timeout()), wait) : undefined;
      const waiter: Waiter = {
        session,
        settle: (error) => {
          clearTimeout(timer);
          signal?.removeEventListener('abort', abort);
          this.waiting = this.waiting.filter((other) => other !== waiter);
          if (error) reject(error);
          else resolve();
        },
      };
      signal?.addEventListener('abort', abort);
      this.waiting.push(waiter);
      this.admitNext();
    });
  }

  /** A session whose transaction has the turn goes ahead of those who wait for its end. */
  private admitNext(): void {
    if (this.isQueued || this.waiting.length === 0) return;
    const next = this.waiting.find(({ session }) => session === (this.holder ?? session));
    if (!next) return;
    this.holder = next.session;
    this.isQueued = true;
    this.claims++;
    next.settle();
  }

  private tryForFile(session: object): boolean {
    // A session that has closed meanwhile finds that out in its work.
    if (this.hasFile || this.holder !== session) return true;
    try {
      this.file?.take(session, 0, true);
      return (this.hasFile = true);
    } catch (error) {
      if (isCoppiceError(error) && error.code === SqlState.lockNotAvailable) return false;
      throw error;
    }
  }

  private timeout(): CoppiceError {
    return this.refusal('others had it for all of the wait', 'Try again, or wait longer.');
  }

  private refusal(reason: string, hint: string): CoppiceError {
    const message = `could not take the turn to write to "${this.name}": ${reason}`;
    return new CoppiceError(SqlState.lockNotAvailable, message, { hint });
  }
}

function canceled(): CoppiceError {
  return new CoppiceError(SqlState.queryCanceled, 'the wait for the turn to write was aborted');
}
