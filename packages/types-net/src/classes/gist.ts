import type { GistClass } from '@coppice/am-gist';
import { compareAddresses, RELATIONS, type NetworkAddress } from '../address';
import { addressOrdinal, decodeAddress, encodeAddress, inet } from '../types';
import { spanTest, valueTest, type Span, type SpanTest } from './span';

interface Condition {
  readonly holds: (value: NetworkAddress) => boolean;
  readonly mayHold: SpanTest;
}

/** Stands for the size of `low` in a stored span that is one value. */
const SINGLE = 0;

function spanOf(value: NetworkAddress): Span {
  return { low: value, high: value, shortest: value.length };
}

/** GiST's `inet_ops`. */
export function gistClass(): GistClass<NetworkAddress, Span, Condition> {
  return {
    name: 'inet_ops',
    description: 'A tree of stretches of addresses, each with its shortest network.',
    method: 'gist',
    family: 'network_ops',
    type: inet,
    operators: Object.keys(RELATIONS),
    supportFunctions: {
      1: 'inet_gist_consistent',
      2: 'inet_gist_union',
      3: 'inet_gist_compress',
      5: 'inet_gist_penalty',
      6: 'inet_gist_picksplit',
      7: 'inet_gist_same',
      9: 'inet_gist_fetch',
    },
    storage: {
      encode({ low, high, shortest }, out) {
        if (compareAddresses(low, high) === 0) out.u8(SINGLE);
        else encodeAddress(low, out.u8(1 + 4 * low.words.length).u8(shortest));
        encodeAddress(high, out);
      },
      decode(from, size) {
        const lowSize = from.u8();
        if (lowSize === SINGLE) return spanOf(decodeAddress(from, size - 1));
        const shortest = from.u8();
        return {
          low: decodeAddress(from, lowSize),
          high: decodeAddress(from, size - 2 - lowSize),
          shortest,
        };
      },
    },
    compress: spanOf,
    fetch: ({ low }) => low,

    prepare: ({ operator, operand }) => ({
      holds: valueTest(operator, operand as NetworkAddress),
      mayHold: spanTest(operator, operand as NetworkAddress),
    }),
    consistent: (span, { holds, mayHold }, isLeaf) => (isLeaf ? holds(span.low) : mayHold(span)),

    union: (spans) =>
      spans.reduce((a, b) => ({
        low: compareAddresses(a.low, b.low) <= 0 ? a.low : b.low,
        high: compareAddresses(a.high, b.high) >= 0 ? a.high : b.high,
        shortest: Math.min(a.shortest, b.shortest),
      })),
    same: (a, b) =>
      a.shortest === b.shortest &&
      compareAddresses(a.low, b.low) === 0 &&
      compareAddresses(a.high, b.high) === 0,
    // Any growth costs the same, so a key goes to its neighbour in the order, and spans stay apart.
    penalty: (inner, added) =>
      Number(
        compareAddresses(added.low, inner.low) < 0 || compareAddresses(added.high, inner.high) > 0,
      ),
    sortKey: ({ low }) => addressOrdinal.of(low),
    compare: (a, b) => compareAddresses(a.low, b.low) || compareAddresses(a.high, b.high),
  };
}
