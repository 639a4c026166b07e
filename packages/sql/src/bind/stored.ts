// Between bound expressions and the ones that core stores.
import { arrayElements, constant } from '@coppice/core';
import { baseOf, parametersOf } from '@coppice/core/authoring';
import type { Callable, Database, Expression, FunctionDefinition } from '@coppice/core';
import type { OperatorDefinition, Registry, Resolved, Type } from '@coppice/core';
import { unsupported } from '../errors';
import { readName } from '../parse/identifiers';
import { isUnknown } from '../types/pseudo-types';
import type { SqlFunction } from '../types/signature';
import { constantOf, isVolatile } from './expressions';
import type { Binding, Call, Cast, Expr } from './tree';

/** Code that says how a call of it is stored. */
export interface Embedded extends Callable {
  readonly expression?: Expression;
}

/** A stored expression, and the type that core finds for it. */
interface Stored {
  readonly expression: Expression;
  readonly type: Type;
}

type Definition = FunctionDefinition | OperatorDefinition;

/** Writes bound expressions as data. Each method gives `undefined` for what cannot be stored. */
class Storer {
  private readonly subjects = new Map<number, Stored>();

  constructor(private readonly registry: Registry) {}

  store(expr: Expr): Stored | undefined {
    const type = this.typeOf(expr);
    if (!this.registry.findType(type.name)) return undefined;
    if (needsNames(expr)) return undefined;
    if (expr.kind === 'let') return this.binding(expr);
    if (expr.kind === 'function' && (expr.callable as SqlFunction).spreads) {
      const plain = withoutSpread(expr);
      return plain && this.store(plain);
    }
    const parts = expr.args.map((part) => this.store(part));
    if (!parts.every((part) => part !== undefined)) return undefined;

    switch (expr.kind) {
      case 'constant':
        return { expression: constant(type, expr.value), type };
      case 'column':
        return { expression: { kind: 'column', name: expr.name }, type: expr.ownType ?? type };
      case 'subject':
        return this.subjects.get(expr.slot);
      case 'parameter':
      case 'subquery':
        return undefined;
      case 'cast':
        return storeCast(expr, parts[0]);
      case 'operator':
      case 'function':
      case 'any':
      case 'all':
        return this.call(expr, parts);
      default: {
        const { kind } = expr;
        const model = parts[kind === 'case' ? parts.length - 1 : 0].type;
        return {
          expression: { kind, arguments: parts.map(({ expression }) => expression) },
          type: kind === 'array' ? model.array : /^(case|coalesce)$/.test(kind) ? model : type,
        };
      }
    }
  }

  private typeOf({ type }: Expr): Type {
    return isUnknown(type) ? this.registry.type('text') : type;
  }

  /** A value that is always the same is written out wherever it is used, as format 1 can hold that. */
  private binding({ slot, args: [given, rest] }: Binding): Stored | undefined {
    const value = this.store(given);
    if (!value) return undefined;
    const name = `v${this.subjects.size + 1}`;
    const variable: Stored = { expression: { kind: 'variable', name }, type: value.type };
    this.subjects.set(slot, isVolatile(given) ? variable : value);
    const body = this.store(rest);
    if (!body || !isVolatile(given)) return body;
    // These are the forms that can be written as SQL again.
    if (!/^(let|case|not)$/.test(body.expression.kind)) return undefined;
    const both = [value.expression, body.expression];
    return { expression: { kind: 'let', name, arguments: both }, type: body.type };
  }

