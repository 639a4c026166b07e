// What the items of a FROM clause fill and what they read.
import { referencesOf } from './expressions';
import type { Expr, FromItem } from './tree';

/** The index of a column that every row has: true, or NULL where an outer join found no row. */
export const PRESENCE = -1;

/** The slots that an item fills. */
export function slotsOf(item: FromItem): number[] {
  if (item.kind === 'join') return [...slotsOf(item.left), ...slotsOf(item.right)];
  return item.kind === 'table' && item.idSlot !== undefined
    ? [item.slot, item.idSlot]
    : [item.slot];
}

/** The slots that some expressions read. */
export function slotsRead(exprs: readonly Expr[]): number[] {
  return [...new Set(exprs.flatMap(referencesOf).map(({ slot }) => slot))];
}

/** The slots outside an item that its rows depend on. */
export function dependenciesOf(item: FromItem): number[] {
  switch (item.kind) {
    case 'table':
      return [];
    case 'subquery':
      return slotsRead(item.query.outer);
    case 'common':
      return slotsRead(item.table.outer);
    case 'functions':
      return slotsRead(item.calls.map(({ call }) => call));
    case 'join': {
      const own = slotsOf(item);
      const read = [
        ...dependenciesOf(item.left),
        ...dependenciesOf(item.right),
        ...slotsRead(item.on),
      ];
      return read.filter((slot) => !own.includes(slot));
    }
  }
}
