import type { GistPlainHooks } from '@coppice/am-gist';
import type { Type } from '@coppice/core';
import {
  compareLowers,
  compareRanges,
  compareUppers,
  EMPTY,
  spanning,
  type Bounds,
  type RangeRules,
} from '../algebra/bounds';
import { contains, overlaps, type Shape } from '../algebra/relations';
import { decodeRange, encodeRange } from '../types/byte-forms';
import { rulesOf, shapeReader } from '../types/patterns';
import { Range } from '../values/range';
import { matches, mayMatch, oddOnesOut, sortOf, type Cover, type RangeCondition } from './cover';

/** The penalty for mixing sorts of range: more than any growth. */
const MIXING = 1e300;

/** GiST over ranges or multiranges of any subtype. A key is a cover; a leaf's is its own bounds. */
export function plainGistHooks(type: Type): GistPlainHooks<Shape, Cover, RangeCondition> {
  const rules = rulesOf(type);
  const isExact = type.kind === 'range';
  const compare = (a: Cover, b: Cover): number =>
    sortOf(a) - sortOf(b) || compareRanges(rules, a.range, b.range);
  return {
    storage: {
      encode: ({ range, hasEmpty }, out) => encodeRange(rules, range, out.u8(+hasEmpty)),
      decode: (from, length) => ({
        hasEmpty: from.u8() === 1,
        range: decodeRange(rules, from, length - 1),
      }),
    },
    compress: (value) => ({
      range: value.isEmpty ? EMPTY : spanning(value, value),
      hasEmpty: value.isEmpty,
    }),
    fetch: isExact ? ({ range }) => new Range(rules, range) : undefined,
    prepare: ({ operator, operand, operandType }) => ({
      operator,
      operand: shapeReader(rules, operandType)(operand),
    }),
    consistent(key, condition, isLeaf) {
      if (isLeaf && isExact) return matches(rules, key.range, condition);
      if (!mayMatch(rules, key, condition)) return false;
      const { operator, operand } = condition;
      const takesAllInside = operator === '<@' || (operator === '&&' && !key.hasEmpty);
      return takesAllInside && contains(rules, operand, key.range) ? 'all' : 'maybe';
    },
    union: (keys) => union(rules, keys),
    same: (a, b) => compare(a, b) === 0,
    penalty: (inner, added) =>
      sortOf(inner) === sortOf(added) ? growth(rules, inner.range, added.range) : MIXING,
    pickSplit: (keys) => pickSplit(rules, keys),
    compare,
  };
}

function union(rules: RangeRules, keys: readonly Cover[]): Cover {
  const ranges = keys.map((key) => key.range).filter((range) => !range.isEmpty);
  const hasEmpty = keys.some((key) => key.hasEmpty);
  if (ranges.length === 0) return { range: EMPTY, hasEmpty };
  const first = ranges.reduce((a, b) => (compareLowers(rules, b, a) < 0 ? b : a));
  const last = ranges.reduce((a, b) => (compareUppers(rules, b, a) > 0 ? b : a));
  return { range: spanning(first, last), hasEmpty };
}

/** How far apart two bounds are, as nearly as the subtype can tell. */
function distance(
  { difference, subtype: { ordinal } }: RangeRules,
  a: unknown,
  b: unknown,
): number {
  if (a === null || b === null) return 0;
  const apart = difference ? difference(a, b) : ordinal ? ordinal.of(a) - ordinal.of(b) : 1;
  return Math.min(Math.abs(apart), MIXING / 8) || 0;
}

/** How much `inner` must grow to hold a range of its own sort. */
function growth(rules: RangeRules, inner: Bounds, added: Bounds): number {
  if (contains(rules, inner, added)) return 0;
  const below = compareLowers(rules, added, inner) < 0;
  const above = compareUppers(rules, added, inner) > 0;
  const measured =
    (below ? distance(rules, inner.lower, added.lower) : 0) +
    (above ? distance(rules, added.upper, inner.upper) : 0);
  // Where distances say nothing, a key that already overlaps is the nearer.
  return (measured + Number.MIN_VALUE) * (overlaps(rules, inner, added) ? 1 : 2);
}

/** Parts the sorts of range; then halves the keys by lower or by upper bound, whichever varies more. */
function pickSplit(rules: RangeRules, keys: readonly Cover[]): number[] {
  const odd = oddOnesOut(keys.map(sortOf));
  if (odd.length > 0 || keys[0].range.isEmpty) return odd;
  const [byLower, byUpper] = [compareLowers, compareUppers].map((compare) => {
    const order = [...keys.keys()].sort((a, b) => compare(rules, keys[a].range, keys[b].range));
    const [first, last] = [keys[order[0]].range, keys[order[order.length - 1]].range];
    const side = compare === compareLowers ? 'lower' : 'upper';
    const spread =
      compare(rules, first, last) === 0 ? -1 : distance(rules, last[side], first[side]);
    return { order, spread };
  });
  const { order, spread } = byLower.spread >= byUpper.spread ? byLower : byUpper;
  return spread < 0 ? [] : order.slice(0, order.length >> 1);
}
