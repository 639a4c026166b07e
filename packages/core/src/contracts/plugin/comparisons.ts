import { comparatorOf, type Comparator, type Type } from '../types/type';
import type { TypeRef } from '../types/type-pattern';
import type { Implementation, OperatorDefinition } from './function';

type Test = (compare: Comparator) => Implementation;

const COMPARISONS: readonly (readonly [string, string, string, string, Test])[] = [
  ['=', 'eq', '=', '<>', (compare) => (a, b) => compare(a, b) === 0],
  ['<>', 'ne', '<>', '=', (compare) => (a, b) => compare(a, b) !== 0],
  ['<', 'lt', '>', '>=', (compare) => (a, b) => compare(a, b) < 0],
  ['<=', 'le', '>=', '>', (compare) => (a, b) => compare(a, b) <= 0],
  ['>', 'gt', '<', '<=', (compare) => (a, b) => compare(a, b) > 0],
  ['>=', 'ge', '<=', '<', (compare) => (a, b) => compare(a, b) >= 0],
];

/** The six comparisons of a type or pattern, whose functions are `${prefix}eq` and so on. */
export function declareComparisons(
  type: TypeRef,
  prefix: string,
  returns: Type,
): OperatorDefinition[] {
  return COMPARISONS.map(([name, suffix, commutator, negator, test]) => ({
    name,
    left: type,
    right: type,
    returns,
    function: prefix + suffix,
    commutator,
    negator,
    bind: ({ argumentTypes, collation }) =>
      test(comparatorOf(argumentTypes[0], collation) as Comparator),
  }));
}
