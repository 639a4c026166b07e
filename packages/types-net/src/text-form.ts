import { CoppiceError, SqlState } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { isNetwork, sizeOf, type NetworkAddress } from './address';

/** What a text says: its bytes, which may be too few, and the length after its slash. */
interface Written {
  readonly bytes: readonly number[];
  readonly length: number | undefined;
}

export function parseInet(text: string): NetworkAddress {
  const { bytes, length } = read(text, 'inet');
  // Bytes may be left out only where a length is given, and it does not reach a whole one of them.
  const isWhole = length === undefined ? bytes.length >= 4 : length >> 3 <= bytes.length;
  if (!isWhole) throw invalid('inet', text);
  return addressOf(bytes, length ?? bytes.length * 8);
}

export function parseCidr(text: string): NetworkAddress {
  const { bytes, length } = read(text, 'cidr');
  return requireNetwork(addressOf(bytes, length ?? classfulLength(bytes)), SqlState.invalidText);
}

/** Passes on a value that `cidr` can hold. */
export function requireNetwork(address: NetworkAddress, code: string): NetworkAddress {
  if (isNetwork(address)) return address;
  throw new CoppiceError(code, `invalid cidr value: ${show(formatWithLength(address))}`, {
    detail: 'It has bits set to the right of its mask.',
  });
}

/** An address from its leading bytes. */
export function addressOf(bytes: ArrayLike<number>, length: number): NetworkAddress {
  const word = (at: number): number =>
    ((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3]) >>> 0;
  return { words: bytes.length > 4 ? [word(0), word(4), word(8), word(12)] : [word(0)], length };
}

function invalid(type: string, text: string): CoppiceError {
  return new CoppiceError(
    SqlState.invalidText,
    `invalid input syntax for type ${type}: ${show(text)}`,
  );
}

function read(text: string, type: 'inet' | 'cidr'): Written {
  const isV6 = text.includes(':');
  const [, body = '', digits] =
    (isV6 ? /^([^/]+)(?:\/(0|[1-9]\d*))?$/ : /^([^/]+)(?:\/(\d+))?$/).exec(text) ?? [];
  const bytes = isV6 ? readV6(body) : readV4(body, type);
  const length = digits === undefined ? undefined : Number(digits);
  if (!bytes || (length ?? 0) > (isV6 ? 128 : 32)) throw invalid(type, text);
  return { bytes, length };
}

function readV4(body: string, type: 'inet' | 'cidr'): number[] | undefined {
  if (type === 'cidr' && /^0x[\da-f]{1,8}$/i.test(body))
    return body
      .slice(2)
      .match(/..?/g)
      ?.map((pair) => parseInt(pair.padEnd(2, '0'), 16));
  const dotted = type === 'inet' ? body.replace(/\.$/, '') : body;
  const bytes = /^\d+(\.\d+){0,3}$/.test(dotted) ? dotted.split('.').map(Number) : undefined;
  return bytes?.every((byte) => byte < 256) ? bytes : undefined;
}

function readV6(body: string): number[] | undefined {
  const halves = body.split('::');
  const [head, tail] = halves.map((half, side) =>
    (half === '' ? [] : half.split(':')).flatMap((group, at, { length }) => {
      if (/^[\da-f]{1,4}$/i.test(group))
        return [parseInt(group, 16) >> 8, parseInt(group, 16) & 255];
      const isLast = side === halves.length - 1 && at === length - 1;
      const isDotted = isLast && /^(0|[1-9]\d*)(\.(0|[1-9]\d*)){3}$/.test(group);
      return (isDotted && readV4(group, 'inet')) || [NaN];
    }),
  );
  const missing = 16 - head.length - (tail?.length ?? 0);
  if (halves.length > 2 || (tail ? missing <= 0 : missing !== 0)) return undefined;
  const bytes = [...head, ...new Array<number>(missing).fill(0), ...(tail ?? [])];
  return bytes.some(Number.isNaN) ? undefined : bytes;
}

/** A network with no length has that of its old class, or longer if more bytes are written. */
function classfulLength(bytes: readonly number[]): number {
  const [first] = bytes;
  if (bytes.length === 1 && first === 224) return 4;
  const ofClass = first >= 240 ? 32 : first >= 224 ? 8 : first >= 192 ? 24 : first >= 128 ? 16 : 8;
  return Math.max(ofClass, bytes.length * 8);
}

/** The address alone. */
export function formatHost({ words }: NetworkAddress): string {
  if (words.length === 1) return dotted(words[0]);
  const groups = groupsOf(words);
  const [start, count] = longestZeros(groups);
  if (start === 0 && count === 6) return `::${dotted(words[3])}`;
  if (start === 0 && count === 5 && groups[5] === 0xffff) return `::ffff:${dotted(words[3])}`;
  return joinGroups(groups, start, count > 1 ? count : 0);
}

/** The text form of `cidr`. */
export function formatWithLength(address: NetworkAddress): string {
  return `${formatHost(address)}/${address.length}`;
}

/** The text form of `inet`, in which a single host has no length. */
export function formatInet(address: NetworkAddress): string {
  return address.length === sizeOf(address) ? formatHost(address) : formatWithLength(address);
}

/** A network without the bytes, or in IPv6 the groups, that lie beyond its length. */
export function abbreviate({ words, length }: NetworkAddress): string {
  if (words.length === 1)
    return `${dotted(words[0])
      .split('.', Math.ceil(length / 8) || 1)
      .join('.')}/${length}`;
  if (length === 0) return '::/0';
  const groups = groupsOf(words).slice(0, Math.max(Math.ceil(length / 16), 2));
  const [start, count] = longestZeros(groups);
  const isMapped =
    start === 0 && groups.length === 8 && (count === 6 || (count === 5 && groups[5] === 0xffff));
  if (isMapped) {
    const tail = dotted(words[3]).split('.', length > 120 ? 4 : 3);
    return `::${count === 5 ? 'ffff:' : ''}${tail.join('.')}/${length}`;
  }
  return `${joinGroups(groups, start, count)}/${length}`;
}

function dotted(word: number): string {
  return `${word >>> 24}.${(word >>> 16) & 255}.${(word >>> 8) & 255}.${word & 255}`;
}

function groupsOf(words: readonly number[]): number[] {
  return words.flatMap((word) => [word >>> 16, word & 0xffff]);
}

/** The first of the longest runs of zeros. */
function longestZeros(groups: readonly number[]): [start: number, count: number] {
  let longest: [number, number] = [0, 0];
  let run = 0;
  groups.forEach((group, at) => {
    run = group === 0 ? run + 1 : 0;
    if (run > longest[1]) longest = [at + 1 - run, run];
  });
  return longest;
}

/** The groups in hexadecimal, with `::` for `count` of them from `start`. */
function joinGroups(groups: readonly number[], start: number, count: number): string {
  const hex = groups.map((group) => group.toString(16));
  return count === 0
    ? hex.join(':')
    : `${hex.slice(0, start).join(':')}::${hex.slice(start + count).join(':')}`;
}
