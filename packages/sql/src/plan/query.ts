import { int8, type IndexInfo } from '@coppice/core';
import {
  columnsOf,
  conjunctsOf,
  constantOf,
  isSame,
  isVolatile,
  logical,
} from '../bind/expressions';
import { slotsOf } from '../bind/items';
import type { BindContext } from '../bind/scope';
import type { Expr, Grouping, Query, Select, SortKey } from '../bind/tree';
import { filtered, JoinPlanner } from './joins';
import { planModify } from './modify';
import type { Plan, Step } from './steps';

/** Decides how a query finds its rows. */
export function planQuery(context: BindContext, query: Query): Plan {
  switch (query.kind) {
    case 'values':
      return query;
    case 'set':
      return {
        ...query,
        left: planQuery(context, query.left),
        right: planQuery(context, query.right),
      };
    case 'modify':
      return planModify(context, query, (source) => planQuery(context, source));
    case 'select':
      return planSelect(context, query);
  }
}

function planSelect(context: BindContext, select: Select): Plan {
  const { from, where, grouping, windows = [], expansions = [], slice } = select;
  let { targets, distinctOn, orderBy = [] } = select;
  const keepsRows = !grouping && windows.length === 0 && expansions.length === 0;
  const wish =
    keepsRows && orderBy.length > 0
      ? { keys: orderBy, isLimited: slice?.limit !== undefined }
      : undefined;
  const planner = new JoinPlanner(context.database, (query) => planQuery(context, query));
  let step = planExtreme(planner, select) ?? planner.plan(from, where, wish);
  const isSorted = orderBy.length === 0 || (wish !== undefined && isOrdered(step));
  let slots = from.flatMap(slotsOf);

  if (grouping) {
    step = filtered(planGrouping(step, grouping, slots), conjunctsOf(grouping.having));
    slots = [...slots, grouping.slot];
  }
  for (const call of windows) {
    step = { kind: 'window', input: step, call, slots };
    slots = [...slots, call.slot];
  }
  for (const inner of expansions) {
    step = {
      kind: 'join',
      type: 'inner',
      outer: step,
      inner,
      on: [],
      outerSlots: slots,
      innerSlots: [inner.slot],
    };
    slots = [...slots, inner.slot];
  }

  // A key that is also a target is computed once, which matters if it is random.
  const values = [
    ...(isSorted ? [] : orderBy.map(({ value }) => value)),
    ...(distinctOn ?? []),
  ].filter(({ kind }) => kind !== 'column');
  if (values.length > 0) {
    const slot = context.newSlot();
    const computed = columnsOf(
      slot,
      values.map((value) => ({ ...value, name: '' })),
    );
    const reuse = (expr: Expr): Expr =>
      computed[
        values.findIndex((value) => value === expr || (isSame(value, expr) && !isVolatile(expr)))
      ] ?? expr;
    step = { kind: 'compute', input: step, slot, values };
    slots = [...slots, slot];
    targets = targets.map(reuse);
    distinctOn = distinctOn?.map(reuse);
    orderBy = orderBy.map((key): SortKey => ({ ...key, value: reuse(key.value) }));
  }

  const cut = distinctOn || slice?.withTies ? undefined : slice;
  if (!isSorted) step = { kind: 'sort', input: step, keys: orderBy, slots, slice: cut };
  if (distinctOn) step = { kind: 'distinct', input: step, keys: distinctOn };
  if (cut && step.kind === 'scan' && step.filter.length === 0) step = { ...step, slice: cut };
  else if (slice) step = { kind: 'limit', input: step, slice, keys: orderBy };
  return { kind: 'project', input: step, targets };
}

/** A lone `min` or `max` of a column that leads a B-tree needs only the first row in that order. */
function planExtreme(planner: JoinPlanner, { from, where, grouping }: Select): Step | undefined {
  const [item] = from;
  if (from.length !== 1 || item.kind !== 'table' || grouping?.aggregates.length !== 1)
    return undefined;
  const [{ definition, args, filter }] = grouping.aggregates;
  const [value] = args;
  if (
    grouping.keys.length > 0 ||
    filter ||
    !/^(min|max)$/.test(definition.name) ||
    value.kind !== 'column'
  )
    return undefined;
  const leads = ({ method, keys: [{ expression }] }: IndexInfo): boolean =>
    planner.database.registry.method(method).orderOf !== undefined &&
    expression.kind === 'column' &&
    expression.name === value.name;
  if (!item.table.indexes.some(leads)) return undefined;
  const descending = definition.name === 'max';
  const keys = [{ value, descending, nullsFirst: descending }];
  const scan = planner.plan(from, [...where, logical('not', logical('isNull', value))], {
    keys,
    isLimited: true,
  });
  if (scan.kind !== 'scan' || !isOrdered(scan) || scan.filter.length > 0) return undefined;
  return { ...scan, slice: { limit: constantOf(int8, 1n), withTies: false } };
}

/** Whether a step's rows come in the order that its first scan was asked for. */
function isOrdered(step: Step): boolean {
  if (step.kind === 'join') return step.type !== 'full' && isOrdered(step.outer);
  if (step.kind === 'filter') return isOrdered(step.input);
  return step.kind === 'scan' && step.search.orderBy !== undefined;
}

/** A lone `count(*)` is left to core, which may not need to read a row. */
function planGrouping(input: Step, grouping: Grouping, slots: readonly number[]): Step {
  const { keys, aggregates, slot } = grouping;
  const [first] = aggregates;
  const isCount =
    keys.length === 0 &&
    aggregates.length === 1 &&
    first.definition.name === 'count' &&
    first.args.length === 0 &&
    !first.filter;
  if (isCount && input.kind === 'scan' && input.filter.length === 0)
    return { kind: 'count', slot, scan: input };
  return { kind: 'group', input, grouping, slots };
}
