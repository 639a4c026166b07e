// Both trees know of a subtree only a stretch of the order, and its shortest network.
import {
  broadcastOf,
  commonBits,
  compareAddresses,
  isSameFamily,
  lastWithin,
  networkOf,
  RELATIONS,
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
      return holds(operand, operand.length - 1);
    case '>>=':
      return holds(operand, operand.length);
    case '&&': {
      const [isWithin, isAround] = ['<<=', '>>='].map((half) => spanTest(half, operand));
      return (span) => isWithin(span) || isAround(span);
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
function holds(address: NetworkAddress, longest: number): SpanTest {
  const [first, last] = [networkOf(address, longest), broadcastOf(address, longest)];
  return ({ low, high, shortest }) => {
    if (longest < shortest) return false;
    if (compareAddresses(high, first) >= 0) return compareAddresses(low, last) <= 0;
    if (!isSameFamily(high, address)) return false;
    const length = Math.min(commonBits(high, address), high.length);
    return length >= shortest && compareAddresses(low, broadcastOf(address, length)) <= 0;
  };
}

/** Whether a value meets a condition. */
export function valueTest(
  operator: string,
  operand: NetworkAddress,
): (value: NetworkAddress) => boolean {
  const relation = RELATIONS[operator];
  return (value) => relation(value, operand);
}
