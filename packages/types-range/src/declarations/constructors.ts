import {
  CoppiceError,
  float8,
  SqlState,
  text,
  type Declarations,
  type FunctionDefinition,
  type Type,
} from '@coppice/core';
import { bounds, normalize } from '../algebra/bounds';
import { piecesOf } from '../algebra/relations';
import type { RangeType } from '../types/range-types';
import { Multirange } from '../values/multirange';
import { Range } from '../values/range';
import { checkBrackets } from '../values/range-input';

function rangeConstructors(type: RangeType): FunctionDefinition[] {
  const { name, rules } = type;
  const { subtype } = rules;
  const between = (lower: unknown, upper: unknown, brackets: string | null = '[)'): Range => {
    checkBrackets(brackets);
    const written = bounds(lower, upper, brackets[0] === '[', brackets[1] === ']');
    return new Range(rules, normalize(rules, written));
  };
  const named = { name, returns: type };
  return [
    { ...named, parameters: [], call: () => type.empty },
    { ...named, parameters: [subtype], call: (value: unknown) => between(value, value, '[]') },
    { ...named, parameters: [subtype, subtype], strict: false, call: between },
    { ...named, parameters: [subtype, subtype, text], strict: false, call: between },
  ];
}

/** A range type with what is its alone: its multirange type, their constructors, and the cast. */
export function declareRangeType(type: RangeType): Declarations {
  const { multirange, rules } = type;
  const ofOne = (range: Range): Multirange => new Multirange(rules, piecesOf(range));
  const ofMany = (...ranges: (Range | null)[]): Multirange | null => {
    if (!ranges.includes(null)) return multirange.input(ranges as Range[]);
    if (ranges.length === 1) return null;
    throw new CoppiceError(SqlState.nullNotAllowed, 'a multirange cannot hold a NULL range');
  };
  const named = { name: multirange.name, returns: multirange };
  return {
    types: [type as Type, multirange as Type],
    functions: [
      ...rangeConstructors(type),
      { ...named, parameters: [], call: ofMany },
      { ...named, parameters: [type], variadic: true, strict: false, call: ofMany },
    ],
    casts: [{ from: type, to: multirange, call: ofOne }],
  };
}

/** A type's canonical and difference functions, under the names that its `support` gives. */
export function supportFunctions(type: RangeType): FunctionDefinition[] {
  const { rules, support } = type;
  const { subtype, difference } = rules;
  const functions: FunctionDefinition[] = [];
  if (support.canonical) {
    const call = (range: Range): Range => new Range(rules, normalize(rules, range));
    functions.push({ name: support.canonical, parameters: [type], returns: type, call });
  }
  if (support.subtypeDiff) {
    const parameters = [subtype, subtype];
    functions.push({ name: support.subtypeDiff, parameters, returns: float8, call: difference });
  }
  return functions;
}
