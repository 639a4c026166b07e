import type { Page } from '../../storage/page';
import { itemCount, itemOffset } from '../../storage/slotted-page';
import { KEY_SIZE } from './layout';

/** The version of a row, or the lowest id of a child. */
export function keyAt(page: Page, slot: number): number {
  return Math.abs(page.view.getFloat64(itemOffset(page, slot), true));
}

export function childAt(page: Page, slot: number): number {
  return page.view.getUint32(itemOffset(page, slot) + KEY_SIZE, true);
}

/**
 * The last slot whose id is at most `id`, or -1. Ids are mostly consecutive, so the search starts
 * at a guess and widens from there.
 */
export function slotAtOrBefore(page: Page, id: number, guess: number): number {
  const count = itemCount(page);
  if (count === 0) return -1;
  const limit = id + 1;
  let low = guess < count ? guess | 0 : count - 1;
  let high = low;
  const key = keyAt(page, low);
  if (key < limit) {
    if (key >= id) return low;
    for (let step = 1; (high = low + step) < count && keyAt(page, high) < limit; step *= 2)
      low = high;
    if (high > count) high = count;
  } else {
    for (let step = 1; (low = high - step) >= 0 && keyAt(page, low) >= limit; step *= 2) high = low;
    if (low < -1) low = -1;
  }
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (keyAt(page, middle) < limit) low = middle;
    else high = middle;
  }
  return low;
}
