import { defaultSettings, type Settings } from '@coppice/core';
import { Printable } from '@coppice/core/authoring';
import type { Bounds, RangeRules } from '../algebra/bounds';
import { comparePieces } from '../algebra/combinations';
import { only, piecesOf, RELATIONS, type RelationName } from '../algebra/relations';
import { readOperand, isOperandShaped, type MultirangeInput } from './multirange-input';
import type { RangeInput } from './range-input';

/** A range or a multirange, in any form that a program may give. */
export type RangeOperand<Value = unknown, Input = Value> =
  RangeInput<Value, Input> | MultirangeInput<Value, Input>;

/**
 * What ranges and multiranges share: each is an immutable set of values of one subtype.
 *
 * Text in an operand is read in UTC. For another zone, read it with the type's `parse` first.
 */
export abstract class ValueSet<Value = unknown, Input = Value>
  extends Printable
  implements Bounds<Value>
{
  /** The lower bound; `null` if there is none, or the set is empty. */
  abstract readonly lower: Value | null;
  /** The upper bound; `null` if there is none, or the set is empty. */
  abstract readonly upper: Value | null;
  /** Whether the lower bound itself belongs to the set. */
  abstract readonly lowerInclusive: boolean;
  /** Whether the upper bound itself belongs to the set. */
  abstract readonly upperInclusive: boolean;
  /** Whether it holds no value. */
  abstract readonly isEmpty: boolean;

  /** The subtype, order and canonical form of its type. */
  abstract get rules(): RangeRules<Value>;

  /** PostgreSQL's text form. */
  abstract override toString(settings?: Settings): string;

  /** Whether it has no lower bound. A bound of `-infinity` is still a bound. */
  get lowerInfinite(): boolean {
    return this.lower === null && !this.isEmpty;
  }

  /** Whether it has no upper bound. A bound of `infinity` is still a bound. */
  get upperInfinite(): boolean {
    return this.upper === null && !this.isEmpty;
  }

  /** `&&`: whether the two share a value. */
  overlaps(other: RangeOperand<Value, Input>): boolean {
    return this.relates('&&', other);
  }

  /** `@>`: whether it holds a value, or all of a range. Text that starts like a range is one. */
  contains(other: RangeOperand<Value, Input> | Input): boolean {
    const isSet = isOperandShaped(this.rules, other);
    return isSet ? this.relates('@>', other) : this.has(other as Input);
  }

  /** `@>`: whether it holds a value. */
  has(value: Input): boolean {
    const { rules } = this;
    return RELATIONS['@>'](rules, this, only(rules.subtype.input(value)));
  }

  /** `<@`: whether `other` holds all of it. */
  containedBy(other: RangeOperand<Value, Input>): boolean {
    return this.relates('<@', other);
  }

  /** `<<`: whether all of it lies below all of `other`. */
  isBefore(other: RangeOperand<Value, Input>): boolean {
    return this.relates('<<', other);
  }

  /** `>>`: whether all of it lies above all of `other`. */
  isAfter(other: RangeOperand<Value, Input>): boolean {
    return this.relates('>>', other);
  }

  /** `&<`: whether it ends where `other` does, or earlier. */
  endsNoLaterThan(other: RangeOperand<Value, Input>): boolean {
    return this.relates('&<', other);
  }

  /** `&>`: whether it starts where `other` does, or later. */
  startsNoEarlierThan(other: RangeOperand<Value, Input>): boolean {
    return this.relates('&>', other);
  }

  /** `-|-`: whether one starts just where the other ends. */
  isAdjacentTo(other: RangeOperand<Value, Input>): boolean {
    return this.relates('-|-', other);
  }

  /** Negative, zero or positive: empty first, then by lower bound, then by upper bound. */
  compare(other: RangeOperand<Value, Input>): number {
    const { rules } = this;
    const operand = readOperand(rules, other, defaultSettings);
    return comparePieces(rules, piecesOf<Value>(this), piecesOf(operand));
  }

  /** `=`: whether the two have the same bounds. */
  equals(other: RangeOperand<Value, Input>): boolean {
    return this.compare(other) === 0;
  }

  private relates(relation: RelationName, other: unknown): boolean {
    const { rules } = this;
    return RELATIONS[relation](rules, this, readOperand(rules, other, defaultSettings));
  }
}
