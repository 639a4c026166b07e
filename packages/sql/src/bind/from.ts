// The FROM clause: tables, subqueries, functions and joins, and the names that each brings.
import { bool, int8, type TableInfo } from '@coppice/core';
import type { Alias, JoinExpr, Node, RangeFunction, RangeSubselect, RangeVar } from 'libpg-query';
import { refuse, sqlError, unsupported } from '../errors';
import {
  as,
  dispatch,
  each,
  itemsOf,
  relationName,
  stringsOf,
  type Handlers,
} from '../parse/nodes';
import { rulesOf } from '../types/domain';
import { openRecord } from '../types/pseudo-types';
import { definedRecord, fieldsOf } from '../types/record';
import type { SqlFunction } from '../types/signature';
import { resolveNode } from './calls';
import { settle, toCondition, unify } from './coerce';
import { columnsOf, conjunctsOf, formOf } from './expressions';
import { toExpression } from './functions';
import { dependenciesOf, PRESENCE, slotsOf } from './items';
import { applyOperator } from './operators';
import { findRelation, tableNamed } from './relations';
import { named, pickColumn, type NamedValue, type Scope, type Visible } from './scope';
import { columnName } from './targets';
import type { Expr, FromItem, OutputColumn, RowsCall, TableItem } from './tree';
import { resolveType, rowTypeOf } from './type-names';

/** An item, and what it lets the query see. */
export interface BoundItem<Item = FromItem> {
  readonly item: Item;
  readonly visible: readonly Visible[];
}

const HANDLERS: Handlers<Scope, BoundItem> = {
  RangeVar: bindRelation,
  RangeSubselect: bindSubquery,
  RangeFunction: bindFunctions,
  JoinExpr: bindJoin,
};

/** Binds the items of a FROM clause, and makes their names visible in the scope. */
export function bindFrom(scope: Scope, nodes: readonly Node[] = []): FromItem[] {
  return nodes.map((node) => {
    const { item, visible } = dispatch(HANDLERS, scope, node);
    scope.visible = together(scope.visible, visible);
    return item;
  });
}

function together(left: readonly Visible[], right: readonly Visible[]): Visible[] {
  const repeated = right.find(
    ({ alias }) => alias !== undefined && left.some((other) => other.alias === alias),
  );
  if (!repeated) return [...left, ...right];
  throw sqlError('duplicateAlias', `table name "${repeated.alias}" specified more than once`);
}

/** Gives the first columns the names that an alias lists. */
export function renamed<Column extends { name: string }>(
  columns: readonly Column[],
  nodes: readonly Node[] | undefined,
): Column[] {
  const names = stringsOf(nodes);
  if (names.length <= columns.length)
    return columns.map((column, at) => ({ ...column, name: names[at] ?? column.name }));
  const message = `${names.length} column names were given, but there are ${columns.length} columns`;
  throw sqlError('invalidColumnReference', message);
}

/** The names of the row in a slot. */
export function visibleRow(
  slot: number,
  columns: readonly OutputColumn[],
  alias?: Alias,
  name?: string,
): Visible {
  const presence: Expr = { ...columnsOf(slot, [{ name: '', type: bool }])[0], index: PRESENCE };
  return {
    alias: alias?.aliasname ?? name,
    columns: renamed(named(columnsOf(slot, columns)), alias?.colnames),
    presence,
  };
}

/** The columns of a table, as a query sees them. */
export function outputsOf({ columns }: Pick<TableInfo, 'columns'>): OutputColumn[] {
  return columns.map(({ name, type, modifier, collation = rulesOf(type)?.collation }) => {
    return {
      name,
      type,
      modifier,
      collation: collation === undefined ? undefined : { name: collation },
    };
  });
}

/** Binds a stored or computed table. */
export function bindTable(scope: Scope, relation: RangeVar, idSlot?: number): BoundItem<TableItem> {
  const { database } = scope.context;
  const isSequence = findRelation(database, relation.relname ?? '')?.kind === 'sequence';
  refuse({ 'reading a sequence as a table': isSequence }, relation.location);
  const table = tableNamed(database, relation).info;
  const item: TableItem = {
    kind: 'table',
    slot: scope.context.newSlot(),
    table,
    used: new Set(),
    idSlot,
  };
  scope.context.tables.set(item.slot, item);
  const visible = visibleRow(item.slot, outputsOf(table), relation.alias, table.name);
  return { item, visible: [{ ...visible, rowType: () => rowTypeOf(scope.registry, table) }] };
}

