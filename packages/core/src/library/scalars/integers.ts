import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { trimSpace } from '../../base/whitespace';
import { defineType } from '../../contracts/types/define-type';
import type { Comparisons, Type, TypeDefinition } from '../../contracts/types/type';
import { invalidSyntax, outOfRange } from './errors';

type IntegerInput = number | bigint | string;
type IntegerType<Value> = Type<Value, IntegerInput, Comparisons<IntegerInput>>;

/** A 16-bit integer. */
export const int2: IntegerType<number> = /* @__PURE__ */ defineSmallInteger('smallint', 2, {
  name: 'int2',
  aliases: ['smallint'],
  oid: 21,
  arrayOid: 1005,
  encode: (value, out) => out.u16(value),
  decode: (from) => from.i16(),
});

/** A 32-bit integer. */
export const int4: IntegerType<number> = /* @__PURE__ */ defineSmallInteger('integer', 4, {
  name: 'int4',
  aliases: ['integer', 'int'],
  oid: 23,
  arrayOid: 1007,
  encode: (value, out) => out.u32(value),
  decode: (from) => from.i32(),
});

/** A 64-bit integer. It comes out as a `bigint`; a safe integer may go in. */
export const int8: IntegerType<bigint> = /* @__PURE__ */ defineType<bigint, IntegerInput>({
  name: 'int8',
  description: 'A 64-bit integer, given as a bigint or a safe integer.',
  aliases: ['bigint'],
  oid: 20,
  arrayOid: 1016,
  category: 'N',
  parse: (text) => checkInt8(parseInteger(text, 'bigint'), text),
  format: (value) => value.toString(),
  accepts: isIntegerInput,
  from(input: number | bigint) {
    if (typeof input === 'bigint') return checkInt8(input, input);
    if (Number.isSafeInteger(input)) return BigInt(input);
    if (!Number.isInteger(input)) throw notWhole('bigint', input);
    const message = `the number ${input} is too large to be exact`;
    throw new CoppiceError(SqlState.numericOutOfRange, message, { hint: 'Pass it as a bigint.' });
  },
  width: 8,
  encode: (value, out) => out.i64(value),
  decode: (from) => from.i64(),
  compare: (a, b) => (a < b ? -1 : a > b ? 1 : 0),
  hash: (value) => Number(BigInt.asIntN(32, value ^ (value >> 32n) ^ (value >> 63n))),
  difference: (a, b) => Number(a - b),
  ordinal: { of: Number, isExact: (ordinal) => Number.isSafeInteger(ordinal), restore: BigInt },
});

/** Passes on an integer that fits 64 bits. `input` is what an error shows. */
export function checkInt8(value: bigint, input?: unknown): bigint {
  if (BigInt.asIntN(64, value) !== value) throw outOfRange('bigint', input);
  return value;
}

/** Reads an integer in base 10, 16, 8 or 2, perhaps with underscores between its digits. */
export function parseInteger(text: string, typeName: string): bigint {
  const match = /^([+-]?)(0x[\da-f_]+|0o[0-7_]+|0b[01_]+|\d[\d_]*)$/i.exec(trimSpace(text));
  if (!match || /__|_$/.test(match[2])) throw invalidSyntax(typeName, text);
  const magnitude = BigInt(match[2].replaceAll('_', ''));
  return match[1] === '-' ? -magnitude : magnitude;
}

function defineSmallInteger(
  sqlName: string,
  width: number,
  own: Pick<TypeDefinition<number>, 'name' | 'aliases' | 'oid' | 'arrayOid' | 'encode' | 'decode'>,
): IntegerType<number> {
  const limit = 2 ** (width * 8 - 1);
  const check = (value: number, input: unknown): number => {
    if (value < -limit || value >= limit) throw outOfRange(sqlName, input);
    return value | 0;
  };
  return defineType<number, IntegerInput>({
    ...own,
    description: `An integer from ${-limit} to ${limit - 1}.`,
    category: 'N',
    parse: (text) => check(Number(/^-?\d+$/.test(text) ? text : parseInteger(text, sqlName)), text),
    format: (value) => String(value),
    accepts: isIntegerInput,
    from(input: number | bigint) {
      if (typeof input === 'number' && !Number.isInteger(input)) throw notWhole(sqlName, input);
      return check(Number(input), input);
    },
    width,
    compare: (a, b) => a - b,
    hash: (value) => value,
    difference: (a, b) => a - b,
    ordinal: {
      of: (value) => value,
      isExact: () => true,
      alwaysExact: true,
      restore: (ordinal) => ordinal | 0,
    },
  });
}

function isIntegerInput(input: unknown): boolean {
  return typeof input === 'number' || typeof input === 'bigint';
}

function notWhole(typeName: string, input: number): CoppiceError {
  return invalidSyntax(typeName, String(input), 'It must be a whole number.');
}
