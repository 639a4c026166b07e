import { CoppiceError, SqlState, type Settings } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import { bounds, EMPTY, normalize, type Bounds, type RangeRules } from '../algebra/bounds';
import type { Shape } from '../algebra/relations';
import { parseRange } from './text-form';

/** Which bounds belong to a range: a square bracket for one that does. */
export type Brackets = '[)' | '[]' | '(]' | '()';

/** A range as a plain object, such as `{ lower: 1, upper: 5 }`. */
export interface RangeFields<Input> {
  /** The lower bound. Without it the range has none. */
  readonly lower?: Input | null;
  /** The upper bound. Without it the range has none. */
  readonly upper?: Input | null;
  /** Which bounds belong to the range; `[)` by default. */
  readonly bounds?: Brackets;
  /** Whether the lower bound belongs to the range, in place of `bounds`. */
  readonly lowerInclusive?: boolean;
  /** Whether the upper bound belongs to the range, in place of `bounds`. */
  readonly upperInclusive?: boolean;
  /** True for the empty range, which takes no bounds. */
  readonly isEmpty?: boolean;
}

/** A range as a program may give it: a range value, a plain object or the text form. */
export type RangeInput<Value = unknown, Input = Value> =
  Bounds<Value> | RangeFields<Input> | string;

/** Whether an input other than text has the shape of a range. */
export function isRangeShaped(input: unknown): input is RangeFields<unknown> {
  if (typeof input !== 'object' || input === null || 'ranges' in input) return false;
  return 'lower' in input || 'upper' in input || 'isEmpty' in input;
}

/** Whether an input is already a range or multirange value with these rules. */
export function isOfRules<Value>(rules: RangeRules<Value>, input: unknown): input is Shape<Value> {
  return (input as { rules?: unknown } | null | undefined)?.rules === rules;
}

/** Checks a range in any form, and gives its bounds in the type's form. */
export function readRange<Value>(
  rules: RangeRules<Value>,
  input: unknown,
  settings: Settings,
): Bounds<Value> {
  if (typeof input === 'string') return parseRange(rules, input, settings);
  if (!isRangeShaped(input)) throw invalid(rules, input, 'Give { lower, upper } or the text form.');
  return isOfRules(rules, input) ? input : readFields(rules, input, settings);
}

function readFields<Value>(
  rules: RangeRules<Value>,
  fields: RangeFields<unknown>,
  settings: Settings,
): Bounds<Value> {
  checkFields(rules, fields);
  const { lower = null, upper = null, bounds: brackets = '[)' } = fields;
  if (fields.isEmpty) {
    if (lower === null && upper === null) return EMPTY;
    throw invalid(rules, fields, 'An empty range has no bounds.');
  }
  checkBrackets(brackets);
  const { subtype } = rules;
  const written = bounds(
    lower === null ? null : subtype.input(lower, settings),
    upper === null ? null : subtype.input(upper, settings),
    fields.lowerInclusive ?? brackets[0] === '[',
    fields.upperInclusive ?? brackets[1] === ']',
  );
  return normalize(rules, written);
}

/** Refuses anything but the four pairs of brackets. */
export function checkBrackets(brackets: unknown): asserts brackets is Brackets {
  if (brackets === '[)' || brackets === '[]' || brackets === '(]' || brackets === '()') return;
  const code = brackets === null ? SqlState.dataException : SqlState.syntaxError;
  throw new CoppiceError(code, `invalid range bound flags: ${show(brackets)}`, {
    hint: 'Use "[)", "[]", "(]" or "()".',
  });
}

// A misspelt field would otherwise pass for a missing bound.
function checkFields(rules: RangeRules, fields: RangeFields<unknown>): void {
  for (const field in fields) {
    if (field === 'lower' || field === 'upper' || field === 'bounds') continue;
    if (field !== 'lowerInclusive' && field !== 'upperInclusive' && field !== 'isEmpty') {
      throw invalid(rules, fields, `A range has no field "${field}".`);
    }
    const flag = fields[field];
    if (flag === undefined) continue;
    if (typeof flag !== 'boolean') throw invalid(rules, fields, `"${field}" is true or false.`);
    if (field !== 'isEmpty' && fields.bounds !== undefined) {
      throw invalid(rules, fields, `Give "bounds" or "${field}", not both.`);
    }
  }
}

function invalid(rules: RangeRules, input: unknown, detail: string): CoppiceError {
  const message = `invalid input for type ${rules.name}: ${show(input)}`;
  return new CoppiceError(SqlState.datatypeMismatch, message, { detail });
}
