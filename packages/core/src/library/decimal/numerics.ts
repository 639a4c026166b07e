import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { declareComparisons } from '../../contracts/plugin/comparisons';
import type {
  CastDefinition,
  FunctionDefinition,
  OperatorDefinition,
} from '../../contracts/plugin/function';
import type { Plugin } from '../../contracts/plugin/plugin';
import type { Type } from '../../contracts/types/type';
import { bool } from '../scalars/bool';
import { added, cast, corrected, func, operator, setFunc, withOptional } from '../scalars/declare';
import { invalidBuckets, invalidParameter, outOfRange } from '../scalars/errors';
import { roundToDigits } from '../scalars/float-text';
import { float4, float8 } from '../scalars/floats';
import { int2, int4, int8 } from '../scalars/integers';
import { randomBetween } from '../scalars/random';
import { series } from '../scalars/series';
import { text } from '../scalars/text';
import { numericAggregates } from './aggregates';
import {
  add,
  divide,
  divideAt,
  divideFloored,
  divideTruncated,
  greatestDivisor,
  leastMultiple,
  multiply,
  negate,
  remainder,
  subtract,
  whole,
} from './arithmetic';
import {
  Decimal,
  coefficientAt,
  divideRounded,
  rescale,
  signOf,
  specialDecimal,
  trimScale,
} from './decimal';
import {
  MAX_SCALE,
  MAX_WHOLE_DIGITS,
  checkSize,
  decimalOverflow,
  parseDecimal,
} from './decimal-text';
import { formatDecimal, formatFloat } from './number-template';
import { compareDecimals, numeric } from './numeric';
import { exponential, logarithm, naturalLogarithm, power, squareRoot } from './powers';

/** The greatest number whose factorial is a decimal. */
const MAX_FACTORIAL = 32_177n;

/** The type `numeric`, with its arithmetic, casts, functions and aggregates. */
export const numerics: Plugin = {
  name: 'numerics',
  types: [numeric],
  operators: /* @__PURE__ */ numericOperators(),
  functions: /* @__PURE__ */ numericFunctions(),
  casts: /* @__PURE__ */ numericCasts(),
  aggregates: /* @__PURE__ */ numericAggregates(),
};

function numericOperators(): OperatorDefinition[] {
  const pair = [numeric, numeric] as const;
  return [
    ...declareComparisons(numeric, 'numeric_', bool),
    operator('+', 'numeric_add', pair, numeric, add),
    operator('-', 'numeric_sub', pair, numeric, subtract),
    operator('*', 'numeric_mul', pair, numeric, multiply),
    operator('/', 'numeric_div', pair, numeric, divide),
    operator('%', 'numeric_mod', pair, numeric, remainder),
    operator('^', 'numeric_power', pair, numeric, power),
    operator('-', 'numeric_uminus', [numeric], numeric, negate),
    operator('+', 'numeric_uplus', [numeric], numeric, (x) => x),
    operator('@', 'numeric_abs', [numeric], numeric, absolute),
  ];
}

function numericFunctions(): FunctionDefinition[] {
  const ceiling = (x: Decimal): Decimal => negate(roundAt(negate(x), 0, divideFloored));
  const common = (x: Decimal): Decimal => logarithm(whole(10), x);
  const unary: Record<string, (x: Decimal) => Decimal> = {
    abs: absolute,
    sign: (x) => (Number.isNaN(x.special) ? x : whole(signOf(x))),
    ceil: ceiling,
    ceiling,
    floor: (x) => roundAt(x, 0, divideFloored),
    trim_scale: trimScale,
    sqrt: squareRoot,
    exp: exponential,
    ln: naturalLogarithm,
    log: common,
    log10: common,
  };
  const binary: Record<string, (a: Decimal, b: Decimal) => Decimal> = {
    div: (a, b) => divideAt(a, b, 0, divideTruncated),
    mod: remainder,
    power,
    pow: power,
    log: logarithm,
    gcd: (a, b) => onCoefficients(a, b, greatestDivisor),
    lcm: (a, b) => onCoefficients(a, b, leastMultiple),
  };
  return [
    ...Object.entries(unary).map(([name, code]) => func(name, [numeric], numeric, code)),
    ...Object.entries(binary).map(([name, code]) => func(name, [numeric, numeric], numeric, code)),
    ...Object.entries({ round: divideRounded, trunc: divideTruncated }).flatMap(([name, round]) =>
      withOptional(
        1,
        func(name, [numeric, int4], numeric, (x, scale = 0) => roundAt(x, scale, round)),
      ),
    ),
    func('scale', [numeric], int4, (x) => (x.isFinite ? x.scale : null)),
    func('min_scale', [numeric], int4, (x) => (x.isFinite ? trimScale(x).scale : null)),
    func('numeric_cmp', [numeric, numeric], int4, compareDecimals),
    func('factorial', [int8], numeric, factorial),
    ...withOptional(
      2,
      setFunc('generate_series', [numeric, numeric, numeric], numeric, decimalSeries),
    ),
    ...([numeric, int4, int8] as Type<Decimal | number | bigint>[]).map((type) =>
      corrected(
        func('to_char', [type, text], text, (x, template) =>
          formatDecimal(numeric.input(x), template),
        ),
      ),
    ),
    added(func('to_char', [float4, text], text, (x, template) => formatFloat(x, template, 6))),
    corrected(func('to_char', [float8, text], text, (x, template) => formatFloat(x, template, 15))),
    added(func('width_bucket', [numeric, numeric, numeric, int4], int4, widthBucket)),
    {
      ...added(func('random', [numeric, numeric], numeric, randomDecimal)),
      parameterNames: ['min', 'max'],
      volatility: 'volatile',
    },
  ];
}

