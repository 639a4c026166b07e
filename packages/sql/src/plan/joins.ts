// The order in which the items of a FROM clause are read, and how each is joined to those before.
import type { Database } from '@coppice/core';
import { isVolatile } from '../bind/expressions';
import { dependenciesOf, slotsOf, slotsRead } from '../bind/items';
import type { Expr, FromItem, JoinItem, Query } from '../bind/tree';
import { asSearchable, indexesFor } from './comparisons';
import { equalityKeys } from './keys';
import { planScan, type OrderWish } from './scan';
import type { Plan, Step } from './steps';

const SINGLE: Step = { kind: 'single' };

/** Rough figures that only need to tell a good order from a bad one. */
const ASSUMED_ROWS = 100;
const SELECTIVITY = 0.1;
const SEARCH_COST = 8;
const MOST_ITEMS_REORDERED = 8;

/** Rows so far: how they are made, and the slots that they fill. */
interface Joined {
  readonly step: Step;
  readonly slots: readonly number[];
}

const NOTHING: Joined = { step: SINGLE, slots: [] };

/** How an item's rows are found for each row before it. */
type Method = 'search' | 'hash' | 'loop';

/** Plans FROM clauses. */
export class JoinPlanner {
  constructor(
    readonly database: Database,
    private readonly planQuery: (query: Query) => Plan,
  ) {}

  /** Plans the items and the conditions on them. If it grants the wish, its first scan is ordered. */
  plan(from: readonly FromItem[], where: readonly Expr[], wish?: OrderWish): Step {
    const items: FromItem[] = [];
    const conditions = [...where];
    const flatten = (item: FromItem): void => {
      if (item.kind !== 'join' || item.type !== 'inner') return void items.push(item);
      [item.left, item.right].forEach(flatten);
      conditions.push(...item.on);
    };
    from.forEach(flatten);
    if (items.length === 0) return filtered(SINGLE, conditions);

    const sorted = wish?.isLimited ? items.find((item) => this.isSortable(item, wish)) : undefined;
    let joined = NOTHING;
    for (const [item, own] of assignConditions(this.order(items, conditions, sorted), conditions)) {
      const itsWish = item === sorted || items.length === 1 ? wish : undefined;
      joined = this.attach(joined, item, own, 'inner', itsWish);
    }
    return joined.step;
  }

  /** Whether an index of this table gives the rows in the order wished for. */
  private isSortable(item: FromItem, wish: OrderWish): boolean {
    return (
      item.kind === 'table' &&
      planScan(this.database, item, [], wish).search.nearest !== undefined &&
      slotsRead(wish.keys.map(({ value }) => value)).every((slot) => slot === item.slot)
    );
  }

  /** Tries each item as the first, then adds the cheapest next. The written order wins ties. */
  private order(
    items: readonly FromItem[],
    conditions: readonly Expr[],
    first?: FromItem,
  ): readonly FromItem[] {
    if (items.length === 1 || (items.length > MOST_ITEMS_REORDERED && !first)) return items;
    const isReady = (item: FromItem, waiting: readonly FromItem[]): boolean =>
      !waiting.some((other) => slotsOf(other).some((slot) => dependenciesOf(item).includes(slot)));
    let best = { order: items, cost: first ? Infinity : this.cost(items, conditions) / 2 };
    for (const start of first ? [first] : items.filter((item) => isReady(item, items))) {
      const order = [start];
      for (let rest = items.filter((item) => item !== start); rest.length > 0;) {
        const ready = rest.filter((item) => isReady(item, rest));
        const costs = ready.map((item) => this.cost([...order, item], conditions));
        order.push(ready[costs.indexOf(Math.min(...costs))]);
        rest = rest.filter((item) => !order.includes(item));
      }
      const cost = this.cost(order, conditions);
      if (cost < best.cost) best = { order, cost };
    }
    return best.order;
  }

  /** About how many rows are looked at when items are joined in this order. */
  private cost(order: readonly FromItem[], conditions: readonly Expr[]): number {
    let rows = 1;
    let cost = 0;
    const slots: number[] = [];
    for (const item of order) {
      slots.push(...slotsOf(item));
      const known = conditions.filter((condition) => {
        const read = slotsRead([condition]);
        return (
          read.some((slot) => slotsOf(item).includes(slot)) &&
          read.every((slot) => slots.includes(slot))
        );
      });
      const { own, linking } = divide(item, known);
      const size = this.sizeOf(item);
      const kept = Math.max(1, size * SELECTIVITY ** own.length);
      const method = this.method(item, linking);
      cost +=
        method === 'search' ? rows * SEARCH_COST : size + (method === 'hash' ? rows : rows * kept);
      rows *=
        linking.length === 0
          ? kept
          : method === 'loop'
            ? Math.max(1, kept * SELECTIVITY)
            : kept / size;
      rows = Math.max(rows, 1);
    }
    return cost;
  }

