import type { GistStorage } from '@coppice/am-gist';

/** A key of the GiST class: the very trigrams of a text from low to high, or a bit for each. */
export type TrigramKey = number[] | Uint8Array;

const LIST = 0;
const SIGNATURE = 1;

export const keyStorage: GistStorage<TrigramKey> = {
  encode(key, out) {
    if (!Array.isArray(key)) return void out.u8(SIGNATURE).raw(key);
    out.u8(LIST);
    for (const trigram of key) out.u16(trigram).u8(trigram >> 16);
  },
  decode(from, length) {
    if (from.u8() === SIGNATURE) return from.raw(length - 1);
    const trigrams: number[] = [];
    for (let read = 1; read < length; read += 3) trigrams.push(from.u16() | (from.u8() << 16));
    return trigrams;
  },
};

/** The bit that stands for a trigram in a signature of so many bytes. */
export function bitOf(trigram: number, length: number): number {
  return (Math.imul(trigram, 0x9e3779b1) >>> 8) % (length * 8);
}

export function hasBit(signature: Uint8Array, bit: number): boolean {
  return (signature[bit >> 3] & (1 << (bit & 7))) !== 0;
}

/** The signature of all the trigrams of some keys. */
export function signatureOf(keys: readonly TrigramKey[], length: number): Uint8Array {
  const signature = new Uint8Array(length);
  for (const key of keys) {
    if (!Array.isArray(key)) {
      for (let at = 0; at < length; at++) signature[at] |= key[at];
      continue;
    }
    for (const trigram of key) {
      const bit = bitOf(trigram, length);
      signature[bit >> 3] |= 1 << (bit & 7);
    }
  }
  return signature;
}

/** How many of a key's trigrams or bits a signature lacks. */
export function countMissing(signature: Uint8Array, key: TrigramKey): number {
  let missing = 0;
  if (Array.isArray(key)) {
    for (const trigram of key) if (!hasBit(signature, bitOf(trigram, signature.length))) missing++;
    return missing;
  }
  key.forEach((byte, at) => {
    for (let rest = byte & ~signature[at]; rest > 0; rest &= rest - 1) missing++;
  });
  return missing;
}

/** A key's lowest three bits as one number. Texts that are alike often agree in those. */
export function lowestBits(key: TrigramKey, length: number): number {
  const bits = length * 8;
  const signature = signatureOf([key], length);
  let rank = 0;
  for (let taken = 0, bit = 0; taken < 3; taken++, bit++) {
    while (bit < bits && !hasBit(signature, bit)) bit += signature[bit >> 3] ? 1 : 8 - (bit & 7);
    rank = rank * (bits + 3) + bit;
  }
  return rank;
}
