import {
  type ClassOperator,
  type OperatorClass,
  type Ordinal,
  type Type,
  type TypeRef,
} from '@coppice/core';
import { offerClasses } from '@coppice/core/am';

/** What an operator asks of a class's order. `^@` asks for text that starts with the operand. */
export type BtreeComparison = '<' | '<=' | '=' | '>=' | '>' | '^@';

/**
 * Teaches the B-tree an order.
 *
 * Every type with a `compare` hook gets a class by itself. Declare one to index by another order.
 */
export interface BtreeClass<Value = unknown> extends OperatorClass {
  /** The name of the access method. */
  readonly method: 'btree';
  /**
   * What each operator asks, by its symbol. One that is left out goes by its `strategy`, from 1 for
   * `<` to 5 for `>`, or else by its symbol.
   */
  readonly comparisons?: Readonly<Record<string, BtreeComparison>>;
  /**
   * Negative, zero or positive as `a` sorts before, with or after `b`.
   *
   * It is a total order that agrees with the operators, and never changes. Leave it out to use the
   * type's own order, under the column's collation.
   */
  compare?(a: Value, b: Value): number;
  /** The order of {@link compare} as floats, which spares most calls to it. */
  readonly ordinal?: Ordinal<Value>;
  /** Whether it orders as if the column had no collation. */
  readonly ignoresCollation?: boolean;
}

/** Makes a B-tree operator class. List it in a plugin's `classes`. */
export function defineBtreeClass<Value>(
  definition: Omit<BtreeClass<Value>, 'method'>,
): BtreeClass<Value> {
  return { ...definition, method: 'btree' };
}

const ORDER_OPERATORS: readonly string[] = ['<', '<=', '=', '>=', '>'];
const TEXT_OPERATORS: readonly string[] = ['<', '<=', '=', '>=', '>', '^@'];

/** What an operator of a class asks, or `undefined` if the B-tree cannot tell. */
export function comparisonOf(opclass: BtreeClass, operator: string): BtreeComparison | undefined {
  const { comparisons = {} } = opclass;
  const listed = opclass.operators.find((one) => typeof one !== 'string' && one.name === operator);
  const strategy = typeof listed === 'object' ? (listed.strategy ?? 0) : 0;
  const meaning = Object.hasOwn(comparisons, operator)
    ? comparisons[operator]
    : (ORDER_OPERATORS[strategy - 1] ?? operator);
  return TEXT_OPERATORS.includes(meaning) ? (meaning as BtreeComparison) : undefined;
}

/** The operator of a class that asks for equality, if it has one. */
export function equalityOf(opclass: BtreeClass): string | undefined {
  return opclass.operators
    .map((operator) => (typeof operator === 'string' ? operator : operator.name))
    .find((name) => comparisonOf(opclass, name) === '=');
}

/** What is wrong with a class. */
export function validate(opclass: BtreeClass): string[] {
  const problems = opclass.operators.flatMap((operator) => validateOperator(opclass, operator));
  const { type, compare, ordinal, distances } = opclass;
  if (compare !== undefined && typeof compare !== 'function') {
    problems.push('has a "compare" that is not a function');
  }
  if (!compare && 'array' in type && !type.compare) {
    problems.push(`lacks the hook "compare", and type ${type.name} has no order of its own`);
  }
  if (ordinal && !compare) problems.push('has an "ordinal" but lacks the hook "compare"');
  if (distances?.length) problems.push('lists distances, which a B-tree cannot order by');
  return problems;
}

function validateOperator(opclass: BtreeClass, operator: ClassOperator): string[] {
  const { name, operand } =
    typeof operator === 'string' ? { name: operator, operand: opclass.type } : operator;
  if (!comparisonOf(opclass, name)) {
    return [`does not say in "comparisons" which of ${TEXT_OPERATORS.join(' ')} "${name}" means`];
  }
  return operand.name === opclass.type.name
    ? []
    : [`gives "${name}" an operand of type ${operand.name} rather than ${opclass.type.name}`];
}

/** The families that PostgreSQL puts several types in. */
const FAMILIES: Readonly<Record<string, readonly string[]>> = {
  integer_ops: ['int2', 'int4', 'int8'],
  float_ops: ['float4', 'float8'],
  datetime_ops: ['date', 'timestamp', 'timestamptz'],
  text_ops: ['text', 'varchar', 'name'],
};

function classOf(name: string, type: TypeRef): BtreeClass {
  return {
    name,
    description: `The order of ${type.name}.`,
    method: 'btree',
    type,
    default: true,
    family: Object.keys(FAMILIES).find((family) => FAMILIES[family].includes(type.name)),
    operators: type.name === 'text' ? TEXT_OPERATORS : ORDER_OPERATORS,
  };
}

const offered = /* @__PURE__ */ offerClasses(classOf);

/** The default class of an ordered type. */
export function classFor(type: Type): BtreeClass | undefined {
  return type.compare && offered(type);
}

/** The class that keeps text in byte order under any collation, and so serves prefix search. */
export function patternClassFor(type: Type): BtreeClass {
  return {
    name: `${type.name}_pattern_ops`,
    description: 'Text in the order of its UTF-8 bytes, whatever its collation.',
    method: 'btree',
    type,
    operators: ['~<~', '~<=~', '=', '~>=~', '~>~', '^@'],
    comparisons: { '~<~': '<', '~<=~': '<=', '~>=~': '>=', '~>~': '>' },
    ignoresCollation: true,
  };
}
