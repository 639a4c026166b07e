import { itemLength, PAGE_SIZE, type Page } from '@coppice/core/am';
import { offsetOf, slotOf } from './layout';

// A search of a large index mostly waits for memory. Reads that do not depend on each other are
// waited for together, so these touch what is about to be needed. Keep what they return, or the
// compiler drops the reads.

/** The bytes that a processor fetches at once. */
const CACHE_LINE = 64;
const PAGE_WORDS = PAGE_SIZE / 2;

/** Touches a page's views, and each page of memory that it lies on. */
export function touchPage({ u16, u32, f64 }: Page): number {
  return u16[0] ^ u16[PAGE_WORDS / 2] ^ u16[PAGE_WORDS - 1] ^ u32.length ^ f64.length;
}

/** Touches each cache line of a run, or about as far as its versions go. */
export function touchRun(page: Page, link: number, onlyVersions: boolean): number {
  const { u16 } = page;
  const start = offsetOf(page, link);
  const end = start + (itemLength(page, slotOf(link)) >> (onlyVersions ? 2 : 0));
  let touched = 0;
  for (let at = start; at < end; at += CACHE_LINE) touched ^= u16[at >> 1];
  return touched;
}
