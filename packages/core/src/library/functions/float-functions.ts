import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type {
  AggregateDefinition,
  CastDefinition,
  FunctionDefinition,
  OperatorDefinition,
} from '../../contracts/plugin/function';
import { aggregate, cast, crossComparisons, func, operator } from '../scalars/declare';
import {
  checkLogarithm,
  checkPower,
  divisionByZero,
  invalidBuckets,
  outOfRange,
} from '../scalars/errors';
import { compareFloats, float4, float8 } from '../scalars/floats';
import { int4 } from '../scalars/integers';
import { roundHalfEven } from '../scalars/rounding';
import { SPREADS } from '../scalars/spreads';
import { INTEGER_TYPES } from './integer-functions';

type Unary = (x: number) => number;

const DEGREE = 0.017453292519943295;

/** Float arithmetic, which refuses to overflow or vanish, and comparisons between the widths. */
export function floatOperators(): OperatorDefinition[] {
  return [
    ...[float4, float8].flatMap((left) => [
      ...[float4, float8].flatMap((right) => pairOperators(left, right)),
      operator('-', `${left.name}um`, [left], left, (x) => -x),
      operator('+', `${left.name}up`, [left], left, (x) => x),
      operator('@', `${left.name}abs`, [left], left, Math.abs),
    ]),
    operator('^', 'dpow', [float8, float8], float8, power),
    operator('|/', 'dsqrt', [float8], float8, squareRoot),
    operator('||/', 'dcbrt', [float8], float8, Math.cbrt),
  ];
}

/** The mathematical functions of floats. */
export function floatFunctions(): FunctionDefinition[] {
  const logarithm =
    (code: Unary): Unary =>
    (x) => {
      checkLogarithm(x);
      return code(x);
    };
  const partial =
    (code: Unary): Unary =>
    (x) => {
      const result = code(x);
      if (Number.isNaN(result) && !Number.isNaN(x)) throw outOfRange('input is');
      return result;
    };
  const unary: Record<string, Unary> = {
    abs: Math.abs,
    sign: (x) => Math.sign(x) || 0,
    ceil: Math.ceil,
    ceiling: Math.ceil,
    floor: Math.floor,
    round: roundHalfEven,
    trunc: Math.trunc,
    sqrt: squareRoot,
    cbrt: Math.cbrt,
    exp: (x) => checked(Math.exp(x), x, x, x === -Infinity),
    ln: logarithm(Math.log),
    log: logarithm(Math.log10),
    log10: logarithm(Math.log10),
    degrees: (x) => checked(x / DEGREE, x, x, x === 0),
    radians: (x) => checked(x * DEGREE, x, x, x === 0),
    cot: partial((x) => 1 / Math.tan(x)),
  };
  for (const name of [
    'sin',
    'cos',
    'tan',
    'asin',
    'acos',
    'atan',
    'sinh',
    'cosh',
    'tanh',
    'asinh',
    'acosh',
    'atanh',
  ] as const) {
    unary[name] = partial(Math[name]);
  }
  return [
    ...Object.entries(unary).map(([name, code]) => func(name, [float8], float8, code)),
    func('abs', [float4], float4, Math.abs),
    func('power', [float8, float8], float8, power),
    func('pow', [float8, float8], float8, power),
    func('atan2', [float8, float8], float8, Math.atan2),
    func('pi', [], float8, () => Math.PI),
    func('width_bucket', [float8, float8, float8, int4], int4, widthBucket),
    { ...func('random', [], float8, Math.random), volatility: 'volatile' },
  ];
}

/** The casts between the floats, and to and from the integers. */
export function floatCasts(): CastDefinition[] {
  return [
    cast(float4, float8, 'implicit', (x) => x),
    cast(float8, float4, 'assignment', (x) => float4.input(x)),
    ...INTEGER_TYPES.flatMap((integer) => [
      cast(integer, float4, 'implicit', (a) => float4.parse(String(a))),
      cast(integer, float8, 'implicit', Number),
      ...[float4, float8].map((float) =>
        cast(float, integer, 'assignment', (x) => {
          if (!Number.isFinite(x)) throw outOfRange(integer.name, x);
          return integer.input(BigInt(roundHalfEven(x)));
        }),
      ),
    ]),
  ];
}

