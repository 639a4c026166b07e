import { anyelement, bool, type OperatorDefinition, type TypePattern } from '@coppice/core';
import { declareComparisons } from '@coppice/core/authoring';
import {
  difference,
  differenceOfPieces,
  intersection,
  intersectionOfPieces,
  union,
  unionOfPieces,
} from '../algebra/combinations';
import { contains, only, RELATIONS, type RelationName, type Shape } from '../algebra/relations';
import { anymultirange, anyrange, rulesOf } from '../types/patterns';
import { Multirange } from '../values/multirange';
import { toRange, type Range } from '../values/range';

/** Each relation's part of its functions' names, its commutator, and its description. */
const RELATION_TRAITS: Record<RelationName, readonly [string, RelationName | undefined, string]> = {
  '&&': ['overlaps', '&&', 'overlaps'],
  '@>': ['contains', '<@', 'contains'],
  '<@': ['contained_by', '@>', 'is contained by'],
  '<<': ['before', '>>', 'lies wholly below'],
  '>>': ['after', '<<', 'lies wholly above'],
  '&<': ['overleft', undefined, 'ends no later than'],
  '&>': ['overright', undefined, 'starts no earlier than'],
  '-|-': ['adjacent', '-|-', 'is adjacent to'],
};

const COMBINATIONS = [
  ['+', 'union', '+', union, unionOfPieces],
  ['*', 'intersect', '*', intersection, intersectionOfPieces],
  ['-', 'minus', undefined, difference, differenceOfPieces],
] as const;

/** `range` or `multirange`, as function names have it. */
export function nounOf(pattern: TypePattern): string {
  return pattern.name.slice('any'.length);
}

function relationOperators(left: TypePattern, right: TypePattern): OperatorDefinition[] {
  const suffix = left === anyrange && right === anyrange ? '' : `_${nounOf(right)}`;
  return Object.entries(RELATION_TRAITS).map(([name, [verb, commutator, description]]) => ({
    name,
    description,
    left,
    right,
    returns: bool,
    function: `${nounOf(left)}_${verb}${suffix}`,
    commutator,
    bind({ argumentTypes }) {
      const rules = rulesOf(argumentTypes[0]);
      const relation = RELATIONS[name as RelationName];
      return (a: Shape, b: Shape) => relation(rules, a, b);
    },
  }));
}

function elementOperators(set: TypePattern): OperatorDefinition[] {
  return [
    {
      name: '@>',
      description: 'holds the value',
      left: set,
      right: anyelement,
      returns: bool,
      function: `${nounOf(set)}_contains_elem`,
      commutator: '<@',
      bind({ argumentTypes }) {
        const rules = rulesOf(argumentTypes[0]);
        return (shape: Shape, value: unknown) => contains(rules, shape, only(value));
      },
    },
    {
      name: '<@',
      description: 'is a value of',
      left: anyelement,
      right: set,
      returns: bool,
      function: `elem_contained_by_${nounOf(set)}`,
      commutator: '@>',
      bind({ argumentTypes }) {
        const rules = rulesOf(argumentTypes[1]);
        return (value: unknown, shape: Shape) => contains(rules, shape, only(value));
      },
    },
  ];
}

function combinationOperators(set: TypePattern): OperatorDefinition[] {
  return COMBINATIONS.map(([name, verb, commutator, ofRanges, ofPieces]) => ({
    name,
    description: `${nounOf(set)} ${verb}`,
    left: set,
    right: set,
    returns: set,
    function: `${nounOf(set)}_${verb}`,
    commutator,
    bind({ argumentTypes }) {
      const rules = rulesOf(argumentTypes[0]);
      if (set === anyrange) return (a: Range, b: Range) => toRange(rules, ofRanges(rules, a, b));
      return (a: Multirange, b: Multirange) =>
        new Multirange(rules, ofPieces(rules, a.ranges, b.ranges));
    },
  }));
}

/** The operators of all range and multirange types. */
export function rangeOperators(): OperatorDefinition[] {
  return [anyrange, anymultirange].flatMap((set) => [
    ...declareComparisons(set, `${nounOf(set)}_`, bool),
    ...relationOperators(set, anyrange),
    ...relationOperators(set, anymultirange),
    ...elementOperators(set),
    ...combinationOperators(set),
  ]);
}
