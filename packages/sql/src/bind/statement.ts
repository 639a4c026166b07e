import type { Database } from '@coppice/core';
import type { Node } from 'libpg-query';
import { unsupported } from '../errors';
import { as, dispatch, kindOf, type Handlers } from '../parse/nodes';
import { bindExpression } from './expression';
import { bindChange, bindInsert } from './modify';
import { Parameters } from './parameters';
import { bindSelectStatement } from './query';
import { BindContext, Scope, type Binder } from './scope';
import type { Query } from './tree';

const WRITES: Handlers<Scope, Query> = {
  InsertStmt: bindInsert,
  UpdateStmt: (scope, node) => bindChange(scope, node, 'UPDATE'),
  DeleteStmt: (scope, node) => bindChange(scope, node, 'DELETE'),
};

const binder: Binder = {
  expression: bindExpression,
  query(scope, node, keepUnknown) {
    const select = as('SelectStmt', node);
    return select ? bindSelectStatement(scope, select, keepUnknown) : dispatch(WRITES, scope, node);
  },
};

/** The outermost scope of a new statement. */
export function newScope(database: Database, parameters = new Parameters()): Scope {
  return new Scope(new BindContext(database, parameters, binder));
}

/** Whether a statement is a SELECT, an INSERT, an UPDATE or a DELETE. */
export function isQuery(node: Node): boolean {
  return kindOf(node) in WRITES || ('SelectStmt' in node && !node.SelectStmt.intoClause);
}

/** Binds a query as a whole statement. */
export function bindStatement(scope: Scope, node: Node, keepUnknown = false): Query {
  const query = binder.query(scope, node, keepUnknown);
  // Every part of a statement must see the tables as they were when it began.
  const tables = [...scope.context.tables.values()];
  for (const { query: writer } of scope.context.writers) {
    if (writer?.kind !== 'modify') continue;
    const { name } = writer.target.table;
    const own = slotsWithin(writer);
    if (tables.some(({ table, slot }) => table.name === name && !own(slot))) {
      throw unsupported(`using "${name}" both inside and outside a WITH query that writes to it`);
    }
  }
  return query;
}

/** Slots are handed out in order, so those of one write lie between its target's and its last. */
function slotsWithin({ target, newSlot }: Query & { kind: 'modify' }): (slot: number) => boolean {
  return (slot) => slot >= target.slot && slot <= newSlot;
}
