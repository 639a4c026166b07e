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
import type { Settings } from '../../contracts/types/settings';
import { actualTypeOf, baseOf, type Type } from '../../contracts/types/type';
import { findConversion, throughText, type Conversion } from './cast';
import { constantValue } from './constant';
import { compileOperation, type CallOperation, type Evaluator, type Operation } from './operations';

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

/** Stands among the uses of a form that the first release computed wrongly, to make its index stale. */
const CORRECTED = { name: 'expression', revision: 1 };

/** The least and the most arguments, for the kinds that do not take any number. */
const ARGUMENT_COUNTS: Partial<Record<Expression['kind'], readonly [number, number]>> = {
  any: [2, 2],
  all: [2, 2],
  let: [2, 2],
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
    collationName: collation,
    settings,
  });
}

class Compiler {
  readonly columns = new Set<number>();
  readonly uses = new Set<object>();
  isImmutable = true;
  private variables: ReadonlyMap<string, Node> = new Map();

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
      case 'any':
      case 'all':
        return this.call(expression.kind, expression.name, operands(), expression.collation);
      case 'cast':
        return this.cast(operands()[0], expression);
      case 'and':
      case 'or':
      case 'not':
        return nodeOf(
          { kind: expression.kind },
          scope.registry.type('bool'),
          operands().map(asTest),
        );
      case 'isNull':
        return nodeOf({ kind: 'isNull' }, scope.registry.type('bool'), operands());
      case 'coalesce':
      case 'case':
      case 'array': {
        const { kind } = expression;
        const parts = operands();
        const { type } = parts[kind === 'case' ? parts.length - 1 : 0];
        return nodeOf({ kind }, kind === 'array' ? type.array : type, parts);
      }
      case 'let':
        return this.let(expression.name, argumentsOf(expression), depth + 1);
      case 'variable': {
        const variable = this.variables.get(expression.name);
        if (variable) return variable;
        throw invalidArgument('a variable', 'the name of a "let" around it', expression.name);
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

  private let(name: string, [given, rest]: readonly Expression[], depth: number): Node {
    const outer = this.variables;
    const value = this.node(given, depth);
    let current: unknown;
    this.variables = new Map(outer).set(name, { ...value, evaluate: () => current });
    const body = this.node(rest, depth);
    this.variables = outer;
    const evaluate: Evaluator = (row) => {
      // A function in the body may run this same expression again.
      const before = current;
      current = value.evaluate(row);
      try {
        return body.evaluate(row);
      } finally {
        current = before;
      }
    };
    return { ...body, evaluate };
  }

  private call(kind: CallOperation['kind'], name: string, parts: Node[], given?: string): Node {
    const { registry } = this.scope;
    const collation = given ?? collationOf(parts);
    const types = parts.map((part) => part.type);
    const isOverElements = kind === 'any' || kind === 'all';
    if (isOverElements) types[1] = baseOf(types[1]).element ?? types[1];
    const resolved =
      kind === 'function'
        ? registry.resolveFunction(name, types)
        : findOperator(registry, name, types);
    if (!resolved) {
      const message = `function ${name}(${types.map((type) => type.name).join(', ')}) does not exist`;
      throw new CoppiceError(SqlState.undefinedFunction, message, {
        hint: 'Pass the plugin that brings it to open().',
      });
    }
    const { definition, returnType } = resolved;
    this.uses.add(definition);
    const isCollatedBody = registry.collation(collation) && registry.originOf(definition)?.object;
    if (isCollatedBody || (isOverElements && definition.strict === false)) this.uses.add(CORRECTED);
    if ((definition.volatility ?? 'immutable') !== 'immutable') this.isImmutable = false;
    const owner = `${kind === 'function' ? kind : 'operator'} "${name}"`;
    const call = guardHook(
      owner,
      'call',
      guardHook(owner, 'bind', bindResolved)(resolved, this.scope, collation),
    );
    return nodeOf({ kind, call, strict: definition.strict }, returnType, parts, collation);
  }

  private cast(operand: Node, expression: Extract<Expression, { kind: 'cast' }>): Node {
    const { registry, settings } = this.scope;
    const { modifier, explicit = false } = expression;
    const [from, type] = [actualTypeOf(operand.type), this.type(expression.type)];
    // Between integers the text form is exact, so identity columns need no plugin for their casts.
    const areNumbers = from.category === 'N' && type.category === 'N';
    const conversion: Conversion | undefined =
      findConversion(registry, from, type) ?? (areNumbers ? throughText : undefined);
    if (!conversion) {
      const message = `cannot cast type ${operand.type.name} to ${type.name}`;
      throw new CoppiceError(SqlState.cannotCoerce, message);
    }
    const cast = conversion.cast ?? conversion;
    const isDeclared = 'from' in cast;
    if (isDeclared) this.uses.add(cast);
    // Of the text forms, the typed API distrusts only those of dates and times.
    const followsZone = operand.type !== type && [from, type].some((one) => one.category === 'D');
    if (isDeclared ? (cast.volatility ?? 'immutable') !== 'immutable' : followsZone)
      this.isImmutable = false;

    const site = { argumentTypes: [from], returnType: type, settings };
    const converted =
      operand.type === type
        ? operand
        : nodeOf({ kind: 'function', call: bindFunction(conversion, site) }, type, [operand]);
    // `x::varchar(3)` as a text may be stored as a cast to `text` with the length of its operand.
    const rules = type.modifier ?? operand.type.modifier;
    if (!modifier || !rules) return converted;
    if (!type.modifier) this.uses.add(CORRECTED);
    const call = (value: unknown): unknown => rules.apply(value, modifier, explicit);
    return nodeOf({ kind: 'function', call }, type, [converted]);
  }
}

function nodeOf(
  operation: Operation,
  type: Type,
  parts: readonly Node[],
  collation = collationOf(parts),
): Node {
  const evaluators = parts.map((part) => part.evaluate);
  return {
    type,
    collation: type.collate && collation,
    evaluate: compileOperation(operation, evaluators),
  };
}

function argumentsOf(expression: Expression): readonly Expression[] {
  const given = (expression as { arguments?: readonly Expression[] }).arguments;
  const [least, most] = ARGUMENT_COUNTS[expression.kind] ?? [0, Infinity];
  if (Array.isArray(given) && given.length >= least && given.length <= most) return given;
  const count = least === most ? least : `at least ${least}`;
  throw invalidArgument(`the arguments of "${expression.kind}"`, `a list of ${count}`, given);
}

function collationOf(parts: readonly Node[]): string | undefined {
  return parts.find((part) => part.collation !== undefined)?.collation;
}
