import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import type { FunctionDefinition } from '../../contracts/plugin/function';
import { bytea, formatHex, parseEscaped, parseHex } from '../scalars/bytea';
import { func, withOptional } from '../scalars/declare';
import { invalidParameter } from '../scalars/errors';
import { int4 } from '../scalars/integers';
import { decodeUtf8, text } from '../scalars/text';
import { md5 } from './md5';
import { substringBounds } from './strings';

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
  const binary = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
  return btoa(binary).replace(/[^=]{76}/g, '$&\n');
}

function parseBase64(value: string): Uint8Array {
  const packed = value.replace(/[ \t\r\n]/g, '');
  if (packed.length % 4 !== 0 || !/^[a-z\d+/]*={0,2}$/i.test(packed)) {
    throw invalidParameter(`invalid base64: ${show(value)}`);
  }
  return Uint8Array.from(atob(packed), (unit) => unit.charCodeAt(0));
}

function onlyUtf8<Value>(value: Value, encoding: string): Value {
  if (/^utf-?8$/i.test(encoding)) return value;
  const message = `encoding ${show(encoding)} is not supported, only UTF8`;
  throw new CoppiceError(SqlState.featureNotSupported, message);
}
