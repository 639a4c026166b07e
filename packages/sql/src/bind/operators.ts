// Operators, and the comparisons that SQL writes with words.
import { bool, type OperatorDefinition, type Type } from '@coppice/core';
import { baseOf, parametersOf } from '@coppice/core/authoring';
import type { A_Expr } from 'libpg-query';
import { sqlError, type Location } from '../errors';
import { itemsOf, nameOf } from '../parse/nodes';
import { isUnknown, unknown } from '../types/pseudo-types';
import { typeToSql } from '../types/type-text';
import { castIfDeclared, coerce, settle, toCondition, withSubject, writtenFields } from './coerce';
import { asArrayType, findCommonType, isImplicit } from './conversions';
import {
  callOf,
  checkCollation,
  constantOf,
  formOf,
  isVolatile,
  logical,
  referencesOf,
} from './expressions';
import { choose, exactCandidate, fitArguments, withoutYielding } from './overloads';
import type { Scope } from './scope';
import type { Call, Expr } from './tree';

/** The operator that a symbol means for these operands, one for a prefix operator. */
export function findOperator(
  scope: Scope,
  name: string,
  args: readonly Expr[],
  location?: Location,
): OperatorDefinition {
  const named = scope.registry
    .operatorsNamed(name)
    .map((definition) => ({ definition, parameters: parametersOf(definition) }))
    .filter(({ parameters }) => parameters.length === args.length);
  const candidates = withoutYielding(scope, named, args, ({ definition }) => definition);
  const types = args.map(({ type }) => type);
  // An untyped operand is first taken to be of the other's type.
  const other = types.find((type) => !isUnknown(type)) ?? unknown;
  const assume = (type: Type): Type[] => types.map((each) => (isUnknown(each) ? type : each));
  const exact =
    exactCandidate(candidates, assume(other)) ?? exactCandidate(candidates, assume(baseOf(other)));
  const isPlausible = (arg: Expr): boolean =>
    arg.kind !== 'parameter' || !isUnknown(arg.type) || scope.context.parameters.mayBe(arg, other);
  if (exact && (/^(=|<>|<=?|>=?)$/.test(name) || args.every(isPlausible))) return exact.definition;

  const describe = (): string => {
    const [right, left] = types.map((type) => typeToSql(type)).reverse();
    return `operator ${left ? `${left} ` : ''}${name} ${right}`;
  };
  return choose(scope, candidates, args, describe, location).definition;
}

/** Applies an operator to one or two operands. */
export function applyOperator(
  scope: Scope,
  name: string,
  operands: readonly Expr[],
  location?: Location,
): Call {
  const definition = findOperator(scope, name, operands, location);
  const joinsAnything = /^(textanycat|anytextcat)$/.test(definition.function ?? '');
  if (joinsAnything) {
    // The operator writes a boolean as its cast does, and stored expressions hold it with no cast.
    const texts = operands.map((each) =>
      isUnknown(each.type) || baseOf(each.type).name === bool.name
        ? each
        : castIfDeclared(scope, each),
    );
    if (texts.some((each, at) => each !== operands[at]))
      return applyOperator(scope, name, texts, location);
  }
  const { args, resolve } = fitArguments(scope, parametersOf(definition), operands, location);
  const type = resolve(definition.returns);
  if (type.name === bool.name) checkCollation(args, location);
  scope.context.noteCall(definition);
  const followsZone = joinsAnything && args.some((arg) => holdsInstant(arg.type));
  const callable = followsZone ? { ...definition, volatility: 'stable' as const } : definition;
  return { ...callOf(callable, type, args, 'operator'), location };
}

/** Whether the text form of a type follows the time zone. */
function holdsInstant({ name, parts = [] }: Type): boolean {
  return name === 'timestamptz' || parts.some(holdsInstant);
}

/** Applies an operator. Two rows that are written out compare field by field. */
export function compare(
  scope: Scope,
  name: string,
  left: Expr,
  right: Expr,
  location?: Location,
): Expr {
  const pairs = pairFields(left, right, location);
  if (!pairs) return applyOperator(scope, name, [left, right], location);
  const test = (operator: string, pair: readonly Expr[]): Expr =>
    toCondition(scope, applyOperator(scope, operator, pair, location), 'a row comparison');
  if (name === '=' || name === '<>') {
    return logical(name === '=' ? 'and' : 'or', ...pairs.map((pair) => test(name, pair)));
  }
  if (!/^[<>]=?$/.test(name)) {
    throw sqlError('featureNotSupported', `rows cannot be compared with ${name}`, location);
  }
  const once = (field: Expr, build: (field: Expr) => Expr): Expr =>
    isVolatile(field) ? withSubject(scope, field, build) : build(field);
  return pairs
    .slice(0, -1)
    .reduceRight(
      (rest, [first, second]) =>
        once(first, (a) =>
          once(second, (b) =>
            logical('or', test(name[0], [a, b]), logical('and', test('=', [a, b]), rest)),
          ),
        ),
      test(name, pairs[pairs.length - 1]),
    );
}

function pairFields(left: Expr, right: Expr, location: Location): Expr[][] | undefined {
  const [a, b] = [left, right].map((row) => row.type.name === 'record' && writtenFields(row));
  if (!a || !b) return undefined;
  if (a.length !== b.length) {
    throw sqlError('syntaxError', 'unequal number of entries in row expressions', location);
  }
  if (a.length > 0) return a.map((field, at) => [field, b[at]]);
  throw sqlError('featureNotSupported', 'cannot compare rows of zero length', location);
}

