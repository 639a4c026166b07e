import {
  itemLength,
  PAGE_SIZE,
  SLOT_SIZE,
  SLOTTED_CAPACITY,
  type PageViews,
  type Prefetcher,
} from '@coppice/core/am';
import { offsetOf, slotOf } from './layout';

/** A page of runs has about this many slots. */
const USUAL_SLOTS = 8;

/** Lists the slots of a page of runs, which say where each lies. */
export function announceSlots(to: Prefetcher, { u32 }: PageViews, pageStart: number): void {
  const start = pageStart + PAGE_SIZE - SLOTTED_CAPACITY;
  to.add(u32, start, start + USUAL_SLOTS * SLOT_SIZE);
}

/** Lists a run, or about as much of it as its versions take. */
export function announceRun(
  to: Prefetcher,
  page: PageViews,
  pageStart: number,
  link: number,
  onlyVersions: boolean,
): void {
  const start = offsetOf(page, link, pageStart);
  const length = itemLength(page, slotOf(link), pageStart);
  to.add(page.u32, start, start + (onlyVersions ? length >> 2 : length));
}
