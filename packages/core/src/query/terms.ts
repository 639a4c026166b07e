import { hookError } from '../contracts/am/hook-error';
import type { Expression } from '../contracts/api/expression';
import type { Comparison, Ordering, Predicate } from '../contracts/api/relation';
import { CoppiceError, show } from '../base/error';
import { countBelow } from '../base/sorted';
import { SqlState } from '../base/sql-state';
import {
  bindResolved,
  compile,
  compileTest,
  findOperator,
  type Program,
} from '../tables/expression/compile';
import { labelOf } from '../tables/expression/walk';
import type { BoundFunction, OperatorDefinition } from '../contracts/plugin/function';
import { positionOf, type Source } from '../tables/source';
import { baseOf, comparatorOf, type Comparator, type Type } from '../contracts/types/type';

/** The operands of one run of a search. */
export type Operands = readonly unknown[];

/** A column or expression of a search, ready to compute. */
export interface Target {
  readonly expression: Expression;
  readonly program: Program;
  /** The collation in force; `undefined` for byte order. */
  readonly collation: string | undefined;
}

/** A {@link Comparison} whose operator has been found. */
export interface BoundComparison extends Target {
  readonly operator: string;
  readonly operandType: Type;
  readonly operand: number;
  readonly returnType: Type;
  readonly apply: BoundFunction;
  /** The collation as it was named, even if that is a name for byte order. */
  readonly collationName: string | undefined;
  readonly implies: OperatorDefinition['implies'];
  /** In a term that another implies: makes its operand from that one's. */
  readonly derive?: (operand: unknown) => unknown;
}

/** A {@link Predicate} that is ready to test rows. */
export type Term = {
  /** The positions of the columns that it reads. */
  readonly columns: readonly number[];
  /** Terms that hold whenever it does. They only guide indexes, and never test a row. */
  readonly implied?: readonly Term[];
  test(values: readonly unknown[], operands: Operands): boolean;
} & (
  | ({ readonly kind: 'compare' | 'in' } & BoundComparison)
  | ({ readonly kind: 'all' } & BoundComparison)
  | ({ readonly kind: 'null'; readonly isNull: boolean } & Target)
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Term[] }
  | { readonly kind: 'filter'; readonly expression: Expression }
);

export interface SortKey extends Target, Pick<Ordering, 'descending' | 'nullsFirst'> {
  readonly compare: Comparator;
}

/** The terms that must all hold for these predicates to. */
export function bindAll(source: Source, predicates: readonly Predicate[]): Term[] {
  return predicates.flatMap((predicate) =>
    predicate.kind === 'and' ? bindAll(source, predicate.parts) : bindTerm(source, predicate),
  );
}

export function bindComparison(source: Source, comparison: Comparison): BoundComparison {
  const { operator, operand } = comparison;
  const target = bindTarget(source, comparison.target, comparison.collation);
  // The type may have been revived since the search was written.
  const operandType =
    source.registry.findType(comparison.operandType.name) ?? comparison.operandType;
  const resolved = findOperator(source.registry, operator, [target.program.type, operandType]);
  // A distance operator is only ever ordered by here, so its float stands in for its result.
  const measure = resolved.definition.measure as BoundFunction | undefined;
  // The names for byte order sort alike, but differ in which characters have a case.
  const [position] = target.expression.kind === 'column' ? target.program.columns : [];
  const collationName = comparison.collation ?? source.columns[position]?.collation;
  const call = measure ?? bindResolved(resolved, source, collationName);
  const { guard } = source.host;
  const isTest = resolved.returnType.name === 'bool';
  // An operator that lives in the schema may be written in SQL, which does use the database.
  const fence = source.registry.originOf(resolved.definition)?.object === undefined ? 1 : 0;
  const apply: BoundFunction = (left, right) => {
    guard.depth += fence;
    try {
      const result = call(left, right);
      if (!isTest || typeof result === 'boolean' || result === null) return result;
      throw new Error(`it returned ${show(result)}, not a boolean`);
    } catch (cause) {
      throw hookError(
        `operator ${target.program.type.name} ${operator} ${operandType.name}`,
        'call',
        cause,
      );
    } finally {
      guard.depth -= fence;
    }
  };
  return {
    ...target,
    operator,
    operand,
    operandType: baseOf(operandType),
    returnType: resolved.returnType,
    apply,
    collationName,
    implies: resolved.definition.implies,
  };
}

/** The value on the right of a comparison, in one run. */
export function operandOf({ operand, derive }: BoundComparison, operands: Operands): unknown {
  const given = operands[operand];
  return derive && given !== null && given !== undefined ? derive(given) : given;
}

/** Terms, and those that they imply. */
export function withImplied(terms: readonly Term[]): Term[] {
  return terms.flatMap((term) => [term, ...(term.implied ?? [])]);
}

export function bindSortKey(source: Source, ordering: Ordering): SortKey {
  const target = bindTarget(source, ordering.target, ordering.collation);
  const { type } = target.program;
  const compare = comparatorOf(baseOf(type), source.registry.collation(target.collation));
  if (!compare) {
    const message = `cannot order by "${labelOf(target.expression)}": type ${type.name} has no order`;
    throw new CoppiceError(SqlState.undefinedFunction, message, { table: source.name });
  }
  const guarded = source.host.guard.wrap(`type "${type.name}"`, 'compare', (a, b) => {
    const order = compare(a, b);
    if (typeof order === 'number' && !Number.isNaN(order)) return order;
    throw new Error(`it returned ${show(order)}, not a number`);
  });
  return {
    ...target,
    compare: guarded,
    descending: ordering.descending,
    nullsFirst: ordering.nullsFirst,
  };
}

