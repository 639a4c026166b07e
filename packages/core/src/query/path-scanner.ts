import { Hits, UNSURE } from '../contracts/am/hits';
import type { Scanner } from '../contracts/am/scan';
import type { IndexAccess } from './index-access';
import { operandOf, type Operands } from './terms';
import { keepHits, VersionSet } from './version-set';

const SIFTED_BATCH = 4096;

/** Scans one index with a search's operands. A NULL among them matches nothing. */
export class AccessScanner implements Scanner {
  private readonly scanner: Scanner;
  private readonly picked: unknown[];
  private isEmpty = false;
  /** What it has given, if its method may hit a version twice. */
  private seen: VersionSet | undefined = undefined;
  private readonly mayRepeat: boolean;

  constructor(
    readonly access: IndexAccess,
    visit: ((node: number) => void) | undefined,
  ) {
    this.scanner = access.index.scanner({ ...access.shape, visit });
    this.picked = access.comparisons.map(() => null);
    this.mayRepeat = !access.index.method.capabilities.distinctHits;
  }

  /** @param listed - The value to use from the access's list. */
  start(operands: Operands, origin: unknown, listed?: unknown): void {
    const { picked, access } = this;
    this.isEmpty = false;
    for (let at = 0; at < picked.length; at++) {
      picked[at] = at === access.listAt ? listed : operandOf(access.comparisons[at], operands);
      if (picked[at] === null) this.isEmpty = true;
    }
    if (this.mayRepeat) this.seen = new VersionSet();
    if (!this.isEmpty) this.scanner.start(picked, origin);
  }

  next(hits: Hits, wanted: number): boolean {
    const { seen } = this;
    const start = hits.count;
    const hasMore = !this.isEmpty && this.scanner.next(hits, wanted);
    if (seen !== undefined) keepHits(hits, start, (version) => seen.add(version));
    return hasMore;
  }
}

/** Gives the hits of one index search that all the others find too. Those are run first, whole. */
export class IntersectionScanner implements Scanner {
  private shared = new VersionSet();
  private isUnsure = false;
  private readonly found = new Hits();

  constructor(private readonly scanners: readonly AccessScanner[]) {}

  start(operands: Operands): void {
    const { found, scanners } = this;
    this.isUnsure = false;
    for (let at = 1; at < scanners.length; at++) {
      const before = this.shared;
      const shared = (this.shared = new VersionSet());
      scanners[at].start(operands, undefined);
      for (let hasMore = true; hasMore;) {
        found.clear();
        hasMore = scanners[at].next(found, SIFTED_BATCH);
        this.isUnsure ||= found.flagged;
        for (let hit = 0; hit < found.count; hit++) {
          if (at === 1 || before.has(found.versions[hit])) shared.add(found.versions[hit]);
        }
      }
    }
    scanners[0].start(operands, undefined);
  }

  next(hits: Hits, wanted: number): boolean {
    const { shared } = this;
    const start = hits.count;
    const hasMore = shared.size > 0 && this.scanners[0].next(hits, wanted);
    keepHits(hits, start, (version) => shared.has(version));
    for (let at = start; this.isUnsure && at < hits.count; at++) hits.mark(UNSURE, at);
    return hasMore;
  }
}

/** Runs several index searches, and gives each version that any finds once, by rising id. */
export class UnionScanner implements Scanner {
  private operands: Operands = [];

  constructor(private readonly scanners: readonly AccessScanner[]) {}

  start(operands: Operands): void {
    this.operands = operands;
  }

  next(hits: Hits): boolean {
    const { operands } = this;
    for (const scanner of this.scanners) {
      const { listAt, comparisons } = scanner.access;
      const list = listAt < 0 ? [undefined] : (operands[comparisons[listAt].operand] ?? []);
      for (const listed of list as unknown[]) {
        scanner.start(operands, undefined, listed);
        while (scanner.next(hits, Infinity));
      }
    }

    const { flagged } = hits;
    const versions = hits.versions.subarray(0, hits.count).sort();
    hits.clear();
    for (let at = 0, last = 0; at < versions.length; at++) {
      if (versions[at] === last) continue;
      hits.add((last = versions[at]));
      if (flagged) hits.mark(UNSURE);
    }
    return false;
  }
}
