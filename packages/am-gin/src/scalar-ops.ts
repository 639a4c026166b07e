import { type Comparator, type Type, type TypeRef } from '@coppice/core';
import { comparatorOf } from '@coppice/core/authoring';
import { offerClasses } from '@coppice/core/am';
import type { GinClass, GinCondition, GinQuery } from './opclass';

/** In the order of their strategy numbers. */
const OPERATORS = ['<', '<=', '=', '>=', '>'];

const offered = /* @__PURE__ */ offerClasses(scalarClass);

/** The class of an ordered scalar: what PostgreSQL's `btree_gin` offers, for any such type. */
export function classFor(type: Type): GinClass | undefined {
  return type.compare && (type.kind === 'base' || type.kind === 'enum') ? offered(type) : undefined;
}

/** A value's one key is the value. */
function scalarClass(name: string, type: TypeRef): GinClass {
  return {
    name,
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
