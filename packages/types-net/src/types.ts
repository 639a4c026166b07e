import {
  defineType,
  SqlState,
  type ByteReader,
  type ByteWriter,
  type Comparisons,
  type Ordinal,
  type Type,
  type TypeDefinition,
} from '@coppice/core';
import { combineHashes } from '@coppice/core/authoring';
import { compareAddresses, filledFrom, sizeOf, type NetworkAddress } from './address';
import {
  addressOf,
  formatInet,
  formatWithLength,
  parseCidr,
  parseInet,
  requireNetwork,
} from './text-form';

/** The operands of an `inet` or `cidr` column's operators. */
export interface NetworkOperands extends Comparisons<string> {
  /** Lies within this larger network. */
  '<<': string;
  /** Lies within this network, or is it. */
  '<<=': string;
  /** Holds this address or smaller network. */
  '>>': string;
  /** Holds this address or network, or is it. */
  '>>=': string;
  /** Holds it, or lies within it. */
  '&&': string;
}

/** The type of {@link inet} and {@link cidr}, whose values go in and come out as text. */
export type NetworkType = Type<NetworkAddress, string, NetworkOperands, string>;

/** The numbers of IPv4 and IPv6 in PostgreSQL's binary form. */
const FAMILY_V4 = 2;
const FAMILY_V6 = 3;

/** The stored form is a byte for the length, and then the words. */
export function encodeAddress({ words, length }: NetworkAddress, out: ByteWriter): void {
  out.u8(length);
  for (const word of words) out.u32(word);
}

export function decodeAddress(from: ByteReader, size: number): NetworkAddress {
  const length = from.u8();
  return {
    words: size === 5 ? [from.u32()] : [from.u32(), from.u32(), from.u32(), from.u32()],
    length,
  };
}

/** An IPv4 ordinal is a network and six bits of length. IPv6 ordinals are the leading bits, from here on. */
const FIRST_V6 = 2 ** 38;

export const addressOrdinal: Ordinal<NetworkAddress> = {
  of(address) {
    const [first, second] = filledFrom(address, address.length, 0);
    return second === undefined
      ? first * 64 + address.length
      : FIRST_V6 + first * 2 ** 20 + (second >>> 12);
  },
  isExact: (ordinal) => ordinal < FIRST_V6 && ordinal % 64 === 32,
  restore: (ordinal) => ({ words: [Math.floor(ordinal / 64)], length: 32 }),
};

function networkType(
  own: Pick<
    TypeDefinition<NetworkAddress>,
    'name' | 'description' | 'oid' | 'arrayOid' | 'preferred' | 'base' | 'distinct'
  >,
  parse: (text: string) => NetworkAddress,
  format: (address: NetworkAddress) => string,
): NetworkType {
  const isCidr = own.name === 'cidr';
  return defineType<NetworkAddress, string, NetworkOperands, string>({
    ...own,
    category: 'I',
    parse,
    format,
    accepts: () => false,
    from: parse,
    present: format,
    encode: encodeAddress,
    decode: decodeAddress,
    send({ words, length }, out) {
      out
        .u8(words.length === 1 ? FAMILY_V4 : FAMILY_V6)
        .u8(length)
        .u8(Number(isCidr))
        .u8(words.length * 4);
      for (const word of words) out.u32(word);
    },
    receive(from) {
      const [family, length, , size] = from.raw(4);
      const address = addressOf(from.raw(size), length);
      const expected = family === FAMILY_V4 ? 4 : family === FAMILY_V6 ? 16 : undefined;
      if (size !== expected || length > sizeOf(address))
        throw new RangeError('invalid family, size or length');
      return isCidr ? requireNetwork(address, SqlState.invalidBinary) : address;
    },
    compare: compareAddresses,
    hash: ({ words, length }) => words.reduce(combineHashes, length),
    ordinal: addressOrdinal,
  });
}

/** An IPv4 or IPv6 host, with the length of its network if it has one. It needs the plugin `networks`. */
export const inet: NetworkType = /* @__PURE__ */ networkType(
  {
    name: 'inet',
    description: 'An address such as 192.168.1.5, 192.168.1.5/24 or ::1, as text.',
    oid: 869,
    arrayOid: 1041,
    preferred: true,
  },
  parseInet,
  formatInet,
);

/** An IPv4 or IPv6 network, with no bit set beyond its length. It has the operators and classes of `inet`. */
export const cidr: NetworkType = /* @__PURE__ */ networkType(
  {
    name: 'cidr',
    description: 'A network such as 192.168.1.0/24, as text.',
    oid: 650,
    arrayOid: 651,
    base: inet,
    distinct: true,
  },
  parseCidr,
  formatWithLength,
);
