import { GAP, lower } from './characters';

// A trigram is three bytes in one number: its characters if they are ASCII, and otherwise a hash.

/** Where a run of trigrams lies among words. */
export interface WordEdges {
  /** The positions of the trigrams that end a word. The next one starts another. */
  readonly ends: number[];
}

/** Up to this many, sorting by insertion is quickest. */
const FEW = 40;

/**
 * The trigrams of a text's words, in order and with repeats. Each word is padded with two spaces
 * before it and one after.
 */
export function trigramsInOrder(text: string, normal = lower, edges?: WordEdges): number[] {
  const trigrams: number[] = [];
  let first = GAP;
  let second = GAP;
  for (let at = 0; at <= text.length; at++) {
    const code = at < text.length ? (text.codePointAt(at) as number) : GAP;
    if (code > 0xffff) at++;
    const third = normal(code);
    if (third === GAP && second === GAP) continue;
    if (third === GAP) edges?.ends.push(trigrams.length);
    trigrams.push(pack(first, second, third));
    first = third === GAP ? GAP : second;
    second = third;
  }
  return trigrams;
}

/** The distinct trigrams of a text, from low to high. */
export function trigramSet(text: string): number[] {
  return distinct(trigramsInOrder(text));
}

/** Sorts trigrams and drops their repeats. It may reuse the array. */
export function distinct(trigrams: number[]): number[] {
  if (trigrams.length > FEW) return [...new Set(new Int32Array(trigrams).sort())];
  let count = 0;
  for (const trigram of trigrams) {
    let at = count;
    while (at > 0 && trigrams[at - 1] > trigram) at--;
    if (at > 0 && trigrams[at - 1] === trigram) continue;
    for (let moved = count++; moved > at; moved--) trigrams[moved] = trigrams[moved - 1];
    trigrams[at] = trigram;
  }
  if (count < trigrams.length) trigrams.length = count;
  return trigrams;
}

/** How many trigrams two sorted sets share. */
export function countShared(a: readonly number[], b: readonly number[]): number {
  let shared = 0;
  for (let left = 0, right = 0; left < a.length && right < b.length;) {
    const order = a[left] - b[right];
    if (order <= 0) left++;
    if (order >= 0) right++;
    if (order === 0) shared++;
  }
  return shared;
}

/**
 * The trigrams that any text has which holds this piece of folded text. A word at either end of the
 * piece may go on beyond it, so it is padded only where the piece shows a gap.
 */
export function trigramsWithin(piece: string): number[] {
  const codes = Array.from(piece, (character) => character.codePointAt(0) as number);
  const trigrams: number[] = [];
  for (let at = 1; at < codes.length; at++) {
    const [second, third] = [codes[at - 1], codes[at]];
    if (second === GAP && third !== GAP) trigrams.push(pack(GAP, GAP, third));
    else if (second !== GAP && at > 1) trigrams.push(pack(codes[at - 2], second, third));
  }
  return trigrams;
}

/** A text's trigrams as `show_trgm` lists them: by signed bytes, and hashed ones in hexadecimal. */
export function showTrigrams(text: string): string[] {
  return trigramSet(text)
    .sort((a, b) => (a ^ 0x808080) - (b ^ 0x808080))
    .map((trigram) => {
      const shown = String.fromCharCode(trigram >> 16, (trigram >> 8) & 0xff, trigram & 0xff);
      return /^[ a-z\d]+$/i.test(shown) ? shown : `0x${trigram.toString(16).padStart(6, '0')}`;
    });
}

function pack(first: number, second: number, third: number): number {
  if ((first | second | third) < 0x80) return (first << 16) | (second << 8) | third;
  const hash = ~hashCharacter(hashCharacter(hashCharacter(-1, first), second), third);
  return ((hash & 0xff) << 16) | (hash & 0xff00) | ((hash >> 16) & 0xff);
}

/** Feeds a character's UTF-8 bytes to the hash. */
function hashCharacter(hash: number, code: number): number {
  if (code < 0x80) return hashByte(hash, code);
  let following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  hash = hashByte(hash, (0xff80 >> following) | (code >> (6 * following)));
  while (following-- > 0) hash = hashByte(hash, 0x80 | ((code >> (6 * following)) & 0x3f));
  return hash;
}

let crcTable: Int32Array | undefined;

/** CRC-32's table, shifted the other way round: the hash that gives pg_trgm's very trigrams. */
function hashByte(hash: number, byte: number): number {
  crcTable ??= Int32Array.from({ length: 256 }, (_, entry) => {
    for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? 0xedb88320 : 0);
    return entry;
  });
  return crcTable[((hash >>> 24) ^ byte) & 0xff] ^ (hash << 8);
}
