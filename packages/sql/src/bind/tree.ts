// What binding makes of a statement: every name is resolved, and every expression has its type.
//
// A running statement has a frame of slots. Each item of a FROM clause keeps its current row in a
// slot of its own, and so do the results of aggregates, windows and set-returning functions.
import type { AggregateDefinition, Callable, TableInfo, Type } from '@coppice/core';
import type { Location } from '../errors';

/** The collation of an expression. `name` is absent if two columns disagree on it. */
export interface Collated {
  readonly name?: string;
  readonly explicit?: boolean;
}

interface Typed {
  readonly type: Type;
  /** The domain that its value has, where it is taken as one of the base type. */
  readonly ownType?: Type;
  readonly args: readonly Expr[];
  readonly modifier?: readonly number[];
  readonly collation?: Collated;
  readonly location?: Location;
}

/** A value. In a row to be written, `undefined` stands for the column's default. */
export interface Constant extends Typed {
  readonly kind: 'constant';
  readonly value: unknown;
}

/** `$number`. Once it has a type, `index` is its place among the frame's parameters. */
export interface Parameter extends Typed {
  readonly kind: 'parameter';
  readonly number: number;
  readonly index: number;
}

/** One value of the row in a slot. */
export interface ColumnRef extends Typed {
  readonly kind: 'column';
  readonly slot: number;
  readonly index: number;
  readonly name: string;
}

/** A call. `any` and `all` apply an operator to each element of their second argument. */
export interface Call extends Typed {
  readonly kind: 'operator' | 'function' | 'any' | 'all';
  readonly name: string;
  readonly callable: Callable;
  /** The collation that it compares by. */
  readonly inputCollation?: string;
}

/** A conversion. Without a `callable` the value stays as it is, but for the modifier. */
export interface Cast extends Typed {
  readonly kind: 'cast';
  readonly callable?: Callable;
  readonly explicit: boolean;
}

/** The forms that stored expressions have too. */
export interface Form extends Typed {
  readonly kind: 'and' | 'or' | 'not' | 'isNull' | 'coalesce' | 'case' | 'array';
}

/** `let` computes its first argument once; in its second, `subject` stands for that value. */
export interface Binding extends Typed {
  readonly kind: 'let' | 'subject';
  readonly slot: number;
}

/** A subquery. For `any` and `all`, its argument tests the subquery's row in `slot`. */
export interface Subquery extends Typed {
  readonly kind: 'subquery';
  readonly mode: 'scalar' | 'row' | 'exists' | 'array' | 'any' | 'all';
  readonly query: Query;
  readonly slot: number;
}

/** An expression. */
export type Expr = Constant | Parameter | ColumnRef | Call | Cast | Form | Binding | Subquery;