function bindRelation(scope: Scope, relation: RangeVar): BoundItem {
  const name = relationName(relation);
  const found = relation.schemaname
    ? undefined
    : scope.search((level) => level.commonTables.get(name));
  if (!found) return bindTable(scope, relation);
  const [table, owner] = found;
  if (table.query?.kind === 'modify' && !table.query.returning) {
    throw unsupported(
      `reading WITH query "${name}", which has no RETURNING clause,`,
      relation.location,
    );
  }
  scope.dependOn(table.outer, owner);
  const slot = scope.context.newSlot();
  return {
    item: { kind: 'common', slot, table },
    visible: [visibleRow(slot, table.columns, relation.alias, name)],
  };
}

function bindSubquery(scope: Scope, { lateral, subquery, alias }: RangeSubselect): BoundItem {
  const query = scope.seeing(lateral ? scope.visible : [], () =>
    scope.context.binder.query(scope, subquery as Node),
  );
  const slot = scope.context.newSlot();
  return {
    item: { kind: 'subquery', slot, query },
    visible: [visibleRow(slot, query.columns, alias)],
  };
}

function bindFunctions(scope: Scope, node: RangeFunction): BoundItem {
  const { alias, ordinality = false } = node;
  const written = (node.functions ?? []).flatMap((entry) => {
    const [call, definitions] = itemsOf(entry);
    return splitUnnest(call).map((part) => ({
      part,
      definitions: node.coldeflist ?? as('List', definitions)?.items,
    }));
  });
  const ownName = written.length === 1 ? alias?.aliasname : undefined;
  const bound = scope.within({ name: 'functions in FROM' }, () =>
    written.map(({ part, definitions }) => bindRowsCall(scope, part, ownName, definitions)),
  );
  const columns = bound.flatMap((each) => each.columns);
  if (ordinality) columns.push({ name: 'ordinality', type: int8 });

  const slot = scope.context.newSlot();
  const item = {
    kind: 'functions',
    slot,
    calls: bound.map(({ rows }) => rows),
    ordinality,
  } as const;
  const visible = visibleRow(slot, columns, alias, columnName(written[0].part));
  const [{ call, spread }] = item.calls;
  if (spread === undefined && columns.length === 1)
    return { item, visible: [{ ...visible, isScalar: true }] };
  const isWhole = spread !== undefined && spread === columns.length;
  return { item, visible: [isWhole ? { ...visible, rowType: () => call.type } : visible] };
}

/** In FROM, `unnest(a, b)` runs `unnest(a)` beside `unnest(b)`. */
function splitUnnest(node: Node): Node[] {
  const call = as('FuncCall', node);
  if (!call?.args || stringsOf(call.funcname).at(-1) !== 'unnest') return [node];
  return call.args.map((arg) => ({ FuncCall: { ...call, args: [arg] } }));
}

function bindRowsCall(
  scope: Scope,
  node: Node,
  alias: string | undefined,
  definitions: readonly Node[] | undefined,
): { rows: RowsCall; columns: OutputColumn[] } {
  const written = as('FuncCall', node);
  const resolved = written && resolveNode(scope, written);
  const isSet = resolved && 'routine' in resolved && resolved.routine.returnsSet;
  const isOpen = resolved?.type === openRecord;
  let call =
    resolved && 'routine' in resolved && (isSet || isOpen)
      ? toExpression(resolved, written?.location)
      : settle(scope, scope.bind(node));

  if (isOpen !== (definitions !== undefined)) {
    const problem = isOpen ? 'is required for' : 'is only allowed for';
    throw sqlError(
      'syntaxError',
      `a column definition list ${problem} functions returning "record"`,
      call.location,
    );
  }
  if (isOpen) {
    const declared = each('ColumnDef', definitions).map(({ colname = '', typeName }) => {
      return { name: colname, ...resolveType(scope.context.database, typeName) };
    });
    call = { ...call, type: definedRecord(declared) };
  }
  const fields = fieldsOf(call.type);
  const output =
    'callable' in call ? (call.callable as SqlFunction | undefined)?.outputs?.[0]?.name : undefined;
  const columns = fields?.map(({ name, type, modifier }) => ({ name, type, modifier })) ?? [
    { name: output ?? alias ?? columnName(node), type: call.type, collation: call.collation },
  ];
  return { rows: { call, returnsSet: Boolean(isSet), spread: fields?.length }, columns };
}

