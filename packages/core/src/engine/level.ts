import { requireFlags, requireKnownKeys, requireOneOf } from '../base/arguments';
import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { Isolation, Transaction, TransactionOptions } from '../contracts/api/transaction';
import { NO_DEFERRALS, type Deferrals } from './late-checks';
import type { SessionSchema } from './snapshot';

const ISOLATIONS: readonly Isolation[] = ['read committed', 'repeatable read'];

/** A transaction or a savepoint, and what rolling it back returns to beside the pages. */
export class Level implements Transaction {
  isolation: Isolation;
  readOnly: boolean;
  isNamed = false;
  /** The schema at its start; set once the transaction has the turn. */
  schema: SessionSchema | undefined = undefined;
  lateChecks = 0;
  deferrals: Deferrals = NO_DEFERRALS;
  cursorsOpened = 0;
  preparations: (() => void)[] | undefined = undefined;
  private listeners: ((isCommitted: boolean) => void)[] | undefined = undefined;
  private isFailed = false;

  constructor(
    readonly outer: Level | undefined,
    readonly isScoped: boolean,
  ) {
    this.isolation = outer?.isolation ?? 'read committed';
    this.readOnly = outer?.readOnly ?? false;
  }

  get hasFailed(): boolean {
    return this.isFailed || (this.outer?.hasFailed ?? false);
  }

  configure(options: TransactionOptions): void {
    requireTransactionOptions(options);
    const { outer } = this;
    if (options.readOnly === false && outer?.readOnly) {
      const message = 'cannot allow writes inside a read-only transaction';
      throw new CoppiceError(SqlState.activeTransaction, message);
    }
    this.readOnly = options.readOnly ?? this.readOnly;
    if (outer?.isolation !== 'repeatable read')
      this.isolation = options.isolation ?? this.isolation;
  }

  fail(): void {
    this.isFailed = true;
  }

  beforeCommit(work: () => void): void {
    (this.preparations ??= []).push(work);
  }

  afterEnd(listener: (isCommitted: boolean) => void): void {
    (this.listeners ??= []).push(listener);
  }

  /** Call when it is kept as a part of the one around it. */
  handOver(outer: Level): void {
    for (const work of this.preparations ?? []) outer.beforeCommit(work);
    for (const listener of this.listeners ?? []) outer.afterEnd(listener);
  }

  announceEnd(isCommitted: boolean): void {
    for (let listener; (listener = this.listeners?.pop());) listener(isCommitted);
  }
}

export function requireTransactionOptions(options: TransactionOptions): void {
  requireKnownKeys('a transaction', options, ['deferred', 'isolation', 'readOnly']);
  requireFlags(options, 'deferred', 'readOnly');
  requireOneOf('"isolation"', options.isolation, ISOLATIONS);
}

export function failedTransaction(): CoppiceError {
  return new CoppiceError(
    SqlState.failedTransaction,
    'current transaction is aborted, commands ignored until end of transaction block',
    { hint: 'An earlier SQL statement failed. End the transaction with ROLLBACK or rollback().' },
  );
}
