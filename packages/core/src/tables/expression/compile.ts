import { guardHook } from '../../contracts/am/hook-error';
import type { Expression } from '../../contracts/api/expression';
import { invalidArgument } from '../../base/arguments';
import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import {
  bindFunction,
  type BoundFunction,
  type Callable,
  type OperatorDefinition,
} from '../../contracts/plugin/function';
import type { Registry, Resolved } from '../../contracts/plugin/registry';
import { arrayElements } from '../../contracts/types/array/array-shape';
import type { Settings } from '../../contracts/types/settings';
import { actualTypeOf, baseOf, type Type } from '../../contracts/types/type';
import { converter } from './cast';
import { constantValue } from './constant';

/** What an expression may refer to. */
export interface Scope {
  readonly registry: Registry;
  readonly settings: Settings;
  readonly columns: readonly {
    readonly name: string;
    readonly type: Type;
    readonly collation?: string;
  }[];
  nextval(sequence: string): bigint;
}

export type Evaluator = (row: readonly unknown[]) => unknown;

/** An expression that is ready to run, and what it needs. */
export interface Program {
  readonly type: Type;
  readonly evaluate: Evaluator;
  /** The positions of the columns that it reads. */
  readonly columns: readonly number[];
  /** The types, operators and functions that it uses. */
  readonly uses: readonly object[];
  /** Whether the same row always gives the same result. */
  readonly isImmutable: boolean;
}

interface Node {
  readonly type: Type;
  readonly evaluate: Evaluator;
  readonly collation?: string;
}

const DEEPEST_EXPRESSION = 400;

/** The least and the most arguments, for the kinds that do not take any number. */
const ARGUMENT_COUNTS: Partial<Record<Expression['kind'], readonly [number, number]>> = {
  any: [2, 2],
  all: [2, 2],
  cast: [1, 1],
  not: [1, 1],
  isNull: [1, 1],
  coalesce: [1, Infinity],
  case: [1, Infinity],
  array: [1, Infinity],
};

export function compile(expression: Expression, scope: Scope): Program {
  const compiler = new Compiler(scope);
  const { type, evaluate } = compiler.node(expression, 0);
  const { columns, uses, isImmutable } = compiler;
  return { type, evaluate, columns: [...columns], uses: [...uses], isImmutable };
}

/** Compiles an expression that must give true, false or NULL. */
export function compileTest(expression: Expression, scope: Scope): Program {
  return asTest(compile(expression, scope));
}

function asTest<Typed extends Node>(node: Typed): Typed {
  if (baseOf(node.type).name === 'bool') return node;
  const message = `a condition must be of type bool, not ${node.type.name}`;
  throw new CoppiceError(SqlState.datatypeMismatch, message);
}

/** The operator for exactly these types, or error 42883. */
export function findOperator(
  registry: Registry,
  name: string,
  types: readonly Type[],
): Resolved<OperatorDefinition> {
  const resolved = registry.resolveOperator(name, types);
  if (resolved) return resolved;
  const names = types.map((type) => type.name);
  const written = [...names.slice(0, -1), name, ...names.slice(-1)].join(' ');
  throw new CoppiceError(SqlState.undefinedFunction, `operator does not exist: ${written}`);
}

/** The code of a resolved operator or function. */
export function bindResolved(
  { definition, argumentTypes, returnType }: Resolved<Callable>,
  { registry, settings }: Pick<Scope, 'registry' | 'settings'>,
  collation: string | undefined,
): BoundFunction {
  return bindFunction(definition, {
    argumentTypes: argumentTypes.map(actualTypeOf),
    returnType,
    collation: registry.collation(collation),
    settings,
  });
}

class Compiler {
  readonly columns = new Set<number>();
  readonly uses = new Set<object>();
  isImmutable = true;

  constructor(private readonly scope: Scope) {}

  node(expression: Expression, depth: number): Node {
    if (depth > DEEPEST_EXPRESSION) {
      throw new CoppiceError(
        SqlState.tooDeep,
        `an expression nests over ${DEEPEST_EXPRESSION} deep`,
      );
    }
    const { scope } = this;
    const operands = (): Node[] =>
      argumentsOf(expression).map((argument) => this.node(argument, depth + 1));
    const bool = scope.registry.type('bool');

    switch (expression?.kind) {
      case 'column':
        return this.column(expression.name);
      case 'constant': {
        const type = this.type(expression.type);
        const value = constantValue(type, expression.data);
        return { type, evaluate: () => value };
      }
      case 'nextval':
        this.isImmutable = false;
        return { type: this.type('int8'), evaluate: () => scope.nextval(expression.sequence) };
      case 'operator':
      case 'function':
        return this.call(expression.kind, expression.name, operands(), expression.collation);
      case 'any':
      case 'all':
        return this.overElements(
          expression.kind,
          expression.name,
          operands(),
          expression.collation,
        );
      case 'cast':
        return this.cast(operands()[0], expression);
      case 'and':
      case 'or': {
        const parts = operands().map(asTest);
        const decisive = expression.kind === 'or';
        return {
          type: bool,
          evaluate: (row) => decide(parts, (part) => part.evaluate(row), decisive),
        };
      }
      case 'not': {
        const [{ evaluate }] = operands().map(asTest);
        return { type: bool, evaluate: (row) => negate(evaluate(row)) };
      }
      case 'isNull': {
        const [{ evaluate }] = operands();
        return { type: bool, evaluate: (row) => evaluate(row) === null };
      }
      case 'coalesce':
        return coalesce(operands());
      case 'case':
        return choice(operands());
      case 'array': {
        const parts = operands();
        return {
          type: parts[0].type.array,
          evaluate: (row) => parts.map((part) => part.evaluate(row)),
        };
      }
      default:
        throw new CoppiceError(
          SqlState.invalidParameterValue,
          `${show(expression)} is not an expression`,
        );
    }
  }

