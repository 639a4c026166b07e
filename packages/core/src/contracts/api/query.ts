import type { Columns, Row, RowPatch, TypingOf } from './column';
import type { Expression } from './expression';
import type { ExplainOptions, Plan } from './plan';

/** The operators of a column, each with the operands that it takes. */
export type OperandsOf<Declared> = (unknown extends TypingOf<Declared>['operands']
  ? Record<string, unknown>
  : TypingOf<Declared>['operands']) &
  Record<'in' | 'not in', readonly TypingOf<Declared>['input'][]>;

/** The operators of a column that give true or false. */
export type OperatorOf<Declared> = Exclude<keyof OperandsOf<Declared> & string, '<->'>;

/** What a column's distance is measured from. */
export type OriginOf<Declared> = unknown extends TypingOf<Declared>['operands']
  ? unknown
  : OperandsOf<Declared> extends { '<->': infer Origin }
    ? Origin
    : TypingOf<Declared>['input'];

/** A condition as data: what {@link Searchable.where} takes, in an array. */
export type Condition<Of extends Columns = Columns> = {
  [Name in keyof Of & string]:
    | readonly [Name, 'is null' | 'is not null']
    | {
        [Operator in OperatorOf<Of[Name]>]: readonly [
          Name,
          Operator,
          OperandsOf<Of[Name]>[Operator],
        ];
      }[OperatorOf<Of[Name]>];
}[keyof Of & string];

/** A row with its id. */
export interface Entry<Result> {
  /** The row's id. */
  id: number;
  /** The row. */
  row: Result;
  /** In a nearest-first query, its distance; `null` for a NULL key. */
  distance?: number | null;
}

/**
 * What tables and queries share. A query is immutable: each step returns a new one, and nothing
 * is read until results are asked for. Their order is unspecified without `nearest` or `orderBy`.
 *
 * A `for…of` loop reads rows as it goes. It may write: it sees each row that matched at its start
 * once, as it was then, except those deleted meanwhile.
 */
export interface Searchable<
  Of extends Columns = Columns,
  Result = Row<Of>,
> extends Iterable<Result> {
  /** Keeps the rows where `column operator operand` holds. `in` and `not in` take a list. */
  where<Name extends keyof Of & string, Operator extends OperatorOf<Of[Name]>>(
    column: Name,
    operator: Operator,
    operand: OperandsOf<Of[Name]>[Operator],
  ): Query<Of, Result>;
  /** As for a column. An index on the same expression, such as `functionOf('lower', 'name')`, serves it. */
  where(expression: Expression, operator: string, operand: unknown): Query<Of, Result>;
  /** Keeps the rows where a column is NULL, or is not. */
  where(
    column: (keyof Of & string) | Expression,
    test: 'is null' | 'is not null',
  ): Query<Of, Result>;
  /** Keeps the rows where at least one of the conditions holds. */
  whereAny(
    ...conditions: readonly (Condition<Of> | readonly [Expression, string, unknown?])[]
  ): Query<Of, Result>;
  /** Orders by `column <-> origin`: finite distances, then infinite, then NaN, then NULL. */
  nearest<Name extends keyof Of & string>(
    column: Name,
    origin: OriginOf<Of[Name]>,
  ): Query<Of, Result>;
  /** As for a column. */
  nearest(expression: Expression, origin: unknown): Query<Of, Result>;
  /** Orders by a column, after any order so far. By default NULLs count as the highest value. */
  orderBy(
    column: (keyof Of & string) | Expression,
    direction?: 'asc' | 'desc',
    nulls?: 'first' | 'last',
  ): Query<Of, Result>;
  /** Keeps at most this many rows. */
  limit(count: number): Query<Of, Result>;
  /** Skips this many rows first. */
  offset(count: number): Query<Of, Result>;
  /** Returns just these columns. If an index holds them all, no row is read. */
  select<Name extends keyof Of & string>(...columns: Name[]): Query<Of, Pick<Row<Of>, Name>>;
  /** Overrules the planner: searches this index, or with `null`, scans the whole table. */
  using(index: string | null): Query<Of, Result>;

  /** The ids of the rows. */
  ids(): number[];
  /** The rows. */
  all(): Result[];
  /** The rows with their ids, and their distances in a nearest-first query. */
  entries(): Entry<Result>[];
  /** The first row, or `undefined` if there is none. */
  first(): Result | undefined;
  /** How many rows there are. */
  count(): number;
  /** How the rows would be found. */
  explain(options?: ExplainOptions): Plan;
}

/** Some of a table's rows. */
export interface Query<Of extends Columns = Columns, Result = Row<Of>> extends Searchable<
  Of,
  Result
> {
  /** Changes all of them, or none if one is refused. Returns how many there were. */
  update(patch: RowPatch<Of> | ((row: Row<Of>) => RowPatch<Of>)): number;
  /** Deletes them. Returns how many there were. */
  delete(): number;
}
