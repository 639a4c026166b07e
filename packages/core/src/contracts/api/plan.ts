/** What {@link Searchable.explain} takes. */
export interface ExplainOptions {
  /** Also runs the query, and fills in {@link Plan.actual}. */
  readonly analyze?: boolean;
  /** The result to plan for; `rows` by default. Ids and counts need no row from the table. */
  readonly result?: 'rows' | 'ids';
}

/** How a query finds its rows. `String(plan)` is its {@link Plan.text}. */
export interface Plan {
  /** A scan of the table, of one index with or without the rows, or of several for an OR or an AND. */
  readonly kind:
    'full scan' | 'index scan' | 'index-only scan' | 'index union' | 'index intersection';
  /** The name of the table. */
  readonly table: string;
  /** The name of the index; with several, of the first. */
  readonly index?: string;
  /** The access method of that index. */
  readonly method?: string;
  /** The conditions that indexes answer. */
  readonly conditions: readonly string[];
  /** The conditions that are tested on each row. */
  readonly filters: readonly string[];
  /** Whether the rows are sorted after they are found. */
  readonly sorts: boolean;
  /** The estimated number of rows. */
  readonly rows: number;
  /** The estimated cost, in about nanoseconds with a warm cache. */
  readonly cost: { readonly startup: number; readonly total: number };
  /** What running it gave and took. `visited` holds the ids of the index nodes, in order. */
  readonly actual?: {
    readonly rows: number;
    readonly pages: number;
    readonly milliseconds: number;
    readonly visited: readonly number[];
  };
  /** All this as lines of text. */
  readonly text: string;
  /** The same as {@link text}. */
  toString(): string;
}
