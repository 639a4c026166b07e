// BEGIN, COMMIT, ROLLBACK and savepoints, on the database's own transaction.
import { isCoppiceError, SqlState, type Transaction, type TransactionOptions } from '@coppice/core';
import type { DefElem, Node, TransactionStmt } from 'libpg-query';
import type { Connection } from '../connection/connection';
import type { Run } from '../ddl/statement';
import { runOnCommit } from '../ddl/temporary';
import { sqlError, unsupported } from '../errors';
import { each, optionFlag, optionText } from '../parse/nodes';

/** A transaction's modes, in SQL's words. */
interface Modes {
  readonly isolation?: string;
  readonly readOnly?: boolean;
}

/** The transactions that will see to the ON COMMIT clauses of temporary tables. */
const emptying = /* @__PURE__ */ new WeakSet<Transaction>();

function modesOf(options: readonly Node[] | undefined): Modes {
  const last = (name: string): DefElem | undefined =>
    each('DefElem', options).findLast(({ defname }) => defname === name);
  const [isolation, readOnly] = [last('transaction_isolation'), last('transaction_read_only')];
  return {
    isolation: isolation && optionText(isolation),
    readOnly: readOnly && optionFlag(readOnly),
  };
}

/** Writers take turns, so a repeatable read that is refused after another's commit is serializable. */
function toOptions({ isolation, readOnly }: Modes): TransactionOptions {
  if (isolation === undefined) return { readOnly };
  return {
    readOnly,
    isolation: isolation.startsWith('read') ? 'read committed' : 'repeatable read',
  };
}

/** SET TRANSACTION. */
export function setModes(connection: Connection, options: readonly Node[] | undefined): void {
  const { block, database } = connection;
  const modes = modesOf(options);
  if (!database.currentTransaction)
    return connection.notice('SET TRANSACTION can only be used in transaction blocks');
  database.currentTransaction.configure(toOptions(modes));
  if (block) block.isolation = modes.isolation ?? block.isolation;
}

/** SET SESSION CHARACTERISTICS. */
export function setDefaultModes(
  connection: Connection,
  options: readonly Node[] | undefined,
): void {
  const { isolation, readOnly } = modesOf(options);
  if (isolation !== undefined) connection.setVariable('default_transaction_isolation', isolation);
  if (readOnly !== undefined)
    connection.setVariable('default_transaction_read_only', String(readOnly));
}

function begin(connection: Connection, given: Modes): void {
  const { block, database, variables, caller } = connection;
  if (block) {
    const remedy =
      ', which another session of this database began: createSession(db.connect()) has its own';
    return connection.warn(
      `there is already a transaction in progress${block.caller === caller ? '' : remedy}`,
    );
  }
  const isolation = given.isolation ?? variables.get('default_transaction_isolation');
  const readOnly =
    given.readOnly ?? (variables.get('default_transaction_read_only') === 'on' || undefined);
  database.begin({ deferred: true, ...toOptions({ isolation, readOnly }) });
  connection.mark({ block: { startedAt: Date.now(), isolation, caller } });
  runOnCommitLater(connection);
}

/** Keeps or undoes the work since a level began, which is then gone with all those inside it. */
function unwind({ database }: Connection, level: Transaction, keeps: boolean): void {
  const levels: Transaction[] = [];
  for (let inner = database.currentTransaction; inner && inner !== level.outer; inner = inner.outer)
    levels.push(inner);
  if (levels.some(({ isScoped }) => isScoped)) {
    throw sqlError(
      'invalidTransactionEnd',
      'SQL cannot end the transaction of a callback',
      undefined,
      {
        hint: 'Return from the callback to commit, and throw to roll back.',
      },
    );
  }
  for (const inner of levels) {
    inner.isNamed = false;
    if (keeps) database.commit();
    else database.rollback();
  }
}

