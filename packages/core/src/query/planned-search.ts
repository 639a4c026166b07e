import type { Plan } from '../contracts/api/plan';
import type { Search } from '../contracts/api/relation';
import type { Source } from '../tables/source';
import { describePlan } from './explain';
import { IdSet } from './id-set';
import { LazyCursor, type CursorHost } from './lazy-cursor';
import { Matcher } from './matcher';
import { bindSearch, type BoundSearch, type Path } from './paths';
import { Planner } from './planner';
import { RowCursor } from './row-cursor';
import { sortMatches } from './sort';
import type { Operands } from './terms';

/** A loop may stop at any row, so it starts with few. */
const FIRST_LAZY_BATCH = 16;
const MOST_IDLE = 8;

/** A search of one version of a table, planned once and run with any operands. */
export class PlannedSearch {
  readonly search: BoundSearch;
  private readonly planner: Planner;
  /** Matchers between runs: the one that ran last, and a few others. */
  private latest: Matcher | undefined = undefined;
  private readonly idle: Matcher[] = [];

  constructor(
    readonly source: Source,
    private readonly unbound: Search,
    private readonly host: CursorHost,
  ) {
    this.search = bindSearch(source, unbound);
    this.planner = new Planner(this.search);
  }

  ids(operands: Operands, limit: number, offset: number): number[] {
    if (limit === 0) return [];
    const wanted = offset + limit;
    const matcher = this.start(operands, wanted, wanted);
    const ids = matcher.path.isOrdered
      ? matcher.takeIds(wanted)
      : sortMatches(this.search, matcher, wanted).map((found) => found.id);
    this.keep(matcher);
    return offset > 0 ? ids.slice(offset) : ids;
  }

  count(operands: Operands, limit: number, offset: number): number {
    const { terms, using } = this.search;
    const wanted = offset + limit;
    let count: number;
    if (wanted === 0 || (terms.length === 0 && using === undefined)) {
      count = Math.min(this.source.rowCount(), wanted);
    } else {
      const matcher = this.start(operands, wanted, wanted);
      count = matcher.count(wanted);
      this.keep(matcher);
    }
    return Math.max(0, count - offset);
  }

  /** A cursor to be read to its end, before anything else uses the database. */
  rows(operands: Operands, limit: number, offset: number): RowCursor {
    const matcher = this.start(operands, offset + limit, offset + limit);
    return new RowCursor(this.search, matcher, limit, offset, this.recycle);
  }

  /** A cursor to be read at the program's pace. */
  lazyRows(operands: Operands, limit: number, offset: number): LazyCursor {
    const wanted = offset + limit;
    const matcher = this.start(operands, wanted, Math.min(wanted, FIRST_LAZY_BATCH));
    const passed = new IdSet();
    const restart = (source: Source, { remaining }: RowCursor): RowCursor => {
      const again = new PlannedSearch(source, this.unbound, this.host).rows(operands, wanted, 0);
      again.remaining = remaining;
      again.given = passed;
      return again;
    };
    const rows = new RowCursor(this.search, matcher, limit, offset, this.recycle, passed);
    return new LazyCursor(rows, restart, this.host);
  }

  explain(operands: Operands, limit: number, offset: number, analyze: boolean): Plan {
    const wanted = offset + limit;
    const path = this.choose(operands, wanted);
    const estimate = this.planner.estimate(path, operands, wanted);
    const actual = analyze ? this.measure(path, operands, limit, offset) : undefined;
    return describePlan(this.search, path, operands, estimate, actual);
  }

  private choose(operands: Operands, wanted: number): Path {
    const { nearest } = this.search;
    // From a NULL origin every distance is NULL, which no index is asked to order by.
    if (nearest && operands[nearest.operand] === null) return this.planner.paths[0];
    return this.planner.choose(operands, wanted);
  }

  private start(operands: Operands, wanted: number, batch: number): Matcher {
    const path = this.choose(operands, wanted);
    let matcher = this.latest;
    if (matcher?.path === path) this.latest = undefined;
    else matcher = this.takeIdle(path);
    if (!matcher?.isReusable) matcher = new Matcher(this.search, path);
    matcher.start(operands, path.stopsEarly ? Math.max(batch, 1) : Infinity);
    return matcher;
  }

  private takeIdle(path: Path): Matcher | undefined {
    const at = this.idle.findIndex((matcher) => matcher.path === path);
    return at < 0 ? undefined : this.idle.splice(at, 1)[0];
  }

  private readonly recycle = (matcher: Matcher): void => this.keep(matcher);

  private keep(matcher: Matcher): void {
    if (!matcher.isReusable) return;
    if (this.latest && this.idle.length < MOST_IDLE) this.idle.push(this.latest);
    this.latest = matcher;
  }

  private measure(path: Path, operands: Operands, limit: number, offset: number): Plan['actual'] {
    const { cache } = this.source.host.pager;
    const visited: number[] = [];
    const matcher = new Matcher(this.search, path, (node) => visited.push(node));
    const started = performance.now();
    let rows = 0;
    const pages = cache.countPages(() => {
      matcher.start(operands, Math.max(offset + limit, 1));
      const cursor = new RowCursor(this.search, matcher, limit, offset, () => {});
      while (cursor.next()) rows++;
    });
    return { rows, pages, milliseconds: performance.now() - started, visited };
  }
}
