import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { FunctionDefinition } from '../../contracts/plugin/function';
import { bytea, formatHex, parseEscaped, parseHex } from '../scalars/bytea';
import { added, func, withOptional } from '../scalars/declare';
import { invalidParameter } from '../scalars/errors';
import { int4 } from '../scalars/integers';
import { decodeUtf8, text } from '../scalars/text';
import { md5 } from './md5';
import { TRIMS, countCharacters, overlay, substringBounds, trimCharacters } from './strings';

/** The everyday functions of `bytea`. */
export function byteFunctions(): FunctionDefinition[] {
  return [
    ...['length', 'octet_length'].map((name) => func(name, [bytea], int4, (bytes) => bytes.length)),
    ...['substring', 'substr'].flatMap((name) =>
      withOptional(
        2,
        func(name, [bytea, int4, int4], bytea, (bytes, first, count) =>
          bytes.slice(...substringBounds(first, count)),
        ),
      ),
    ),
    added(func('bit_length', [bytea], int4, (bytes) => bytes.length * 8)),
    added(
      func('length', [bytea, text], int4, (bytes, encoding) =>
        countCharacters(decodeUtf8(onlyUtf8(bytes, encoding))),
      ),
    ),
    added(func('reverse', [bytea], bytea, (bytes) => bytes.toReversed())),
    added(
      func(
        'position',
        [bytea, bytea],
        int4,
        (bytes, part) => unitsOf(bytes).indexOf(unitsOf(part)) + 1,
      ),
    ),
    ...withOptional(
      3,
      added(
        func('overlay', [bytea, bytea, int4, int4], bytea, (bytes, part, ...place) =>
          bytesOfUnits(overlay(unitsOf(bytes), unitsOf(part), ...place)),
        ),
      ),
    ),
    ...Object.entries(TRIMS).map(([name, side]) =>
      added(
        func(name, [bytea, bytea], bytea, (bytes, set) =>
          bytesOfUnits(trimCharacters(unitsOf(bytes), unitsOf(set), side)),
        ),
      ),
    ),
    func('get_byte', [bytea, int4], int4, (bytes, at) => {
      if (at >= 0 && at < bytes.length) return bytes[at];
      const message = `index ${at} out of valid range, 0..${bytes.length - 1}`;
      throw new CoppiceError(SqlState.arraySubscriptError, message);
    }),
    func('md5', [bytea], text, md5),
    func('encode', [bytea, text], text, (bytes, format) => codecNamed(format).encode(bytes)),
    func('decode', [text, text], bytea, (value, format) => codecNamed(format).decode(value)),
    func('convert_to', [text, text], bytea, (value, encoding) =>
      text.toBinary(onlyUtf8(value, encoding)),
    ),
    func('convert_from', [bytea, text], text, (bytes, encoding) =>
      decodeUtf8(onlyUtf8(bytes, encoding)),
    ),
  ];
}

/** Joins two strings of bytes. */
export function concatenateBytes(a: Uint8Array, b: Uint8Array): Uint8Array {
  const joined = new Uint8Array(a.length + b.length);
  joined.set(a);
  joined.set(b, a.length);
  return joined;
}

/** Bytes as a text with one character for each, on which the functions of text can work. */
export function unitsOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

/** The reverse of {@link unitsOf}. */
export function bytesOfUnits(units: string): Uint8Array {
  return Uint8Array.from(units, (unit) => unit.charCodeAt(0));
}

interface Codec {
  encode(bytes: Uint8Array): string;
  decode(value: string): Uint8Array;
}

function codecNamed(format: string): Codec {
  switch (format.toLowerCase()) {
    case 'hex':
      return { encode: formatHex, decode: parseHex };
    case 'escape':
      return { encode: (bytes) => Array.from(bytes, escapeByte).join(''), decode: parseEscaped };
    case 'base64':
      return { encode: formatBase64, decode: parseBase64 };
    default:
      throw invalidParameter(`unrecognized encoding ${show(format)}: use hex, base64 or escape`);
  }
}

function escapeByte(byte: number): string {
  if (byte === 0 || byte > 0x7f) return `\\${byte.toString(8).padStart(3, '0')}`;
  return byte === 0x5c ? '\\\\' : String.fromCharCode(byte);
}

function formatBase64(bytes: Uint8Array): string {
  return btoa(unitsOf(bytes)).replace(/[^=]{76}/g, '$&\n');
}

function parseBase64(value: string): Uint8Array {
  const packed = value.replace(/[ \t\r\n]/g, '');
  if (packed.length % 4 !== 0 || !/^[a-z\d+/]*={0,2}$/i.test(packed)) {
    throw invalidParameter(`invalid base64: ${show(value)}`);
  }
  return bytesOfUnits(atob(packed));
}

function onlyUtf8<Value>(value: Value, encoding: string): Value {
  if (/^utf-?8$/i.test(encoding)) return value;
  const message = `encoding ${show(encoding)} is not supported, only UTF8`;
  throw new CoppiceError(SqlState.featureNotSupported, message);
}
