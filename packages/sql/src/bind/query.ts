// Queries as a whole: WITH, VALUES and the set operations around plain SELECTs.
import { bool } from '@coppice/core';
import type { CommonTableExpr, Node, SelectStmt, WithClause } from 'libpg-query';
import { refuse, sqlError, unsupported } from '../errors';
import { as, each, itemsOf } from '../parse/nodes';
import { isUnknown } from '../types/pseudo-types';
import { unify } from './coerce';
import { isSameType } from './conversions';
import { columnsOf, mergeCollations, requireOrder } from './expressions';
import { renamed } from './from';
import { Scope } from './scope';
import { bindOrder, bindSelect, bindSlice, columnsFor } from './select';
import { bindExpanding } from './targets';
import type { CommonTable, Expr, Query, Select, SetOperation, Values } from './tree';

/** Binds a SELECT, a VALUES list or a set operation. */
export function bindSelectStatement(parent: Scope, node: SelectStmt, keepUnknown = false): Query {
  if (node.intoClause)
    throw sqlError(
      'syntaxError',
      'SELECT … INTO is not allowed here',
      node.intoClause.rel?.location,
    );

  const scope = new Scope(parent.context, parent);
  bindWith(scope, node.withClause);
  if (!node.larg && !node.valuesLists)
    return checkLocks(scope, node, bindSelect(scope, node, keepUnknown));
  refuse({ 'FOR UPDATE or FOR SHARE on VALUES or a set operation': node.lockingClause });

  const query = node.larg ? bindSetOperation(scope, node) : bindValues(scope, node.valuesLists);
  if (!node.sortClause && !node.limitCount && !node.limitOffset) return query;
  const select = selectFrom(scope, query);
  const outputs = select.targets.map((value, at) => ({ name: query.columns[at].name, value }));
  scope.visible = [{ columns: outputs }];
  const orderBy = bindOrder(scope, node, outputs);
  const computed = orderBy.find(({ value }) => node.larg && !select.targets.includes(value));
  if (computed)
    throw unsupported('ORDER BY an expression after a set operation', computed.value.location);
  return { ...select, outer: scope.outer, orderBy, slice: bindSlice(scope, node, select.from) };
}

/** FOR UPDATE takes the turn to write, which locks every row. */
function checkLocks(scope: Scope, { lockingClause }: SelectStmt, select: Select): Select {
  scope.context.locksRows ||= lockingClause !== undefined;
  const merges = select.grouping ?? select.distinctOn ?? select.windows?.length;
  refuse({ 'FOR UPDATE or FOR SHARE with groups, DISTINCT or windows': lockingClause && merges });
  const locked = each('LockingClause', lockingClause).flatMap(({ lockedRels }) =>
    each('RangeVar', lockedRels),
  );
  const stray = locked.find(({ relname }) => !scope.visible.some(({ alias }) => alias === relname));
  if (!stray) return select;
  throw sqlError(
    'undefinedTable',
    `relation "${stray.relname}" is not in the FROM clause`,
    stray.location,
  );
}

/** `SELECT * FROM (query)`. */
function selectFrom(scope: Scope, query: Query): Select {
  const slot = scope.context.newSlot();
  const { columns, outer } = query;
  const from = [{ kind: 'subquery', slot, query } as const];
  return { kind: 'select', columns, outer, from, where: [], targets: columnsOf(slot, columns) };
}

/** The values of a query's rows: its untyped literals themselves, and otherwise its columns. */
export function reshape(
  scope: Scope,
  query: Query,
  convert: (values: readonly Expr[]) => readonly Expr[],
): Select {
  const select = selectFrom(scope, query);
  const values = select.targets.map((column, at) =>
    query.kind === 'select' && isUnknown(column.type) ? query.targets[at] : column,
  );
  const targets = convert(values);
  const outputs = targets.map((value, at) => ({ name: query.columns[at]?.name ?? '', value }));
  return { ...select, targets, columns: columnsFor(outputs) };
}

/** Binds the rows of a VALUES list, each with `bindItem`. They must be equally long. */
export function bindRows(
  scope: Scope,
  lists: readonly Node[],
  bindItem: (node: Node) => Expr[],
): Expr[][] {
  const rows = scope.within({ name: 'VALUES' }, () =>
    lists.map((list) => itemsOf(list).flatMap(bindItem)),
  );
  const uneven = rows.find((row) => row.length !== rows[0].length);
  if (!uneven) return rows;
  throw sqlError('syntaxError', 'VALUES lists must all be the same length', uneven[0]?.location);
}