/** A row's distance as a float, whatever the type of the operator's result; `null` for NULL. */
export function distanceOf(
  nearest: BoundComparison,
  values: readonly unknown[],
  origin: unknown,
): number | null {
  const value = nearest.program.evaluate(values);
  const distance = value === null || origin === null ? null : nearest.apply(value, origin);
  if (typeof distance === 'number' || distance === null) return distance;
  const { difference } = nearest.program.type;
  return difference ? Math.abs(difference(value, origin)) : Number(distance);
}

/** A term as text, with the values of its operands. */
export function describeTerm(term: Term, operands: Operands, source: Source): string {
  switch (term.kind) {
    case 'compare':
      return describeComparison(term, operands, source);
    case 'in':
    case 'all': {
      const count = (operands[term.operand] as unknown[] | null)?.length ?? 0;
      return `${labelOf(term.expression)} ${term.operator} ${term.kind === 'in' ? 'any' : 'all'} of ${count} values`;
    }
    case 'null':
      return `${labelOf(term.expression)} is ${term.isNull ? '' : 'not '}null`;
    case 'filter':
      return labelOf(term.expression);
    default:
      return `(${term.parts.map((part) => describeTerm(part, operands, source)).join(` ${term.kind} `)})`;
  }
}

export function describeComparison(
  comparison: BoundComparison,
  operands: Operands,
  source: Source,
): string {
  const operand = operandOf(comparison, operands);
  const text =
    operand === null ? 'NULL' : `'${comparison.operandType.format(operand, source.settings)}'`;
  return `${labelOf(comparison.expression)} ${comparison.operator} ${text}`;
}

/** A collation's name, or `undefined` if it is a name for byte order or the type takes none. */
export function effectiveCollation(
  source: Pick<Source, 'registry'>,
  type: Type,
  name: string | undefined,
): string | undefined {
  return baseOf(type).collate && source.registry.collation(name) ? name : undefined;
}

function bindTarget(source: Source, expression: Expression, collation: string | undefined): Target {
  if (expression.kind === 'column') {
    const column = source.columns[positionOf(source, expression.name)];
    collation ??= column.collation;
  }
  const program = compile(expression, source);
  return { expression, program, collation: effectiveCollation(source, program.type, collation) };
}

function bindTerm(source: Source, predicate: Predicate): Term {
  switch (predicate.kind) {
    case 'compare':
    case 'in':
    case 'all': {
      const { kind } = predicate;
      const comparison = bindComparison(source, predicate);
      const { program, operand, apply } = comparison;
      const holds = (value: unknown, right: unknown): boolean =>
        right !== null && apply(value, right) === true;
      const holdsFor = kind === 'compare' ? holds : holdsForList(source, kind, comparison, holds);
      const test: Term['test'] = (values, operands) => {
        const value = program.evaluate(values);
        if (value !== null) return holdsFor(value, operands[operand]);
        return kind === 'all' && (operands[operand] as unknown[] | null)?.length === 0;
      };
      const term = { ...comparison, kind, columns: program.columns, test };
      return kind === 'compare' ? { ...term, implied: impliedBy(source, term) } : term;
    }
    case 'null': {
      const { isNull } = predicate;
      const target = bindTarget(source, predicate.target, undefined);
      const { evaluate, columns } = target.program;
      return {
        ...target,
        kind: 'null',
        isNull,
        columns,
        test: (values) => (evaluate(values) === null) === isNull,
      };
    }
    case 'filter': {
      const { evaluate, columns } = compileTest(predicate.expression, source);
      return { ...predicate, columns, test: (values) => evaluate(values) === true };
    }
    default: {
      const { kind } = predicate;
      const parts = predicate.parts.map((part) => bindTerm(source, part));
      const test: Term['test'] = (values, operands) =>
        parts[kind === 'or' ? 'some' : 'every']((part) => part.test(values, operands));
      return { kind, parts, columns: parts.flatMap((part) => part.columns), test };
    }
  }
}

function impliedBy(source: Source, term: Term & BoundComparison): Term[] {
  const { expression: target, collation, operand } = term;
  const operandType = baseOf(term.program.type);
  return (term.implies ?? []).flatMap(({ operator, operand: make }) => {
    if (!source.registry.resolveOperator(operator, [operandType, operandType])) return [];
    const derive = source.host.guard.wrap(`operator ${term.operator}`, 'implies', (right: never) =>
      make(right, source.settings),
    );
    const implied = bindComparison(source, { target, collation, operator, operandType, operand });
    return { ...term, ...implied, derive: derive as (operand: unknown) => unknown };
  });
}

/** Above this many values, `=` or `<>` against a list is a binary search. */
const SHORT_LIST = 8;

function holdsForList(
  source: Source,
  kind: 'in' | 'all',
  { operator, operandType, program, collation }: BoundComparison,
  holds: (value: unknown, right: unknown) => boolean,
): (value: unknown, list: unknown) => boolean {
  const isAny = kind === 'in';
  const isEquality =
    operator === (isAny ? '=' : '<>') && operandType.name === baseOf(program.type).name;
  const compare = isEquality
    ? comparatorOf(operandType, source.registry.collation(collation))
    : undefined;
  const sortedLists = new WeakMap<object, unknown[]>();
  return (value, given) => {
    const list = (given ?? [null]) as unknown[];
    if (!compare || list.length <= SHORT_LIST) {
      return list[isAny ? 'some' : 'every']((right) => holds(value, right));
    }
    let sorted = sortedLists.get(list);
    if (!sorted) sortedLists.set(list, (sorted = list.filter((one) => one !== null).sort(compare)));
    const at = countBelow(sorted, value, compare);
    if (isAny) return at < sorted.length && holds(value, sorted[at]);
    return sorted.length === list.length && (at === sorted.length || holds(value, sorted[at]));
  };
}
