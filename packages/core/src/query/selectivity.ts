import { guardHook } from '../contracts/am/hook-error';
import { isSameData } from '../base/same-data';
import type { ColumnStatistics } from '../tables/column-statistics';
import type { Source } from '../tables/source';
import { baseOf, comparatorOf, type Comparator, type Type } from '../contracts/types/type';
import { countBelow } from '../base/sorted';
import { operandOf, type BoundComparison, type Operands, type Term } from './terms';

/** The share of rows that pass, given the operands. */
export type Estimator = (operands: Operands) => number;

type Compare = Extract<Term, { kind: 'compare' | 'in' }>;

/** Guesses for a column that has not been analysed. */
const GUESS = { equal: 0.005, inequality: 1 / 3, other: 0.01, filter: 0.5 };

const INEQUALITIES = ['<', '<=', '>', '>='];

/**
 * An estimator for each of the terms, which must all hold. The shares multiply: where two terms
 * concern one column, the later one's is its share of the rows that the earlier one left.
 */
export function estimatorsOf(source: Source, terms: readonly Term[]): Estimator[] {
  return terms.map((term, at) => {
    const own = estimatorOf(source, term);
    if (term.kind !== 'compare') return own;
    const earlier = terms
      .slice(0, at)
      .filter(
        (other): other is Compare =>
          other.kind === 'compare' && isSameData(other.expression, term.expression),
      );
    return earlier.length === 0 ? own : conditional(source, term, own, earlier);
  });
}

function estimatorOf(source: Source, term: Term): Estimator {
  switch (term.kind) {
    case 'compare':
    case 'in': {
      const shareOf = byOperand(source, term);
      const estimate = (operand: unknown): number => (operand === null ? 0 : shareOf(operand));
      if (term.kind === 'compare') return (operands) => estimate(operandOf(term, operands));
      return (operands) => {
        const list = (operands[term.operand] ?? []) as unknown[];
        const sampled = list.slice(0, 32);
        const sum = sampled.reduce<number>((total, operand) => total + estimate(operand), 0);
        return Math.min(1, (sum * list.length) / (sampled.length || 1));
      };
    }
    case 'null': {
      const nullShare = statisticsOf(source, term)?.nullShare ?? GUESS.equal;
      return () => (term.isNull ? nullShare : 1 - nullShare);
    }
    case 'all':
    case 'filter':
      return () => GUESS.filter;
    case 'and': {
      const parts = estimatorsOf(source, term.parts);
      return (operands) => parts.reduce((share, part) => share * part(operands), 1);
    }
    case 'or': {
      const parts = term.parts.map((part) => estimatorOf(source, part));
      return (operands) => 1 - parts.reduce((missed, part) => missed * (1 - part(operands)), 1);
    }
  }
}

function statisticsOf(
  source: Source,
  { expression, program }: Pick<Compare, 'expression' | 'program'>,
): ColumnStatistics | undefined {
  return source.statisticsOf(expression, program.type);
}

/** The order of the histogram, if this comparison goes by it. */
function orderOf(
  source: Source,
  { program, operandType, expression, collation }: BoundComparison,
): Comparator | undefined {
  const column = expression.kind === 'column' ? source.columns[program.columns[0]] : undefined;
  const sampledBy = source.registry.collation(column?.collation);
  const isOwn =
    operandType.name === baseOf(program.type).name &&
    sampledBy?.name === source.registry.collation(collation)?.name;
  const compare = isOwn ? comparatorOf(operandType, sampledBy) : undefined;
  return compare && source.host.guard.wrap(`type "${operandType.name}"`, 'compare', compare);
}

