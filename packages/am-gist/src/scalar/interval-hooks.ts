import { text, type Collation, type Comparator, type Type } from '@coppice/core';
import { comparatorOf } from '@coppice/core/authoring';
import type { GistPlainHooks, GistStorage } from '../opclass';
import { ABOVE, AT, BELOW, SIDES } from './comparisons';
import { distanceOf } from './distance';

/** The values from `low` to `high`. If those are equal, they are the very same value. */
interface Interval {
  readonly low: unknown;
  readonly high: unknown;
}

/** An operand, and the sides of it on which the condition holds. */
interface Comparison {
  readonly operand: unknown;
  readonly sides: number;
}

/** The plain form, for any order: a key is the least and the greatest value below it. */
export function intervalHooks(
  type: Type,
  collation: Collation | undefined,
): GistPlainHooks<unknown, Interval, Comparison> {
  const compare = comparatorOf(type, collation) as Comparator;
  const ordinal = collation ? undefined : type.ordinal;
  const distance = distanceOf(type);
  const sidesOf = compare === text.compare ? textSides(compare) : comparedSides(compare);

  return {
    storage: intervalStorage(type),
    compress: (value) => ({ low: value, high: value }),
    fetch: ({ low }) => low,
    prepare: ({ operator, operand }) => ({ operand, sides: SIDES[operator] }),
    consistent(key, { operand, sides }) {
      const present = sidesOf(key, operand);
      return (present & ~sides) === 0 ? 'all' : (present & sides) !== 0;
    },
    distance(key, { operand }, isLeaf) {
      const sides = sidesOf(key, operand);
      if (sides & AT && !isLeaf) return 0;
      return distance(sides === BELOW ? key.high : key.low, operand);
    },
    union(keys) {
      let { low, high } = keys[0];
      for (let at = 1; at < keys.length; at++) {
        if (compare(keys[at].low, low) < 0) low = keys[at].low;
        if (compare(keys[at].high, high) > 0) high = keys[at].high;
      }
      return { low, high };
    },
    same: (a, b) => compare(a.low, b.low) === 0 && compare(a.high, b.high) === 0,
    // A value that no interval holds ties them all, and so goes to its neighbour in the order.
    penalty: (key, { low }) => (sidesOf(key, low) & AT ? 0 : 1),
    sortKey: ordinal && (({ low }) => ordinal.of(low)),
    compare: (a, b) =>
      compare(a.low, b.low) || (a.low === a.high && b.low === b.high ? 0 : compare(a.high, b.high)),
    extent: ordinal && (({ low, high }) => [ordinal.of(low), ordinal.of(high)]),
  };
}

/** The sides of a value that an interval lies on. */
type Sides = (interval: Interval, value: unknown) => number;

function comparedSides(compare: Comparator): Sides {
  return ({ low, high }, value) => {
    const lowOrder = compare(low, value);
    if (lowOrder > 0) return ABOVE;
    const highOrder = low === high ? lowOrder : compare(high, value);
    if (highOrder < 0) return BELOW;
    return AT | (lowOrder < 0 ? BELOW : 0) | (highOrder > 0 ? ABOVE : 0);
  };
}

/**
 * For text in byte order. The engine's own `<` is several times faster, and gives that order
 * whenever one side has no character from U+D800 on.
 */
function textSides(compare: Comparator): Sides {
  const inBytes = comparedSides(compare);
  let latest = '';
  let isBasic = true;
  return (interval, operand) => {
    const value = operand as string;
    if (value !== latest) isBasic = !/[\ud800-\uffff]/.test(value);
    latest = value;
    if (!isBasic) return inBytes(interval, value);
    const { low, high } = interval as { low: string; high: string };
    if (low > value) return ABOVE;
    if (high < value) return BELOW;
    return AT | (low < value ? BELOW : 0) | (high > value ? ABOVE : 0);
  };
}

const ONE_VALUE = 0;
const TWO_VALUES = 1;

/** One value follows its tag. Of two, the first follows its length. */
function intervalStorage(type: Type): GistStorage<Interval> {
  return {
    encode({ low, high }, out) {
      if (Object.is(low, high)) return type.encode(low, out.u8(ONE_VALUE));
      const start = out.u8(TWO_VALUES).beginSized();
      type.encode(low, out);
      out.endSized(start);
      type.encode(high, out);
    },
    decode(from, length) {
      const end = from.position + length;
      if (from.u8() === ONE_VALUE) {
        const value = type.decode(from, length - 1);
        return { low: value, high: value };
      }
      const lowLength = from.varint();
      const lowEnd = from.position + lowLength;
      const low = type.decode(from, lowLength);
      from.position = lowEnd;
      return { low, high: type.decode(from, end - lowEnd) };
    },
  };
}