  /** Core finds a call's code by the types of its arguments, and must find the code that SQL chose. */
  private call(call: Call, parts: readonly Stored[]): Stored | undefined {
    const { kind, name, inputCollation, callable, args } = call;
    const type = call.ownType ?? call.type;
    const { expression } = callable as Embedded;
    if (expression) return { expression, type };
    if (name === 'nextval' && args[0]?.kind === 'constant' && typeof args[0].value === 'string') {
      return { expression: { kind: 'nextval', sequence: readName(args[0].value) }, type };
    }

    const wanted = args.map((arg) => this.typeOf(arg));
    const meant = this.resolve(call, wanted);
    if (!meant || !isDeclaredAs(callable, meant.definition)) return undefined;
    const found = this.resolve(
      call,
      parts.map((part) => part.type),
    );
    const isAlike =
      found?.definition === meant.definition &&
      baseOf(found.returnType).name === baseOf(meant.returnType).name;
    const written = parts.map((part, at) => (isAlike ? part : castTo(wanted[at], part)).expression);
    const collation = inputCollation === undefined ? {} : { collation: inputCollation };
    return {
      expression: { kind, name, arguments: written, ...collation },
      type: (isAlike ? found : meant).returnType,
    };
  }

  private resolve({ kind, name }: Call, types: readonly Type[]): Resolved<Definition> | undefined {
    if (kind === 'function') return this.registry.resolveFunction(name, types);
    const [left, right] = types;
    const operands = kind === 'operator' ? types : [left, baseOf(right).element ?? right];
    return this.registry.resolveOperator(name, operands);
  }
}

/** Whether a node may turn an OID into its name, or back. Only a statement knows the names. */
function needsNames({ kind, type, args }: Expr): boolean {
  const types = [type, ...args.map((arg) => arg.type)].map((each) => each.element ?? each);
  const spells = kind === 'cast' || type.category === 'S';
  return (
    spells &&
    types.some((each) => 'hasNames' in each) &&
    types.some(({ category }) => category === 'S')
  );
}

/** `f(VARIADIC ARRAY[a, b])` as `f(a, b)`. A stored call cannot spread any other array. */
function withoutSpread(call: Call): Call | undefined {
  const array = call.args[call.args.length - 1];
  const element = baseOf(array.type).element as Type;
  const values = array.kind === 'constant' ? arrayElements((array.value ?? []) as unknown[]) : [];
  const items =
    array.kind === 'array' ? array.args : values.map((value) => constantOf(element, value));
  const callable: Partial<SqlFunction> = { ...call.callable, spreads: false };
  return items.length > 0
    ? { ...call, callable, args: [...call.args.slice(0, -1), ...items] }
    : undefined;
}

/** Whether the code of a call has a declaration's signature. That of special syntax has none. */
function isDeclaredAs(callable: Callable, definition: Definition): boolean {
  const signature = (each: Definition): string =>
    ('right' in each ? parametersOf(each) : each.parameters).map(({ name }) => name).join();
  return !('returns' in callable) || signature(callable as Definition) === signature(definition);
}

function storeCast({ type, args, modifier, explicit }: Cast, operand: Stored): Stored {
  // A modifier belongs to the operand's type, though the result may be taken for its base type.
  const target = modifier ? args[0].type : type;
  const expression: Expression = {
    kind: 'cast',
    type: target.name,
    arguments: [operand.expression],
    ...(modifier && { modifier, explicit }),
  };
  return { expression, type: target };
}

function castTo(type: Type, part: Stored): Stored {
  if (part.type.name === type.name) return part;
  return { expression: { kind: 'cast', type: type.name, arguments: [part.expression] }, type };
}

/** An expression as data, or `undefined` if it holds what cannot be stored. */
export function tryToStore({ registry }: Database, expr: Expr): Expression | undefined {
  return new Storer(registry).store(expr)?.expression;
}

/** An expression as data. One that cannot be stored is error 0A000. */
export function toStored(database: Database, expr: Expr): Expression {
  const stored = tryToStore(database, expr);
  if (stored) return stored;
  throw unsupported(
    'storing an expression with an anonymous row, a parameter, the name of an OID, a VARIADIC array or an ambiguous call',
    expr.location,
  );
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
  const keys = ['kind', 'name', 'type', 'data', 'sequence', 'arguments', 'modifier', 'collation'];
  return JSON.stringify(a, keys) === JSON.stringify(b, keys);
}

/** What the JSON of a stored expression holds wherever it calls a function of this name. */
export function callText(name: string): string {
  return `"name":${JSON.stringify(name)},"arguments"`;
}
