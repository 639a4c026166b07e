import type { ByteReader } from '../../base/byte-reader';
import type { ByteWriter } from '../../base/byte-writer';
import { formatHex, parseHex } from '../scalars/bytea';
import { Decimal, coefficientAt, magnitude, powerOfTen, rescale, specialDecimal } from './decimal';
import { MAX_SCALE } from './decimal-text';

// The stored form is a tag byte. A finite value goes on with its scale as a varint, and then the
// size of its coefficient: a varint if it is below 2^32, and otherwise big-endian bytes.
const NEGATIVE = 1;
const WIDE = 2;
const FIRST_SPECIAL = 4;
const SPECIALS = [NaN, Infinity, -Infinity];

// PostgreSQL's binary form has digits in base 10,000, and these signs.
const GROUP = 4;
const NEGATIVE_SIGN = 0x4000;
const SPECIAL_SIGNS = [0xc000, 0xd000, 0xf000];

/** The scale that PostgreSQL's binary form gives an infinity. */
const INFINITE_SCALE = 32;

/** Appends a decimal's stored form. */
export function encodeDecimal(value: Decimal, out: ByteWriter): void {
  if (!value.isFinite) {
    out.u8(FIRST_SPECIAL + specialIndex(value));
    return;
  }
  const size = magnitude(value.coefficient);
  const isWide = size > 0xffffffffn;
  out.u8((value.coefficient < 0n ? NEGATIVE : 0) | (isWide ? WIDE : 0)).varint(value.scale);
  if (isWide) {
    const hex = size.toString(16);
    out.raw(parseHex(hex.length % 2 === 0 ? hex : `0${hex}`));
  } else {
    out.varint(Number(size));
  }
}

/** Reads a decimal's stored form. */
export function decodeDecimal(from: ByteReader, length: number): Decimal {
  const end = from.position + length;
  const tag = from.u8();
  if (tag >= FIRST_SPECIAL) return specialDecimal(SPECIALS[tag - FIRST_SPECIAL]);
  const scale = from.varint();
  const size = BigInt(tag & WIDE ? `0x${formatHex(from.raw(end - from.position))}` : from.varint());
  return new Decimal(tag & NEGATIVE ? -size : size, scale);
}

/** Appends PostgreSQL's binary form of a decimal. */
export function sendDecimal(value: Decimal, out: ByteWriter): void {
  if (!value.isFinite) {
    out.u32(0).u16(SPECIAL_SIGNS[specialIndex(value)]);
    out.u16(Number.isNaN(value.special) ? 0 : INFINITE_SCALE);
    return;
  }
  const fractionGroups = Math.ceil(value.scale / GROUP);
  const digits = magnitude(coefficientAt(value, fractionGroups * GROUP)).toString();
  const groups: number[] = [];
  for (let end = digits.length % GROUP || GROUP; end <= digits.length; end += GROUP) {
    groups.push(Number(digits.slice(Math.max(0, end - GROUP), end)));
  }
  const weight = value.coefficient === 0n ? 0 : groups.length - fractionGroups - 1;
  while (groups.at(-1) === 0) groups.pop();
  out.u16(groups.length).u16(weight);
  out.u16(value.coefficient < 0n ? NEGATIVE_SIGN : 0).u16(value.scale);
  for (const group of groups) out.u16(group);
}

/** Reads and checks PostgreSQL's binary form of a decimal. */
export function receiveDecimal(from: ByteReader): Decimal {
  const [count, weight, sign, scale] = [from.u16(), from.i16(), from.u16(), from.u16()];
  const groups = Array.from({ length: count }, () => from.u16());
  if (SPECIAL_SIGNS.includes(sign)) return specialDecimal(SPECIALS[SPECIAL_SIGNS.indexOf(sign)]);
  if ((sign & ~NEGATIVE_SIGN) !== 0 || scale > MAX_SCALE || groups.some((group) => group > 9999)) {
    throw new RangeError('invalid sign, scale or digit');
  }
  const size = BigInt(groups.map((group) => String(group).padStart(GROUP, '0')).join(''));
  const shift = (weight + 1 - count) * GROUP;
  const exact = (sign === 0 ? size : -size) * powerOfTen(Math.max(shift, 0));
  return rescale(new Decimal(exact, Math.max(-shift, 0)), scale, (a, b) => a / b);
}

function specialIndex(value: Decimal): number {
  return SPECIALS.findIndex((special) => Object.is(special, value.special));
}
