const MULTIPLIER = 0x9e3779b1 | 0;

/**
 * A 32-bit checksum of `words` from `start` up to `end`.
 *
 * Every step is invertible, so a change within one word always changes the result. Four
 * independent lanes let the processor overlap the multiplications.
 */
export function checksum(words: Uint32Array, start: number, end: number, seed = 0): number {
  let a = (seed + 0x243f6a88) | 0;
  let b = 0x13198a2e;
  let c = 0x299f31d0;
  let d = (end - start) | 0;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    a = mix(a, words[at]);
    b = mix(b, words[at + 1]);
    c = mix(c, words[at + 2]);
    d = mix(d, words[at + 3]);
  }
  for (; at < end; at++) a = mix(a, words[at]);
  return mix(mix(mix(mix(0, a), b), c), d) >>> 0;
}

function mix(state: number, word: number): number {
  const product = Math.imul(state ^ word, MULTIPLIER);
  return Math.imul(product ^ (product >>> 15), MULTIPLIER);
}
