import { invalidParameter } from './errors';

/** A random whole number from `low` to `high`. */
export function randomBetween(low: bigint, high: bigint): bigint {
  if (low > high) throw invalidParameter('lower bound must be less than or equal to upper bound');
  // With 64 bits to spare, no value is measurably likelier than another.
  const count = high - low + 1n;
  let bits = 0n;
  for (let reach = 1n; reach < count << 64n; reach <<= 32n)
    bits = (bits << 32n) | BigInt(Math.floor(Math.random() * 2 ** 32));
  return low + (bits % count);
}