/** `left operator ANY (array)`, or ALL. */
function quantify(
  scope: Scope,
  kind: 'any' | 'all',
  name: string,
  left: Expr,
  right: Expr,
  location: Location,
): Expr {
  if (isUnknown(left.type) && right.kind === 'parameter') right = settle(scope, right);
  const element = isUnknown(right.type)
    ? unknown
    : asArrayType(scope.registry, right.type)?.element;
  if (!element)
    throw sqlError('wrongObjectType', 'ANY and ALL need an array on the right', location);
  const call = applyOperator(scope, name, [left, constantOf(element, null)], location);
  if (call.type.name !== bool.name) {
    throw sqlError(
      'wrongObjectType',
      'ANY and ALL need an operator that gives a boolean',
      location,
    );
  }
  const [operand, item] = call.args;
  if (item.type.element) {
    throw sqlError(
      'undefinedObject',
      `could not find array type for data type ${typeToSql(item.type)}`,
    );
  }
  const args = [operand, coerce(scope, right, item.type.array as Type)];
  return { ...callOf({ ...call.callable, name }, bool, args, kind), location };
}

/** `left IN (list)`, or with `<>`, NOT IN. */
function inList(
  scope: Scope,
  name: string,
  left: Expr,
  list: readonly Expr[],
  location: Location,
): Expr {
  const types = [left, ...list].map(({ type }) => type);
  const type = findCommonType(scope.registry, types);
  const isArray =
    list.length > 1 &&
    type !== undefined &&
    !type.element &&
    type.name !== 'record' &&
    types.every((each) => isImplicit(scope.registry, each, type)) &&
    list.every((item) => referencesOf(item).length === 0);
  if (isArray) {
    // Where the operator is that of the base type, as for varchar, the list needs no cast.
    const [, taken] = applyOperator(scope, name, [left, constantOf(type, null)], location).args;
    const element = taken.type.name === baseOf(type).name ? taken.type : type;
    const array = formOf(
      'array',
      element.array as Type,
      list.map((item) => coerce(scope, item, element)),
    );
    return quantify(scope, name === '=' ? 'any' : 'all', name, left, array, location);
  }
  const tests = list.map((item) =>
    toCondition(scope, compare(scope, name, left, item, location), 'IN'),
  );
  return { kind: name === '=' ? 'or' : 'and', type: bool, args: tests };
}

function between(
  scope: Scope,
  kind: string,
  value: Expr,
  [low, high]: Expr[],
  location: Location,
): Expr {
  const isNegated = kind.includes('NOT');
  const within = (from: Expr, to: Expr): Expr =>
    logical(
      isNegated ? 'or' : 'and',
      compare(scope, isNegated ? '<' : '>=', value, from, location),
      compare(scope, isNegated ? '>' : '<=', value, to, location),
    );
  if (!kind.endsWith('SYM')) return within(low, high);
  return logical(isNegated ? 'and' : 'or', within(low, high), within(high, low));
}

function isDistinct(scope: Scope, left: Expr, right: Expr, location: Location): Expr {
  const pairs = pairFields(left, right, location);
  if (pairs) return logical('or', ...pairs.map(([a, b]) => isDistinct(scope, a, b, location)));
  const isNull = (expr: Expr): boolean =>
    isUnknown(expr.type) && expr.kind === 'constant' && expr.value === null;
  if (isNull(left) || isNull(right)) {
    return logical('not', logical('isNull', settle(scope, isNull(left) ? right : left)));
  }
  const equal = applyOperator(scope, '=', [left, right], location);
  return withSubject(scope, equal.args[0], (a) =>
    withSubject(scope, equal.args[1], (b) => {
      const bothNull = logical('and', logical('isNull', a), logical('isNull', b));
      return logical('not', formOf('coalesce', bool, [{ ...equal, args: [a, b] }, bothNull]));
    }),
  );
}

function nullIf(scope: Scope, left: Expr, right: Expr, location: Location): Expr {
  const equal = applyOperator(scope, '=', [left, right], location);
  return withSubject(scope, equal.args[0], (value) => {
    const test = { ...equal, args: [value, equal.args[1]] };
    return formOf('case', value.type, [test, constantOf(value.type, null), value]);
  });
}

/** Binds an operator, or one of IN, BETWEEN, LIKE, IS DISTINCT FROM, NULLIF, ANY and ALL. */
export function bindOperation(scope: Scope, node: A_Expr): Expr {
  const { kind = 'AEXPR_OP', location } = node;
  const name = nameOf(node.name, location);
  if (!node.lexpr) return applyOperator(scope, name, [scope.bind(node.rexpr)], location);
  const left = scope.bind(node.lexpr);
  const list = itemsOf(node.rexpr).map((item) => scope.bind(item));
  const [right] = list;
  switch (kind) {
    case 'AEXPR_OP':
    case 'AEXPR_LIKE':
    case 'AEXPR_ILIKE':
    case 'AEXPR_SIMILAR':
      return compare(scope, name, left, right, location);
    case 'AEXPR_OP_ANY':
      return quantify(scope, 'any', name, left, right, location);
    case 'AEXPR_OP_ALL':
      return quantify(scope, 'all', name, left, right, location);
    case 'AEXPR_IN':
      return inList(scope, name, left, list, location);
    case 'AEXPR_DISTINCT':
      return isDistinct(scope, left, right, location);
    case 'AEXPR_NOT_DISTINCT':
      return logical('not', isDistinct(scope, left, right, location));
    case 'AEXPR_NULLIF':
      return nullIf(scope, left, right, location);
    default:
      return between(scope, kind, left, list, location);
  }
}
