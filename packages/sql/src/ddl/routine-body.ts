// The SQL in a function or a procedure: reading it, and fitting its last statement to the result.
import type { Database, Type } from '@coppice/core';
import type { Node } from 'libpg-query';
import { rowOf, tryCoerce } from '../bind/coerce';
import { Parameters } from '../bind/parameters';
import { reshape } from '../bind/query';
import type { Scope } from '../bind/scope';
import { bindStatement, isQuery, newScope } from '../bind/statement';
import type { Expr, Query } from '../bind/tree';
import { sqlError } from '../errors';
import { inputsOf, type RoutineData } from '../objects/routines';
import { as, itemsOf } from '../parse/nodes';
import { parse } from '../parse/parser';
import { voidType } from '../types/pseudo-types';
import { fieldsOf } from '../types/record';
import { typesToSql, typeToSql } from '../types/type-text';

/** The statements of a routine. */
export function parseBody({ body, standard }: RoutineData): Node[] {
  if (!standard) return parse(body);
  const node = as('CreateFunctionStmt', parse(`CREATE FUNCTION f() ${body}`)[0])?.sql_body;
  const val = as('ReturnStmt', node)?.returnval;
  if (val) return [{ SelectStmt: { targetList: [{ ResTarget: { val } }] } }];
  return itemsOf(node)
    .flatMap(itemsOf)
    .filter((statement) => Object.keys(statement).length > 0);
}

/** The scope of one statement of a routine that is called with arguments of these types, under this collation. */
export function bodyScope(
  database: Database,
  routine: RoutineData,
  types: readonly Type[],
  collation?: string,
): Scope {
  const declared = inputsOf(routine).map(({ name }, at) => ({
    name,
    type: types[at],
    collation: types[at].collate && collation,
  }));
  const scope = newScope(database, new Parameters(declared));
  scope.context.routine = routine.name;
  return scope;
}

/** Binds the last statement of a routine as a query of one column, of the type that it returns. */
export function bindResult(scope: Scope, node: Node | undefined, type: Type): Query {
  const mismatch = (detail: string): Error =>
    sqlError(
      'invalidFunctionDefinition',
      `return type mismatch in function declared to return ${typeToSql(type)}`,
      undefined,
      { detail },
    );
  const query = node && isQuery(node) ? bindStatement(scope, node) : undefined;
  if (query && type === voidType) return query;
  if (!query || (query.kind === 'modify' && !query.returning))
    throw mismatch('Its last statement must be a SELECT, or a write with RETURNING.');

  const fit = (values: readonly Expr[]): Expr[] => {
    const fields = fieldsOf(type);
    const isWhole =
      !fields ||
      (values.length === 1 &&
        fieldsOf(values[0].type) !== undefined &&
        fields[0]?.type.name !== values[0].type.name);

    const wanted = isWhole ? [type] : fields.map((field) => field.type);
    const fitted = wanted.flatMap(
      (each, at) => (values[at] && tryCoerce(scope, values[at], each, 'assignment')) ?? [],
    );
    if (fitted.length !== values.length || fitted.length !== wanted.length) {
      throw mismatch(
        `Its last statement returns (${typesToSql(values.map((value) => value.type))}).`,
      );
    }
    return isWhole ? fitted : [rowOf(fitted, type)];
  };
  if (query.kind === 'modify') return { ...query, returning: fit(query.returning ?? []) };
  return query.kind === 'select'
    ? { ...query, targets: fit(query.targets) }
    : reshape(scope, query, fit);
}
