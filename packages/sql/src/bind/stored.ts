// Between bound expressions and the ones that core stores.
import { constant, type Callable, type Database, type Expression, type Type } from '@coppice/core';
import { unsupported } from '../errors';
import { readName } from '../parse/identifiers';
import { isUnknown } from '../types/pseudo-types';
import { constantOf } from './expressions';
import type { Call, Expr } from './tree';

/** The code of a stored expression that stands within a bound one. */
interface Embedded extends Callable {
  readonly expression?: Expression;
}

/** An expression as data, or `undefined` if it holds what cannot be stored. */
export function tryToStore(
  database: Database,
  expr: Expr,
  subjects: ReadonlyMap<number, Expression | undefined> = new Map(),
): Expression | undefined {
  const type = isUnknown(expr.type) ? database.registry.type('text') : expr.type;
  if (!database.registry.findType(type.name)) return undefined;
  if (expr.kind === 'let') {
    const subject = tryToStore(database, expr.args[0], subjects);
    return tryToStore(database, expr.args[1], new Map(subjects).set(expr.slot, subject));
  }
  const args = expr.args.map((part) => tryToStore(database, part, subjects));
  if (!args.every((part) => part !== undefined)) return undefined;

  switch (expr.kind) {
    case 'constant':
      return constant(type, expr.value);
    case 'column':
      return { kind: 'column', name: expr.name };
    case 'subject':
      return subjects.get(expr.slot);
    case 'parameter':
    case 'subquery':
      return undefined;
    case 'cast': {
      const modifier = expr.modifier && { modifier: expr.modifier, explicit: expr.explicit };
      return { kind: 'cast', type: type.name, arguments: args, ...modifier };
    }
    case 'operator':
    case 'function':
    case 'any':
    case 'all':
      return storeCall(expr, args);
    default:
      return { kind: expr.kind, arguments: args };
  }
}

function storeCall(call: Call, args: readonly Expression[]): Expression {
  const { kind, name, inputCollation, callable } = call;
  const [first] = call.args;
  if (name === 'nextval' && first?.kind === 'constant' && typeof first.value === 'string') {
    return { kind: 'nextval', sequence: readName(first.value) };
  }
  const collation = inputCollation === undefined ? {} : { collation: inputCollation };
  return (callable as Embedded).expression ?? { kind, name, arguments: args, ...collation };
}

/** An expression as data. One that cannot be stored is error 0A000. */
export function toStored(database: Database, expr: Expr): Expression {
  const stored = tryToStore(database, expr);
  if (stored) return stored;
  throw unsupported('storing an expression with an anonymous row or a parameter', expr.location);
}

/** A stored expression that reads no column, as a bound one. */
export function fromStored(database: Database, expression: Expression): Expr {
  const compiled = database.compile(expression);
  const type: Type = database.registry.type(compiled.type);
  if (expression.kind === 'constant') return constantOf(type, compiled.evaluate([]));
  const callable: Embedded = {
    expression,
    volatility: 'volatile',
    call: () => compiled.evaluate([]),
  };
  return { kind: 'function', name: 'default', callable, type, args: [] };
}

/** Whether two stored expressions are written alike. */
export function isSameStored(a: Expression | undefined, b: Expression | undefined): boolean {
  const keys = ['kind', 'name', 'type', 'data', 'sequence', 'arguments', 'modifier'];
  return JSON.stringify(a, keys) === JSON.stringify(b, keys);
}

/** What the JSON of a stored expression holds wherever it calls a function of this name. */
export function callText(name: string): string {
  return `"name":${JSON.stringify(name)},"arguments"`;
}