/** Ends the block of a BEGIN, or without one the transaction that typed calls began. */
function end(connection: Connection, wantsCommit: boolean, chains: boolean | undefined): string {
  const { currentTransaction: innermost } = connection.database;
  const levels = connection.levels();
  const level = levels.find((one) => connection.markOf(one)?.block) ?? levels.at(-1);
  const commits = wantsCommit && !innermost?.hasFailed;
  if (level) {
    const modes = {
      isolation: connection.block?.isolation ?? level.isolation,
      readOnly: level.readOnly,
    };
    unwind(connection, level, commits);
    if (chains) begin(connection, modes);
  } else if (chains)
    throw sqlError('noActiveTransaction', 'AND CHAIN can only be used in transaction blocks');
  else connection.notice('there is no transaction in progress');
  return commits ? 'COMMIT' : 'ROLLBACK';
}

/** Whether a statement may run in a transaction that has failed. */
export function endsFailure(node: Node): boolean {
  return 'TransactionStmt' in node && /COMMIT|ROLLBACK/.test(node.TransactionStmt.kind ?? '');
}

/** Runs a statement that controls the transaction. */
export function controlTransaction(
  { connection, database }: Run,
  { kind, options, chain, savepoint_name: name }: TransactionStmt,
): string {
  if (connection.depth > 1) throw unsupported('controlling the transaction from within a routine');
  if (kind === 'TRANS_STMT_BEGIN' || kind === 'TRANS_STMT_START') {
    begin(connection, modesOf(options));
    return kind === 'TRANS_STMT_BEGIN' ? 'BEGIN' : 'START TRANSACTION';
  }
  if (kind === 'TRANS_STMT_COMMIT' || kind === 'TRANS_STMT_ROLLBACK')
    return end(connection, kind === 'TRANS_STMT_COMMIT', chain);
  if (name === undefined) throw unsupported('two-phase commit');

  if (!database.currentTransaction)
    throw sqlError('noActiveTransaction', 'savepoints can only be used in transaction blocks');
  if (kind !== 'TRANS_STMT_SAVEPOINT') {
    const level = connection.levels().find((one) => connection.markOf(one)?.savepoint === name);
    if (!level) throw sqlError('invalidSavepoint', `savepoint "${name}" does not exist`);
    unwind(connection, level, kind === 'TRANS_STMT_RELEASE');
    if (kind === 'TRANS_STMT_RELEASE') return 'RELEASE';
  }
  database.begin({ deferred: true });
  database.currentTransaction.isNamed = true;
  connection.mark({ savepoint: name });
  return kind === 'TRANS_STMT_SAVEPOINT' ? 'SAVEPOINT' : 'ROLLBACK';
}

/** Runs `work` as one statement that writes: with the turn, and all or nothing. */
export function writing<Result>(
  connection: Connection,
  work: () => Result,
  options?: TransactionOptions,
): Result {
  const { database } = connection;
  if (connection.isReadOnly && !database.readOnly)
    throw sqlError('readOnly', 'cannot write in a read-only transaction');
  return database.statement(() => {
    const result = work();
    runOnCommitLater(connection);
    return result;
  }, options);
}

/**
 * Runs a query that calls functions which may write. It takes the turn only if one does, and if
 * another process has committed by then, starts over.
 */
export function perhapsWriting<Result>(connection: Connection, work: () => Result): Result {
  try {
    return writing(connection, work, { deferred: true, isolation: 'repeatable read' });
  } catch (error) {
    const isRace = isCoppiceError(error) && error.code === SqlState.serializationFailure;
    if (!isRace || connection.database.currentTransaction?.isolation === 'repeatable read')
      throw error;
    return writing(connection, work);
  }
}

/** With the turn to write, every row and table is locked until the transaction ends. */
export function lockEverything({ database, isReadOnly }: Connection): void {
  if (!isReadOnly) database.statement(() => {});
}

function runOnCommitLater(connection: Connection): void {
  const { onCommit, database } = connection;
  const outermost = onCommit.size > 0 && connection.levels().at(-1);
  if (!outermost || emptying.has(outermost) || database.readOnly) return;
  emptying.add(outermost);
  outermost.beforeCommit(() => runOnCommit(connection));
}
