// From the syntax of an expression to its bound form.
import { bool, int4, int8, numeric, text, type Type } from '@coppice/core';
import { baseOf } from '@coppice/core/authoring';
import type {
  A_ArrayExpr,
  A_Const,
  BooleanTest,
  CaseExpr,
  JsonIsPredicate,
  Node,
  NullTest,
  SQLValueFunction,
  SubLink,
  TypeCast,
} from 'libpg-query';
import { located, sqlError, unsupported } from '../errors';
import { isJson } from '../functions/is-json';
import { greatest, least, stack, testRow } from '../functions/syntax';
import { as, dispatch, each, inWords, locationOf, nameOf, type Handlers } from '../parse/nodes';
import { withNames } from '../types/object-names';
import { openRecord, unknown } from '../types/pseudo-types';
import { fieldsOf } from '../types/record';
import { varbit } from '../types/varbit';
import { bindCall } from './calls';
import {
  cast,
  coerce,
  rowOf,
  settle,
  toCondition,
  unify,
  withModifier,
  withSubject,
} from './coerce';
import { callOf, columnsOf, constantOf, formOf, logical, requireOrder } from './expressions';
import { callFunction } from './functions';
import { bindOperation, compare } from './operators';
import { bindIndirection, bindReference } from './references';
import type { Scope } from './scope';
import { bindExpanding } from './targets';
import type { Expr } from './tree';
import { resolveCollation, resolveType } from './type-names';

const HANDLERS: Handlers<Scope, Expr> = {
  A_Const: (_, node) => bindConstant(node),
  ParamRef: ({ context }, { number = 0, location }) =>
    context.parameters.reference(number, location),
  ColumnRef: bindReference,
  A_Indirection: (scope, { arg, indirection = [] }) =>
    bindIndirection(scope, scope.bind(arg), indirection),
  A_Expr: bindOperation,
  FuncCall: bindCall,
  TypeCast: bindCast,
  CaseExpr: bindCase,
  A_ArrayExpr: bindArray,
  NullTest: bindNullTest,
  BooleanTest: bindBooleanTest,
  JsonIsPredicate: bindJsonTest,
  SubLink: bindSubquery,
  SQLValueFunction: bindKeyword,
  BoolExpr(scope, { boolop, args = [] }) {
    const kind = boolop === 'AND_EXPR' ? 'and' : boolop === 'OR_EXPR' ? 'or' : 'not';
    const parts = args.map((arg) => toCondition(scope, scope.bind(arg), kind.toUpperCase()));
    return { kind, type: bool, args: parts };
  },
  CoalesceExpr(scope, { args = [] }) {
    const choices = unify(scope, bindBranches(scope, args, 'COALESCE'), 'COALESCE');
    return formOf('coalesce', choices[0].type, choices);
  },
  MinMaxExpr(scope, { op, args = [], location }) {
    const definition = op === 'IS_GREATEST' ? greatest : least;
    const values = unify(
      scope,
      args.map((arg) => scope.bind(arg)),
      definition.name.toUpperCase(),
    );
    requireOrder(scope.registry, values[0].type, 'ordering', location);
    return callOf(definition, values[0].type, values);
  },
  RowExpr(scope, { args = [] }) {
    const values = args.flatMap((arg) => bindExpanding(scope, arg)).map(({ value }) => value);
    return rowOf(values);
  },
  CollateClause(scope, { arg, collname, location }) {
    const value = scope.bind(arg);
    const name = resolveCollation(scope.registry, collname, value.type, location);
    return { ...value, collation: { name, explicit: true } };
  },
  SetToDefault(_, { location }) {
    throw sqlError('syntaxError', 'DEFAULT is not allowed in this context', location);
  },
};

/** Binds an expression. */
export function bindExpression(scope: Scope, node: Node): Expr {
  const expr = dispatch(HANDLERS, scope, node);
  const type = withNames(scope.context.database, expr.type);
  return { ...expr, type, location: expr.location ?? locationOf(node) };
}

