import { UNSURE, type Hits, type Scanner, type ScanShape } from '@coppice/core/am';
import type { HashTable } from './hash-table';
import {
  bucketOf,
  COUNT,
  countBelow,
  HASHES,
  isInLatestSplit,
  Meta,
  NEXT,
  VERSIONS,
} from './layout';

/** Reads one bucket a page at a time, and then what its split has left over. */
export class HashScanner implements Scanner {
  /** The hash wanted; -1 in a search with no condition, which reads every bucket. */
  private hash = -1;
  private isUnsure = false;
  private page = 0;
  private bucket = 0;
  private endBucket = 0;
  private unsplit = 0;
  /** A chain cannot be longer than the index. */
  private pagesLeft = 0;

  constructor(
    private readonly table: HashTable,
    private readonly shape: ScanShape,
  ) {}

  start(operands: readonly unknown[]): void {
    const { table } = this;
    const buckets = table.get(Meta.buckets);
    const isWhole = operands.length === 0;
    this.hash = isWhole ? -1 : table.hashOf(operands[0]);
    this.isUnsure = operands.length > (table.isExact ? 1 : 0);
    this.bucket = isWhole ? 0 : bucketOf(this.hash, buckets);
    this.endBucket = isWhole ? buckets : this.bucket + 1;
    this.unsplit = isWhole || isInLatestSplit(this.bucket, buckets) ? table.get(Meta.unsplit) : 0;
    this.page = 0;
    this.pagesLeft = table.pages.count();
  }

  next(hits: Hits, wanted: number): boolean {
    const { table, hash } = this;
    while (this.findPage()) {
      if (hits.count >= wanted) return true;
      if (this.pagesLeft-- === 0) throw table.endless();
      this.shape.visit?.(this.page);
      const page = table.pages.read(this.page);
      const { u32, f64 } = page;
      for (let at = countBelow(page, hash); at < u32[COUNT]; at++) {
        if (hash >= 0 && u32[HASHES + at] !== hash) break;
        hits.add(f64[VERSIONS + at]);
        if (this.isUnsure) hits.mark(UNSURE);
      }
      this.page = u32[NEXT];
    }
    return false;
  }

  /** Moves on to the next chain if this one has ended. Returns false after the last. */
  private findPage(): boolean {
    while (this.page === 0 && this.bucket < this.endBucket) {
      this.page = this.table.headOf(this.bucket++);
    }
    if (this.page === 0) {
      this.page = this.unsplit;
      this.unsplit = 0;
    }
    return this.page !== 0;
  }
}
