// A radix tree. A value is spelt as its family, the bits of its network, a mark, and the bits of its
// host. Those spellings sort as the values do, so the values under a node are a span.
import type { SpgistClass, SpgistVisit } from '@coppice/am-spgist';
import {
  bitAt,
  commonBits,
  filledFrom,
  isSameFamily,
  lastWithin,
  networkOf,
  RELATIONS,
  sizeOf,
  WORD_BITS,
  type NetworkAddress,
} from '../address';
import { decodeAddress, encodeAddress, inet } from '../types';
import { spanTest, valueTest, type Span, type SpanTest } from './span';

/** The symbols besides bits. A family is spelt as its number of words. */
const NETWORK_ENDS = -1;
const VALUE_ENDS = -2;

/** The first `depth` symbols of a value. */
interface Prefix {
  readonly sample: NetworkAddress;
  readonly depth: number;
}

interface Search {
  readonly valueTests: readonly ((value: NetworkAddress) => boolean)[];
  readonly spanTests: readonly SpanTest[];
}

function symbolAt(value: NetworkAddress, depth: number): number {
  if (depth === 0) return value.words.length;
  if (depth <= value.length) return bitAt(value, depth - 1);
  if (depth === value.length + 1) return NETWORK_ENDS;
  return depth - 2 < sizeOf(value) ? bitAt(value, depth - 2) : VALUE_ENDS;
}

function commonSymbols(a: NetworkAddress, b: NetworkAddress): number {
  if (!isSameFamily(a, b)) return 0;
  const bits = commonBits(a, b);
  return a.length === b.length && bits >= a.length
    ? bits + 2
    : 1 + Math.min(bits, a.length, b.length);
}

/** The values whose spelling starts with a prefix and one more symbol. */
function spanUnder({ sample, depth }: Prefix, symbol: number): Span {
  if (depth === 0) return spanOfNetwork({ words: new Array<number>(symbol).fill(0), length: 0 });
  if (symbol === VALUE_ENDS) return spanOfHosts(sample, sizeOf(sample));
  if (symbol === NETWORK_ENDS) return spanOfHosts({ ...sample, length: depth - 1 }, depth - 1);
  const isInHost = depth > sample.length + 1;
  const at = depth - (isInHost ? 2 : 1);
  const words = filledFrom(sample, at, 0);
  words[at >> 5] += symbol * 2 ** (WORD_BITS - 1 - (at % WORD_BITS));
  return isInHost
    ? spanOfHosts({ ...sample, words }, at + 1)
    : spanOfNetwork({ words, length: at + 1 });
}

function spanOfNetwork(network: NetworkAddress): Span {
  return { low: networkOf(network), high: lastWithin(network), shortest: network.length };
}

/** The values with the length of `value` and its first `known` bits. */
function spanOfHosts(value: NetworkAddress, known: number): Span {
  const { length } = value;
  const end = (bit: 0 | 1): NetworkAddress => ({ words: filledFrom(value, known, bit), length });
  return { low: end(0), high: end(1), shortest: length };
}

/** SP-GiST's `inet_ops`. */
export function spgistClass(): SpgistClass<NetworkAddress, Prefix, undefined, Search> {
  return {
    name: 'inet_ops',
    description: 'A radix tree over the bits of networks and hosts.',
    method: 'spgist',
    family: 'network_ops',
    type: inet,
    default: true,
    operators: Object.keys(RELATIONS),
    supportFunctions: {
      1: 'inet_spg_config',
      2: 'inet_spg_choose',
      3: 'inet_spg_picksplit',
      4: 'inet_spg_inner_consistent',
      5: 'inet_spg_leaf_consistent',
    },
    config: () => ({
      prefix: {
        encode: ({ sample, depth }, out) => encodeAddress(sample, out.u8(depth)),
        decode: (from, size) => ({ depth: from.u8(), sample: decodeAddress(from, size - 1) }),
      },
    }),

    pickSplit(values) {
      const [sample] = values;
      const depth = values.reduce(
        (least, value) => Math.min(least, commonSymbols(sample, value)),
        Infinity,
      );
      return { prefix: { sample, depth } };
    },

    choose(value, { prefix, labels }) {
      const { sample } = prefix;
      const depth = commonSymbols(sample, value);
      if (depth < prefix.depth)
        return {
          kind: 'split',
          upper: { sample, depth },
          label: symbolAt(sample, depth),
          lower: prefix,
        };
      const label = symbolAt(value, prefix.depth);
      const node = labels.indexOf(label);
      return node < 0 ? { kind: 'add', label } : { kind: 'descend', node };
    },

    prepare: ({ conditions }) => ({
      valueTests: conditions.map(({ operator, operand }) =>
        valueTest(operator, operand as NetworkAddress),
      ),
      spanTests: conditions.map(({ operator, operand }) =>
        spanTest(operator, operand as NetworkAddress),
      ),
    }),

    innerConsistent({ prefix, labels }, { spanTests }) {
      const visits: SpgistVisit<undefined>[] = [];
      labels.forEach((label, node) => {
        const span = spanUnder(prefix, label);
        if (spanTests.every((test) => test(span))) visits.push({ node });
      });
      return visits;
    },

    leafConsistent: (value, { valueTests }) => valueTests.every((test) => test(value)),
  };
}
