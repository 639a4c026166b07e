// BEGIN, COMMIT, ROLLBACK and savepoints.
import type { Node, TransactionStmt } from 'libpg-query';
import type { Connection, TransactionBlock } from '../connection/connection';
import type { Run } from '../ddl/statement';
import { runOnCommit } from '../ddl/temporary';
import { sqlError, unsupported } from '../errors';
import { each, optionFlag } from '../parse/nodes';

function mark({ database, variables }: Connection, block: TransactionBlock, name?: string): void {
  const savepoint = {
    name,
    depth: database.transactionDepth,
    restoreVariables: variables.snapshot(),
  };
  database.begin();
  block.savepoints.push(savepoint);
}

/** Keeps or undoes the work since a savepoint, which is then gone with all those after it. */
function unwind(
  { database }: Connection,
  block: TransactionBlock,
  position: number,
  keeps: boolean,
): void {
  const [{ depth, restoreVariables }] = block.savepoints.splice(position);
  while (database.transactionDepth > depth) {
    if (keeps) database.commit();
    else database.rollback();
  }
  if (!keeps) restoreVariables();
}

/** Takes up READ ONLY. Every isolation level holds already, as there is one connection. */
export function setModes({ block }: Connection, options: readonly Node[] | undefined): void {
  const mode = each('DefElem', options).findLast(
    ({ defname }) => defname === 'transaction_read_only',
  );
  if (block && mode) block.isReadOnly = optionFlag(mode);
}

function begin(
  connection: Connection,
  options: readonly Node[] | undefined,
  isReadOnly = false,
): void {
  if (connection.block) return connection.notice('there is already a transaction in progress');
  const block: TransactionBlock = {
    startedAt: Date.now(),
    savepoints: [],
    hidden: new Map(),
    isReadOnly,
    hasFailed: false,
  };
  mark(connection, block);
  connection.block = block;
  setModes(connection, options);
}

function end(connection: Connection, wantsCommit: boolean, chains: boolean | undefined): string {
  const { block } = connection;
  const commits = wantsCommit && !block?.hasFailed;
  if (block) {
    if (commits) runOnCommit(connection);
    connection.block = undefined;
    for (const [name, value] of block.hidden) connection.variables.set(name, value);
    unwind(connection, block, 0, commits);
    if (chains) begin(connection, undefined, block.isReadOnly);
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
  { connection }: Run,
  { kind, options, chain, savepoint_name: name }: TransactionStmt,
): string {
  if (connection.depth > 1) throw unsupported('controlling the transaction from within a routine');
  if (kind === 'TRANS_STMT_BEGIN' || kind === 'TRANS_STMT_START') {
    begin(connection, options);
    return kind === 'TRANS_STMT_BEGIN' ? 'BEGIN' : 'START TRANSACTION';
  }
  if (kind === 'TRANS_STMT_COMMIT' || kind === 'TRANS_STMT_ROLLBACK')
    return end(connection, kind === 'TRANS_STMT_COMMIT', chain);
  if (name === undefined) throw unsupported('two-phase commit');

  const { block } = connection;
  if (!block)
    throw sqlError('noActiveTransaction', 'savepoints can only be used in transaction blocks');
  if (kind === 'TRANS_STMT_SAVEPOINT') return (mark(connection, block, name), 'SAVEPOINT');
  const position = block.savepoints.findLastIndex((savepoint) => savepoint.name === name);
  if (position < 0) throw sqlError('invalidSavepoint', `savepoint "${name}" does not exist`);
  unwind(connection, block, position, kind === 'TRANS_STMT_RELEASE');
  if (kind === 'TRANS_STMT_RELEASE') return 'RELEASE';
  mark(connection, block, name);
  block.hasFailed = false;
  return 'ROLLBACK';
}

/** Runs `work` as one statement that writes: all or nothing. */
export function writing<Result>(connection: Connection, work: () => Result): Result {
  const { database, block, onCommit } = connection;
  if (block?.isReadOnly) throw sqlError('readOnly', 'cannot write in a read-only transaction');
  const isWhole = database.transactionDepth === 0;
  const result = database.statement(work);
  if (isWhole && onCommit.size > 0) runOnCommit(connection);
  return result;
}
