import type { SpgistClass, SpgistVisit } from '@coppice/am-spgist';
import type { OperatorClass } from '@coppice/core';
import {
  bounds,
  compareLowers,
  compareUppers,
  EMPTY,
  spanning,
  type Bounds,
  type RangeRules,
} from '../algebra/bounds';
import { decodeRange, encodeRange } from '../types/byte-forms';
import { anyrange, rulesOf, shapeReader } from '../types/patterns';
import { matches, mayMatch, type Cover, type RangeCondition } from './cover';
import { EMPTY_NODE, HIGH_LOWER, HIGH_UPPER, NODE_COUNT } from './quadrants';
import { searchOperators } from './search-operators';
import { batchQuadTree } from './spgist-batch';

interface RangeQuery {
  readonly rules: RangeRules;
  readonly conditions: readonly RangeCondition[];
}

/** SP-GiST's `range_ops`: a quad-tree over the plane of lower and upper bounds. */
export function spgistClass(): OperatorClass {
  const opclass: SpgistClass<Bounds, Bounds, undefined, RangeQuery> = {
    name: 'range_ops',
    description: 'A quad-tree over lower and upper bounds, with empty ranges apart.',
    method: 'spgist',
    version: 2,
    type: anyrange,
    default: true,
    operators: searchOperators(anyrange),
    supportFunctions: {
      1: 'spg_range_quad_config',
      2: 'spg_range_quad_choose',
      3: 'spg_range_quad_picksplit',
      4: 'spg_range_quad_inner_consistent',
      5: 'spg_range_quad_leaf_consistent',
    },
    batchFor: ({ type }) => (rulesOf(type).ordinal ? batchQuadTree : undefined),
    config({ type }) {
      const rules = rulesOf(type);
      return {
        nodeCount: NODE_COUNT,
        prefix: {
          encode: (centre, out) => encodeRange(rules, centre, out),
          decode: (from, length) => decodeRange(rules, from, length),
        },
      };
    },
    pickSplit(keys, _level, { type }) {
      const rules = rulesOf(type);
      const filled = keys.filter((key) => !key.isEmpty);
      const [first, last] = [compareLowers, compareUppers].map((compare) =>
        median(filled, (a, b) => compare(rules, a, b)),
      );
      return { prefix: spanning(first, last) };
    },
    choose(key, { prefix }, { type }) {
      const rules = rulesOf(type);
      const quadrant =
        (compareLowers(rules, key, prefix) > 0 ? HIGH_LOWER : 0) |
        (compareUppers(rules, key, prefix) > 0 ? HIGH_UPPER : 0);
      return { kind: 'descend', node: key.isEmpty ? EMPTY_NODE : quadrant };
    },
    prepare({ conditions, column }) {
      const rules = rulesOf(column.type);
      return {
        rules,
        conditions: conditions.map(({ operator, operand, operandType }) => ({
          operator,
          operand: shapeReader(rules, operandType)(operand),
        })),
      };
    },
    innerConsistent({ prefix }, { rules, conditions }) {
      const visits: SpgistVisit<undefined>[] = [];
      for (let node = 0; node < NODE_COUNT; node++) {
        const cover = coverOf(node, prefix);
        if (conditions.every((condition) => mayMatch(rules, cover, condition)))
          visits.push({ node });
      }
      return visits;
    },
    leafConsistent: (key, { rules, conditions }) =>
      conditions.every((condition) => matches(rules, key, condition)),
  };
  return opclass;
}

/** The middle one of some ranges; below the greatest if it can be, so that it parts them. */
function median(ranges: Bounds[], compare: (a: Bounds, b: Bounds) => number): Bounds {
  ranges.sort(compare);
  let middle = (ranges.length - 1) >> 1;
  while (middle > 0 && compare(ranges[middle], ranges[ranges.length - 1]) === 0) middle--;
  return ranges[middle] ?? EMPTY;
}

function coverOf(node: number, centre: Bounds): Cover {
  if (node === EMPTY_NODE) return { range: EMPTY, hasEmpty: true };
  const lower = node & HIGH_LOWER ? centre.lower : null;
  const upper = node & HIGH_UPPER ? null : centre.upper;
  const range = bounds(lower, upper, centre.lowerInclusive, centre.upperInclusive);
  return { range, hasEmpty: false };
}
