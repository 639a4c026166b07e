import { arrayElements, baseOf, bindFunction } from '@coppice/core';
import type { BoundFunction, CallSite, Database, Type } from '@coppice/core';
import { actualTypeOf } from '@coppice/core/authoring';
import { contains, volatilityOf } from '../bind/expressions';
import { PRESENCE } from '../bind/items';
import { PARAMETER_SLOT } from '../bind/scope';
import type { Call, Cast, Expr } from '../bind/tree';
import type { SqlFunction } from '../types/signature';
import { MISSING, type Compiler, type Evaluator, type Row } from './frame';
import { PRIMITIVE } from './row-map';
import { compileSubquery } from './subquery';

/** The forms that may leave some of their arguments uncomputed. */
const GUARDS = /^(and|or|case|coalesce)$/;

/** What a function is told of its call. */
export function callSite(
  { registry, settings }: Database,
  args: readonly Expr[],
  returnType: Type,
  collation?: string,
): CallSite {
  const argumentTypes = args.map(({ type }) => actualTypeOf(type));
  return { argumentTypes, returnType, collation: registry.collation(collation), settings };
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
      return compileCall(bindCall(compiler, expr, expr.args), expr.callable.strict ?? true, parts);
    case 'any':
    case 'all':
      return compileOverElements(compiler, expr, first, second);
    case 'cast':
      return compileCast(compiler, expr, first);
    case 'subquery':
      return compileSubquery(compiler, expr, first);
    case 'and':
    case 'or': {
      const decisive = expr.kind === 'or';
      return (frame) => {
        let result: boolean | null = !decisive;
        for (const part of parts) {
          const value = part(frame);
          if (value === decisive) return decisive;
          if (value === null) result = null;
        }
        return result;
      };
    }
    case 'not':
      return (frame) => {
        const value = first(frame);
        return value === null ? null : !value;
      };
    case 'isNull':
      return (frame) => first(frame) === null;
    case 'array':
      return (frame) => parts.map((part) => part(frame));
    case 'coalesce':
      return (frame) => {
        let value: unknown = null;
        for (let at = 0; value === null && at < parts.length; at++) value = parts[at](frame);
        return value;
      };
    case 'case':
      return (frame) => {
        let at = 0;
        while (at + 1 < parts.length && parts[at](frame) !== true) at += 2;
        return parts[Math.min(at + 1, parts.length - 1)](frame);
      };
  }
}

function bindCall(
  { database }: Compiler,
  { callable, type, inputCollation }: Call,
  args: readonly Expr[],
): BoundFunction {
  return bindFunction(callable, callSite(database, args, type, inputCollation));
}

function compileCall(
  call: BoundFunction,
  isStrict: boolean,
  parts: readonly Evaluator[],
): Evaluator {
  const [first, second] = parts;
  if (isStrict && parts.length === 1) {
    return (frame) => {
      const value = first(frame);
      return value === null ? null : (call(value) ?? null);
    };
  }
  if (isStrict && parts.length === 2) {
    return (frame) => {
      const left = first(frame);
      const right = second(frame);
      return left === null || right === null ? null : (call(left, right) ?? null);
    };
  }
  return (frame) => {
    const values = parts.map((part) => part(frame));
    return isStrict && values.includes(null) ? null : (call(...values) ?? null);
  };
}

function compileOverElements(
  compiler: Compiler,
  expr: Call,
  left: Evaluator,
  right: Evaluator,
): Evaluator {
  const [operand, array] = expr.args;
  const call = bindCall(compiler, expr, [
    operand,
    { ...array, type: baseOf(array.type).element as Type },
  ]);
  const isStrict = expr.callable.strict ?? true;
  const decisive = expr.kind === 'any';
  const membersOf = isMembership(expr) ? repeatedMembers() : undefined;
  return (frame) => {
    const value = left(frame);
    const elements = right(frame) as Row | null;
    if (elements === null) return null;
    const members = value === null ? undefined : membersOf?.(elements);
    if (members) return members.has(value) ? decisive : members.has(null) ? null : !decisive;
    let result: boolean | null = !decisive;
    for (const element of arrayElements(elements)) {
      const outcome =
        isStrict && (value === null || element === null) ? null : call(value, element);
      if (outcome === decisive) return decisive;
      if (outcome === null) result = null;
    }
    return result;
  };
}

/** Whether a call is IN or NOT IN, over values that a `Set` can tell apart. */
function isMembership({ kind, name, args: [operand, array] }: Call): boolean {
  const type = baseOf(operand.type).name;
  const isAlike = baseOf(baseOf(array.type).element as Type).name === type;
  return name === (kind === 'any' ? '=' : '<>') && isAlike && PRIMITIVE.test(type);
}

/** Gives the elements of an array as a set, once the same array has come twice in a row. */
function repeatedMembers(): (array: Row) => ReadonlySet<unknown> | undefined {
  let last: Row | undefined;
  let members: Set<unknown> | undefined;
  return (array) => {
    members = array === last ? (members ?? new Set(arrayElements(array))) : undefined;
    last = array;
    return members;
  };
}

function compileCast(
  { database }: Compiler,
  { callable, args, type, modifier, explicit }: Cast,
  operand: Evaluator,
): Evaluator {
  if (callable)
    return compileCall(bindFunction(callable, callSite(database, args, type)), true, [operand]);
  // The node's own type may since have been taken for its base type, which has no modifier.
  const rules = args[0].type.modifier;
  return modifier && rules
    ? compileCall((value) => rules.apply(value, modifier, explicit), true, [operand])
    : operand;
}
