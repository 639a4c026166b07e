import { defaultSettings, type Settings } from '@coppice/core';
import type { Bounds, RangeRules } from '../algebra/bounds';
import {
  differenceOfPieces,
  intersectionOfPieces,
  unionOfPieces,
  type PiecewiseCombination,
} from '../algebra/combinations';
import { piecesOf } from '../algebra/relations';
import { hullOf, readOperand } from './multirange-input';
import { Range, toRange } from './range';
import { formatRangeList } from './text-form';
import { ValueSet, type RangeOperand } from './value-set';

/**
 * An immutable set of ranges. A multirange type makes one: `int4multirange.of(ranges)`.
 *
 * @typeParam Value - The type of its bounds.
 * @typeParam Input - What a program may pass for a bound.
 */
export class Multirange<Value = unknown, Input = Value> extends ValueSet<Value, Input> {
  readonly #rules: RangeRules<Value>;
  /** Its pieces in order. None is empty, and no two overlap or meet. */
  readonly ranges: readonly Range<Value, Input>[];

  /**
   * Takes pieces on trust.
   *
   * @hidden
   */
  constructor(rules: RangeRules<Value>, pieces: readonly Bounds<Value>[]) {
    super();
    this.#rules = rules;
    this.ranges = Object.freeze(pieces.map((piece) => toRange<Value, Input>(rules, piece)));
    Object.freeze(this);
  }

  get typeName(): string {
    return this.#rules.multirangeName;
  }

  get rules(): RangeRules<Value> {
    return this.#rules;
  }

  get lower(): Value | null {
    return this.ranges[0]?.lower ?? null;
  }

  get upper(): Value | null {
    return this.ranges.at(-1)?.upper ?? null;
  }

  get lowerInclusive(): boolean {
    return this.ranges[0]?.lowerInclusive ?? false;
  }

  get upperInclusive(): boolean {
    return this.ranges.at(-1)?.upperInclusive ?? false;
  }

  get isEmpty(): boolean {
    return this.ranges.length === 0;
  }

  /** `+`: the values in either. */
  union(other: RangeOperand<Value, Input>): Multirange<Value, Input> {
    return this.combine(unionOfPieces, other);
  }

  /** `*`: the values in both. */
  intersection(other: RangeOperand<Value, Input>): Multirange<Value, Input> {
    return this.combine(intersectionOfPieces, other);
  }

  /** `-`: its values that are not in `other`. */
  difference(other: RangeOperand<Value, Input>): Multirange<Value, Input> {
    return this.combine(differenceOfPieces, other);
  }

  /** `range_merge`: the smallest range that holds all of it. */
  merge(): Range<Value, Input> {
    return new Range(this.#rules, hullOf(this.ranges));
  }

  /** Goes through its pieces in order. */
  [Symbol.iterator](): Iterator<Range<Value, Input>> {
    return this.ranges.values();
  }

  toString(settings?: Settings): string {
    return formatRangeList(this.#rules, this.ranges, settings);
  }

  private combine(combination: PiecewiseCombination, other: unknown): Multirange<Value, Input> {
    const rules = this.#rules;
    const operand = piecesOf(readOperand(rules, other, defaultSettings));
    return new Multirange(rules, combination(rules, this.ranges, operand));
  }
}
