/** A 32-bit FNV-1a hash of the bytes from `start` up to `end`. */
export function hashBytes(bytes: Uint8Array, start = 0, end = bytes.length): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash;
}

/** Mixes the hash of one more part into the hash of a compound value. */
export function combineHashes(hash: number, part: number): number {
  return (Math.imul((hash << 5) | (hash >>> 27), 0x9e3779b1) ^ part) | 0;
}

/** Widens a hash to 64 bits under a seed. With a seed of 0, the low half is the hash itself. */
export function extendHash(hash: number, seed: bigint): bigint {
  const high = combineHashes(hash, Number(BigInt.asIntN(32, seed >> 32n)));
  return (BigInt(high) << 32n) | BigInt.asUintN(32, BigInt(hash) ^ seed);
}
