import type {
  AggregateDefinition,
  CastDefinition,
  FunctionDefinition,
  OperatorDefinition,
} from '../../contracts/plugin/function';
import type { Type } from '../../contracts/types/type';
import { bool } from '../scalars/bool';
import { bytea } from '../scalars/bytea';
import {
  added,
  aggregate,
  cast,
  crossComparisons,
  func,
  operator,
  setFunc,
  withOptional,
} from '../scalars/declare';
import { divisionByZero, outOfRange } from '../scalars/errors';
import { checkInt8, int2, int4, int8 } from '../scalars/integers';
import { greatestDivisor, leastMultiple } from '../decimal/arithmetic';
import { randomBetween } from '../scalars/random';
import { series } from '../scalars/series';
import { text } from '../scalars/text';

type Integer = number | bigint;
type IntegerType = Type<Integer>;

/** The integer types, narrowest first. */
export const INTEGER_TYPES = [int2, int4, int8] as readonly IntegerType[];

/** An operator's symbol, the end of its function's name, and its code for numbers and bigints. */
type Operation = readonly [
  string,
  string,
  (a: number, b: number) => number,
  (a: bigint, b: bigint) => bigint,
];

const MIXED: readonly Operation[] = [
  ['+', 'pl', (a, b) => a + b, (a, b) => a + b],
  ['-', 'mi', (a, b) => a - b, (a, b) => a - b],
  ['*', 'mul', (a, b) => a * b, (a, b) => a * b],
  ['/', 'div', (a, b) => Math.trunc(a / nonZero(b)), (a, b) => a / nonZero(b)],
];

const UNMIXED: readonly Operation[] = [
  ['%', 'mod', (a, b) => a % nonZero(b), (a, b) => a % nonZero(b)],
  ['&', 'and', (a, b) => a & b, (a, b) => a & b],
  ['|', 'or', (a, b) => a | b, (a, b) => a | b],
  ['#', 'xor', (a, b) => a ^ b, (a, b) => a ^ b],
];

/** Arithmetic that refuses to overflow, bit operators, and comparisons between the widths. */
export function integerOperators(): OperatorDefinition[] {
  return INTEGER_TYPES.flatMap((left) => [
    ...INTEGER_TYPES.flatMap((right) => pairOperators(left, right)),
    operator('-', `${left.name}um`, [left], left, (a) => left.input(-a)),
    operator('+', `${left.name}up`, [left], left, (a) => a),
    operator('@', `${left.name}abs`, [left], left, (a) => left.input(a < 0 ? -a : a)),
    operator('~', `${left.name}not`, [left], left, (a) => ~a),
    operator('<<', `${left.name}shl`, [left, int4], left, (a, by) => shift(left, a, by, 1n)),
    operator('>>', `${left.name}shr`, [left, int4], left, (a, by) => shift(left, a, by, -1n)),
  ]);
}

/** The functions of integers. */
export function integerFunctions(): FunctionDefinition[] {
  return [
    ...INTEGER_TYPES.flatMap((type) => [
      func('abs', [type], type, (a) => type.input(a < 0 ? -a : a)),
      func('mod', [type, type], type, arithmetic(type, UNMIXED[0])),
    ]),
    ...INTEGER_TYPES.slice(1).flatMap((type) => [
      {
        ...func('random', [type, type], type, (a, b) =>
          type.input(randomBetween(BigInt(a), BigInt(b))),
        ),
        parameterNames: ['min', 'max'],
        volatility: 'volatile' as const,
        yields: type === int8,
      },
      func('gcd', [type, type], type, (a, b) => type.input(greatestDivisor(BigInt(a), BigInt(b)))),
      func('lcm', [type, type], type, (a, b) => type.input(leastMultiple(BigInt(a), BigInt(b)))),
      ...Object.entries({ to_hex: 16, to_oct: 8, to_bin: 2 }).map(([name, base]) =>
        func(name, [type], text, (a) => BigInt.asUintN(bitsOf(type), BigInt(a)).toString(base)),
      ),
    ]),
    ...withOptional(
      2,
      setFunc('generate_series', [int4, int4, int4], int4, (first, last, step = 1) =>
        series<number>(first, last, step, compareIntegers, (at) => at + step),
      ),
    ),
    ...withOptional(
      2,
      setFunc('generate_series', [int8, int8, int8], int8, (first, last, step = 1n) =>
        series<bigint>(first, last, Number(step), compareIntegers, (at) => at + step),
      ),
    ),
  ];
}

