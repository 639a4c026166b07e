import { ByteWriter } from '../../base/byte-writer';
import { show } from '../../base/error';
import { defineType } from '../../contracts/types/define-type';
import { hashBytes } from '../../contracts/types/hash';
import type { Comparisons, Type } from '../../contracts/types/type';
import { invalidParameter, invalidSyntax } from './errors';
import { checkText, ordinalOfBytes } from './text';

/** A string of bytes of any length. A `Buffer` may go in; a plain `Uint8Array` comes out. */
export const bytea: Type<
  Uint8Array,
  Uint8Array | string,
  Comparisons<Uint8Array | string>
> = /* @__PURE__ */ defineType<Uint8Array>({
  name: 'bytea',
  description: 'Bytes, given as a Uint8Array.',
  oid: 17,
  arrayOid: 1001,
  parse: (text) => (text.startsWith('\\x') ? parseHex(text.slice(2)) : parseEscaped(text)),
  format: (value) => `\\x${formatHex(value)}`,
  accepts: (input) =>
    ArrayBuffer.isView(input) && (input as Uint8Array)[Symbol.toStringTag] === 'Uint8Array',
  from: (input: Uint8Array) => new Uint8Array(input),
  encode: (value, out) => out.raw(value),
  decode: (from, length) => from.raw(length),
  compare(a, b) {
    const shared = Math.min(a.length, b.length);
    for (let at = 0; at < shared; at++) if (a[at] !== b[at]) return a[at] - b[at];
    return a.length - b.length;
  },
  bytewise: true,
  hash: (value) => hashBytes(value),
  ordinal: { of: ordinalOfBytes, isExact: () => false },
});

/** Writes bytes as pairs of lower-case hexadecimal digits. */
export function formatHex(bytes: Uint8Array): string {
  let hex = '';
  for (const byte of bytes) hex += (byte < 16 ? '0' : '') + byte.toString(16);
  return hex;
}

/** Reads pairs of hexadecimal digits, with any spaces between the pairs. */
export function parseHex(text: string): Uint8Array {
  const out = new ByteWriter();
  for (const run of text.split(/[ \t\r\n]+/)) {
    if (run.length % 2 !== 0 || /[^\da-f]/i.test(run)) {
      throw invalidParameter(`expected pairs of hexadecimal digits, not ${show(run)}`);
    }
    for (let at = 0; at < run.length; at += 2) out.u8(parseInt(run.slice(at, at + 2), 16));
  }
  return out.toBytes();
}

/** Reads text in which `\\` is a backslash and `\ooo` is a byte in octal. */
export function parseEscaped(text: string): Uint8Array {
  const out = new ByteWriter();
  const pieces = checkText(text).split(/\\(\\|[0-3][0-7]{2})/);
  for (const [position, piece] of pieces.entries()) {
    if (position % 2 === 1) out.u8(piece === '\\' ? 0x5c : parseInt(piece, 8));
    else if (piece.includes('\\')) throw invalidSyntax('bytea', text);
    else out.utf8(piece);
  }
  return out.toBytes();
}
