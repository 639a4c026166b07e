import { defaultSettings, type Settings } from '@coppice/core';
import type { Bounds, RangeRules } from '../algebra/bounds';
import { difference, intersection, merge, union, type Combination } from '../algebra/combinations';
import { isOfRules, readRange, type RangeInput } from './range-input';
import { formatRange } from './text-form';
import { ValueSet } from './value-set';

/**
 * An immutable range. A range type makes one: `int4range.of(1, 5)`, `int4range.parse('[1,5)')`.
 *
 * @typeParam Value - The type of its bounds.
 * @typeParam Input - What a program may pass for a bound.
 */
export class Range<Value = unknown, Input = Value> extends ValueSet<Value, Input> {
  readonly #rules: RangeRules<Value>;
  readonly lower: Value | null;
  readonly upper: Value | null;
  readonly lowerInclusive: boolean;
  readonly upperInclusive: boolean;
  readonly isEmpty: boolean;

  /**
   * Takes bounds on trust.
   *
   * @hidden
   */
  constructor(rules: RangeRules<Value>, bounds: Bounds<Value>) {
    super();
    this.#rules = rules;
    this.lower = bounds.lower;
    this.upper = bounds.upper;
    this.lowerInclusive = bounds.lowerInclusive;
    this.upperInclusive = bounds.upperInclusive;
    this.isEmpty = bounds.isEmpty;
    Object.freeze(this);
  }

  get typeName(): string {
    return this.#rules.name;
  }

  get rules(): RangeRules<Value> {
    return this.#rules;
  }

  /** `+`: the values in either. A result in two pieces is error 22000. */
  union(other: RangeInput<Value, Input>): Range<Value, Input> {
    return this.combine(union, other);
  }

  /** `*`: the values in both. */
  intersection(other: RangeInput<Value, Input>): Range<Value, Input> {
    return this.combine(intersection, other);
  }

  /** `-`: its values that are not in `other`. A result in two pieces is error 22000. */
  difference(other: RangeInput<Value, Input>): Range<Value, Input> {
    return this.combine(difference, other);
  }

  /** `range_merge`: the smallest range that holds both. */
  merge(other: RangeInput<Value, Input>): Range<Value, Input> {
    return this.combine(merge, other);
  }

  toString(settings?: Settings): string {
    return formatRange(this.#rules, this, settings);
  }

  private combine(combination: Combination, other: unknown): Range<Value, Input> {
    const rules = this.#rules;
    return toRange(rules, combination(rules, this, readRange(rules, other, defaultSettings)));
  }
}

/** The range value with these bounds, which are in the type's form. */
export function toRange<Value, Input = Value>(
  rules: RangeRules<Value>,
  bounds: Bounds<Value>,
): Range<Value, Input> {
  const isRange: boolean = isOfRules(rules, bounds);
  return isRange ? (bounds as Range<Value, Input>) : new Range(rules, bounds);
}
