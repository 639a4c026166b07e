// The values that INSERT and UPDATE put into columns.
import { type ColumnInfo, type Database, type TableInfo, type Type } from '@coppice/core';
import { baseOf } from '@coppice/core/authoring';
import type { Node, ResTarget } from 'libpg-query';
import { sqlError, unsupported, type Location } from '../errors';
import { assignElement } from '../functions/syntax';
import { as, each } from '../parse/nodes';
import { rulesOf } from '../types/domain';
import { anonymousRecord } from '../types/record';
import { typeToSql } from '../types/type-text';
import { assign, coerce, fieldValues, narrowed, readModified, rowOf, withModifier } from './coerce';
import { callOf, constantOf, formOf } from './expressions';
import { callFunction } from './functions';
import {
  bindPath,
  bindPosition,
  findPathFunction,
  leadingSubscripts,
  namedFields,
  pickField,
} from './references';
import type { Scope } from './scope';
import { fromStored } from './stored';
import type { Expr } from './tree';

/** A value to store, or `undefined` for DEFAULT. */
export type Assigned = Expr | undefined;

/** Binds a value that may be DEFAULT. */
export function bindAssigned(scope: Scope, node: Node | undefined): Assigned {
  return as('SetToDefault', node) ? undefined : scope.bind(node);
}

/** What a column gets that is given no value: its own default, or else its type's. */
export function defaultOf({ context }: Scope, column: ColumnInfo): Expr {
  const { type } = column;
  if (column.default || column.identity) return constantOf(type, undefined);
  return defaultOfType(context.database, type) ?? constantOf(type, undefined);
}

/** The default that a domain or a base type gives its columns, which its own rules apply to. */
export function defaultOfType(database: Database, type: Type): Expr | undefined {
  const inherited = rulesOf(type)?.default;
  if (inherited) return narrowed(database.registry, fromStored(database, inherited), type);
  const { defaultText } = baseOf(type) as { defaultText?: string };
  if (defaultText !== undefined)
    return constantOf(type, type.parse(defaultText, database.settings));
  return rulesOf(type) && narrowed(database.registry, constantOf(baseOf(type), null), type);
}

/** The position of the column that a target names. */
export function columnIndex(table: TableInfo, { name, location }: ResTarget): number {
  const index = table.columns.findIndex((column) => column.name === name);
  if (index >= 0) return index;
  throw sqlError(
    'undefinedColumn',
    `column "${name}" of relation "${table.name}" does not exist`,
    location,
  );
}

/** The first target that sets a whole column which another sets too. */
export function findRepeated(targets: readonly ResTarget[]): ResTarget | undefined {
  return targets.find((target, at) =>
    targets
      .slice(0, at)
      .some((other) => other.name === target.name && !(other.indirection && target.indirection)),
  );
}

/** The new value of a column, of which the target may name just an element or a field. */
export function assignTo(
  scope: Scope,
  column: ColumnInfo,
  old: Expr,
  target: ResTarget,
  value: Assigned,
): Expr {
  const { indirection = [], location } = target;
  if (indirection.length === 0) {
    if (!value) return defaultOf(scope, column);
    return replacePart(scope, old, [], readModified(value, column), column.name);
  }
  if (value) return replacePart(scope, old, indirection, value, column.name);
  throw unsupported('setting an element or a field to DEFAULT', location);
}

function replacePart(
  scope: Scope,
  whole: Expr,
  steps: readonly Node[],
  value: Expr,
  column: string,
): Expr {
  if (steps.length === 0)
    return assign(scope, value, whole.type, `the value for column "${column}"`);
  const type = baseOf(whole.type);
  const base = coerce(scope, whole, type);
  const [subscripts, rest] = leadingSubscripts(steps);
  if (subscripts.length === 0) {
    const name = as('String', steps[0])?.sval ?? '*';
    const changed = replacePart(
      scope,
      pickField(base, name, value.location),
      steps.slice(1),
      value,
      column,
    );
    const fields = namedFields(base, value.location).map((field) =>
      field.name === name ? withModifier(changed, field.value.modifier, false) : field.value,
    );
    return coerce(scope, rowOf(fields, type), whole.type);
  }
  if (!type.element)
    return coerce(scope, replaceSubscript(scope, base, steps, value, column), whole.type);
  if (rest.length > 0 || subscripts.some((each) => each.is_slice)) {
    throw unsupported('assigning to a slice, or to a part of an element,', value.location);
  }
  const element = assign(scope, value, type.element, `an element of column "${column}"`);
  const positions = subscripts.map(({ uidx }) => bindPosition(scope, uidx));
  return coerce(scope, callOf(assignElement, type, [base, element, ...positions]), whole.type);
}

