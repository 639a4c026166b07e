import { comparatorOf, type Comparator, type Type } from '@coppice/core';
import type { GinClass, GinCondition, GinQuery } from './opclass';

/** In the order of their strategy numbers. */
const OPERATORS = ['<', '<=', '=', '>=', '>'];

/** The class of an ordered type, whose one key is the value: what PostgreSQL's `btree_gin` offers. */
export function classFor(type: Type): GinClass | undefined {
  if (!type.compare || type.element) return undefined;
  return {
    name: `${type.name}_ops`,
    description: `The order of ${type.name}, for an index that has other columns too.`,
    method: 'gin',
    type,
    default: true,
    operators: OPERATORS.map((name, at) => ({ name, operand: type, strategy: at + 1 })),
    bind({ type: storage, collation }) {
      const compare = comparatorOf(storage, collation) as Comparator;
      return {
        storage,
        compare: collation && storage.collate ? compare : undefined,
        extractValue: (value) => [value],
        extractQuery: (condition) => extractQuery(condition, compare),
        consistent: () => true,
      };
    },
  };
}

function extractQuery({ operator, operand }: GinCondition, compare: Comparator): GinQuery {
  if (operator === '=') return { keys: [operand] };
  const isOpen = operator.length === 1;
  const below = (key: unknown): true | 'end' => {
    const order = compare(key, operand);
    return order < 0 || (order === 0 && !isOpen) || 'end';
  };
  const above = (key: unknown): boolean => !isOpen || compare(key, operand) > 0;
  return {
    keys: [],
    ranges: [operator[0] === '<' ? { test: below } : { from: operand, test: above }],
  };
}
