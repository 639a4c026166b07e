// Binding the expressions that definitions hold.
import type { Database, Expression, TableInfo } from '@coppice/core';
import type { Node } from 'libpg-query';
import { assign, readModified, settle, toCondition } from '../bind/coerce';
import { contains, volatilityOf } from '../bind/expressions';
import { outputsOf, visibleRow } from '../bind/from';
import type { Scope } from '../bind/scope';
import { newScope } from '../bind/statement';
import { toStored } from '../bind/stored';
import type { Expr, OutputColumn } from '../bind/tree';
import type { ModifiedType } from '../bind/type-names';
import { sqlError, unsupported } from '../errors';
import { dependenciesOn } from '../objects/references';
import { locationOf } from '../parse/nodes';

/** A scope for a stored expression of the clause `name`, which sees these columns. */
export function rowScope(
  database: Database,
  name: string,
  columns: readonly OutputColumn[],
  table?: string,
): Scope {
  const scope = newScope(database);
  scope.clause = { name, stored: true };
  scope.visible = [
    { ...visibleRow(scope.context.newSlot(), columns, undefined, table), presence: undefined },
  ];
  return scope;
}

/** A scope that sees the columns of a table. */
export function tableScope(database: Database, clause: string, table: TableInfo): Scope {
  return rowScope(database, clause, outputsOf(table), table.name);
}

/** Binds a condition on one row. */
export function bindTest(scope: Scope, node: Node | undefined): Expr {
  return toCondition(scope, scope.bind(node), scope.clause.name);
}

/** Binds an indexed expression, or with `isFilter` the filter of an index. It must be immutable. */
export function bindIndexed(scope: Scope, node: Node, isFilter = false): Expr {
  const expr = isFilter ? bindTest(scope, node) : settle(scope, scope.bind(node));
  if (!contains(expr, (part) => volatilityOf(part) !== 'immutable')) return expr;
  throw sqlError(
    'invalidObjectDefinition',
    `functions in ${scope.clause.name} must be marked IMMUTABLE`,
    locationOf(node),
  );
}

/** Binds the default of a column, a domain or a parameter. */
export function bindDefault(database: Database, node: Node, of?: ModifiedType): Expr {
  if (JSON.stringify(node).includes('{"ColumnRef":'))
    throw unsupported('a column reference in a DEFAULT expression', locationOf(node));
  const scope = rowScope(database, 'DEFAULT expressions', []);
  const value = scope.bind(node);
  return of ? assign(scope, readModified(value, of), of.type, 'the default') : settle(scope, value);
}

/** The default of a column as data. */
export function storedDefault(database: Database, node: Node, column: ModifiedType): Expression {
  return toStored(database, bindDefault(database, node, column));
}

/** The OIDs of the schema objects that an expression uses. */
export function objectsUsedBy(database: Database, expr: Expr): number[] {
  const own = dependenciesOn(database.registry, [
    expr.type,
    'callable' in expr ? expr.callable : undefined,
  ]);
  return [...own, ...expr.args.flatMap((part) => objectsUsedBy(database, part))];
}