/** One key of an ORDER BY. */
export interface SortKey {
  readonly value: Expr;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** A call of an aggregate function. */
export interface AggregateCall {
  readonly definition: AggregateDefinition;
  readonly args: readonly Expr[];
  readonly type: Type;
  readonly collation?: string;
  readonly distinct: boolean;
  readonly orderBy: readonly SortKey[];
  readonly filter?: Expr;
}

/** One end of a window's frame, as a distance from the current row or its peers. */
export interface FrameEdge {
  readonly direction: -1 | 0 | 1;
  /** Absent for UNBOUNDED and CURRENT ROW. */
  readonly offset?: Expr;
}

/** A call with OVER. Its result is the one value in `slot`. */
export interface WindowCall {
  readonly slot: number;
  readonly name: string;
  readonly args: readonly Expr[];
  readonly aggregate?: AggregateCall;
  readonly partitionBy: readonly Expr[];
  readonly orderBy: readonly SortKey[];
  readonly frame: { readonly byPeers: boolean; readonly start: FrameEdge; readonly end: FrameEdge };
}

/** A function call as a source of rows. */
export interface RowsCall {
  readonly call: Expr;
  readonly returnsSet: boolean;
  /** If its result is a row that is spread over columns, how many. */
  readonly spread?: number;
}

/** Functions that run side by side, each giving some columns of the row in `slot`. */
export interface FunctionsItem {
  readonly kind: 'functions';
  readonly slot: number;
  readonly calls: RowsCall[];
  readonly ordinality: boolean;
}

/** A table. `used` gathers the columns that the statement reads. */
export interface TableItem {
  readonly kind: 'table';
  readonly slot: number;
  readonly table: TableInfo;
  readonly used: Set<number>;
  /** For the target of a write, the slot that holds the row's id. */
  readonly idSlot?: number;
}

/** A query of a WITH clause, whose rows are kept in `slot`. */
export interface CommonTable {
  readonly name: string;
  readonly slot: number;
  readonly columns: readonly OutputColumn[];
  /** The columns of enclosing queries that its rows depend on. */
  readonly outer: readonly ColumnRef[];
  /** Absent within its own recursive term, where `slot` holds the rows of the last round. */
  readonly query?: Query;
}

/** Two items and the conditions that pair their rows. A right join is a left join turned around. */
export interface JoinItem {
  readonly kind: 'join';
  readonly type: 'inner' | 'left' | 'full';
  readonly left: FromItem;
  readonly right: FromItem;
  readonly on: readonly Expr[];
}

/** A source of rows in a FROM clause. */
export type FromItem =
  | TableItem
  | FunctionsItem
  | JoinItem
  | { readonly kind: 'subquery'; readonly slot: number; readonly query: Query }
  | { readonly kind: 'common'; readonly slot: number; readonly table: CommonTable };

/** A column of a query's result. */
export interface OutputColumn {
  readonly name: string;
  readonly type: Type;
  readonly modifier?: readonly number[];
  readonly collation?: Collated;
}

interface Rows {
  readonly columns: readonly OutputColumn[];
  /** The columns of enclosing queries that it refers to. */
  readonly outer: readonly ColumnRef[];
}

/** GROUP BY and the aggregates, whose results are the row in `slot`. */
export interface Grouping {
  readonly slot: number;
  readonly keys: readonly Expr[];
  readonly aggregates: readonly AggregateCall[];
  readonly having?: Expr;
}

/** LIMIT and OFFSET. */
export interface Slice {
  readonly limit?: Expr;
  readonly offset?: Expr;
  readonly withTies: boolean;
}

/** A SELECT. */
export interface Select extends Rows {
  readonly kind: 'select';
  readonly from: readonly FromItem[];
  readonly where: readonly Expr[];
  readonly targets: readonly Expr[];
  readonly grouping?: Grouping;
  readonly windows?: readonly WindowCall[];
  /** The set-returning calls among the targets, innermost first. */
  readonly expansions?: readonly FunctionsItem[];
  readonly distinctOn?: readonly Expr[];
  readonly orderBy?: readonly SortKey[];
  readonly slice?: Slice;
}

/** A VALUES list. */
export interface Values extends Rows {
  readonly kind: 'values';
  readonly rows: readonly (readonly Expr[])[];
}

/** UNION, INTERSECT or EXCEPT. */
export interface SetOperation extends Rows {
  readonly kind: 'set';
  readonly operation: 'union' | 'intersect' | 'except';
  readonly all: boolean;
  readonly left: Query;
  readonly right: Query;
  /** In a recursive union, the slot from which `right` reads the rows of the last round. */
  readonly workSlot?: number;
}

/** What an INSERT does about a conflict. */
export interface OnConflict {
  /** The indexes that decide; by default, all. */
  readonly indexes?: readonly string[];
  /** The new row, from the old one and the row in `excludedSlot`. Absent for DO NOTHING. */
  readonly update?: readonly Expr[];
  readonly where?: Expr;
  readonly excludedSlot: number;
}

/** INSERT, UPDATE or DELETE. Its own rows are those of RETURNING. */
export interface Modify extends Rows {
  readonly kind: 'modify';
  readonly command: 'INSERT' | 'UPDATE' | 'DELETE';
  readonly target: TableItem;
  /** The rows to insert. Otherwise it finds the rows to change, and computes their new values. */
  readonly source: Query;
  readonly onConflict?: OnConflict;
  readonly returning?: readonly Expr[];
  readonly oldSlot: number;
  readonly newSlot: number;
}

/** Anything that gives rows. */
export type Query = Select | Values | SetOperation | Modify;
