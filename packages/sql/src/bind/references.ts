// Column names, and the fields and subscripts that may follow them.
import { int4, type FunctionDefinition, type Type } from '@coppice/core';
import { baseOf, matchSignature } from '@coppice/core/authoring';
import type { A_Indices, ColumnRef, Node } from 'libpg-query';
import { sqlError, unsupported, type Location } from '../errors';
import { slice, subscript } from '../functions/syntax';
import { as, NAMESPACES, stringsOf } from '../parse/nodes';
import { anonymousRecord, fieldsOf } from '../types/record';
import { typeToSql } from '../types/type-text';
import { assign, coerce, fieldValues, rowOf, settle } from './coerce';
import { callOf, constantOf, formOf, logical } from './expressions';
import { callFunction } from './functions';
import { pickColumn, type NamedValue, type Scope, type Visible } from './scope';
import type { Expr } from './tree';

/** The bounds that stand for those left out of a slice. */
export const OPEN_BOUNDS = [-0x80000000, 0x7fffffff] as const;

function findItem(scope: Scope, alias: string): [Visible, Scope] | undefined {
  return scope.search((level) => level.visible.find((item) => item.alias === alias));
}

function missingItem(alias: string, location: Location): Error {
  return sqlError('undefinedTable', `missing FROM-clause entry for table "${alias}"`, location);
}

function withoutNamespace(parts: readonly string[], most: number): readonly string[] {
  return parts.length > most && NAMESPACES.includes(parts[0]) ? parts.slice(1) : parts;
}

/** The columns that `*` or `alias.*` stands for. */
export function expandStar(scope: Scope, { fields, location }: ColumnRef): NamedValue[] {
  const [alias] = withoutNamespace(stringsOf(fields), 1);
  const use = (items: readonly Visible[], owner: Scope): NamedValue[] =>
    items
      .flatMap(({ columns }) => columns)
      .map(({ name, value }) => ({ name, value: scope.use({ ...value, location }, owner) }));
  if (alias === undefined) {
    if (scope.visible.length > 0)
      return use(
        scope.visible.filter((item) => !item.qualifiedOnly),
        scope,
      );
    throw sqlError('syntaxError', 'SELECT * with no tables specified is not valid', location);
  }
  const found = findItem(scope, alias);
  if (found) return use([found[0]], found[1]);
  const parameter = findParameter(scope, alias);
  if (parameter) return namedFields(parameter, location);
  throw missingItem(alias, location);
}

/** The fields of a row, as `(row).*` gives them. */
export function namedFields(row: Expr, location: Location): NamedValue[] {
  const fields = fieldsOf(row.type);
  if (!fields)
    throw sqlError('wrongObjectType', `type ${typeToSql(row.type)} is not composite`, location);
  return fieldValues(row).map((value, at) => ({ name: fields[at].name, value }));
}

/** Binds a name: a column, the whole row of a FROM item, or a parameter of a function. */
export function bindReference(scope: Scope, node: ColumnRef): Expr {
  const { location } = node;
  const isStar = as('A_Star', node.fields?.at(-1)) !== undefined;
  const parts = withoutNamespace(stringsOf(node.fields), isStar ? 1 : 2);
  const [first, second] = parts;
  if (parts.length > 2 || first === undefined) throw missingItem(parts.at(-2) ?? '*', location);

  if (second === undefined) {
    const column = isStar ? undefined : scope.search((level) => level.ownColumn(first, location));
    if (column) return scope.use({ ...column[0], location }, column[1]);
    const item = findItem(scope, first);
    const value = item ? scope.use(wholeRow(item[0]), item[1]) : findParameter(scope, first);
    if (value) return value;
    if (isStar) throw missingItem(first, location);
    refuseSystemColumn(scope, first, location);
    throw sqlError('undefinedColumn', `column "${first}" does not exist`, location);
  }

  const item = findItem(scope, first);
  if (item) {
    const column = pickColumn([item[0]], second, location);
    if (column) return scope.use({ ...column, location }, item[1]);
    const computed = asCall(scope, second, () => scope.use(wholeRow(item[0]), item[1]));
    if (computed) return computed;
    refuseSystemColumn(scope, second, location);
    throw sqlError('undefinedColumn', `column ${first}.${second} does not exist`, location);
  }
  const qualified = first === scope.context.routine ? findParameter(scope, second) : undefined;
  const row = qualified ? undefined : findParameter(scope, first);
  const value = qualified ?? (row && pickField(row, second, location));
  if (value) return value;
  throw missingItem(first, location);
}

/** `row.f`, where the row has no such field, is `f(row)`. */
function asCall(scope: Scope, name: string, row: () => Expr): Expr | undefined {
  const named = scope.registry.functionsNamed(name).filter(({ returnsSet }) => !returnsSet);
  if (named.length === 0) return undefined;
  const value = row();
  const fits = named.some(({ parameters }) => matchSignature(parameters, [value.type]));
  return fits ? callFunction(scope, name, [value]) : undefined;
}

function findParameter({ context: { parameters } }: Scope, name: string): Expr | undefined {
  const at = parameters.declared.findIndex((parameter) => parameter.name === name);
  return at < 0 ? undefined : parameters.reference(at + 1);
}

