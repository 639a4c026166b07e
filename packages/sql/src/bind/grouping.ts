import { sqlError } from '../errors';
import { ORDERED_SET_AGGREGATES } from '../functions/ordered-sets';
import { isSame } from './expressions';
import { slotsOf } from './items';
import type { Scope } from './scope';
import type { AggregateCall, ColumnRef, Expr, FromItem } from './tree';

/**
 * Checks that expressions have one value for each group. They are then computed on the group's
 * first row, so nothing needs rewriting.
 */
export function checkGrouped(
  scope: Scope,
  from: readonly FromItem[],
  keys: readonly Expr[],
  exprs: readonly Expr[],
): void {
  const varying = from.flatMap(slotsOf).filter((slot) => !isKeyedBy(scope, slot, keys));
  const check = (expr: Expr): void => {
    if (keys.some((key) => isSame(key, withoutCollate(expr)))) return;
    if (expr.kind === 'column' && varying.includes(expr.slot)) throw ungrouped(expr);
    expr.args.forEach(check);
    if (expr.kind === 'subquery') expr.query.outer.forEach(check);
  };
  exprs.forEach(check);
}

/** The arguments of an aggregate that stand outside its WITHIN GROUP, and have one value for the group. */
export function directArguments({ definition, args }: AggregateCall): readonly Expr[] {
  return ORDERED_SET_AGGREGATES.includes(definition.name) ? args.slice(0, -1) : [];
}

function withoutCollate(expr: Expr): Expr {
  return expr.kind === 'column' ? { ...expr, collation: undefined } : expr;
}

/** Whether a slot holds a table whose primary key is among the keys. */
function isKeyedBy(scope: Scope, slot: number, keys: readonly Expr[]): boolean {
  const constraints = scope.context.tables.get(slot)?.table.constraints;
  const primaryKey = constraints?.find(
    ({ kind, deferrable }) => kind === 'primaryKey' && !deferrable,
  );
  const isKey = (name: string): boolean =>
    keys.some((key) => key.kind === 'column' && key.slot === slot && key.name === name);
  return primaryKey?.columns.every(isKey) ?? false;
}

function ungrouped({ name, location }: ColumnRef): Error {
  const message = `column "${name}" must appear in the GROUP BY clause or be used in an aggregate function`;
  return sqlError('groupingError', message, location);
}
