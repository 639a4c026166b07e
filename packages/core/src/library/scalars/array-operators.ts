import { CoppiceError } from '../../base/error';
import { SqlState } from '../../base/sql-state';
import { declareComparisons } from '../../contracts/plugin/comparisons';
import {
  bindFunction,
  type CallSite,
  type OperatorDefinition,
} from '../../contracts/plugin/function';
import { arrayElements } from '../../contracts/types/array/array-shape';
import { comparatorOf, type ArrayOf, type Comparator, type Type } from '../../contracts/types/type';
import { anyarray } from '../../contracts/types/type-pattern';
import { bool } from './bool';

type AnyArray = ArrayOf<unknown>;
type Search = (a: AnyArray, b: AnyArray, compare: Comparator) => boolean;

/** The comparisons of arrays, and `@>`, `<@` and `&&`. */
export function arrayOperators(): OperatorDefinition[] {
  const comparisons = declareComparisons(anyarray, 'array_', bool).map((operator) => ({
    ...operator,
    bind(site: CallSite) {
      elementOrder(site);
      return bindFunction(operator, site);
    },
  }));
  return [
    ...comparisons,
    search('@>', 'arraycontains', '<@', contains),
    search('<@', 'arraycontained', '@>', (a, b, compare) => contains(b, a, compare)),
    search('&&', 'arrayoverlap', '&&', (a, b, compare) =>
      arrayElements(a).some((item) => holds(arrayElements(b), item, compare)),
    ),
  ];
}

/** The order of the elements of a call's first argument. Having none is error 42883. */
export function elementOrder({ argumentTypes, collation }: CallSite): Comparator {
  const element = argumentTypes[0].element ?? (argumentTypes[0].base?.element as Type);
  const compare = comparatorOf(element, collation);
  if (compare) return compare;
  const message = `could not identify an equality operator for type ${element.name}`;
  throw new CoppiceError(SqlState.undefinedFunction, message);
}

function search(name: string, alias: string, commutator: string, test: Search): OperatorDefinition {
  return {
    name,
    left: anyarray,
    right: anyarray,
    returns: bool,
    function: alias,
    commutator,
    bind(site) {
      const compare = elementOrder(site);
      return (a: AnyArray, b: AnyArray) => test(a, b, compare);
    },
  };
}

function contains(outer: AnyArray, inner: AnyArray, compare: Comparator): boolean {
  const elements = arrayElements(outer);
  return arrayElements(inner).every((item) => holds(elements, item, compare));
}

function holds(elements: AnyArray, item: unknown, compare: Comparator): boolean {
  return item !== null && elements.some((other) => other !== null && compare(other, item) === 0);
}
