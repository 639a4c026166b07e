import {
  bool,
  CoppiceError,
  int4,
  int8,
  SqlState,
  text,
  type CastDefinition,
  type FunctionDefinition,
  type OperatorDefinition,
} from '@coppice/core';
import {
  declareCast,
  declareComparisons,
  declareFunction,
  declareOperator,
  extendHash,
} from '@coppice/core/authoring';
import {
  broadcastOf,
  commonBits,
  compareAddresses,
  filledFrom,
  isSameFamily,
  lastWithin,
  networkOf,
  RELATIONS,
  sizeOf,
  type NetworkAddress,
} from './address';
import { abbreviate, formatHost, formatInet, formatWithLength } from './text-form';
import { cidr, inet } from './types';

const CONTAINMENTS = [
  ['<<', 'sub', '>>'],
  ['<<=', 'subeq', '>>='],
  ['>>', 'sup', '<<'],
  ['>>=', 'supeq', '<<='],
  ['&&', 'overlap', '&&'],
];

/** What lies within a network is one stretch of the order, which a B-tree can search. */
const WITHIN: OperatorDefinition['implies'] = [
  { operator: '>=', operand: (network: NetworkAddress) => networkOf(network) },
  { operator: '<=', operand: lastWithin },
];

export function networkOperators(): OperatorDefinition[] {
  const pair = [inet, inet] as const;
  return [
    ...declareComparisons(inet, 'network_', bool),
    ...CONTAINMENTS.map(([name, suffix, commutator]) => ({
      ...declareOperator(name, `network_${suffix}`, pair, bool, RELATIONS[name]),
      commutator,
      implies: name.startsWith('<<') ? WITHIN : undefined,
    })),
    declareOperator('~', 'inetnot', [inet], inet, (a) => bitwise(a, a, (word) => ~word)),
    ...[
      declareOperator('&', 'inetand', pair, inet, (a, b) => bitwise(a, b, (x, y) => x & y)),
      declareOperator('|', 'inetor', pair, inet, (a, b) => bitwise(a, b, (x, y) => x | y)),
    ].map((operator) => ({ ...operator, commutator: undefined })),
    declareOperator('+', 'inetpl', [inet, int8], inet, moved),
    declareOperator('+', 'int8pl_inet', [int8, inet], inet, (step, a) => moved(a, step)),
    declareOperator('-', 'inetmi_int8', [inet, int8], inet, (a, step) => moved(a, -step)),
    declareOperator('-', 'inetmi', pair, int8, (a, b) => {
      requireOneFamily(a, b);
      return int8.input(integerOf(a) - integerOf(b));
    }),
  ];
}

export function networkFunctions(): FunctionDefinition[] {
  const pair = [inet, inet] as const;
  /** The host whose bits are `bit` beyond the network, and the other value within it. */
  const mask = (a: NetworkAddress, bit: 0 | 1): NetworkAddress => {
    const whole = { words: filledFrom(a, 0, bit ? 0 : 1), length: sizeOf(a) };
    return { ...whole, words: filledFrom(whole, a.length, bit) };
  };
  return [
    declareFunction('host', [inet], text, formatHost),
    declareFunction('text', [inet], text, formatWithLength),
    declareFunction('abbrev', [inet], text, formatInet),
    declareFunction('abbrev', [cidr], text, abbreviate),
    declareFunction('family', [inet], int4, (a) => (a.words.length === 1 ? 4 : 6)),
    declareFunction('masklen', [inet], int4, (a) => a.length),
    declareFunction('network', [inet], cidr, (a) => networkOf(a)),
    declareFunction('cidr', [inet], cidr, (a) => networkOf(a)),
    declareFunction('broadcast', [inet], inet, (a) => broadcastOf(a)),
    declareFunction('netmask', [inet], inet, (a) => mask(a, 0)),
    declareFunction('hostmask', [inet], inet, (a) => mask(a, 1)),
    declareFunction('set_masklen', [inet, int4], inet, withLength),
    declareFunction('set_masklen', [cidr, int4], cidr, (a, length) =>
      networkOf(withLength(a, length)),
    ),
    declareFunction('inet_same_family', pair, bool, isSameFamily),
    declareFunction('inet_merge', pair, cidr, (a, b) => {
      requireOneFamily(a, b);
      return networkOf(a, Math.min(a.length, b.length, commonBits(a, b)));
    }),
    declareFunction('network_cmp', pair, int4, (a, b) => Math.sign(compareAddresses(a, b))),
    declareFunction('network_larger', pair, inet, (a, b) => (compareAddresses(a, b) > 0 ? a : b)),
    declareFunction('network_smaller', pair, inet, (a, b) => (compareAddresses(a, b) < 0 ? a : b)),
    declareFunction('hashinet', [inet], int4, inet.hash),
    declareFunction('hashinetextended', [inet, int8], int8, (a, seed) =>
      extendHash(inet.hash(a), seed),
    ),
  ];
}

export function networkCasts(): CastDefinition[] {
  return [
    declareCast(inet, cidr, 'assignment', (a) => networkOf(a)),
    declareCast(inet, text, 'assignment', formatWithLength),
  ];
}

function requireOneFamily(a: NetworkAddress, b: NetworkAddress): void {
  if (isSameFamily(a, b)) return;
  const message = `cannot combine ${formatInet(a)} and ${formatInet(b)}, which are of different families`;
  throw new CoppiceError(SqlState.invalidParameterValue, message);
}

function bitwise(
  a: NetworkAddress,
  b: NetworkAddress,
  combine: (x: number, y: number) => number,
): NetworkAddress {
  requireOneFamily(a, b);
  const words = a.words.map((word, at) => combine(word, b.words[at]) >>> 0);
  return { words, length: Math.max(a.length, b.length) };
}

/** A length of -1 stands for the whole address. */
function withLength(a: NetworkAddress, length: number): NetworkAddress {
  if (length >= -1 && length <= sizeOf(a)) return { ...a, length: length < 0 ? sizeOf(a) : length };
  throw new CoppiceError(SqlState.invalidParameterValue, `invalid mask length: ${length}`);
}

function integerOf({ words }: NetworkAddress): bigint {
  return words.reduce((high, word) => (high << 32n) | BigInt(word), 0n);
}

function moved(a: NetworkAddress, step: bigint): NetworkAddress {
  const sum = integerOf(a) + step;
  if (sum !== BigInt.asUintN(sizeOf(a), sum))
    throw new CoppiceError(
      SqlState.numericOutOfRange,
      `no address lies ${step} from ${formatInet(a)}`,
    );
  const words = a.words.map((_, at) =>
    Number(BigInt.asUintN(32, sum >> BigInt(sizeOf(a) - 32 * (at + 1)))),
  );
  return { words, length: a.length };
}
