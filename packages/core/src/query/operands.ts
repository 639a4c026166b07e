import { hookError } from '../contracts/am/hook-error';
import { invalidArgument } from '../base/arguments';
import { CoppiceError, show } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { Expression } from '../contracts/api/expression';
import { compile } from '../tables/expression/compile';
import { columnNamed, labelOf } from '../tables/expression/walk';
import { positionOf, type Source } from '../tables/source';
import { yields } from '../contracts/plugin/yielding';
import { baseOf, type Type } from '../contracts/types/type';
import { isPattern, matchSignature } from '../contracts/types/type-pattern';

/** The operators that the typed API spells in words. */
const SYMBOLS = new Map([
  ['in', '='],
  ['not in', '<>'],
  ['like', '~~'],
  ['not like', '!~~'],
  ['ilike', '~~*'],
  ['not ilike', '!~~*'],
]);

/** What a condition or an order is on: a column, by its name, or an expression. */
export type Subject = string | Expression;

export function expressionOf(source: Source, subject: Subject): Expression {
  if (typeof subject === 'object' && subject !== null && 'kind' in subject)
    return structuredClone(subject);
  positionOf(source, subject);
  return columnNamed(subject);
}

/** Works out which of an operator's operand types a program's input is meant as. */
export class OperandReader {
  /** The types that the operator takes on its right, as a rule the column's own first. */
  readonly types: readonly Type[];
  readonly target: Expression;
  readonly symbol: string;
  /** How a list of operands is taken, if it takes one. */
  readonly list: 'in' | 'all' | undefined;
  /** Where the type of the operand that was read last is in {@link types}. */
  chosen = 0;
  /** The hooks of each type, at hand: types differ in shape, which makes their members slow. */
  private readonly hooks: readonly Pick<Type, 'accepts' | 'from'>[];

  /** @param operator - A boolean operator, `<->` for a distance, or one in words. */
  constructor(
    private readonly source: Source,
    subject: Subject,
    readonly operator: string,
  ) {
    this.target = expressionOf(source, subject);
    this.symbol = SYMBOLS.get(operator) ?? operator;
    this.list = operator === 'in' ? 'in' : operator === 'not in' ? 'all' : undefined;
    const type = baseOf(compile(this.target, source).type);
    this.types = operandTypes(source, type, this.symbol);
    this.hooks = this.types.map(({ accepts, from }) => ({ accepts, from }));
    if (this.types.length > 0) return;
    const names = new Set(source.registry.operators.map(({ name }) => name));
    const valid = [...names].filter(
      (name) => name !== '<->' && operandTypes(source, type, name).length > 0,
    );
    const column = labelOf(this.target);
    const needsPlugin = type.name === 'text' && this.symbol.includes('~~');
    const message = `column "${column}" of type ${type.name} has no operator ${show(operator)}`;
    throw new CoppiceError(SqlState.undefinedFunction, message, {
      detail: `Its operators are ${[...valid, 'is null', 'is not null'].join(', ')}.`,
      hint: needsPlugin ? 'Patterns need the plugin "standardFunctions".' : undefined,
      table: source.name,
      column,
    });
  }

  /** The operand's value. Text is tried as each type in turn; anything else goes by its shape. */
  read(input: unknown): unknown {
    if (this.list !== undefined) return this.readList(input);
    const { types } = this;
    const { settings } = this.source;
    const isText = typeof input === 'string';
    let failure: CoppiceError | undefined;
    for (let at = 0; at < types.length && input !== null && input !== undefined; at++) {
      const type = types[at];
      const { accepts, from } = this.hooks[at];
      try {
        if (!isText && !accepts.call(type, input)) continue;
        const value = isText
          ? type.input(input, settings)
          : from.call(type, input as never, settings);
        this.chosen = at;
        return value;
      } catch (cause) {
        failure ??= hookError(`type "${type.name}"`, isText ? 'parse' : 'from', cause);
      }
    }
    throw failure ?? this.mismatch(input);
  }

  private readList(input: unknown): unknown[] {
    if (typeof input !== 'object' || input === null || !(Symbol.iterator in input)) {
      throw invalidArgument(`the operand of "${this.operator}"`, 'a list', input);
    }
    this.chosen = 0;
    return Array.from(input as Iterable<unknown>, (item) =>
      item === null ? null : this.types[0].input(item, this.source.settings),
    );
  }

  private mismatch(input: unknown): CoppiceError {
    const { operator, source, types } = this;
    const column = labelOf(this.target);
    const isMissing = input === null || input === undefined;
    const message = `${show(input)} is not an operand of "${column}" ${operator}`;
    return new CoppiceError(
      isMissing ? SqlState.nullNotAllowed : SqlState.datatypeMismatch,
      message,
      {
        detail: `It takes ${types.map((type) => type.name).join(' or ')}.`,
        hint: input === null ? `To find NULLs, use where('${column}', 'is null').` : undefined,
        table: source.name,
        column,
      },
    );
  }
}

function operandTypes({ registry }: Source, left: Type, name: string): Type[] {
  const candidates = new Set([left]);
  for (const operator of registry.operatorsNamed(name)) {
    const bindings = operator.left && matchSignature([operator.left], [left]);
    if (!bindings) continue;
    const { right } = operator;
    const known = isPattern(right)
      ? (bindings[right.name] as Type | undefined)
      : registry.findType(right.name);
    for (const type of known ? [known] : registry.types) candidates.add(type);
  }
  const fitting = [...candidates].filter((right) => {
    const returned = registry.resolveOperator(name, [left, right])?.returnType.name;
    return !right.base && returned !== undefined && (returned === 'bool') !== (name === '<->');
  });
  // An operator that yields gets only the inputs that no other takes.
  const rank = (right: Type): number =>
    Number(yields(registry, registry.resolveOperator(name, [left, right])?.definition ?? right));
  return yields(registry, left) ? fitting : fitting.sort((a, b) => rank(a) - rank(b));
}
