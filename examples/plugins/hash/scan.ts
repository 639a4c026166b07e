import { UNSURE, type Page, type Scanner } from '@coppice/core/am';
import type { HashTable } from './hash-table.js';
import { Bucket, Meta, VERSIONS } from './layout.js';

/** Reads the bucket of the first operand, or every bucket if there is no condition. */
export function scan(table: HashTable): Scanner {
  let hash: number | undefined;
  let pages: Iterator<Page>;
  return {
    start(operands) {
      hash = operands.length > 0 ? table.hashOf(operands[0]) : undefined;
      pages = hash === undefined ? everyPage(table) : table.pagesOf(table.bucketOf(hash));
    },
    next(hits, wanted) {
      while (hits.count < wanted) {
        const step = pages.next();
        if (step.done) return false;
        const { u32, f64 } = step.value;
        for (let slot = 0; slot < u32[Bucket.count]; slot++) {
          if (hash !== undefined && u32[Bucket.hashes + slot] !== hash) continue;
          hits.add(f64[VERSIONS + slot]);
          // Different keys may share a hash, so core checks the row against every condition.
          hits.mark(UNSURE);
        }
      }
      return true;
    },
  };
}

function* everyPage(table: HashTable): Generator<Page> {
  for (let bucket = 0; bucket < table.meta(Meta.buckets); bucket++) yield* table.pagesOf(bucket);
}