/**
 * Any type can have a subscript set that has a function `with_subscript(type, int4, part)`, or
 * `with_subscript(type, part, VARIADIC subscripts)`.
 */
function replaceSubscript(
  scope: Scope,
  whole: Expr,
  steps: readonly Node[],
  value: Expr,
  column: string,
): Expr {
  const [subscripts, rest] = leadingSubscripts(steps);
  const ofPath = rest.length === 0 && findPathFunction(scope, 'with_subscript', whole.type);
  if (ofPath) {
    const part = assign(scope, value, ofPath.parameters[1] as Type, `a part of column "${column}"`);
    return callFunction(scope, ofPath.name, [whole, part, ...bindPath(scope, whole, subscripts)]);
  }
  const [{ uidx, is_slice: isSlice }] = subscripts;
  const setter = scope.registry
    .functionsNamed('with_subscript')
    .find(({ parameters }) => parameters[0].name === whole.type.name);
  if (!setter || isSlice || steps.length > 1)
    throw unsupported(
      `assigning to such a subscript of type ${typeToSql(whole.type)}`,
      value.location,
    );
  const part = assign(
    scope,
    value,
    setter.parameters[2] as Type,
    `an element of column "${column}"`,
  );
  // As in PostgreSQL, a NULL part leaves the value as it is.
  return formOf('coalesce', whole.type, [
    callOf(setter, whole.type, [whole, bindPosition(scope, uidx), part]),
    whole,
  ]);
}

/** Refuses a value for a column that is GENERATED ALWAYS. */
export function checkNotGenerated({ name, identity }: ColumnInfo, location: Location): void {
  if (identity !== 'always') return;
  throw sqlError('generatedAlways', `column "${name}" can only be set to DEFAULT`, location, {
    hint: 'An INSERT may say OVERRIDING SYSTEM VALUE.',
  });
}

/** Binds a SET list. Gives the whole new row, from the values of the old one. */
export function bindSetList(
  scope: Scope,
  table: TableInfo,
  old: readonly Expr[],
  nodes: readonly Node[] | undefined,
): Expr[] {
  const targets = each('ResTarget', nodes);
  const row = [...old];
  let several: readonly Assigned[] = [];
  for (const target of targets) {
    const multiple = as('MultiAssignRef', target.val);
    const { colno = 1, ncolumns = 1, source } = multiple ?? {};
    const value = scope.within({ name: 'UPDATE' }, () => {
      if (multiple && colno === 1) several = bindSeveral(scope, source, ncolumns);
      return multiple ? several[colno - 1] : bindAssigned(scope, target.val);
    });
    const index = columnIndex(table, target);
    if (value) checkNotGenerated(table.columns[index], target.location);
    row[index] = assignTo(scope, table.columns[index], row[index], target, value);
  }
  const repeated = findRepeated(targets);
  if (!repeated) return row;
  throw sqlError(
    'syntaxError',
    `multiple assignments to same column "${repeated.name}"`,
    repeated.location,
  );
}

/** The values of `SET (a, b) = …`. */
function bindSeveral(scope: Scope, source: Node | undefined, count: number): readonly Assigned[] {
  const subselect = as('SubLink', source)?.subselect;
  const row = as('RowExpr', source);
  if (!subselect && !row)
    throw unsupported('setting several columns from anything but a row or a subquery');
  let values: readonly Assigned[] | undefined = row?.args?.map((arg) => bindAssigned(scope, arg));
  if (subselect) {
    const query = scope.context.binder.query(scope, subselect);
    const type: Type = anonymousRecord(query.columns);
    values = fieldValues({
      kind: 'subquery',
      mode: 'row',
      query,
      slot: scope.context.newSlot(),
      type,
      args: [],
    });
  }
  if (values?.length === count) return values;
  throw sqlError('syntaxError', 'number of columns does not match number of values');
}
