import { defineType, text, type Comparisons, type Type } from '@coppice/core';
import { clipName } from '../schema/array-type-name';

/** An identifier: text that is cut to 63 bytes. */
export const name: Type<string, string, Comparisons<string>> = /* @__PURE__ */ defineName();

/** PostgreSQL's `"char"`: one byte. Zero is `''`, and one above 127 is written in octal. */
export const char: Type<string, string, Comparisons<string>> = /* @__PURE__ */ defineType<
  string,
  string
>({
  name: 'char',
  description: 'One byte, given as a character.',
  aliases: ['"char"'],
  oid: 18,
  arrayOid: 1002,
  category: 'Z',
  parse: (input) => charOf(byteOf(input)),
  format: (value) => value,
  accepts: () => false,
  from: (input: string) => charOf(byteOf(input)),
  width: 1,
  encode: (value, out) => out.u8(byteOf(value)),
  decode: (from) => charOf(from.u8()),
  compare: (a, b) => byteOf(a) - byteOf(b),
  ordinal: { of: byteOf, isExact: () => true, restore: charOf },
});

/** The byte that a `"char"` stands for: the first one of its text, unless that is an escape. */
export function byteOf(value: string): number {
  if (/^\\[0-7]{3}$/.test(value)) return parseInt(value.slice(1), 8) & 0xff;
  if (value === '') return 0;
  const unit = value.charCodeAt(0);
  return unit < 0x80 ? unit : new TextEncoder().encode(value.slice(0, 2))[0];
}

export function charOf(byte: number): string {
  if (byte === 0) return '';
  return byte < 0x80 ? String.fromCharCode(byte) : `\\${byte.toString(8)}`;
}

function defineName(): Type<string, string, Comparisons<string>> {
  const parse = (input: string): string => clipName(text.parse(input));
  const { format, accepts, encode, decode, compare, collate, hash, ordinal } = text;
  return defineType<string, string>({
    name: 'name',
    description: 'An identifier of at most 63 bytes.',
    oid: 19,
    arrayOid: 1003,
    category: 'S',
    parse,
    from: parse,
    receive: (from, length) => parse(text.fromBinary(from.raw(length))),
    ...{ format, accepts, encode, decode, compare, collate, hash, ordinal },
  });
}
