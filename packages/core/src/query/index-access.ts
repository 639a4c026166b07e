import type { NullTest, ScanCondition, ScanShape } from '../contracts/am/scan';
import { isSameData } from '../base/same-data';
import type { OpenIndex } from '../tables/open-index';
import type { Source } from '../tables/source';
import { prove, type Proof } from './implication';
import type { BoundComparison, SortKey, Target, Term } from './terms';

/** One way to search one index. */
export interface IndexAccess {
  readonly index: OpenIndex;
  readonly shape: ScanShape;
  /** The terms that it answers: one for each condition of the shape, then for each null test. */
  readonly terms: readonly Term[];
  /** The first of those terms again: one for each condition. */
  readonly comparisons: readonly BoundComparison[];
  /** The condition whose operand is a list, and that takes one search for each value; or -1. */
  readonly listAt: number;
  /** For a partial index, whether it may be used with given operands. */
  readonly proof: Proof | undefined;
}

/** The order that a search asks for. */
export interface Order {
  readonly nearest: BoundComparison | undefined;
  readonly sortKeys: readonly SortKey[];
}

const NO_ORDER: Order = { nearest: undefined, sortKeys: [] };

/**
 * The most that an index can do for these terms and this order, or `undefined` if it may lack
 * rows that they want. With `list`, it answers that `in` term too, and gives no order.
 */
export function accessOf(
  source: Source,
  index: OpenIndex,
  terms: readonly Term[],
  order = NO_ORDER,
  list?: Term,
): IndexAccess | undefined {
  const { where } = index.entry;
  const { capabilities } = index.method;
  const proof = where && prove(source, where, terms);
  if (index.isStale || (where && !proof)) return undefined;

  const conditions: ScanCondition[] = [];
  const nullTests: NullTest[] = [];
  const searched: (Term & BoundComparison)[] = [];
  const tested: Term[] = [];
  const offered = [...terms];
  for (const term of offered) {
    if (term.kind === 'null') {
      const column = index.entry.keys.findIndex((key) =>
        isSameData(key.expression, term.expression),
      );
      if (column < 0 || !capabilities.nulls) continue;
      nullTests.push({ column, isNull: term.isNull });
      tested.push(term);
    } else if (term.kind === 'compare' || (term.kind === 'in' && term === list)) {
      const { operator, operandType } = term;
      const column = keysOn(index, term).find((at) => index.canSearch(at, operator, operandType));
      if (column === undefined) {
        offered.push(...(term.implied ?? []));
        continue;
      }
      conditions.push({ column, operator, operandType });
      searched.push(term);
    }
  }

  // A method that stores no NULLs lacks every row with one, in any of its columns.
  const excludesNulls = (position: number, column: number): boolean =>
    source.columns[position]?.nullable === false || conditions.some((one) => one.column === column);
  if (!capabilities.nulls && !index.keyPositions.every(excludesNulls)) return undefined;
  const listAt = list ? searched.findIndex((term) => term === list) : -1;
  if (list && listAt < 0) return undefined;

  const nearest = list ? undefined : nearestOf(index, order.nearest);
  const direction =
    list || order.nearest
      ? undefined
      : directionOf(source, index, order.sortKeys, conditions, nullTests);
  const shape = { conditions, nullTests, nearest, direction, returnKeys: false };
  return { index, shape, terms: [...searched, ...tested], comparisons: searched, listAt, proof };
}

/** The keys of an index that hold this target, in its collation. */
function keysOn(index: OpenIndex, { expression, collation }: Target): number[] {
  return index.entry.keys.flatMap((key, at) =>
    isSameData(key.expression, expression) && key.collation === collation ? at : [],
  );
}

function nearestOf(
  index: OpenIndex,
  nearest: BoundComparison | undefined,
): ScanCondition | undefined {
  if (!nearest || !index.method.capabilities.nearestFirst) return undefined;
  const { operator, operandType } = nearest;
  const column = keysOn(index, nearest).find((at) =>
    index.lists(at, 'distances', operator, operandType),
  );
  return column === undefined ? undefined : { column, operator, operandType };
}

/** The direction in which an ordered index gives these sort keys, if one does. */
function directionOf(
  source: Source,
  index: OpenIndex,
  sortKeys: readonly SortKey[],
  conditions: readonly ScanCondition[],
  nullTests: readonly NullTest[],
): ScanShape['direction'] {
  if (sortKeys.length === 0 || !index.method.capabilities.ordered) return undefined;
  const isFixed = (column: number): boolean =>
    conditions.some((one) => one.column === column && one.operator === '=') ||
    nullTests.some((one) => one.column === column && one.isNull);

  let isBackward: boolean | undefined;
  let next = 0;
  for (const sortKey of sortKeys) {
    const candidates = keysOn(index, sortKey);
    if (candidates.some(isFixed)) continue;
    while (isFixed(next)) next++;
    if (!candidates.includes(next) || !index.sortsAs(next, sortKey.program.type)) return undefined;
    const { descending, nullsFirst } = index.columns[next];
    const hasNulls = source.columns[index.keyPositions[next++]]?.nullable ?? true;
    isBackward ??= descending !== sortKey.descending;
    if ((descending !== sortKey.descending) !== isBackward) return undefined;
    if (hasNulls && (nullsFirst !== sortKey.nullsFirst) !== isBackward) return undefined;
  }
  return isBackward ? 'backward' : 'forward';
}