/** The sum, the mean and the spreads of floats. */
export function floatAggregates(): AggregateDefinition[] {
  const add = (sum: number, x: number): number => checked(sum + x, sum, x, true);
  // Youngs and Cramer's update of the sum of squared deviations, which does not cancel.
  const addDeviation = ([sum, squares]: number[], x: number, count: number): number[] => {
    const total = add(sum, x);
    const deviation = x * count - total;
    const grown = squares + (count > 1 ? deviation ** 2 / (count * (count - 1)) : deviation);
    const isInfinite = Math.abs(checked(grown, sum, x, true)) === Infinity;
    return [total, isInfinite ? NaN : grown];
  };
  return [
    aggregate(
      'sum',
      float4,
      float4,
      -0,
      (sum, x) => checked(Math.fround(sum + x), sum, x, true),
      (sum) => sum,
    ),
    aggregate('sum', float8, float8, -0, add, (sum) => sum),
    ...[float4, float8].flatMap((type) => [
      aggregate('avg', type, float8, 0, add, (sum, count) => sum / count),
      ...SPREADS.map(({ name, lost, isRoot }) =>
        aggregate(name, type, float8, [0, 0], addDeviation, ([, squares], count) => {
          const variance = squares / (count - lost);
          return count <= lost ? null : isRoot ? Math.sqrt(variance) : variance;
        }),
      ),
    ]),
  ];
}

function pairOperators(left: typeof float8, right: typeof float8): OperatorDefinition[] {
  const result = left === right ? left : float8;
  const fit: Unary = result === float4 ? Math.fround : (x) => x;
  const prefix = left === right ? left.name : `${left.name}${right.width}`;
  const pair = [left, right] as const;
  return [
    operator('+', `${prefix}pl`, pair, result, (a, b) => checked(fit(a + b), a, b, true)),
    operator('-', `${prefix}mi`, pair, result, (a, b) => checked(fit(a - b), a, b, true)),
    operator('*', `${prefix}mul`, pair, result, (a, b) =>
      checked(fit(a * b), a, b, a === 0 || b === 0),
    ),
    operator('/', `${prefix}div`, pair, result, (a, b) => {
      if (b === 0 && !Number.isNaN(a)) throw divisionByZero();
      return checked(fit(a / b), a, b, a === 0 || !Number.isFinite(b));
    }),
    ...(left === right
      ? []
      : crossComparisons(
          left,
          right,
          `${prefix}*`,
          () => compareFloats,
          (x) => Math.fround(x),
        )),
  ];
}

/** Passes on a result, unless finite operands made it infinite, or it is zero and may not be. */
function checked(result: number, a: number, b: number, mayBeZero: boolean): number {
  const overflows = Math.abs(result) === Infinity && Number.isFinite(a) && Number.isFinite(b);
  if (!overflows && (result !== 0 || mayBeZero)) return result;
  const message = `value out of range: ${overflows ? 'overflow' : 'underflow'}`;
  throw new CoppiceError(SqlState.numericOutOfRange, message);
}

function squareRoot(x: number): number {
  checkPower(x, 1, false);
  return Math.sqrt(x);
}

function power(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  if (Number.isNaN(exponent)) return NaN;
  checkPower(base, exponent, Math.floor(exponent) === exponent);
  const mayBeZero = base === 0 || !Number.isFinite(base) || !Number.isFinite(exponent);
  // The engine's power of ten can be off in its last digit; its reading of a decimal is not.
  const isPowerOfTen = base === 10 && Number.isSafeInteger(exponent);
  return checked(
    isPowerOfTen ? Number(`1e${exponent}`) : base ** exponent,
    base,
    exponent,
    mayBeZero,
  );
}

function widthBucket(x: number, low: number, high: number, count: number): number {
  if (
    count <= 0 ||
    Number.isNaN(x) ||
    !Number.isFinite(low) ||
    !Number.isFinite(high) ||
    low === high
  ) {
    throw invalidBuckets();
  }
  if (low < high ? x < low : x > low) return 0;
  if (low < high ? x >= high : x <= high) return int4.input(count + 1);
  const half = Number.isFinite(high - low) ? 1 : 0.5;
  const share = (x * half - low * half) / (high * half - low * half);
  return Math.min(Math.floor(count * share) + 1, count);
}
