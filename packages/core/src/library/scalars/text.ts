import { ByteReader } from '../../base/byte-reader';
import { CoppiceError, show } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { defineType } from '../../contracts/types/define-type';
import type { Comparisons, Type } from '../../contracts/types/type';

/**
 * The operands of a text column's operators: comparisons, prefix, and byte-order comparisons.
 *
 * A plugin that declares another operator on text adds it here by module augmentation.
 */
export interface TextOperands
  extends Comparisons<string>, Record<'~<~' | '~<=~' | '~>=~' | '~>~', string> {
  /** Starts with. */
  '^@': string;
  /** Matches a pattern, in which `%` is any text and `_` any character. It needs `standardFunctions`. */
  like: string;
  /** As `like`, ignoring case. */
  ilike: string;
  /** The opposite of `like`. */
  'not like': string;
  /** The opposite of `ilike`. */
  'not ilike': string;
  /** Matches a regular expression. It needs `standardFunctions`. */
  '~': string;
  /** As `~`, ignoring case. */
  '~*': string;
  /** Is similar to this text. It and the others below need a plugin for similarity. */
  '%': string;
  /** Has a stretch that is similar to this text. */
  '%>': string;
  /** Is similar to a stretch of this text. */
  '<%': string;
  /** Has whole words that are similar to this text. */
  '%>>': string;
  /** Is similar to whole words of this text. */
  '<<%': string;
  /** One minus its similarity to this text. */
  '<->': string;
}

/** How many leading bytes an ordinal holds. Six fit a float exactly. */
const ORDINAL_BYTES = 6;

/** Unicode text of any length, ordered by its UTF-8 bytes unless a collation is named. */
export const text: Type<string, string, TextOperands> = /* @__PURE__ */ defineType<
  string,
  string,
  TextOperands
>({
  name: 'text',
  description: 'A string.',
  oid: 25,
  arrayOid: 1009,
  category: 'S',
  preferred: true,
  parse: checkText,
  format: (value) => value,
  accepts: () => false,
  from: checkText,
  encode: (value, out) => out.utf8(value),
  decode: (from, length) => from.utf8(length),
  receive: (from, length) => decodeUtf8(from.raw(length)),
  compare: compareText,
  bytewise: true,
  collate: (collation) => (a, b) => collation.compare(a, b),
  hash: hashText,
  // Text holds no zero byte, so an ordinal that ends in one holds the whole value.
  ordinal: { of: leadingBytes, isExact: (ordinal) => ordinal % 256 === 0, restore: restoreText },
});

/** Orders strings by their UTF-8 bytes, which `<` does not do above U+FFFF. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    const left = a.charCodeAt(at);
    const right = b.charCodeAt(at);
    if (left === right) continue;
    return left < 0xd800 || right < 0xd800 ? left - right : rankUnit(left) - rankUnit(right);
  }
  return a.length - b.length;
}

/** Passes on a string that UTF-8 and PostgreSQL can hold. */
export function checkText(value: string): string {
  // With the `u` flag, a surrogate matches only when it is not half of a pair.
  if (!/[\0\ud800-\udfff]/u.test(value)) return value;
  const fault = value.includes('\0') ? 'the character U+0000' : 'half of a surrogate pair';
  throw new CoppiceError(SqlState.invalidCharacter, `text cannot hold ${fault}: ${show(value)}`, {
    hint: 'Store binary data as bytea.',
  });
}

/** Reads UTF-8 from outside the database. Bad bytes are error 22021. */
export function decodeUtf8(bytes: Uint8Array): string {
  try {
    return checkText(new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes));
  } catch (cause) {
    const message = 'invalid byte sequence for encoding "UTF8"';
    throw new CoppiceError(SqlState.invalidCharacter, message, { cause });
  }
}

/** A 32-bit FNV-1a hash of a string's UTF-16 units. */
export function hashText(value: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < value.length; at++) {
    hash = Math.imul(hash ^ value.charCodeAt(at), 0x01000193);
  }
  return hash;
}

/** The first bytes as one big-endian number, padded with zeros. */
export function ordinalOfBytes(bytes: Uint8Array): number {
  let ordinal = 0;
  for (let at = 0; at < ORDINAL_BYTES; at++) {
    ordinal = ordinal * 256 + (at < bytes.length ? bytes[at] : 0);
  }
  return ordinal;
}

/** Surrogates stand for characters above every other unit. */
function rankUnit(unit: number): number {
  return unit < 0xe000 ? unit + 0x10000 : unit;
}

const encoder = /* @__PURE__ */ new TextEncoder();

// Room for the character that straddles the end of the ordinal.
const prefix = /* @__PURE__ */ new Uint8Array(9);

function leadingBytes(value: string): number {
  let ordinal = 0;
  for (let at = 0; at < ORDINAL_BYTES; at++) {
    const unit = at < value.length ? value.charCodeAt(at) : 0;
    if (unit > 0x7f) {
      encoder.encodeInto(value, prefix.fill(0));
      return ordinalOfBytes(prefix);
    }
    ordinal = ordinal * 256 + unit;
  }
  return ordinal;
}

const prefixReader = /* @__PURE__ */ new ByteReader(prefix);

function restoreText(ordinal: number): string {
  for (let at = ORDINAL_BYTES - 1, rest = ordinal; at >= 0; at--, rest = Math.floor(rest / 256)) {
    prefix[at] = rest % 256;
  }
  prefixReader.position = 0;
  return prefixReader.utf8(prefix.indexOf(0));
}
