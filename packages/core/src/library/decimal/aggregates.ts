import type { AggregateDefinition } from '../../contracts/plugin/function';
import type { Type } from '../../contracts/types/type';
import { aggregate } from '../scalars/declare';
import { int2, int4, int8 } from '../scalars/integers';
import { SPREADS } from '../scalars/spreads';
import { add, divide, multiply, subtract, whole } from './arithmetic';
import { signOf, specialDecimal, type Decimal } from './decimal';
import { numeric } from './numeric';
import { squareRoot } from './powers';

type Exact = Decimal | number | bigint;

/** The aggregates whose result is a decimal. */
export function numericAggregates(): AggregateDefinition[] {
  const total = (sum: Decimal, value: Exact): Decimal => add(sum, toDecimal(value));
  const inputs = [int2, int4, int8, numeric] as Type<Exact>[];
  return [
    ...inputs
      .slice(2)
      .map((type) => aggregate('sum', type, numeric, whole(0), total, (sum) => sum)),
    ...inputs.map((type) =>
      aggregate('avg', type, numeric, whole(0), total, (sum, count) => divide(sum, whole(count))),
    ),
    ...inputs.flatMap((type) =>
      SPREADS.map(({ name, lost, isRoot }) =>
        aggregate(name, type, numeric, [whole(0), whole(0)], addWithSquare, (sums, count) =>
          count > lost ? spread(sums, count, lost, isRoot) : null,
        ),
      ),
    ),
  ];
}

function toDecimal(value: Exact): Decimal {
  return typeof value === 'object' ? value : whole(value);
}

function addWithSquare([sum, squares]: Decimal[], input: Exact): Decimal[] {
  const value = toDecimal(input);
  return [add(sum, value), add(squares, multiply(value, value))];
}

function spread([sum, squares]: Decimal[], count: number, lost: number, isRoot: boolean): Decimal {
  if (!squares.isFinite) return specialDecimal(NaN);
  const excess = subtract(multiply(whole(count), squares), multiply(sum, sum));
  if (signOf(excess) <= 0) return whole(0);
  const variance = divide(excess, multiply(whole(count), whole(count - lost)));
  return isRoot ? squareRoot(variance, variance.scale) : variance;
}
