// When a write reads its rows. Its own queries see the tables as they were when it began, but a
// volatile function sees the rows written so far.
import { columnsOf, contains, isVolatile } from '../bind/expressions';
import { slotsOf } from '../bind/items';
import type { BindContext } from '../bind/scope';
import type { Expr, Modify, Query, Select } from '../bind/tree';
import type { ModifyPlan, Plan } from './steps';

/** Plans a write. It takes each row as it is found, unless it could then see what it has written. */
export function planModify(
  context: BindContext,
  query: Modify,
  plan: (query: Query) => Plan,
): ModifyPlan {
  const { source, command, returning } = query;
  const isSelect = source.kind === 'select';
  const isJoined = command !== 'INSERT' && isSelect && source.from.length > 1;
  const gathers = isJoined || context.callsReader || readsWhatItWrites(context, query);
  const late =
    gathers &&
    context.callsWriter &&
    isSelect &&
    splitVolatile(context, command === 'INSERT' ? inlined(source) : source);
  const keepsRows = returning !== undefined && command !== 'INSERT';
  const slots = keepsRows && isSelect ? source.from.flatMap(slotsOf) : [];
  return {
    ...query,
    source: plan(late ? late.source : source),
    late: late || undefined,
    slots,
    gathers,
    isJoined,
    previews: gathers && !query.onConflict && readsTables(context, returning ?? []),
  };
}

/** Whether expressions read tables as they were at the start, and never as they are now. */
function readsTables(context: BindContext, exprs: readonly Expr[]): boolean {
  const reads = (part: Expr): boolean =>
    part.kind === 'subquery' ||
    ('callable' in part && part.callable !== undefined && context.isReader(part.callable));
  return !context.callsWriter && exprs.some((expr) => contains(expr, reads));
}

/** Whether a statement reads its target again, or a table that a foreign key's action may change. */
function readsWhatItWrites({ tables }: BindContext, { target, command }: Modify): boolean {
  return [...tables.values()].some(
    (item) =>
      item !== target &&
      (item.table.name === target.table.name ||
        (command !== 'INSERT' && item.table.constraints.some(({ kind }) => kind === 'references'))),
  );
}

/** Whether a SELECT only filters rows and computes values from them. */
function isPlain(select: Select): boolean {
  const { grouping, distinctOn, slice, windows = [], expansions = [], orderBy = [] } = select;
  return (
    !(grouping ?? distinctOn ?? slice) && windows.length + expansions.length + orderBy.length === 0
  );
}

/** An INSERT's source only converts the columns of its query, so the two can be one SELECT. */
function inlined(source: Select): Select {
  const [item] = source.from;
  if (item?.kind !== 'subquery' || item.query.kind !== 'select') return source;
  const { targets } = item.query;
  const inline = (expr: Expr): Expr =>
    expr.kind === 'column' && expr.slot === item.slot
      ? { ...targets[expr.index], type: expr.type }
      : { ...expr, args: expr.args.map(inline) };
  return { ...item.query, targets: source.targets.map(inline) };
}

/** Divides a plain SELECT into what is computed before the first write, and its volatile rest. */
function splitVolatile(
  context: BindContext,
  select: Select,
): (NonNullable<ModifyPlan['late']> & { readonly source: Select }) | undefined {
  if (!isPlain(select)) return undefined;
  const slot = context.newSlot();
  const early: Expr[] = [];
  const isLate = (expr: Expr): boolean =>
    isVolatile(expr) || contains(expr, ({ kind }) => kind === 'subject');
  const split = (expr: Expr): Expr => {
    if (expr.kind === 'constant') return expr;
    // The test of a subquery reads that subquery's rows, and cannot leave it.
    if (isLate(expr) && expr.kind !== 'subquery') return { ...expr, args: expr.args.map(split) };
    return { ...columnsOf(slot, [{ ...expr, name: '' }])[0], index: early.push(expr) - 1 };
  };
  const where = select.where.filter(isVolatile).map(split);
  const targets = select.targets.map(split);
  const steady = select.where.filter((condition) => !isVolatile(condition));
  return { slot, where, targets, source: { ...select, where: steady, targets: early } };
}
