import { type CallSite, type Database, type Type } from '@coppice/core';
import {
  actualTypeOf,
  baseOf,
  bindFunction,
  type CallOperation,
  compileOperation,
} from '@coppice/core/authoring';
import { contains, volatilityOf } from '../bind/expressions';
import { PRESENCE } from '../bind/items';
import { PARAMETER_SLOT } from '../bind/scope';
import type { Call, Cast, Expr } from '../bind/tree';
import type { SqlFunction } from '../types/signature';
import { MISSING, type Compiler, type Evaluator } from './frame';
import { PRIMITIVE } from './row-map';
import { compileSubquery } from './subquery';

/** The forms that may leave some of their arguments uncomputed. */
const GUARDS = /^(and|or|case|coalesce)$/;

/** What a function is told of its call. */
export function callSite(
  { registry, settings }: Database,
  args: readonly Expr[],
  returnType: Type,
  collationName?: string,
): CallSite {
  const argumentTypes = args.map(({ type }) => actualTypeOf(type));
  const collation = registry.collation(collationName);
  return { argumentTypes, returnType, collation, collationName, settings };
}

/**
 * Compiles an expression. A part that is the same for every row is computed now, so that, as in
 * PostgreSQL, its error does not wait for a row, unless a guard may keep it from being computed.
 */
export function compileExpression(compiler: Compiler, expr: Expr, isGuarded = false): Evaluator {
  const guards = isGuarded || GUARDS.test(expr.kind);
  const evaluate = build(
    compiler,
    expr,
    expr.args.map((part) => compileExpression(compiler, part, guards)),
  );
  if (expr.args.length === 0 || contains(expr, varies)) return evaluate;
  try {
    const value = evaluate([]);
    return () => value;
  } catch (error) {
    if (isGuarded) return evaluate;
    throw error;
  }
}

function varies(expr: Expr): boolean {
  if (/^(column|parameter|subquery|subject)$/.test(expr.kind)) return true;
  return (
    volatilityOf(expr) !== 'immutable' ||
    (expr.kind === 'function' && (expr.callable as SqlFunction).returnsSet === true)
  );
}

function build(compiler: Compiler, expr: Expr, parts: readonly Evaluator[]): Evaluator {
  const [first, second] = parts;
  switch (expr.kind) {
    case 'constant':
      return () => expr.value;
    case 'parameter':
      return (frame) => frame[PARAMETER_SLOT][expr.index];
    case 'column': {
      const { slot, index } = expr;
      if (index === PRESENCE) return (frame) => (frame[slot] === MISSING ? null : true);
      return (frame) => frame[slot][index] ?? null;
    }
    case 'subject':
      return (frame) => frame[expr.slot][0];
    case 'let':
      return (frame) => {
        frame[expr.slot] = [first(frame)];
        return second(frame);
      };
    case 'operator':
    case 'function':
    case 'any':
    case 'all':
      return compileOperation(bindCall(compiler, expr), parts);
    case 'cast':
      return compileCast(compiler, expr, first);
    case 'subquery':
      return compileSubquery(compiler, expr, first);
    default:
      return compileOperation({ kind: expr.kind }, parts);
  }
}

function bindCall({ database }: Compiler, expr: Call): CallOperation {
  const { kind, callable, type, inputCollation } = expr;
  const args = [...expr.args];
  const isOverElements = kind === 'any' || kind === 'all';
  if (isOverElements) args[1] = { ...args[1], type: baseOf(args[1].type).element as Type };
  return {
    kind,
    call: bindFunction(callable, callSite(database, args, type, inputCollation)),
    strict: callable.strict,
    isMembership: isOverElements && isMembership(expr),
  };
}

/** Whether a call is IN or NOT IN, over values that a `Set` can tell apart. */
function isMembership({ kind, name, args: [operand, array] }: Call): boolean {
  const type = baseOf(operand.type).name;
  const isAlike = baseOf(baseOf(array.type).element as Type).name === type;
  return name === (kind === 'any' ? '=' : '<>') && isAlike && PRIMITIVE.test(type);
}

function compileCast(
  { database }: Compiler,
  { callable, args, type, modifier, explicit }: Cast,
  operand: Evaluator,
): Evaluator {
  const apply = (call: CallOperation['call']): Evaluator =>
    compileOperation({ kind: 'function', call }, [operand]);
  if (callable) return apply(bindFunction(callable, callSite(database, args, type)));
  // The node's own type may since have been taken for its base type, which has no modifier.
  const rules = args[0].type.modifier;
  return modifier && rules ? apply((value) => rules.apply(value, modifier, explicit)) : operand;
}
