/** An `inet` or `cidr` value as hooks and operators see it. */
export interface NetworkAddress {
  /** The address as unsigned 32-bit words, the highest first: one for IPv4, four for IPv6. */
  readonly words: readonly number[];
  /** How many leading bits name the network. */
  readonly length: number;
}

export const WORD_BITS = 32;

/** The bits in an address: 32 or 128. */
export function sizeOf({ words }: NetworkAddress): number {
  return words.length * WORD_BITS;
}

export function isSameFamily(a: NetworkAddress, b: NetworkAddress): boolean {
  return a.words.length === b.words.length;
}

export function bitAt({ words }: NetworkAddress, at: number): number {
  return (words[at >> 5] >>> (31 - (at & 31))) & 1;
}

/** How many leading bits two addresses of one family share. */
export function commonBits(a: NetworkAddress, b: NetworkAddress): number {
  for (let at = 0; at < a.words.length; at++) {
    const difference = a.words[at] ^ b.words[at];
    if (difference !== 0) return at * WORD_BITS + Math.clz32(difference);
  }
  return sizeOf(a);
}

/** The words of an address with every bit from `kept` on set to `bit`. */
export function filledFrom({ words }: NetworkAddress, kept: number, bit: 0 | 1): number[] {
  return words.map((word, at) => {
    const keptHere = kept - at * WORD_BITS;
    const rest = keptHere >= WORD_BITS ? 0 : -1 >>> Math.max(keptHere, 0);
    return (bit ? word | rest : word & ~rest) >>> 0;
  });
}

/** The network of this length that holds an address: the first value of it in the order. */
export function networkOf(address: NetworkAddress, length = address.length): NetworkAddress {
  return { words: filledFrom(address, length, 0), length };
}

/** The highest address of that network: the last value with just that network in the order. */
export function broadcastOf(address: NetworkAddress, length = address.length): NetworkAddress {
  return { words: filledFrom(address, length, 1), length };
}

/** The last value in the order that lies within a network. All those from the network to it do. */
export function lastWithin(network: NetworkAddress): NetworkAddress {
  return { words: broadcastOf(network).words, length: sizeOf(network) };
}

/** Whether no bit is set beyond the network, as `cidr` demands. */
export function isNetwork(address: NetworkAddress): boolean {
  return commonBits(address, networkOf(address)) === sizeOf(address);
}

/** IPv4 first; then by network, with each one before those within it; then by host. */
export function compareAddresses(a: NetworkAddress, b: NetworkAddress): number {
  if (!isSameFamily(a, b)) return a.words.length - b.words.length;
  const common = commonBits(a, b);
  if (common >= Math.min(a.length, b.length) && a.length !== b.length) return a.length - b.length;
  return common === sizeOf(a) ? 0 : bitAt(a, common) - bitAt(b, common);
}

/** Whether one of two networks holds the other, or they are the same. */
export function overlaps(a: NetworkAddress, b: NetworkAddress): boolean {
  return isSameFamily(a, b) && commonBits(a, b) >= Math.min(a.length, b.length);
}

/** What each boolean operator asks. */
export const RELATIONS: Readonly<
  Record<string, (a: NetworkAddress, b: NetworkAddress) => boolean>
> = {
  '&&': overlaps,
  '<<': (a, b) => a.length > b.length && overlaps(a, b),
  '<<=': (a, b) => a.length >= b.length && overlaps(a, b),
  '>>': (a, b) => a.length < b.length && overlaps(a, b),
  '>>=': (a, b) => a.length <= b.length && overlaps(a, b),
  '=': (a, b) => compareAddresses(a, b) === 0,
  '<>': (a, b) => compareAddresses(a, b) !== 0,
  '<': (a, b) => compareAddresses(a, b) < 0,
  '<=': (a, b) => compareAddresses(a, b) <= 0,
  '>': (a, b) => compareAddresses(a, b) > 0,
  '>=': (a, b) => compareAddresses(a, b) >= 0,
};