function bindValues(scope: Scope, lists: readonly Node[] = []): Values {
  const written = bindRows(scope, lists, (node) =>
    bindExpanding(scope, node).map(({ value }) => value),
  );
  const unified = written[0].map((_, at) =>
    unify(
      scope,
      written.map((row) => row[at]),
      'VALUES',
    ),
  );
  const columns = unified.map((values, at) => {
    return { name: `column${at + 1}`, type: values[0].type, collation: mergeCollations(values) };
  });
  const rows = written.map((_, row) => unified.map((values) => values[row]));
  return { kind: 'values', columns, outer: scope.outer, rows };
}

function bindSetOperation(scope: Scope, node: SelectStmt): SetOperation {
  const sides = [node.larg, node.rarg].map((side) =>
    bindSelectStatement(scope, side as SelectStmt, true),
  );
  return combine(scope, node, sides);
}

function combine(
  scope: Scope,
  { op = 'SETOP_UNION', all = false }: SelectStmt,
  sides: readonly Query[],
): SetOperation {
  const construct = op.slice('SETOP_'.length);
  const operation = construct.toLowerCase() as SetOperation['operation'];
  if (sides[0].columns.length !== sides[1].columns.length) {
    throw sqlError('syntaxError', `each ${construct} query must have the same number of columns`);
  }
  const open = sides.map((side) => reshape(scope, side, (values) => values));
  const pairs = open[0].targets.map((value, at) =>
    unify(scope, [value, open[1].targets[at]], construct),
  );
  const columns = pairs.map((pair, at) => {
    const [{ type }] = pair;
    if (!all || operation !== 'union') requireOrder(scope.registry, type);
    return { name: sides[0].columns[at].name, type, collation: mergeCollations(pair) };
  });
  const [left, right] = sides.map((side, which) => {
    const isReady = side.columns.every(({ type }, at) => isSameType(type, columns[at].type));
    return isReady ? side : { ...open[which], columns, targets: pairs.map((pair) => pair[which]) };
  });
  return { kind: 'set', operation, all, left, right, columns, outer: scope.outer };
}

/** Binds the queries of a WITH clause, and makes their names known in the scope. */
export function bindWith(scope: Scope, clause: WithClause | undefined): void {
  for (const node of each('CommonTableExpr', clause?.ctes)) {
    const { ctename: name = '', location } = node;
    refuse({ SEARCH: node.search_clause, CYCLE: node.cycle_clause }, location);
    if (scope.commonTables.has(name)) {
      throw sqlError(
        'duplicateAlias',
        `WITH query name "${name}" specified more than once`,
        location,
      );
    }
    const union = clause?.recursive ? as('SelectStmt', node.ctequery) : undefined;
    const query =
      union && mentions(union, name)
        ? bindRecursive(scope, node, union)
        : scope.context.binder.query(scope, node.ctequery as Node);
    const columns = renamed(query.columns, node.aliascolnames);
    const table = { name, slot: scope.context.newSlot(), columns, outer: query.outer, query };
    scope.commonTables.set(name, table);
    if (query.kind !== 'modify') continue;
    if (scope.parent?.parent)
      throw unsupported('a WITH query that writes, below the top level,', location);
    scope.context.writers.push(table);
  }
}

function mentions(node: SelectStmt | undefined, table: string): boolean {
  return JSON.stringify(node).includes(`"RangeVar":{"relname":${JSON.stringify(table)}`);
}

function bindRecursive(
  parent: Scope,
  { ctename: name = '', aliascolnames, location }: CommonTableExpr,
  node: SelectStmt,
): Query {
  if (node.op !== 'SETOP_UNION' || mentions(node.larg, name)) {
    const message = `recursive query "${name}" must be a non-recursive term, UNION, and a recursive term`;
    throw sqlError('invalidRecursion', message, location);
  }
  refuse(
    {
      'ORDER BY or LIMIT in a recursive query':
        node.sortClause ?? node.limitCount ?? node.limitOffset,
    },
    location,
  );
  const scope = new Scope(parent.context, parent);
  bindWith(scope, node.withClause);
  const first = bindSelectStatement(scope, node.larg as SelectStmt);
  const workSlot = scope.context.newSlot();
  const columns = renamed(first.columns, aliascolnames);
  const work: CommonTable = {
    name,
    slot: workSlot,
    columns,
    outer: columnsOf(workSlot, [{ name, type: bool }]),
  };
  scope.commonTables.set(name, work);

  const next = bindSelectStatement(scope, node.rarg as SelectStmt, true);
  if (next.kind === 'select' && next.grouping?.aggregates.length) {
    throw sqlError(
      'invalidRecursion',
      'aggregate functions are not allowed in a recursive term',
      location,
    );
  }
  const union = combine(scope, node, [first, next]);
  if (union.left === first) return { ...union, workSlot };
  const message = `the two terms of recursive query "${name}" have columns of different types`;
  throw sqlError('datatypeMismatch', message, location, {
    hint: 'Cast the output of the first term.',
  });
}
