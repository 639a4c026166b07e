// Which function runs each statement that is not a query.
import type { Node } from 'libpg-query';
import { Parameters } from '../bind/parameters';
import { tableNamed } from '../bind/relations';
import { newScope } from '../bind/statement';
import { alterRelation, changeOwner } from '../ddl/alter-table';
import { alterFamily, createClass, createFamily } from '../ddl/classes';
import { alterDomain, createDomain } from '../ddl/domains';
import { createExtension, dropExtension } from '../ddl/extensions';
import { createIndex } from '../ddl/indexes';
import { keepingBodies } from '../ddl/keep-bodies';
import { findAddress, requireAlterable } from '../ddl/lookup';
import { reindex, vacuum } from '../ddl/maintenance';
import { createMethod } from '../ddl/methods';
import { comment, drop, kindInWords, rename } from '../ddl/objects';
import { alterOperator, createCast, createOperator } from '../ddl/operators';
import { alterRoutine, createRoutine } from '../ddl/routines';
import { alterSequence, createSequence } from '../ddl/sequences';
import type { Outcome, Run } from '../ddl/statement';
import { createTable, createTableAs, truncate } from '../ddl/tables';
import { inItsNamespace } from '../ddl/temporary';
import {
  alterComposite,
  alterEnum,
  createBaseType,
  createComposite,
  createEnumType,
  createRangeType,
} from '../ddl/types';
import { refuse, sqlError, unsupported } from '../errors';
import {
  dispatch,
  each,
  itemsOf,
  kindOf,
  nameOf,
  relationName,
  type Handlers,
} from '../parse/nodes';
import {
  callProcedure,
  discard,
  execute,
  explainStatement,
  prepare,
  preparedNamed,
  set,
  show,
} from './commands';
import { copy } from './copy';
import { passOver } from './pg-dump';
import { controlTransaction, lockEverything, writing } from './transactions';

const ACCESS_SHARE = 1;

/** The statements that write, each all or nothing. */
const WRITERS: Handlers<Run, Outcome | string> = {
  CreateStmt: createTable,
  IndexStmt: createIndex,
  TruncateStmt: truncate,
  CreateSeqStmt: createSequence,
  AlterSeqStmt: alterSequence,
  CreateEnumStmt: createEnumType,
  AlterEnumStmt: alterEnum,
  CreateRangeStmt: createRangeType,
  CompositeTypeStmt: createComposite,
  CreateDomainStmt: createDomain,
  AlterDomainStmt: alterDomain,
  CreateFunctionStmt: createRoutine,
  AlterFunctionStmt: alterRoutine,
  AlterOperatorStmt: alterOperator,
  CreateCastStmt: createCast,
  CreateAmStmt: createMethod,
  CreateOpClassStmt: createClass,
  CreateOpFamilyStmt: createFamily,
  AlterOpFamilyStmt: alterFamily,
  DropStmt: (run, node) =>
    (node.removeType === 'OBJECT_EXTENSION' ? dropExtension : drop)(run, node),
  CommentStmt: comment,
  RenameStmt: rename,
  ReindexStmt: reindex,
  CopyStmt: copy,
  AlterTableStmt: (run, node) =>
    (node.objtype === 'OBJECT_TYPE' ? alterComposite : alterRelation)(run, node),
  SelectStmt: (run, { intoClause, ...query }) =>
    createTableAs(run, { SelectStmt: query }, intoClause),
  CallStmt: ({ database, values }, node) =>
    callProcedure(newScope(database, new Parameters([], values)), node, values),
  CreateTableAsStmt(run, { query, into, objtype, if_not_exists: mayExist }) {
    refuse({ 'CREATE MATERIALIZED VIEW': objtype !== 'OBJECT_TABLE' });
    return createTableAs(run, query as Node, into, mayExist);
  },
  DefineStmt(run, node) {
    if (node.kind === 'OBJECT_TYPE') return createBaseType(run, node);
    if (node.kind === 'OBJECT_OPERATOR') return createOperator(run, node);
    throw unsupported(`CREATE ${kindInWords(node.kind)}`);
  },
};

const OTHERS: Handlers<Run, Outcome | string> = {
  TransactionStmt: controlTransaction,
  VariableSetStmt: set,
  VariableShowStmt: show,
  ExplainStmt: explainStatement,
  VacuumStmt: vacuum,
  CreateExtensionStmt: createExtension,
  PrepareStmt: prepare,
  ExecuteStmt: execute,
  DiscardStmt: discard,
  CheckPointStmt: ({ database }) => (database.checkpoint(), 'CHECKPOINT'),
  DeallocateStmt({ connection }, { name }) {
    if (name === undefined) return (connection.prepared.clear(), 'DEALLOCATE ALL');
    preparedNamed(connection, name);
    connection.prepared.delete(name);
    return 'DEALLOCATE';
  },
  ConstraintsSetStmt({ database, connection }, { constraints, deferred = false }) {
    if (!database.currentTransaction)
      connection.notice('SET CONSTRAINTS can only be used in transaction blocks');
    else
      database.deferConstraints(
        deferred,
        constraints && each('RangeVar', constraints).map(relationName),
      );
    return 'SET CONSTRAINTS';
  },
  LockStmt({ database, connection }, { relations, mode }) {
    if (!database.currentTransaction)
      throw sqlError('noActiveTransaction', 'LOCK TABLE can only be used in transaction blocks');
    // The weakest mode only keeps a table from being dropped, which no reader here notices.
    if (mode !== ACCESS_SHARE) lockEverything(connection);
    for (const relation of each('RangeVar', relations)) tableNamed(database, relation);
    return 'LOCK TABLE';
  },
  AlterOwnerStmt(run, { objectType = 'OBJECT_TYPE', object }) {
    if (objectType === 'OBJECT_TYPE') requireAlterable(run.database, itemsOf(object));
    const type =
      objectType === 'OBJECT_TYPE' && run.database.registry.findType(nameOf(itemsOf(object)));
    if (type && type.kind === 'multirange')
      throw sqlError('wrongObjectType', `cannot alter multirange type ${type.name}`);
    if (objectType !== 'OBJECT_SCHEMA') findAddress(run.database, objectType, object);
    changeOwner(run);
    return `ALTER ${kindInWords(objectType)}`;
  },
};

/** Runs a statement that is not a query. */
export function runUtility(run: Run, node: Node): Outcome {
  const passed = passOver(run.connection, node);
  if (passed) return { command: passed };
  const outcome =
    kindOf(node) in WRITERS
      ? writing(run.connection, () =>
          inItsNamespace(run.database, node, () =>
            keepingBodies(run.database, node, () => dispatch(WRITERS, run, node)),
          ),
        )
      : dispatch(OTHERS, run, node);
  return typeof outcome === 'string' ? { command: outcome } : outcome;
}
