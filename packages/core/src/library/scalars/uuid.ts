import { defineType } from '../../contracts/types/define-type';
import type { Comparisons, Type } from '../../contracts/types/type';
import { formatHex } from './bytea';
import { invalidSyntax } from './errors';
import { hashText } from './text';

/** A 128-bit identifier. It comes out in lower case, with the four usual hyphens. */
export const uuid: Type<string, string, Comparisons<string>> = /* @__PURE__ */ defineType<string>({
  name: 'uuid',
  description: 'A UUID, given as a string.',
  oid: 2950,
  arrayOid: 2951,
  parse: parseUuid,
  format: (value) => value,
  accepts: () => false,
  from: parseUuid,
  width: 16,
  encode(value, out) {
    for (let at = 0; at < value.length; at += 2) {
      if (value[at] === '-') at++;
      out.u8(digitAt(value, at) * 16 + digitAt(value, at + 1));
    }
  },
  decode: (from) => hyphenate(formatHex(from.raw(16))),
  compare: (a, b) => (a < b ? -1 : a > b ? 1 : 0),
  bytewise: true,
  hash: hashText,
  ordinal: {
    of: (value) => parseInt(value.slice(0, 8) + value.slice(9, 13), 16),
    isExact: () => false,
  },
});

function parseUuid(text: string): string {
  const bare = text.startsWith('{') && text.endsWith('}') ? text.slice(1, -1) : text;
  if (!/^[\da-f]{4}(?:-?[\da-f]{4}){7}$/i.test(bare)) throw invalidSyntax('uuid', text);
  return hyphenate(bare.replaceAll('-', '').toLowerCase());
}

function hyphenate(hex: string): string {
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

function digitAt(value: string, at: number): number {
  const unit = value.charCodeAt(at);
  return unit <= 0x39 ? unit - 0x30 : unit - 0x57;
}
