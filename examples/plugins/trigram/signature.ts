import { combineHashes } from '@coppice/core/authoring';

/** A set of trigrams, with one bit for each. Many trigrams share a bit, so it may claim too many. */
export type Signature = Uint8Array;

/** The signature of every three characters in a row. That of a shorter text is empty. */
export function signatureOf(text: string, length: number): Signature {
  const signature = new Uint8Array(length);
  for (let end = 3; end <= text.length; end++) {
    let hash = 0;
    for (let at = end - 3; at < end; at++) hash = combineHashes(hash, text.charCodeAt(at));
    const bit = (hash >>> 0) % (length * 8);
    signature[bit >> 3] |= 1 << (bit & 7);
  }
  return signature;
}

/** The bits that any of the signatures has. */
export function unite(signatures: readonly Signature[]): Signature {
  return signatures[0].map((_, at) => signatures.reduce((bits, one) => bits | one[at], 0));
}

/** How many bits of `part` are not in `whole`. */
export function missingBits(whole: Signature, part: Signature): number {
  let count = 0;
  for (let at = 0; at < whole.length; at++) {
    for (let bits = part[at] & ~whole[at]; bits !== 0; bits &= bits - 1) count++;
  }
  return count;
}
