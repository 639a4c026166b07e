// What planning makes of a query. A step fills slots of the frame, once for each of its rows.
import type { Search } from '@coppice/core';
import type {
  CommonTable,
  Expr,
  FunctionsItem,
  Grouping,
  JoinItem,
  Modify,
  SetOperation,
  Slice,
  SortKey,
  TableItem,
  Values,
  WindowCall,
} from '../bind/tree';

/** A search of a table. Core picks the index; `filter` holds what it cannot be told. */
export interface Scan {
  readonly kind: 'scan';
  readonly item: TableItem;
  readonly search: Search;
  readonly operands: readonly Expr[];
  readonly filter: readonly Expr[];
  /** A slice that applies to the scan's own rows, so that it can stop early. */
  readonly slice?: Slice;
}

/** An equality whose sides are of one type, so that rows can be found by hashing. */
export interface KeyPair {
  readonly outer: Expr;
  readonly inner: Expr;
  readonly collation?: string;
}

/** For each row of `outer`, the rows of `inner` that meet the conditions. */
export interface Join {
  readonly kind: 'join';
  readonly type: JoinItem['type'];
  readonly outer: Step;
  readonly inner: Step;
  readonly on: readonly Expr[];
  readonly outerSlots: readonly number[];
  readonly innerSlots: readonly number[];
  /** If present, `inner` runs only when a slot among `dependencies` changes, and is hashed. */
  readonly kept?: { readonly keys: readonly KeyPair[]; readonly dependencies: readonly number[] };
}

/** A step that holds rows back, and so must put the `slots` of its input back as they were. */
interface Buffering {
  readonly input: Step;
  readonly slots: readonly number[];
}

export interface Group extends Buffering {
  readonly kind: 'group';
  readonly grouping: Grouping;
}

export interface Window extends Buffering {
  readonly kind: 'window';
  readonly call: WindowCall;
}

export interface Sort extends Buffering {
  readonly kind: 'sort';
  readonly keys: readonly SortKey[];
  /** The slice that follows, beyond which no row need be kept. */
  readonly slice?: Slice;
}

/** LIMIT and OFFSET. WITH TIES goes on while `keys` stay equal. */
export interface Limit {
  readonly kind: 'limit';
  readonly input: Step;
  readonly slice: Slice;
  readonly keys: readonly SortKey[];
}

/** A source of rows, or something done to one. */
export type Step =
  | Scan
  | Join
  | Group
  | Window
  | Sort
  | Limit
  | FunctionsItem
  | { readonly kind: 'single' }
  | { readonly kind: 'subquery'; readonly slot: number; readonly plan: Plan }
  | { readonly kind: 'common'; readonly slot: number; readonly table: CommonTable }
  | { readonly kind: 'count'; readonly slot: number; readonly scan: Scan }
  | { readonly kind: 'filter'; readonly input: Step; readonly conditions: readonly Expr[] }
  | {
      readonly kind: 'compute';
      readonly input: Step;
      readonly slot: number;
      readonly values: readonly Expr[];
    }
  | { readonly kind: 'distinct'; readonly input: Step; readonly keys: readonly Expr[] };

/** A set operation over two plans. */
export interface SetPlan extends Omit<SetOperation, 'left' | 'right'> {
  readonly left: Plan;
  readonly right: Plan;
}

/** A write of the rows of a plan. */
export interface ModifyPlan extends Omit<Modify, 'source'> {
  readonly source: Plan;
  /** The slots that the source fills, which RETURNING may read. */
  readonly slots: readonly number[];
  /** Whether the source must end before the first write, lest it see the statement's own rows. */
  readonly gathers: boolean;
  /** Whether RETURNING too is computed before the first write, from the rows as they will be. */
  readonly previews: boolean;
  /** Whether the source may find a row of the target more than once. */
  readonly isJoined: boolean;
  /** What is computed just before each write, from the source's row in `slot`. */
  readonly late?: {
    readonly slot: number;
    readonly where: readonly Expr[];
    readonly targets: readonly Expr[];
  };
}

/** What gives rows as arrays of values. */
export type Plan =
  | { readonly kind: 'project'; readonly input: Step; readonly targets: readonly Expr[] }
  | Values
  | SetPlan
  | ModifyPlan;
