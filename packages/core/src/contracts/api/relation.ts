import type { Type } from '../types/type';
import type { Expression } from './expression';
import type { ExplainOptions, Plan } from './plan';

/** `target operator operand`, with the operand's value left for later. */
export interface Comparison {
  /** A column, or an expression such as an index may hold. */
  readonly target: Expression;
  /** The operator's symbol. */
  readonly operator: string;
  /** The exact type of the operand. */
  readonly operandType: Type;
  /** The position of its value among the operands. A NULL there matches nothing. */
  readonly operand: number;
  /** The collation to compare by; by default, the column's. */
  readonly collation?: string;
}

/** Which rows a {@link Search} wants. */
export type Predicate =
  /** With `in` and `all`, the operand is an array: one of its values must match, or each. */
  | ({ readonly kind: 'compare' | 'in' | 'all' } & Comparison)
  | { readonly kind: 'null'; readonly target: Expression; readonly isNull: boolean }
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Predicate[] }
  /** Any other test. It can show that a partial index applies, but no index searches by it. */
  | { readonly kind: 'filter'; readonly expression: Expression };

/** One sort key of a {@link Search}. */
export interface Ordering {
  /** What is sorted by. */
  readonly target: Expression;
  /** Whether from high to low. */
  readonly descending: boolean;
  /** Whether NULLs come first. */
  readonly nullsFirst: boolean;
  /** The collation to sort by; by default, the column's. */
  readonly collation?: string;
}

/** A query of one table, without the values of its operands. */
export interface Search {
  /** Conditions that must all hold. */
  readonly where?: readonly Predicate[];
  /** A distance to order by, before `orderBy`. */
  readonly nearest?: Comparison;
  /** The sort keys. */
  readonly orderBy?: readonly Ordering[];
  /** The columns that will be read; by default, all. The others may hold anything. */
  readonly columns?: readonly string[];
  /** The index to search, or `null` for a full scan; by default, the cheapest. */
  readonly using?: string | null;
}

/** Steps through rows. Writes made meanwhile do not show, except that deleted rows are skipped. */
export interface Cursor {
  /** Moves to the next row. At the end it closes the cursor and returns false. */
  next(): boolean;
  /** The id of the row. */
  readonly id: number;
  /** Its values, in a new array for each row. */
  readonly values: unknown[];
  /** Its distance, in a nearest-first search. */
  readonly distance: number | null;
  /** Ends it early. An open cursor makes writes dearer. */
  close(): void;
}

/** A search that is planned once and run many times, even within itself. */
export interface PreparedSearch {
  /** Starts it. Give `limit` if it is known: it guides the plan, and ends the cursor. */
  run(operands: readonly unknown[], limit?: number): Cursor;
  /** Counts its rows, without reading them if an index allows. */
  count(operands: readonly unknown[]): number;
  /** How it would run. */
  explain(operands: readonly unknown[], limit?: number, options?: ExplainOptions): Plan;
}

/**
 * A table for query languages: a row is an array of its types' values, in the order of
 * {@link TableInfo.columns}, with `null` for NULL. Values are trusted to be of their types;
 * modifiers and constraints are enforced. In a write, `undefined` stands for the default.
 */
export interface Relation {
  /** The row as it would be stored: with defaults filled in and modifiers applied. */
  complete(values: readonly unknown[]): unknown[];
  /** The id of a row that conflicts with a complete row, under these indexes or under any. */
  findConflict(values: readonly unknown[], indexes?: readonly string[]): number | undefined;
  /** Adds a row, and returns its id. */
  insert(values: readonly unknown[]): number;
  /** Replaces a row. Returns false if there is none with this id. */
  update(id: number, values: readonly unknown[]): boolean;
  /** Deletes a row. Returns false if there is none with this id. */
  delete(id: number): boolean;
  /** The row with this id. */
  get(id: number): unknown[] | undefined;
  /** Prepares a search. Prepare it again when {@link Schema.version} changes. */
  prepare(search: Search): PreparedSearch;
}
