import {
  freeSpace,
  itemCount,
  SLOTTED_CAPACITY,
  type Page,
  type VacuumStep,
} from '@coppice/core/am';
import { writeProgress, type Progress } from './bookmark';
import { NEXT_WITH_ROOM, RUN_LIST, TUPLE_LIST } from './layout';
import type { ItemStore } from './store';

/** A page that holds less than this share of what it should is emptied into others. */
const SPARSE = 1 / 3;

const LISTS = [TUPLE_LIST, RUN_LIST];

export function isSparse({ reserve }: ItemStore, page: Page): boolean {
  return SLOTTED_CAPACITY - freeSpace(page) < (SLOTTED_CAPACITY - reserve) * SPARSE;
}

/**
 * Goes on along the lists of pages with room, frees the empty ones, and counts the sparse ones.
 * Returns true at the end, or sets the bookmark.
 */
export function freeEmptyPages(store: ItemStore, step: VacuumStep, progress: Progress): boolean {
  const { pages } = store;
  // If the page has left its list, so have all that were before it.
  if (!step.owns(progress.page) || pages.read(progress.page).u32[NEXT_WITH_ROOM] === 0)
    progress.page = 0;
  while (progress.list < LISTS.length) {
    if (step.isSpent() && writeProgress(step.bookmark, progress)) return false;
    const { page: previous } = progress;
    const list = LISTS[progress.list];
    const number = previous === 0 ? store.head(list) : store.next(previous);
    if (number === 0) {
      progress.list++;
      progress.page = 0;
    } else if (itemCount(pages.read(number)) === 0) {
      store.pop(list, previous);
      pages.free(number);
    } else {
      // One sparse page is what any list starts with, and moving its items would only make another.
      if (previous !== 0 && isSparse(store, pages.read(number))) progress.sparse++;
      progress.page = number;
    }
  }
  progress.list = 0;
  return true;
}
