import type { Example } from '../conformance';
import type { Operator, Subject } from '../subject';
import { showValue } from '../values';

/** A value or `null` for each column. */
export type Key = readonly unknown[];

/** One thing that happens to the table. */
export interface Step {
  readonly kind:
    | 'create the index'
    | 'insert'
    | 'update rows to'
    | 'delete a third of the rows'
    | 'delete most rows'
    | 'delete all rows'
    | 'vacuum'
    | 'vacuum in steps from now on'
    | 'keep updating one row to'
    | 'roll back the writing of'
    | 'reopen'
    | 'lose power after committing'
    | 'lose power while committing';
  readonly keys?: readonly Key[];
  /** Decides where the power is cut, and what survives. */
  readonly seed?: number;
}

/** `column operator operand`. */
export interface Test {
  readonly column: number;
  readonly operator: Operator;
  readonly operand: unknown;
  /** The operand of the search before, in a query that `restarts`. */
  readonly earlier: unknown;
}

/** A search to put to the index. */
export interface Query {
  readonly tests: readonly Test[];
  readonly nullTest?: { readonly column: number; readonly isNull: boolean };
  readonly nearest?: Test;
  /** In the index's order, or against it. */
  readonly order?: 'forward' | 'backward';
  readonly limit?: number;
  /** Whether it reads the keys, which may then come from the index. */
  readonly readsKeys?: boolean;
  /** Whether its scanner is first started with other operands, and left after one row. */
  readonly restarts?: boolean;
}

/** Steps, and the queries that must be answered rightly along the way. */
export interface History {
  readonly steps: readonly Step[];
  readonly queries: readonly Query[];
}

const MOST_KEYS_SHOWN = 12;

/** A key in words. */
export function showKey({ columns }: Subject, key: Key): string {
  const shown = key.map((value, at) => showValue(columns[at].type, value)).join(', ');
  return key.length > 1 ? `(${shown})` : shown;
}

/** A query in words. */
export function showQuery({ columns }: Subject, query: Query): string {
  const { tests, nullTest, nearest, order, limit } = query;
  const showTest = ({ column, operator, operand }: Test): string =>
    `${columns[column].name} ${operator.name} ${showValue(operator.operandType, operand)}`;
  const conditions = tests.map(showTest);
  if (nullTest) {
    conditions.push(`${columns[nullTest.column].name} IS ${nullTest.isNull ? '' : 'NOT '}NULL`);
  }
  const clauses = [
    conditions.length > 0 ? `WHERE ${conditions.join(' AND ')}` : 'all rows',
    nearest && `ORDER BY ${showTest(nearest)}`,
    order && `in ${order} order`,
    limit !== undefined && `LIMIT ${limit}`,
  ];
  return clauses.filter(Boolean).join(' ');
}

/** The search that goes before a query that `restarts`. */
export function earlierThan(query: Query): Query {
  const before = (test: Test): Test => ({ ...test, operand: test.earlier });
  return {
    ...query,
    tests: query.tests.map(before),
    nearest: query.nearest && before(query.nearest),
  };
}

/** How many keys a history writes. */
export function sizeOf({ steps }: History): number {
  return steps.reduce((sum, { keys }) => sum + (keys?.length ?? 0), 0);
}

/** A history in words, a line for each step. */
export function showHistory(subject: Subject, history: History): Example {
  const lines = history.steps.map(({ kind, keys }) => {
    if (!keys) return kind;
    const shown = keys.slice(0, MOST_KEYS_SHOWN).map((key) => showKey(subject, key));
    const hidden = keys.length - shown.length;
    return `${kind} ${shown.join(', ')}${hidden > 0 ? ` and ${hidden} more` : ''}`;
  });
  if (history.queries.length === 1) {
    const [query] = history.queries;
    if (query.restarts) lines.push(`begin to search ${showQuery(subject, earlierThan(query))}`);
    lines.push(`search ${showQuery(subject, query)}`);
  }
  return { lines, size: sizeOf(history) };
}