function byOperand(source: Source, comparison: BoundComparison): (operand: unknown) => number {
  const { operator, operandType, apply } = comparison;
  const type = baseOf(comparison.program.type);
  const statistics = statisticsOf(source, comparison);
  if (!statistics || statistics.sample.length === 0) {
    if (statistics?.nullShare === 1) return () => 0;
    if (operator === '=' || operator === '<>')
      return () => (operator === '=' ? GUESS.equal : 1 - GUESS.equal);
    return () => (INEQUALITIES.includes(operator) ? GUESS.inequality : GUESS.other);
  }

  const { summary, sample, nullShare } = statistics;
  const present = 1 - nullShare;
  const ownEstimator = guardHook(`type "${type.name}"`, 'estimator', () =>
    summary === undefined ? undefined : type.statistics?.estimator(summary, operator, operandType),
  )();
  if (ownEstimator) {
    const estimate = source.host.guard.wrap(`type "${type.name}"`, 'estimator', ownEstimator);
    return (operand) => present * clamp(estimate(operand as never));
  }

  const compare = orderOf(source, comparison);
  if (compare && (operator === '=' || operator === '<>')) {
    const equal = equalShare(statistics, compare);
    return (operand) => present * (operator === '=' ? equal(operand) : 1 - equal(operand));
  }
  if (compare && INEQUALITIES.includes(operator)) {
    const countsEqual = operator === '<=' || operator === '>';
    const order: Comparator = countsEqual ? (a, b) => compare(a, b) || -1 : compare;
    return (operand) => {
      const below = shareBelow(sample, operand, order, comparison.collation ? undefined : type);
      return present * (operator[0] === '<' ? below : 1 - below);
    };
  }
  return (operand) => present * sampledShare(sample, (value) => apply(value, operand) === true);
}

function equalShare(
  { common, distinct }: ColumnStatistics,
  compare: Comparator,
): (operand: unknown) => number {
  const rest = common.reduce((left, [, share]) => left - share, 1);
  const uncommon = Math.max(0, rest) / Math.max(1, distinct - common.length);
  return (operand) => common.find(([value]) => compare(value, operand) === 0)?.[1] ?? uncommon;
}

/** Where a value falls in a histogram, from 0 to 1. */
function shareBelow(
  bounds: readonly unknown[],
  value: unknown,
  order: Comparator,
  type: Type | undefined,
): number {
  const above = countBelow(bounds, value, order);
  if (above === 0) return 0;
  if (above === bounds.length) return 1;
  const ordinal = type?.ordinal;
  const low = ordinal?.of(bounds[above - 1]) ?? NaN;
  const within = ordinal ? (ordinal.of(value) - low) / (ordinal.of(bounds[above]) - low) : NaN;
  return (above - 1 + (Number.isNaN(within) ? 0.5 : within)) / (bounds.length - 1);
}

/** The share of a sample that passes. If none does, the truth is somewhere below one in it. */
function sampledShare(sample: readonly unknown[], passes: (value: unknown) => boolean): number {
  let count = 0;
  try {
    for (const value of sample) if (passes(value)) count++;
  } catch {
    // The sample may hold rows that are gone, so its errors are not the query's.
    return GUESS.other;
  }
  return (count || 0.05) / sample.length;
}

function conditional(
  source: Source,
  term: Compare,
  own: Estimator,
  earlier: readonly Compare[],
): Estimator {
  const statistics = statisticsOf(source, term);
  const [first] = earlier;
  const isBetween =
    earlier.length === 1 &&
    [first, term].every((one) => INEQUALITIES.includes(one.operator) && orderOf(source, one)) &&
    first.operator[0] !== term.operator[0];
  if (!statistics || statistics.sample.length === 0) return isBetween ? () => GUESS.other : own;

  if (isBetween) {
    const before = estimatorOf(source, first);
    return (operands) => {
      const share = before(operands);
      const both = share + own(operands) - (1 - statistics.nullShare);
      return clamp(Math.max(both, 1 / Math.max(1, statistics.distinct)) / share);
    };
  }
  return (operands) => {
    const testOf = (one: Compare): ((value: unknown) => boolean) => {
      const operand = operandOf(one, operands);
      return (value) => operand !== null && one.apply(value, operand) === true;
    };
    const left = earlier.reduce((sample, one) => sample.filter(testOf(one)), statistics.sample);
    return left.length < 4 ? own(operands) : sampledShare(left, testOf(term));
  };
}

function clamp(share: number): number {
  return share >= 0 ? Math.min(share, 1) : 0;
}