function bindConstant({ ival, fval, sval, boolval, bsval, location }: A_Const): Expr {
  if (ival) return constantOf(int4, ival.ival ?? 0, location);
  if (boolval) return constantOf(bool, boolval.boolval ?? false, location);
  if (bsval) return constantOf(varbit, varbit.parse(bsval.bsval ?? ''), location);
  if (!fval) return constantOf(unknown, sval ? (sval.sval ?? '') : null, location);

  const digits = (fval.fval ?? '').replaceAll('_', '');
  const [, sign, integer] = /^(-?)(\d+|0[xob][\da-f]+)$/i.exec(digits) ?? [];
  if (integer === undefined)
    return constantOf(
      numeric,
      located(location, () => numeric.parse(digits)),
      location,
    );
  const value = sign ? -BigInt(integer) : BigInt(integer);
  const type: Type =
    BigInt.asIntN(32, value) === value ? int4 : BigInt.asIntN(64, value) === value ? int8 : numeric;
  return constantOf(type, type.parse(String(value)), location);
}

function bindCast(scope: Scope, { arg, typeName, location }: TypeCast): Expr {
  if (nameOf(typeName?.names, location) === 'record' && !typeName?.arrayBounds) {
    const row = scope.bind(arg);
    if (fieldsOf(row.type)) return row;
    if (row.kind === 'constant' && row.value === null)
      return constantOf(openRecord, null, location);
    throw unsupported('a cast to record of anything but a row', location);
  }
  const to = resolveType(scope.context.database, typeName);
  const array = as('A_ArrayExpr', arg);
  const isArray = array && baseOf(to.type).element;
  const value = isArray ? bindArray(scope, array, baseOf(to.type)) : scope.bind(arg);
  return cast(scope, value, to, location);
}

/** Binds `ARRAY[…]`. Under a cast, its elements are read in the type of that cast. */
function bindArray(scope: Scope, { elements = [], location }: A_ArrayExpr, wanted?: Type): Expr {
  const items = elements.map((element) => {
    const inner = as('A_ArrayExpr', element);
    return inner ? bindArray(scope, inner, wanted) : scope.bind(element);
  });
  if (!wanted && items.length === 0) {
    throw sqlError('indeterminateDatatype', 'cannot determine type of empty array', location, {
      hint: 'Cast it to the type you want, as in ARRAY[]::integer[].',
    });
  }
  if (wanted && items.length === 0) return constantOf(wanted, [], location);
  const isNested = items.some(({ type }) => type.element);
  const itemType = isNested ? wanted : wanted?.element;
  const values = itemType
    ? items.map((item) => coerce(scope, item, itemType, 'explicit'))
    : unify(scope, items, 'ARRAY');
  const type = wanted ?? (values[0].type.array as Type);
  return isNested ? callOf(stack, type, values) : formOf('array', type, values);
}

/** Binds expressions that may not be computed, and so may not return sets. */
function bindBranches(
  scope: Scope,
  nodes: readonly (Node | undefined)[],
  construct: string,
): Expr[] {
  const { clause } = scope;
  return scope.within(clause.sets ? { ...clause, name: construct, sets: false } : clause, () =>
    nodes.map((node) => (node ? scope.bind(node) : constantOf(unknown, null))),
  );
}

function bindCase(scope: Scope, { arg, args, defresult }: CaseExpr): Expr {
  const whens = each('CaseWhen', args);
  const build = (subject?: Expr): Expr => {
    const conditions = bindBranches(
      scope,
      whens.map(({ expr }) => expr),
      'CASE',
    ).map((when) =>
      toCondition(
        scope,
        subject ? compare(scope, '=', subject, when, when.location) : when,
        'CASE/WHEN',
      ),
    );
    // The ELSE branch has the first say in the type.
    const nodes = [defresult, ...whens.map(({ result }) => result)];
    const [otherwise, ...results] = unify(scope, bindBranches(scope, nodes, 'CASE'), 'CASE');
    const branches = conditions.flatMap((condition, at) => [condition, results[at]]);
    return formOf('case', otherwise.type, [...branches, otherwise]);
  };
  return arg ? withSubject(scope, settle(scope, scope.bind(arg)), build) : build();
}