function bindJoin(scope: Scope, node: JoinExpr): BoundItem {
  const { jointype, alias } = node;
  const left = dispatch(HANDLERS, scope, node.larg as Node);
  const right = scope.seeing([...scope.visible, ...left.visible], () =>
    dispatch(HANDLERS, scope, node.rarg as Node),
  );
  const sides = together(left.visible, right.visible);
  const keepsRight = jointype === 'JOIN_RIGHT' || jointype === 'JOIN_FULL';
  if (keepsRight && slotsOf(left.item).some((slot) => dependenciesOf(right.item).includes(slot))) {
    throw sqlError('invalidColumnReference', 'a LATERAL reference needs an INNER or LEFT join');
  }

  const [leftColumns, rightColumns] = [left, right].map(({ visible }) =>
    visible.flatMap(({ columns, qualifiedOnly }) => (qualifiedOnly ? [] : columns)),
  );
  const shared = node.isNatural
    ? leftColumns
        .map(({ name }) => name)
        .filter((name) => rightColumns.some((other) => other.name === name))
    : stringsOf(node.usingClause);
  if (!node.isNatural && new Set(shared).size < shared.length) {
    throw sqlError('duplicateColumn', 'a column name appears more than once in the USING clause');
  }
  const merged = shared.map((name) =>
    mergeColumn(scope, name, [leftColumns, rightColumns], jointype),
  );
  const condition =
    node.quals &&
    scope.seeing(sides, () =>
      scope.within({ name: 'JOIN conditions' }, () =>
        toCondition(scope, scope.bind(node.quals), 'JOIN/ON'),
      ),
    );

  const type = jointype === 'JOIN_INNER' ? 'inner' : jointype === 'JOIN_FULL' ? 'full' : 'left';
  const [first, second] = jointype === 'JOIN_RIGHT' ? [right, left] : [left, right];
  const on = [...merged.map(({ equal }) => equal), ...conjunctsOf(condition)];
  const item = { kind: 'join', type, left: first.item, right: second.item, on } as const;

  const others = [...leftColumns, ...rightColumns].filter(({ name }) => !shared.includes(name));
  const columns: NamedValue[] = renamed([...merged, ...others], alias?.colnames);
  if (alias) return { item, visible: [{ alias: alias.aliasname, columns }] };
  const usingAlias = node.join_using_alias && {
    alias: node.join_using_alias.aliasname,
    columns: merged,
  };
  const qualified = [...sides, usingAlias ?? []]
    .flat()
    .map((side) => ({ ...side, qualifiedOnly: true }));
  return { item, visible: [...qualified, { columns }] };
}

/** A column of USING: the one value that the join shows for it, and the test that both agree. */
function mergeColumn(
  scope: Scope,
  name: string,
  sides: readonly (readonly NamedValue[])[],
  jointype: JoinExpr['jointype'],
): NamedValue & { equal: Expr } {
  const values = sides.map((columns) => {
    const value = pickColumn([{ columns }], name, undefined);
    if (value) return scope.use(value);
    throw sqlError('undefinedColumn', `column "${name}" of the USING clause is not on both sides`);
  });
  const [left, right] = unify(scope, values, 'JOIN/USING');
  const either = formOf('coalesce', left.type, [left, right]);
  const value = jointype === 'JOIN_FULL' ? either : jointype === 'JOIN_RIGHT' ? right : left;
  return {
    name,
    value,
    equal: toCondition(scope, applyOperator(scope, '=', values), 'JOIN/USING'),
  };
}