function wholeRow({ columns, rowType, presence, isScalar }: Visible): Expr {
  if (isScalar) return columns[0].value;
  const type =
    rowType?.() ?? anonymousRecord(columns.map(({ name, value }) => ({ name, type: value.type })));
  const row = rowOf(
    columns.map(({ value }) => value),
    type,
  );
  return presence
    ? formOf('case', type, [logical('isNull', presence), constantOf(type, null), row])
    : row;
}

/** `(row).name`. */
export function pickField(row: Expr, name: string, location: Location): Expr {
  const field = namedFields(row, location).find((each) => each.name === name);
  if (field) return field.value;
  const message = `column "${name}" not found in data type ${typeToSql(row.type)}`;
  throw sqlError('undefinedColumn', message, location);
}

/** PostgreSQL's tables all have these columns, so their absence is no mistake of the user's. */
function refuseSystemColumn({ context, clause }: Scope, name: string, location: Location): void {
  if (/^(ctid|tableoid|[xc]m(in|ax))$/.test(name) && (context.tables.size > 0 || clause.stored))
    throw unsupported(`the system column ${name}`, location);
}

/** Splits off the subscripts that a list of fields and subscripts starts with. */
export function leadingSubscripts(steps: readonly Node[]): [A_Indices[], readonly Node[]] {
  const end = steps.findIndex((step) => !('A_Indices' in step));
  const taken = end < 0 ? steps : steps.slice(0, end);
  return [taken.map((step) => as('A_Indices', step) as A_Indices), steps.slice(taken.length)];
}

/** Applies fields and subscripts, from left to right. */
export function bindIndirection(scope: Scope, value: Expr, steps: readonly Node[]): Expr {
  if (steps.length === 0) return value;
  const [subscripts, rest] = leadingSubscripts(steps);
  if (subscripts.length > 0)
    return bindIndirection(scope, bindSubscripts(scope, value, subscripts), rest);
  const name = as('String', steps[0])?.sval;
  if (name === undefined) {
    throw sqlError(
      'featureNotSupported',
      'row expansion via "*" is not supported here',
      value.location,
    );
  }
  const isField = fieldsOf(value.type)?.some((field) => field.name === name);
  const computed = isField ? undefined : asCall(scope, name, () => value);
  return bindIndirection(scope, computed ?? pickField(value, name, value.location), steps.slice(1));
}

/** Binds one subscript. */
export function bindPosition(scope: Scope, node: Node | undefined): Expr {
  return assign(scope, scope.bind(node), int4, 'a subscript');
}

function bindSubscripts(scope: Scope, value: Expr, subscripts: readonly A_Indices[]): Expr {
  const type = baseOf(value.type);
  const isSlice = subscripts.some((each) => each.is_slice);
  if (!type.element) return subscriptOther(scope, value, subscripts, isSlice);
  const array = coerce(scope, value, type);
  if (!isSlice) {
    return callOf(subscript, type.element, [
      array,
      ...subscripts.map(({ uidx }) => bindPosition(scope, uidx)),
    ]);
  }
  const bound = (node: Node | undefined, otherwise: number): Expr =>
    node ? bindPosition(scope, node) : constantOf(int4, otherwise);
  const bounds = subscripts.flatMap(({ is_slice: isRange, lidx, uidx }) => [
    bound(lidx, isRange ? OPEN_BOUNDS[0] : 1),
    bound(uidx, OPEN_BOUNDS[1]),
  ]);
  return callOf(slice, type, [array, ...bounds]);
}

/** A type's variadic function for subscripts, which takes any number of them, of any types. */
export function findPathFunction(
  { registry }: Scope,
  name: string,
  type: Type,
): FunctionDefinition | undefined {
  return registry
    .functionsNamed(name)
    .find(({ variadic, parameters }) => variadic && parameters[0].name === baseOf(type).name);
}

/** Binds the subscripts for such a function. */
export function bindPath(scope: Scope, whole: Expr, subscripts: readonly A_Indices[]): Expr[] {
  if (!subscripts.some((each) => each.is_slice))
    return subscripts.map(({ uidx }) => settle(scope, scope.bind(uidx)));
  throw sqlError('datatypeMismatch', `cannot slice type ${typeToSql(whole.type)}`, whole.location);
}

/** Any type can be subscripted that has a function `subscript(type, int4)`, or a variadic one. */
function subscriptOther(
  scope: Scope,
  value: Expr,
  subscripts: readonly A_Indices[],
  isSlice: boolean,
): Expr {
  const { location, type } = value;
  if (findPathFunction(scope, 'subscript', type))
    return callFunction(scope, 'subscript', [value, ...bindPath(scope, value, subscripts)]);
  const found = scope.registry.resolveFunction('subscript', [type, int4]);
  if (!found) {
    const asArray = scope.registry.casts.find(
      ({ from, to }) => from.name === type.name && 'element' in to && to.element,
    );
    if (asArray)
      return bindSubscripts(
        scope,
        coerce(scope, value, asArray.to as Type, 'explicit'),
        subscripts,
      );
    throw sqlError('datatypeMismatch', `cannot subscript type ${typeToSql(type)}`, location);
  }
  if (isSlice)
    throw sqlError('featureNotSupported', `cannot slice type ${typeToSql(type)}`, location);
  if (subscripts.length > 1) return constantOf(found.returnType, null);
  return callFunction(scope, 'subscript', [value, bindPosition(scope, subscripts[0].uidx)]);
}
