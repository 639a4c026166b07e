import type { Node, SortBy } from 'libpg-query';
import { unsupported } from '../errors';
import { each, locationOf, nameOf } from '../parse/nodes';
import { settle } from './coerce';
import { checkCollation, requireOrder } from './expressions';
import type { Scope } from './scope';
import type { Expr, SortKey } from './tree';

/** Binds the items of an ORDER BY. `bind` gives the expression that an item names. */
export function bindSortKeys(
  scope: Scope,
  nodes: readonly Node[] | undefined,
  bind: (node: Node) => Expr = (node) => scope.bind(node),
): SortKey[] {
  return each('SortBy', nodes).map((item) => {
    const value = settle(scope, bind(item.node as Node));
    requireOrder(scope.registry, value.type, 'ordering', locationOf(item.node));
    checkCollation([value], locationOf(item.node));
    const descending = isDescending(item);
    const { sortby_nulls: nulls } = item;
    const nullsFirst =
      nulls === 'SORTBY_NULLS_DEFAULT' ? descending : nulls === 'SORTBY_NULLS_FIRST';
    return { value, descending, nullsFirst };
  });
}

function isDescending({ sortby_dir: direction, useOp, location }: SortBy): boolean {
  if (direction !== 'SORTBY_USING') return direction === 'SORTBY_DESC';
  const operator = nameOf(useOp);
  if (operator === '<' || operator === '>') return operator === '>';
  throw unsupported(`ORDER BY … USING ${operator}`, location);
}
