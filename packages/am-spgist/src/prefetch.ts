import { itemLength, PAGE_SIZE, type PageViews } from '@coppice/core/am';
import { offsetOf, slotOf } from './layout';

// A search of a large index mostly waits for memory. Reads that do not depend on each other are
// waited for together, so these touch what is about to be needed. Keep what they return, or the
// compiler drops the reads.

/** The bytes that a processor fetches at once. */
const CACHE_LINE = 64;

/** Touches the slots of a page, and each page of memory that it lies on. */
export function touchPage({ u16 }: PageViews, pageStart: number): number {
  const first = pageStart >> 1;
  return u16[first] ^ u16[first + PAGE_SIZE / 4] ^ u16[first + PAGE_SIZE / 2 - 1];
}

/** Touches each cache line of a run, or about as far as its versions go. */
export function touchRun(
  page: PageViews,
  pageStart: number,
  link: number,
  onlyVersions: boolean,
): number {
  const { u16 } = page;
  const start = offsetOf(page, link, pageStart);
  const end = start + (itemLength(page, slotOf(link), pageStart) >> (onlyVersions ? 2 : 0));
  let touched = 0;
  for (let at = start; at < end; at += CACHE_LINE) touched ^= u16[at >> 1];
  return touched;
}
