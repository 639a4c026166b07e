import type { OperatorDefinition } from '../../contracts/plugin/function';
import type { Type } from '../../contracts/types/type';
import { Interval, type Moment } from './values';

/** The names that PostgreSQL's `btree_gist` shortens in those of its functions. */
const SHORT_NAMES: Readonly<Record<string, string>> = { timestamp: 'ts', timestamptz: 'tstz' };

/** For each `a - b` within one type among `operators`, `a <-> b`: the later less the earlier. */
export function distancesFrom(operators: readonly OperatorDefinition[]): OperatorDefinition[] {
  return operators
    .filter(({ name, left, right }) => name === '-' && left === right)
    .map((minus) => {
      const { name, compare, difference } = minus.right as Required<Type>;
      const subtract = minus.call as (a: unknown, b: unknown) => unknown;
      return {
        ...minus,
        name: '<->',
        function: `${SHORT_NAMES[name] ?? name}_dist`,
        commutator: '<->',
        call(a, b) {
          // As in btree_gist, an infinite timestamp is infinitely far even from itself.
          if (name in SHORT_NAMES && !(a as Moment).isFinite) return new Interval(Infinity, 0, 0n);
          return compare(a, b) < 0 ? subtract(b, a) : subtract(a, b);
        },
        measure: (a, b) => Math.abs(difference(a, b)),
      };
    });
}
