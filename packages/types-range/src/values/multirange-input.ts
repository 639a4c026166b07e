import type { Settings } from '@coppice/core';
import { EMPTY, spanning, type Bounds, type RangeRules } from '../algebra/bounds';
import { coalesce } from '../algebra/combinations';
import type { Shape } from '../algebra/relations';
import { isOfRules, isRangeShaped, readRange, type RangeInput } from './range-input';
import { parseRangeList } from './text-form';

/** A multirange as a program may give it: a multirange value, any ranges, or the text form. */
export type MultirangeInput<Value = unknown, Input = Value> =
  | { readonly ranges: readonly RangeInput<Value, Input>[] }
  | readonly RangeInput<Value, Input>[]
  | string;

const STARTS_AS_RANGE = /^\s*(?:[[(]|empty\s*$)/i;
const STARTS_AS_MULTIRANGE = /^\s*\{\s*(?:[[(}]|empty)/i;

/** The ranges in a multirange input other than text, or `undefined` if it is not one. */
export function membersOf(input: unknown): readonly unknown[] | undefined {
  const members = Array.isArray(input) ? input : (input as Shape | null | undefined)?.ranges;
  if (!Array.isArray(members)) return undefined;
  const areRanges = members.every((member) => typeof member === 'string' || isRangeShaped(member));
  return areRanges ? members : undefined;
}

/** Whether an input is a range or multirange rather than a value of the subtype. */
export function isOperandShaped(rules: RangeRules, input: unknown): boolean {
  if (typeof input === 'string') {
    return STARTS_AS_RANGE.test(input) || STARTS_AS_MULTIRANGE.test(input);
  }
  return !rules.subtype.accepts(input) && (isRangeShaped(input) || membersOf(input) !== undefined);
}

/** The outermost bounds of some pieces. */
export function hullOf<Value>(pieces: readonly Bounds<Value>[]): Bounds<Value> {
  return pieces.length === 0 ? EMPTY : spanning(pieces[0], pieces[pieces.length - 1]);
}

/** Checks a range or a multirange in any form. */
export function readOperand<Value>(
  rules: RangeRules<Value>,
  input: unknown,
  settings: Settings,
): Shape<Value> {
  if (isOfRules(rules, input)) return input;
  const members =
    typeof input === 'string' && input.trimStart().startsWith('{')
      ? parseRangeList(rules, input, settings)
      : membersOf(input)?.map((member) => readRange(rules, member, settings));
  if (!members) return readRange(rules, input, settings);
  const ranges = coalesce(rules, members);
  return { ...hullOf(ranges), ranges };
}