/** The casts among the integers, to and from their bytes, and between `int4` and `bool`. */
export function integerCasts(): CastDefinition[] {
  return [
    ...INTEGER_TYPES.flatMap((from) =>
      INTEGER_TYPES.filter((to) => to !== from).map((to) =>
        cast(from, to, bitsOf(from) < bitsOf(to) ? 'implicit' : 'assignment', (a) => to.input(a)),
      ),
    ),
    ...INTEGER_TYPES.flatMap((type) => [
      added(cast(type, bytea, 'explicit', (a) => type.toBinary(a))),
      added(cast(bytea, type, 'explicit', (bytes) => fromBytes(type, bytes))),
    ]),
    cast(int4, bool, 'explicit', (a) => a !== 0),
    cast(bool, int4, 'explicit', Number),
  ];
}

/** The aggregates of integers whose results are integers. */
export function integerAggregates(): AggregateDefinition[] {
  return [
    ...[int2, int4].map((type) =>
      aggregate(
        'sum',
        type,
        int8,
        0n,
        (sum, a) => sum + BigInt(a),
        (sum) => checkInt8(sum),
      ),
    ),
    ...INTEGER_TYPES.flatMap((type) =>
      UNMIXED.slice(1).map(([, name, , combine]) =>
        aggregate(
          `bit_${name}`,
          type,
          type,
          name === 'and' ? -1n : 0n,
          (bits, a) => combine(bits, BigInt(a)),
          (bits) => type.input(bits),
        ),
      ),
    ),
  ];
}

function pairOperators(left: IntegerType, right: IntegerType): OperatorDefinition[] {
  const result = bitsOf(left) > bitsOf(right) ? left : right;
  const prefix = left === right ? left.name : `${left.name}${right.width}`;
  const limit = 2 ** (bitsOf(left) - 1);
  const nearest = (value: Integer): Integer =>
    left.input(Math.max(-limit, Math.min(limit - 1, Number(value))));
  return [
    ...(left === right ? [...MIXED, ...UNMIXED] : MIXED).map((operation) =>
      operator(
        operation[0],
        prefix + operation[1],
        [left, right],
        result,
        arithmetic(result, operation),
      ),
    ),
    ...(left === right
      ? []
      : crossComparisons(left, right, `${prefix}*`, () => compareIntegers, nearest)),
  ];
}

function arithmetic(
  result: IntegerType,
  [, , narrow, wide]: Operation,
): (a: Integer, b: Integer) => Integer {
  if (result === int8) return (a, b) => checkInt8(wide(BigInt(a), BigInt(b)));
  const limit = 2 ** (bitsOf(result) - 1);
  return (a, b) => {
    const value = narrow(a as number, b as number);
    if (value < -limit || value >= limit) throw outOfRange(result.aliases?.[0] ?? result.name);
    return value | 0;
  };
}

/** Shifts as a machine word does: the count wraps round, and bits fall off the end. */
function shift(type: IntegerType, value: Integer, count: number, direction: bigint): Integer {
  const places = BigInt(count & (type === int8 ? 63 : 31));
  return type.input(BigInt.asIntN(bitsOf(type), BigInt(value) << (direction * places)));
}

/** The bytes are big-endian, and too few are filled up with leading zeros. */
function fromBytes(type: IntegerType, bytes: Uint8Array): Integer {
  const full = new Uint8Array(type.width as number);
  if (bytes.length > full.length) throw outOfRange(type.name);
  full.set(bytes, full.length - bytes.length);
  return type.fromBinary(full);
}

function compareIntegers(a: Integer, b: Integer): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function bitsOf(type: IntegerType): number {
  return (type.width as number) * 8;
}

function nonZero<Divisor extends Integer>(divisor: Divisor): Divisor {
  if (divisor === 0 || divisor === 0n) throw divisionByZero();
  return divisor;
}
