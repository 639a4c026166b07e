import type { Cursor } from '../contracts/api/relation';
import { emptyRow, type Source } from '../tables/source';
import type { IdSet } from './id-set';
import type { Matcher } from './matcher';
import type { BoundSearch } from './paths';
import { sortMatches, type Found } from './sort';

/** Reads the rows of one run of a search. Its table's pages must not change meanwhile. */
export class RowCursor implements Cursor {
  id = 0;
  distance: number | null = null;
  values: unknown[] = [];
  /** The rows to come, if they had to be sorted. */
  readonly list: readonly Found[] | undefined = undefined;
  /** Where their values are read. */
  source: Source;
  /** The rows that an earlier run has given, which this one leaves out. */
  given: IdSet | undefined = undefined;
  private listed = 0;
  private isClosed = false;

  /**
   * @param matcher - Started. It goes to `recycle` when the cursor closes.
   * @param passedIds - Takes the id of each row that it gives or skips.
   */
  constructor(
    private readonly search: BoundSearch,
    private readonly matcher: Matcher,
    public remaining: number,
    offset: number,
    private readonly recycle: (matcher: Matcher) => void,
    private readonly passedIds?: IdSet,
  ) {
    this.source = search.source;
    if (remaining === 0) return;
    if (matcher.path.isOrdered) {
      while (offset-- > 0 && matcher.advance()) passedIds?.add(matcher.id);
    } else {
      this.list = sortMatches(search, matcher, offset + remaining);
      this.listed = offset;
    }
  }

  next(): boolean {
    if (this.isClosed) return false;
    let hasRow = false;
    try {
      if (this.remaining > 0 && this.step()) hasRow = this.load();
      return hasRow;
    } finally {
      if (!hasRow) this.close();
    }
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.recycle(this.matcher);
  }

  /** Whether finding the rest of its rows takes no more than about this many hits. */
  hasAtMost(hits: number): boolean {
    const { list, matcher, remaining } = this;
    if (remaining === 0) return true;
    if (list) return Math.min(list.length - this.listed, remaining) <= hits;
    return (remaining <= hits && matcher.path.filters.length === 0) || matcher.hasAtMost(hits);
  }

  private step(): boolean {
    const { list, matcher, given } = this;
    let found: Found;
    do {
      if (list ? this.listed >= list.length : !matcher.advance()) return false;
      found = list ? list[this.listed++] : matcher;
    } while (given?.has(found.id));
    this.id = found.id;
    this.distance = found.distance;
    this.passedIds?.add(found.id);
    this.remaining--;
    return true;
  }

  private load(): true {
    const { id, matcher, source } = this;
    const { resultMask, results } = this.search;
    if (!this.list && matcher.hasResults) {
      this.values = matcher.values.slice();
      return true;
    }
    this.values = emptyRow(source);
    if (results.length === 0 || source.read(id, resultMask, this.values)) return true;
    throw matcher.lostRow(id);
  }
}
