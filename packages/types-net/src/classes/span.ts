// Both trees know of a subtree only a stretch of the order, and its shortest network.
import {
  broadcastOf,
  commonBits,
  compareAddresses,
  isSameFamily,
  lastWithin,
  networkOf,
  type NetworkAddress,
} from '../address';

/** The values from `low` to `high` whose length is at least `shortest`. */
export interface Span {
  readonly low: NetworkAddress;
  readonly high: NetworkAddress;
  readonly shortest: number;
}

/** Whether a value of a span may meet a condition. It may say yes wrongly, but never no. */
export type SpanTest = (span: Span) => boolean;

export function spanTest(operator: string, operand: NetworkAddress): SpanTest {
  switch (operator) {
    case '<':
    case '<=':
      return ({ low }) => compareAddresses(low, operand) <= 0;
    case '>':
    case '>=':
      return ({ high }) => compareAddresses(high, operand) >= 0;
    case '=':
      return meets(operand, operand);
    case '<<':
    case '<<=':
      return meets(networkOf(operand), lastWithin(operand));
    case '>>':
      return (span) => mayHold(span, operand, operand.length - 1);
    case '>>=':
      return (span) => mayHold(span, operand, operand.length);
    case '&&': {
      const isWithin = spanTest('<<=', operand);
      return (span) => isWithin(span) || mayHold(span, operand, operand.length);
    }
    default:
      return () => true;
  }
}

function meets(first: NetworkAddress, last: NetworkAddress): SpanTest {
  return ({ low, high }) => compareAddresses(low, last) <= 0 && compareAddresses(high, first) >= 0;
}

/**
 * Whether a span may have a network of at most `longest` bits that holds an address. Those networks
 * come in the order of their lengths, so it is enough to try the longest that is not past the span.
 */
function mayHold({ low, high, shortest }: Span, address: NetworkAddress, longest: number): boolean {
  if (longest < shortest) return false;
  let length = longest;
  if (compareAddresses(high, networkOf(address, longest)) < 0) {
    if (!isSameFamily(high, address)) return false;
    length = Math.min(commonBits(high, address), high.length);
    if (length < shortest || compareAddresses(high, networkOf(address, length)) < 0) return false;
  }
  return compareAddresses(low, broadcastOf(address, length)) <= 0;
}