function bindNullTest(scope: Scope, { arg, nulltesttype }: NullTest): Expr {
  const value = settle(scope, scope.bind(arg));
  const isNull = nulltesttype === 'IS_NULL';
  if (fieldsOf(value.type)) return callOf(testRow, bool, [value, constantOf(bool, isNull)]);
  return isNull ? logical('isNull', value) : logical('not', logical('isNull', value));
}

function bindBooleanTest(scope: Scope, { arg, booltesttype = 'IS_TRUE' }: BooleanTest): Expr {
  const value = toCondition(scope, scope.bind(arg), inWords(booltesttype));
  const sought = booltesttype.endsWith('TRUE') ? value : logical('not', value);
  const test = booltesttype.endsWith('UNKNOWN')
    ? logical('isNull', value)
    : formOf('coalesce', bool, [sought, constantOf(bool, false)]);
  return booltesttype.includes('NOT') ? logical('not', test) : test;
}

function bindJsonTest(scope: Scope, node: JsonIsPredicate): Expr {
  const { expr, item_type: item = 'JS_TYPE_ANY', unique_keys: unique = false, location } = node;
  const value = settle(scope, scope.bind(expr));
  const { name, collate } = baseOf(value.type);
  if (name === 'bytea') throw unsupported('IS JSON on bytea', location);
  if (!/^jsonb?$/.test(name) && (!collate || baseOf(value.type).element))
    throw sqlError('datatypeMismatch', `IS JSON cannot test type ${name}`, location);
  const kind = item === 'JS_TYPE_ANY' ? 'VALUE' : item.replace('JS_TYPE_', '');
  const source = cast(scope, value, { type: text }, location);
  return callOf(isJson, bool, [source, constantOf(text, kind), constantOf(bool, unique)]);
}

function bindSubquery(scope: Scope, node: SubLink): Expr {
  const { subLinkType, location } = node;
  if (scope.clause.stored) throw unsupported(`a subquery in ${scope.clause.name}`, location);
  const query = scope.context.binder.query(scope, node.subselect as Node);
  const slot = scope.context.newSlot();
  const shared = { kind: 'subquery', query, slot, args: [] } as const;
  if (subLinkType === 'EXISTS_SUBLINK') return { ...shared, mode: 'exists', type: bool };

  const columns = columnsOf(slot, query.columns);
  const left = node.testexpr && scope.bind(node.testexpr);
  const isRow = as('RowExpr', node.testexpr) !== undefined;
  if (columns.length !== (left && isRow ? fieldsOf(left.type)?.length : 1)) {
    throw sqlError('syntaxError', 'subquery has the wrong number of columns', location);
  }
  const [{ type, modifier, collation }] = columns;
  if (subLinkType === 'ARRAY_SUBLINK')
    return { ...shared, mode: 'array', type: type.array as Type, collation };
  if (!left) return { ...shared, mode: 'scalar', type, modifier, collation };

  const operator = node.operName ? nameOf(node.operName) : '=';
  const mode = subLinkType === 'ALL_SUBLINK' ? 'all' : 'any';
  const test = compare(scope, operator, left, isRow ? rowOf(columns) : columns[0], location);
  return { ...shared, mode, type: bool, args: [toCondition(scope, test, mode.toUpperCase())] };
}

/** `current_date` and the other values that SQL names with a keyword. */
function bindKeyword(
  scope: Scope,
  { op = 'SVFOP_USER', typmod = 0, location }: SQLValueFunction,
): Expr {
  const keyword = op.replace(/^SVFOP_|_N$/g, '');
  if (keyword === 'CURRENT_SCHEMA') return constantOf(text, 'public');
  const types: Record<string, string | undefined> = {
    CURRENT_DATE: 'date',
    CURRENT_TIMESTAMP: 'timestamptz',
    LOCALTIME: 'time',
    LOCALTIMESTAMP: 'timestamp',
  };
  const type = types[keyword];
  if (type === undefined) throw unsupported(keyword, location);
  const now = coerce(scope, callFunction(scope, 'now', []), scope.registry.type(type), 'explicit');
  return withModifier(now, op.endsWith('_N') ? [Math.min(typmod, 6)] : undefined, true);
}
