// A plain SELECT, clause by clause.
import { int8 } from '@coppice/core';
import type { Node, SelectStmt } from 'libpg-query';
import { sqlError } from '../errors';
import { as, each, locationOf, stringsOf } from '../parse/nodes';
import { assign, settle, toCondition } from './coerce';
import { conjunctsOf, isSame, requireOrder } from './expressions';
import { bindFrom } from './from';
import { checkGrouped, directArguments } from './grouping';
import { slotsOf, slotsRead } from './items';
import type { Clause, NamedValue, Scope } from './scope';
import { bindSortKeys } from './sort-keys';
import { bindTargets } from './targets';
import type { Expr, FromItem, OutputColumn, Select, Slice, SortKey } from './tree';
import { expand } from './windows';

const OUTPUT: Clause = { name: 'the select list', aggregates: true, windows: true, sets: true };

/** Binds a condition of this clause. */
export function bindCondition(
  scope: Scope,
  node: Node | undefined,
  clause: Clause,
): Expr | undefined {
  return node && scope.within(clause, () => toCondition(scope, scope.bind(node), clause.name));
}

/** The columns that a select list gives. */
export function columnsFor(outputs: readonly NamedValue[]): OutputColumn[] {
  return outputs.map(({ name, value: { type, modifier, collation } }) => {
    return { name, type, modifier, collation: collation && { name: collation.name } };
  });
}

/** Binds a SELECT in a scope of its own. */
export function bindSelect(scope: Scope, node: SelectStmt, keepUnknown: boolean): Select {
  const from = bindFrom(scope, node.fromClause);
  for (const window of each('WindowDef', node.windowClause)) {
    const { name = '', location } = window;
    if (scope.namedWindows.has(name))
      throw sqlError('windowingError', `window "${name}" is already defined`, location);
    scope.namedWindows.set(name, expand(scope, window));
  }
  const keepsOpen = keepUnknown && !node.distinctClause;
  const outputs = scope
    .within(OUTPUT, () => bindTargets(scope, node.targetList))
    .map(({ name, value }) => ({ name, value: keepsOpen ? value : settle(scope, value) }));
  const targets = outputs.map(({ value }) => value);
  const where = conjunctsOf(bindCondition(scope, node.whereClause, { name: 'WHERE' }));
  const having = bindCondition(scope, node.havingClause, { name: 'HAVING', aggregates: true });
  const orderBy = bindOrder(scope, node, outputs);
  const keys = bindGroupKeys(scope, node, outputs);
  const distinctOn = bindDistinct(scope, node, outputs, orderBy);

  // Rows are expanded before they are grouped only if the groups depend on it.
  const { windows, aggregates } = scope;
  const expandsFirst = scope.expansions.some(({ slot }) => slotsRead(keys).includes(slot));
  const expansions = expandsFirst ? [] : scope.expansions;
  if (expandsFirst) from.push(...scope.expansions);

  const isGrouped = keys.length > 0 || aggregates.length > 0 || having !== undefined;
  if (isGrouped) {
    checkGrouped(scope, from, keys, [
      ...targets,
      ...conjunctsOf(having),
      ...aggregates.flatMap(directArguments),
      ...(distinctOn ?? []),
      ...[...orderBy, ...windows.flatMap((call) => call.orderBy)].map(({ value }) => value),
      ...windows.flatMap((call) => [...call.args, ...call.partitionBy]),
      ...expansions.flatMap(({ calls }) => calls.map(({ call }) => call)),
    ]);
  }
  const grouping = isGrouped ? { slot: scope.aggregateSlot, keys, aggregates, having } : undefined;
  const slice = bindSlice(scope, node, from);
  const rows = { columns: columnsFor(outputs), outer: scope.outer };
  return {
    kind: 'select',
    ...rows,
    from,
    where,
    targets,
    grouping,
    windows,
    expansions,
    distinctOn,
    orderBy,
    slice,
  };
}

/** The output column that a bare name or a number stands for, if it does. */
function findOutput(node: Node, outputs: readonly NamedValue[], clause: string): Expr | undefined {
  const location = locationOf(node);
  const constant = as('A_Const', node);
  if (constant) {
    if (!constant.ival)
      throw sqlError('syntaxError', `non-integer constant in ${clause}`, location);
    const position = constant.ival.ival ?? 0;
    if (outputs[position - 1]) return outputs[position - 1].value;
    throw sqlError(
      'invalidColumnReference',
      `${clause} position ${position} is not in select list`,
      location,
    );
  }
  const fields = as('ColumnRef', node)?.fields;
  const name = fields?.length === 1 ? stringsOf(fields)[0] : undefined;
  const [first, ...others] = outputs.filter((output) => output.name === name);
  if (others.every(({ value }) => isSame(value, first.value))) return first?.value;
  throw sqlError('ambiguousColumn', `${clause} "${name}" is ambiguous`, location);
}

