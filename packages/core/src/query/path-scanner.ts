import { UNSURE, type Hits } from '../contracts/am/hits';
import type { Scanner } from '../contracts/am/scan';
import type { IndexAccess } from './index-access';
import type { Operands } from './terms';

/** Scans one index with a search's operands. A NULL among them matches nothing. */
export class AccessScanner implements Scanner {
  private readonly scanner: Scanner;
  private readonly picked: unknown[];
  private isEmpty = false;

  constructor(
    readonly access: IndexAccess,
    visit: ((node: number) => void) | undefined,
  ) {
    this.scanner = access.index.scanner({ ...access.shape, visit });
    this.picked = access.operands.map(() => null);
  }

  /** @param listed - The value to use from the access's list. */
  start(operands: Operands, origin: unknown, listed?: unknown): void {
    const { picked, access } = this;
    this.isEmpty = false;
    for (let at = 0; at < picked.length; at++) {
      picked[at] = at === access.listAt ? listed : operands[access.operands[at]];
      if (picked[at] === null) this.isEmpty = true;
    }
    if (!this.isEmpty) this.scanner.start(picked, origin);
  }

  next(hits: Hits, wanted: number): boolean {
    return !this.isEmpty && this.scanner.next(hits, wanted);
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
      const { listAt } = scanner.access;
      const list = listAt < 0 ? [undefined] : (operands[scanner.access.operands[listAt]] ?? []);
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