function numericCasts(): CastDefinition[] {
  const fromFloat = (digits: number) => (x: number) =>
    Number.isFinite(x) ? trimScale(parseDecimal(roundToDigits(x, digits))) : specialDecimal(x);
  return [
    ...([int2, int4, int8] as Type<number | bigint>[]).flatMap((type) => [
      cast(type, numeric, 'implicit', whole),
      cast(numeric, type, 'assignment', (x) => type.input(toInteger(x))),
    ]),
    cast(float4, numeric, 'assignment', fromFloat(6)),
    cast(float8, numeric, 'assignment', fromFloat(15)),
    cast(numeric, float4, 'implicit', (x) => float4.parse(x.toString())),
    cast(numeric, float8, 'implicit', (x) => float8.parse(x.toString())),
  ];
}

function absolute(x: Decimal): Decimal {
  return signOf(x) < 0 ? negate(x) : x;
}

function roundAt(x: Decimal, scale: number, round: typeof divideRounded): Decimal {
  return checkSize(rescale(x, Math.max(-MAX_WHOLE_DIGITS - 1, Math.min(scale, MAX_SCALE)), round));
}

function toInteger(x: Decimal): bigint {
  if (x.isFinite) return rescale(x, 0).coefficient;
  throw new CoppiceError(SqlState.featureNotSupported, `cannot convert ${x} to an integer`);
}

function onCoefficients(a: Decimal, b: Decimal, combine: typeof greatestDivisor): Decimal {
  if (!a.isFinite || !b.isFinite) return specialDecimal(NaN);
  const scale = Math.max(a.scale, b.scale);
  return checkSize(new Decimal(combine(coefficientAt(a, scale), coefficientAt(b, scale)), scale));
}

function factorial(count: bigint): Decimal {
  if (count < 0n) throw outOfRange('the argument of factorial is');
  if (count > MAX_FACTORIAL) throw decimalOverflow();
  let product = 1n;
  for (let factor = 2n; factor <= count; factor++) product *= factor;
  return whole(product);
}

function widthBucket(x: Decimal, low: Decimal, high: Decimal, count: number): number {
  const direction = Math.sign(compareDecimals(high, low));
  if (count <= 0 || Number.isNaN(x.special) || !low.isFinite || !high.isFinite || direction === 0)
    throw invalidBuckets();
  if (compareDecimals(x, low) * direction < 0) return 0;
  if (compareDecimals(x, high) * direction >= 0) return int4.input(count + 1);
  const scaled = multiply(subtract(x, low), whole(count));
  return divideAt(scaled, subtract(high, low), 0, divideTruncated).toNumber() + 1;
}

function randomDecimal(low: Decimal, high: Decimal): Decimal {
  if (!low.isFinite || !high.isFinite) throw invalidParameter('the bounds must be finite');
  return onCoefficients(low, high, randomBetween);
}

function decimalSeries(first: Decimal, last: Decimal, step = whole(1)): Iterable<Decimal> {
  if (!first.isFinite || !last.isFinite || !step.isFinite) {
    throw invalidParameter('the start, stop and step of a series must be finite');
  }
  return series(first, last, signOf(step), compareDecimals, (value) => add(value, step));
}