  private type(name: string): Type {
    const type = this.scope.registry.type(name);
    this.uses.add(type);
    return type;
  }

  private column(name: string): Node {
    const position = this.scope.columns.findIndex((column) => column.name === name);
    if (position < 0) {
      throw new CoppiceError(SqlState.undefinedColumn, `column "${name}" does not exist`, {
        column: name,
      });
    }
    this.columns.add(position);
    const { type, collation } = this.scope.columns[position];
    return { type, collation, evaluate: (row) => row[position] };
  }

  private bind(
    kind: 'operator' | 'function',
    name: string,
    types: readonly Type[],
    collation: string | undefined,
  ): { run: BoundFunction; returnType: Type; isStrict: boolean } {
    const { registry } = this.scope;
    const resolved =
      kind === 'operator'
        ? findOperator(registry, name, types)
        : registry.resolveFunction(name, types);
    if (!resolved) {
      const message = `function ${name}(${types.map((type) => type.name).join(', ')}) does not exist`;
      throw new CoppiceError(SqlState.undefinedFunction, message, {
        hint: 'Pass the plugin that brings it to open().',
      });
    }
    const { definition, returnType } = resolved;
    this.uses.add(definition);
    if ((definition.volatility ?? 'immutable') !== 'immutable') this.isImmutable = false;
    const owner = `${kind} "${name}"`;
    const run = guardHook(
      owner,
      'call',
      guardHook(owner, 'bind', bindResolved)(resolved, this.scope, collation),
    );
    return { run, returnType, isStrict: definition.strict ?? true };
  }

  private call(kind: 'operator' | 'function', name: string, parts: Node[], given?: string): Node {
    const collation = given ?? collationOf(parts);
    const types = parts.map((part) => part.type);
    const { run, returnType, isStrict } = this.bind(kind, name, types, collation);
    const evaluate: Evaluator = (row) => {
      const values = parts.map((part) => part.evaluate(row));
      return isStrict && values.includes(null) ? null : (run(...values) ?? null);
    };
    return { type: returnType, collation: returnType.collate && collation, evaluate };
  }

  private overElements(kind: 'any' | 'all', name: string, parts: Node[], given?: string): Node {
    const [left, list] = parts;
    const types = [left.type, baseOf(list.type).element ?? list.type];
    const { run, returnType } = this.bind('operator', name, types, given ?? collationOf(parts));
    const evaluate: Evaluator = (row) => {
      const [value, array] = [left.evaluate(row), list.evaluate(row)];
      if (array === null) return null;
      const test = (element: unknown): unknown =>
        value === null || element === null ? null : run(value, element);
      return decide(arrayElements(array as unknown[]), test, kind === 'any');
    };
    return { type: returnType, evaluate };
  }

  private cast(operand: Node, expression: Extract<Expression, { kind: 'cast' }>): Node {
    const { registry, settings } = this.scope;
    const { modifier, explicit = false } = expression;
    const type = this.type(expression.type);
    const cast = registry.findCast(baseOf(operand.type), baseOf(type));
    if (cast) this.uses.add(cast);
    // The text forms of dates and times follow the time zone.
    const followsZone =
      operand.type !== type && [operand.type, type].some((one) => one.category === 'D');
    if (cast ? (cast.volatility ?? 'immutable') !== 'immutable' : followsZone)
      this.isImmutable = false;
    const convert = converter(operand.type, type, registry, settings);
    const evaluate: Evaluator = (row) => {
      const value = operand.evaluate(row);
      const converted = value === null ? null : convert(value);
      if (converted === null || !modifier || !type.modifier) return converted;
      return type.modifier.apply(converted, modifier, explicit);
    };
    return { type, collation: type.collate && operand.collation, evaluate };
  }
}

function argumentsOf(expression: Expression): readonly Expression[] {
  const given = (expression as { arguments?: readonly Expression[] }).arguments;
  const [least, most] = ARGUMENT_COUNTS[expression.kind] ?? [0, Infinity];
  if (Array.isArray(given) && given.length >= least && given.length <= most) return given;
  const count = least === most ? least : `at least ${least}`;
  throw invalidArgument(`the arguments of "${expression.kind}"`, `a list of ${count}`, given);
}

/** Three-valued OR (`decisive` is true) or AND (false) over items. */
function decide<Item>(
  items: readonly Item[],
  test: (item: Item) => unknown,
  decisive: boolean,
): boolean | null {
  let result: boolean | null = !decisive;
  for (const item of items) {
    const value = test(item);
    if (value === decisive) return decisive;
    if (value === null) result = null;
  }
  return result;
}

function negate(value: unknown): boolean | null {
  return value === null ? null : !value;
}

function collationOf(parts: readonly Node[]): string | undefined {
  return parts.find((part) => part.collation !== undefined)?.collation;
}

function coalesce(parts: readonly Node[]): Node {
  const evaluate: Evaluator = (row) => {
    for (const part of parts) {
      const value = part.evaluate(row);
      if (value !== null) return value;
    }
    return null;
  };
  return { type: parts[0].type, collation: collationOf(parts), evaluate };
}

function choice(parts: readonly Node[]): Node {
  const otherwise = parts[parts.length - 1];
  const evaluate: Evaluator = (row) => {
    for (let at = 0; at + 1 < parts.length; at += 2) {
      if (parts[at].evaluate(row) === true) return parts[at + 1].evaluate(row);
    }
    return otherwise.evaluate(row);
  };
  return { type: otherwise.type, collation: collationOf(parts), evaluate };
}
