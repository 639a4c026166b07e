import { ByteReader, ByteWriter } from '@coppice/core';
import type { SpgistCodec } from './opclass';

// A byte string has one character for each byte of a text's UTF-8. It can be cut inside a
// character, `<` compares it in byte order, and for ASCII it is the text itself.

const NOT_ASCII = /[\u0080-\uffff]/;
/** V8 keeps a concatenation this short as one flat string. */
const SHORT = 13;
/** How many bytes are passed to one call as its arguments. */
const PIECE = 4096;

/** Stores a byte string as its bytes. */
export const byteStrings: Required<SpgistCodec<string>> = {
  encode(value, out) {
    const start = out.reserve(value.length);
    for (let at = 0; at < value.length; at++) out.bytes[start + at] = value.charCodeAt(at);
  },
  decode: (from, length) => readBytes(from.bytes, from.skip(length), length),
  size: (value) => value.length,
};

/** The byte string of a text. */
export function toByteString(text: string): string {
  if (!NOT_ASCII.test(text)) return text;
  const { bytes, length } = new ByteWriter().utf8(text);
  return readBytes(bytes, 0, length);
}

/** The text of a byte string. */
export function fromByteString(value: string): string {
  if (!NOT_ASCII.test(value)) return value;
  const out = new ByteWriter();
  byteStrings.encode(value, out);
  return new ByteReader(out.bytes).utf8(value.length);
}

function readBytes(bytes: Uint8Array, start: number, length: number): string {
  const { fromCharCode } = String;
  const end = start + length;
  let value = '';
  if (length < SHORT) {
    let at = start;
    for (; at + 2 < end; at += 3) value += fromCharCode(bytes[at], bytes[at + 1], bytes[at + 2]);
    if (at + 1 < end) return value + fromCharCode(bytes[at], bytes[at + 1]);
    return at < end ? value + fromCharCode(bytes[at]) : value;
  }
  for (let at = start; at < end; at += PIECE) {
    const piece = bytes.subarray(at, Math.min(at + PIECE, end));
    value += Reflect.apply(fromCharCode, undefined, piece);
  }
  return value;
}
