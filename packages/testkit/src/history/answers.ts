import {
  type Comparator,
  type Comparison,
  type Database,
  type Predicate,
  type Search,
} from '@coppice/core';
import { comparatorOf } from '@coppice/core/authoring';
import { demand, unlessRefused } from '../conformance';
import type { Subject } from '../subject';
import { identical, isSameDistance, showValue } from '../values';
import { earlierThan, showKey, showQuery, type Key, type Query, type Test } from './history';

export const TABLE = 'subject';
export const INDEX = 'subject_index';

/** The rows that the table should hold, by id. */
export type Rows = ReadonlyMap<number, Key>;

interface Found {
  readonly id: number;
  readonly values: Key;
  readonly distance: number | null;
}

/** One query, with the answer that a plain array and the operators' own code give. */
export class Answer {
  /** The key of each row that matches, or in a nearest-first query its distance alone. */
  private readonly expected = new Map<number, Key>();
  private readonly orders: readonly Comparator[];

  private constructor(
    private readonly subject: Subject,
    private readonly query: Query,
    private readonly rows: Rows,
  ) {
    const { tests, nullTest, nearest } = query;
    for (const [id, key] of rows) {
      if (nullTest && (key[nullTest.column] === null) !== nullTest.isNull) continue;
      if (!tests.every((test) => evaluate(test, key) === true)) continue;
      this.expected.set(id, nearest ? [evaluate(nearest, key)] : key);
    }
    this.orders = ordersOf(subject, query);
  }

  /** Works out the answer, unless an operator refuses a row, as in an overflow. */
  static to(subject: Subject, query: Query, rows: Rows): Answer | undefined {
    return unlessRefused(() => new Answer(subject, query, rows));
  }

  /** Asks the index, or with `null` the table, and demands the same answer. */
  demandFrom(database: Database, using: string | null): void {
    const { subject, query, expected } = this;
    const found = run(database, subject, query, using);
    const source = using ? 'the index' : 'a full scan';
    const about = (id: number, fault: string) => () => {
      const key = this.rows.get(id);
      const row = key ? showKey(subject, key) : `the deleted row ${id}`;
      return `${showQuery(subject, query)}: ${source} ${fault.replace('%', () => row)}`;
    };

    const seen = new Set<number>();
    for (const { id, values } of found) {
      const law = `${source} returns only rows that match, once each`;
      if (!expected.has(id)) demand(false, law, about(id, 'returns %'));
      if (seen.has(id)) demand(false, law, about(id, 'returns % twice'));
      seen.add(id);
      if (query.readsKeys && !identical(values, this.rows.get(id))) {
        const fault = `gives % as ${showKey(subject, values)}`;
        demand(false, `${source} gives keys back unchanged`, about(id, fault));
      }
    }
    if (found.length < Math.min(expected.size, query.limit ?? Infinity)) {
      const missed = [...expected.keys()].find((id) => !seen.has(id)) as number;
      demand(false, `${source} finds every row that matches`, about(missed, 'misses %'));
    }
    if (this.orders.length === 0) return;

    const ranked = [...expected.values()].sort((a, b) => this.compare(a, b));
    found.forEach(({ id, distance }, at) => {
      const rank = expected.get(id) as Key;
      if (this.compare(rank, ranked[at]) !== 0 && !isNear(rank[0], ranked[at][0], query)) {
        demand(false, `${source} returns rows in order`, about(id, `puts % in place ${at + 1}`));
      }
      const [exact] = rank;
      if (!query.nearest || (typeof exact !== 'number' && exact !== null)) return;
      if (distance === exact || isNear(distance, exact, query)) return;
      const fault = `puts % at ${distance}, not ${showValue(query.nearest.operator.returnType, exact)}`;
      demand(false, `${source} reports exact distances`, about(id, fault));
    });
  }

  private compare(a: Key, b: Key): number {
    for (let at = 0; at < this.orders.length; at++) {
      const order = this.orders[at](a[at], b[at]);
      if (order !== 0) return order;
    }
    return 0;
  }
}

function evaluate({ column, operator, operand }: Test, key: Key): unknown {
  return key[column] === null ? null : operator.evaluate(key[column], operand);
}

function isNear(a: unknown, b: unknown, { nearest }: Query): boolean {
  return !!nearest && typeof a === 'number' && typeof b === 'number' && isSameDistance(a, b);
}

/** The direction and NULL order that a query asks of each column. */
function sortingOf({ columns }: Subject, { order }: Query): Subject['columns'] {
  const backward = order === 'backward';
  return (order ? columns : []).map((column) => ({
    ...column,
    descending: column.descending !== backward,
    nullsFirst: column.nullsFirst !== backward,
  }));
}

function ordersOf(subject: Subject, query: Query): Comparator[] {
  const type = query.nearest?.operator.returnType;
  const keys = type
    ? [{ type, collation: undefined, descending: false, nullsFirst: false }]
    : sortingOf(subject, query);
  return keys.map(({ type, collation, descending, nullsFirst }) => {
    const compare = comparatorOf(type, collation) as Comparator;
    return (a, b) => {
      if (a === null || b === null) return (+(a === null) - +(b === null)) * (nullsFirst ? -1 : 1);
      return descending ? compare(b, a) : compare(a, b);
    };
  });
}

function operandsOf({ tests, nearest }: Query): unknown[] {
  return [...tests, ...(nearest ? [nearest] : [])].map(({ operand }) => operand);
}

function run(database: Database, subject: Subject, query: Query, using: string | null): Found[] {
  const { tests, nullTest, nearest, limit, readsKeys } = query;
  const names = subject.columns.map(({ name }) => name);
  const targets = names.map((name) => ({ kind: 'column' as const, name }));
  let position = 0;
  const comparisonOf = ({ column, operator }: Test): Comparison => ({
    target: targets[column],
    operator: operator.name,
    operandType: database.registry.type(operator.operandType.name),
    operand: position++,
  });
  const where: Predicate[] = tests.map((test) => ({ kind: 'compare', ...comparisonOf(test) }));
  if (nullTest) {
    where.push({ kind: 'null', target: targets[nullTest.column], isNull: nullTest.isNull });
  }
  const search: Search = {
    where,
    nearest: nearest && comparisonOf(nearest),
    orderBy: sortingOf(subject, query).map(({ descending, nullsFirst }, at) => ({
      target: targets[at],
      descending,
      nullsFirst,
    })),
    columns: readsKeys ? names : [],
    using,
  };

  const prepared = database.table(TABLE).relation.prepare(search);
  const operands = operandsOf(query);
  // A search that names its index is costed only when it is explained.
  prepared.explain(operands, limit);
  if (query.restarts) {
    unlessRefused(() => {
      const earlier = prepared.run(operandsOf(earlierThan(query)), limit);
      try {
        earlier.next();
      } finally {
        earlier.close();
      }
    });
  }

  const found: Found[] = [];
  const cursor = prepared.run(operands, limit);
  while (cursor.next()) {
    found.push({
      id: cursor.id,
      values: readsKeys ? cursor.values : [],
      distance: cursor.distance,
    });
  }
  return found;
}
