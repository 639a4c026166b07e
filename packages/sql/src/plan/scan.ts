// Telling core as much as possible of what a query wants from one table.
import { arrayElements } from '@coppice/core';
import type {
  Comparison,
  Database,
  IndexInfo,
  IndexKeyInfo,
  Ordering,
  Predicate,
  Search,
} from '@coppice/core';
import { callOf, isVolatile } from '../bind/expressions';
import { slotsRead } from '../bind/items';
import { isSameStored, tryToStore } from '../bind/stored';
import type { Expr, SortKey, TableItem } from '../bind/tree';
import { asSearchable, asTarget, indexesFor, type Searchable } from './comparisons';
import type { Scan } from './steps';

/** The order that a query would like its rows in, and whether it wants only the first few. */
export interface OrderWish {
  readonly keys: readonly SortKey[];
  readonly isLimited: boolean;
}

class ScanPlanner {
  readonly operands: Expr[] = [];
  /** Whether the predicate being made lets more rows through than its condition. */
  private isLoose = false;

  constructor(
    private readonly database: Database,
    private readonly item: TableItem,
  ) {}

  /** Divides conditions into predicates for core, and those to test on the rows that it gives. */
  divide(conditions: readonly Expr[]): { where: Predicate[]; filter: Expr[] } {
    const where: Predicate[] = [];
    const filter: Expr[] = [];
    for (const condition of conditions) {
      const before = this.operands.length;
      this.isLoose = false;
      const predicate = this.predicate(condition);
      if (!predicate) this.operands.length = before;
      const told = predicate ?? this.storedFilter(condition);
      if (told) where.push(told);
      if (!told || (predicate && this.isLoose)) filter.push(condition);
    }
    return { where, filter };
  }

  private predicate(condition: Expr): Predicate | undefined {
    const { database, item } = this;
    const { kind, args } = condition;
    if (kind === 'and' || kind === 'or') {
      const parts = args.map((part) => this.predicate(part));
      return parts.every((part) => part !== undefined) ? { kind, parts } : undefined;
    }
    const tested = kind === 'not' ? args[0] : condition;
    if (tested.kind === 'isNull') {
      const target = asTarget(database, item, tested.args[0]);
      return target && { kind: 'null', target, isNull: kind !== 'not' };
    }
    const searchable = asSearchable(database, item, condition);
    if (!searchable) return undefined;
    if (!this.isWorthTelling(searchable)) return undefined;
    this.isLoose ||= searchable.isLoose === true;
    if (kind !== 'any') return { kind: 'compare', ...this.comparison(searchable) };
    const { operand } = searchable;
    const flat = callOf({ name: 'elements', call: arrayElements }, operand.type, [operand]);
    return { kind: 'in', ...this.comparison({ ...searchable, operand: flat }) };
  }

  /** An operand is computed before any row is read, so one that might fail needs an index. */
  private isWorthTelling({ target, operand, isLoose }: Searchable): boolean {
    if (!isLoose && (operand.kind === 'column' || slotsRead([operand]).length === 0)) return true;
    const keys = this.item.table.indexes.flatMap((index) => index.keys);
    return keys.some(({ expression }) => isSameStored(expression, target));
  }

  private comparison({
    target,
    operator,
    operand,
    operandType,
    collation,
  }: Searchable): Comparison {
    return { target, operator, operandType, collation, operand: this.operands.push(operand) - 1 };
  }

  /** A condition as a stored expression, from which core can tell that a partial index applies. */
  private storedFilter(condition: Expr): Predicate | undefined {
    const { slot, table } = this.item;
    const isOwn = slotsRead([condition]).every((read) => read === slot) && !isVolatile(condition);
    const expression =
      isOwn && table.indexes.some(({ where }) => where) && tryToStore(this.database, condition);
    return expression ? { kind: 'filter', expression } : undefined;
  }

  /** The sort keys as core takes them, or `undefined` if it cannot sort by them all. */
  order([first, ...others]: readonly SortKey[]): (Search & { index?: string }) | undefined {
    const { database, item } = this;
    const isAscending = !first.descending && !first.nullsFirst;
    const distance =
      isAscending && first.value.kind === 'operator'
        ? asSearchable(database, item, first.value)
        : undefined;
    const indexes = distance ? indexesFor(database, item, distance, 'distances') : [];
    const isNearest = distance !== undefined && indexes.length > 0;

    const orderBy = (isNearest ? others : [first, ...others]).map(
      ({ value, ...direction }): Ordering | undefined => {
        const target = value.type.compare && asTarget(database, item, value);
        return target && { target, ...direction, collation: value.collation?.name };
      },
    );
    if (!orderBy.every((key) => key !== undefined)) return undefined;
    if (!isNearest) return { orderBy };
    return {
      orderBy,
      nearest: this.comparison(distance),
      index: indexes.find((index) => holdsEveryRow(database, item, index))?.name,
    };
  }
}

/** A method that stores no NULLs leaves out the rows that have one in a key. */
function holdsEveryRow(
  { registry }: Database,
  { table }: TableItem,
  { where, method, keys }: IndexInfo,
): boolean {
  const isNeverNull = ({ expression }: IndexKeyInfo): boolean =>
    expression.kind === 'column' &&
    table.columns.some(({ name, nullable }) => name === expression.name && !nullable);
  return !where && (registry.method(method).capabilities.nulls === true || keys.every(isNeverNull));
}

/** Plans the search of a table. It has an order only if it grants the wish. */
export function planScan(
  database: Database,
  item: TableItem,
  conditions: readonly Expr[],
  wish?: OrderWish,
): Scan {
  const planner = new ScanPlanner(database, item);
  const { where, filter } = planner.divide(conditions);
  const { index, ...order } = (wish && planner.order(wish.keys)) ?? {};
  // Core is not always told of a limit, and then would not know that few rows are wanted.
  const using = wish?.isLimited && where.length === 0 ? index : undefined;
  const columns = item.table.columns.filter((_, at) => item.used.has(at)).map(({ name }) => name);
  return {
    kind: 'scan',
    item,
    search: { where, ...order, columns, using },
    operands: planner.operands,
    filter,
  };
}