/** Binds an ORDER BY, in which the names of the output columns come first. */
export function bindOrder(
  scope: Scope,
  { sortClause }: SelectStmt,
  outputs: readonly NamedValue[],
): SortKey[] {
  return scope.within(OUTPUT, () =>
    bindSortKeys(
      scope,
      sortClause,
      (node) => findOutput(node, outputs, 'ORDER BY') ?? scope.bind(node),
    ),
  );
}

function comparable(scope: Scope, expr: Expr): Expr {
  const key = settle(scope, expr);
  requireOrder(scope.registry, key.type, 'equality', key.location);
  return key;
}

function bindGroupKeys(
  scope: Scope,
  { groupClause = [] }: SelectStmt,
  outputs: readonly NamedValue[],
): Expr[] {
  const items = groupClause.flatMap((node) => {
    const row = as('RowExpr', node);
    return row?.row_format === 'COERCE_IMPLICIT_CAST' ? (row.args ?? []) : node;
  });
  return items.map((node) => {
    const location = locationOf(node);
    const [name, more] = stringsOf(as('ColumnRef', node)?.fields);
    const isInput = name !== undefined && more === undefined && scope.ownColumn(name, location);
    const output = isInput ? undefined : findOutput(node, outputs, 'GROUP BY');
    const key = output ?? scope.within({ name: 'GROUP BY', sets: true }, () => scope.bind(node));
    const read = slotsRead([key]);
    if (read.includes(scope.aggregateSlot)) {
      throw sqlError('groupingError', 'aggregate functions are not allowed in GROUP BY', location);
    }
    if (scope.windows.some(({ slot }) => read.includes(slot))) {
      throw sqlError('windowingError', 'window functions are not allowed in GROUP BY', location);
    }
    return comparable(scope, key);
  });
}

function bindDistinct(
  scope: Scope,
  { distinctClause }: SelectStmt,
  outputs: readonly NamedValue[],
  orderBy: readonly SortKey[],
): Expr[] | undefined {
  if (!distinctClause) return undefined;
  const isPlain = Object.keys(distinctClause[0]).length === 0;
  const bind = (node: Node): Expr =>
    findOutput(node, outputs, 'DISTINCT ON') ?? scope.within(OUTPUT, () => scope.bind(node));
  const keys = (isPlain ? outputs.map(({ value }) => value) : distinctClause.map(bind)).map((key) =>
    comparable(scope, key),
  );

  const stray = orderBy.findIndex(({ value }) => !keys.some((key) => isSame(key, value)));
  if (stray < 0) return keys;
  const leading = orderBy.slice(0, stray);
  if (!isPlain && keys.every((key) => leading.some(({ value }) => isSame(key, value)))) return keys;
  const message = isPlain
    ? 'for SELECT DISTINCT, ORDER BY expressions must appear in select list'
    : 'SELECT DISTINCT ON expressions must match initial ORDER BY expressions';
  throw sqlError('invalidColumnReference', message, orderBy[stray].value.location);
}

/** Binds LIMIT and OFFSET. */
export function bindSlice(
  scope: Scope,
  node: SelectStmt,
  from: readonly FromItem[],
): Slice | undefined {
  const bind = (count: Node | undefined, name: string): Expr | undefined => {
    if (!count) return undefined;
    const value = assign(
      scope,
      scope.within({ name }, () => scope.bind(count)),
      int8,
      `argument of ${name}`,
    );
    if (!from.flatMap(slotsOf).some((slot) => slotsRead([value]).includes(slot))) return value;
    throw sqlError(
      'invalidColumnReference',
      `argument of ${name} must not contain variables`,
      value.location,
    );
  };
  if (!node.limitCount && !node.limitOffset) return undefined;
  const withTies = node.limitOption === 'LIMIT_OPTION_WITH_TIES';
  return {
    limit: bind(node.limitCount, 'LIMIT'),
    offset: bind(node.limitOffset, 'OFFSET'),
    withTies,
  };
}