  private sizeOf(item: FromItem): number {
    if (item.kind === 'join') return Math.max(this.sizeOf(item.left), this.sizeOf(item.right));
    if (item.kind !== 'table' || item.table.persistence === 'virtual') return ASSUMED_ROWS;
    return Math.max(1, this.database.table(item.table.name).size().rows);
  }

  private method(item: FromItem, linking: readonly Expr[]): Method {
    const { database } = this;
    const isHashable = equalityKeys(database.registry, linking, slotsOf(item)).length > 0;
    const isIndexed = (condition: Expr): boolean => {
      if (condition.kind === 'or') return condition.args.every(isIndexed);
      const searchable = item.kind === 'table' && asSearchable(database, item, condition);
      if (!searchable || (isHashable && /^[<>]=?$/.test(searchable.operator))) return false;
      return indexesFor(database, item, searchable).some(({ where }) => !where || !isHashable);
    };
    return linking.some(isIndexed) ? 'search' : isHashable ? 'hash' : 'loop';
  }

  private attach(
    before: Joined,
    item: FromItem,
    conditions: readonly Expr[],
    type: JoinItem['type'],
    wish?: OrderWish,
  ): Joined {
    const innerSlots = slotsOf(item);
    const slots = [...before.slots, ...innerSlots];
    const dependencies = dependenciesOf(item);
    const { own, linking } =
      type === 'full' ? { own: [], linking: conditions } : divide(item, conditions);
    const method = this.method(item, linking);
    if (before === NOTHING && (method !== 'hash' || wish))
      return { slots, step: this.read(item, conditions, wish) };

    const join = {
      kind: 'join',
      type,
      outer: before.step,
      outerSlots: before.slots,
      innerSlots,
    } as const;
    const isLateral = dependencies.some((slot) => before.slots.includes(slot));
    if (type !== 'full' && (isLateral || method === 'search')) {
      return { slots, step: { ...join, inner: this.read(item, conditions), on: [] } };
    }
    const kept = { keys: equalityKeys(this.database.registry, linking, innerSlots), dependencies };
    return { slots, step: { ...join, inner: this.read(item, own), on: linking, kept } };
  }

  /** The rows of one item that meet some conditions. */
  private read(item: FromItem, conditions: readonly Expr[], wish?: OrderWish): Step {
    switch (item.kind) {
      case 'table':
        return planScan(this.database, item, conditions, wish);
      case 'subquery':
        return filtered(
          { kind: 'subquery', slot: item.slot, plan: this.planQuery(item.query) },
          conditions,
        );
      case 'join':
        return item.type === 'inner'
          ? this.plan([item], conditions)
          : this.outerJoin(item, conditions, wish);
      default:
        return filtered(item, conditions);
    }
  }

  private outerJoin(
    { type, left, right, on }: JoinItem,
    conditions: readonly Expr[],
    wish?: OrderWish,
  ): Step {
    const isEarly = (condition: Expr): boolean =>
      type === 'left' &&
      !isVolatile(condition) &&
      !slotsRead([condition]).some((slot) => slotsOf(right).includes(slot));
    const wishesLeft =
      type === 'left' &&
      wish &&
      !slotsRead(wish.keys.map(({ value }) => value)).some((slot) => slotsOf(right).includes(slot));
    const outer = {
      step: this.plan([left], conditions.filter(isEarly), wishesLeft ? wish : undefined),
      slots: slotsOf(left),
    };
    return filtered(
      this.attach(outer, right, on, type).step,
      conditions.filter((condition) => !isEarly(condition)),
    );
  }
}

/** The rows of a step that meet some conditions. */
export function filtered(input: Step, conditions: readonly Expr[]): Step {
  return conditions.length > 0 ? { kind: 'filter', input, conditions } : input;
}

/** Gives each condition to the first item after which it can be tested. */
function assignConditions(
  order: readonly FromItem[],
  conditions: readonly Expr[],
): [FromItem, Expr[]][] {
  const assigned = order.map((item): [FromItem, Expr[]] => [item, []]);
  for (const condition of conditions) {
    const read = slotsRead([condition]);
    const last = order.findLastIndex((item) => slotsOf(item).some((slot) => read.includes(slot)));
    assigned[isVolatile(condition) ? order.length - 1 : Math.max(last, 0)][1].push(condition);
  }
  return assigned;
}

/** Tells the conditions on an item alone from those that tie it to other rows. */
function divide(item: FromItem, conditions: readonly Expr[]): { own: Expr[]; linking: Expr[] } {
  const slots = slotsOf(item);
  const own = conditions.filter(
    (condition) =>
      !isVolatile(condition) && slotsRead([condition]).every((slot) => slots.includes(slot)),
  );
  return { own, linking: conditions.filter((condition) => !own.includes(condition)) };
}
