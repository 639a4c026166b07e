import {
  defaultSettings,
  type BoundFunction,
  type Database,
  type OperatorDefinition,
  type Type,
} from '@coppice/core';
import { bindFunction, isPattern, matchSignature } from '@coppice/core/authoring';
import type { IndexColumn } from '@coppice/core/am';
import fc from 'fast-check';
import { demand, unlessRefused, uphold, type Trial } from '../conformance';
import {
  hasInputs,
  identical,
  isSameDistance,
  showValue,
  valuesOf,
  type InputsByType,
} from '../values';

/** An operator for two actual types. */
interface Bound {
  readonly definition: OperatorDefinition;
  readonly operandType: Type;
  readonly returnType: Type;
  readonly call: BoundFunction;
}

/** An operator with those that it claims to be tied to. The planner takes its word for them. */
export interface OperatorTies extends Bound {
  readonly operands: fc.Arbitrary<unknown>;
  readonly commutator: Bound | undefined;
  readonly negator: Bound | undefined;
  readonly implied: readonly (Bound | undefined)[];
}

/** The operators on a column that its class lists, or that come with its class or its type. */
export function tiesOf(
  { registry, settings }: Database,
  { type, opclass, collation }: Pick<IndexColumn, 'type' | 'opclass' | 'collation'>,
  listed: readonly { readonly name: string; readonly operandType: Type }[],
  inputs: InputsByType,
): OperatorTies[] {
  const bind = (name: string | undefined, left: Type, right: Type): Bound | undefined => {
    const resolved = name === undefined ? name : registry.resolveOperator(name, [left, right]);
    if (!resolved) return undefined;
    const { definition, returnType, argumentTypes } = resolved;
    const call = bindFunction(definition, { argumentTypes, returnType, collation, settings });
    return { definition, operandType: right, returnType, call };
  };

  const owners = [opclass, type].map((one) => registry.originOf(one)?.plugin);
  const own = registry.operators.flatMap((operator) => {
    const { name, left, right } = operator;
    const bindings = left && matchSignature([left], [type]);
    if (!bindings || !owners.includes(registry.originOf(operator)?.plugin)) return [];
    const operandType = isPattern(right) ? bindings[right.name] : right;
    return operandType && hasInputs(operandType, inputs) ? { name, operandType } : [];
  });
  const candidates = [...listed, ...own];
  const distinct = new Map(candidates.map((one) => [`${one.name} ${one.operandType.name}`, one]));
  return [...distinct.values()].flatMap(({ name, operandType }) => {
    const { commutator, negator, implies } =
      registry.resolveOperator(name, [type, operandType])?.definition ?? {};
    if (!commutator && !negator && !implies) return [];
    return {
      ...(bind(name, type, operandType) as Bound),
      operands: valuesOf(operandType, inputs),
      commutator: bind(commutator, operandType, type),
      negator: bind(negator, type, operandType),
      implied: (implies ?? []).map(({ operator }) => bind(operator, type, type)),
    };
  });
}

/** Holds each operator against its commutator, its negator and what it implies. */
export function upholdOperatorLaws(
  trial: Trial,
  {
    type,
    values,
    ties,
  }: { type: Type; values: fc.Arbitrary<unknown>; ties: readonly OperatorTies[] },
  runs: number,
): void {
  if (ties.length === 0) return;
  const pairsFor = (operator: OperatorTies): fc.Arbitrary<[OperatorTies, unknown, unknown]> =>
    fc.tuple(values, operator.operands, fc.nat(3)).map(([value, operand, chance]) => {
      // Only equal values tell `<` from `<=`.
      const isSame = chance === 3 && operator.operandType.name === type.name;
      return [operator, value, isSame ? value : operand];
    });
  uphold(trial, {
    cases: fc.oneof(...ties.map(pairsFor)),
    runs: runs * ties.length,
    check: (sample) => unlessRefused(() => checkTies(type, ...sample)),
    describe: ([{ operandType }, value, operand]) => ({
      lines: [`values ${showValue(type, value)}, ${showValue(operandType, operand)}`],
      size: 2,
    }),
  });
}

function checkTies(type: Type, operator: OperatorTies, value: unknown, operand: unknown): void {
  const { definition, operandType, returnType, commutator, negator } = operator;
  const result = operator.call(value, operand);
  const but = (fact: () => string) => () =>
    `${showValue(type, value)} ${definition.name} ${showValue(operandType, operand)} is ${showValue(returnType, result)}, but ${fact()}`;
  const gives = (
    name: string | undefined,
    other: Bound | undefined,
    given: unknown,
  ): (() => string) =>
    but(
      () => `${name} ${other ? `gives ${showValue(other.returnType, given)}` : 'is not declared'}`,
    );

  if (definition.commutator !== undefined) {
    const swapped = commutator?.call(operand, value);
    demand(
      commutator !== undefined && isSameResult(returnType, result, swapped),
      'a commutator gives the same result with the operands swapped',
      gives(`its commutator ${definition.commutator}`, commutator, swapped),
    );
  }
  if (definition.negator !== undefined) {
    const negated = negator?.call(value, operand);
    // As in PostgreSQL, neither `<` nor `>=` holds of a shape whose area is NaN.
    const isUnordered = (): boolean =>
      /NaN|Infinity/.test(type.format(value) + operandType.format(operand));
    demand(
      negated === (result === null ? null : !result) || (negated === false && isUnordered()),
      'a negator gives the opposite result',
      gives(`its negator ${definition.negator}`, negator, negated),
    );
  }
  definition.implies?.forEach((implication, at) => {
    const bound = implication.operand(operand as never, defaultSettings);
    const implied = operator.implied[at];
    demand(
      result !== true || !implied || (bound !== null && implied.call(value, bound) === true),
      'what an operator implies holds whenever it does',
      but(() => `${implication.operator} ${showValue(type, bound)} does not hold`),
    );
  });
}

function isSameResult(type: Type, a: unknown, b: unknown): boolean {
  if (a === null || b === null) return a === b;
  if (typeof a === 'number' && typeof b === 'number') return isSameDistance(a, b);
  return type.compare ? type.compare(a, b) === 0 : identical(a, b);
}
