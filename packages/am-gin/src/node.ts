import {
  appendItem,
  itemCount,
  itemOffset,
  PAGE_HEADER_SIZE,
  SLOT_SIZE,
  type Page,
  type PageStore,
} from '@coppice/core/am';
import { itemEnd, LEVEL } from './layout';

/** The items of a page, as views of a copy of it. */
export function itemsOf(page: Page): Uint8Array[] {
  const copy = page.bytes.slice();
  return Array.from({ length: itemCount(page) }, (_, slot) =>
    copy.subarray(itemOffset(page, slot), itemEnd(page, slot)),
  );
}

/** The room that items take on a page. */
export function roomFor(items: readonly Uint8Array[]): number {
  let room = 0;
  for (const { length } of items) room += length + SLOT_SIZE;
  return room;
}

/** Fills a page, by default a new one, with these items. Returns its number. */
export function writeNode(
  pages: PageStore,
  level: number,
  items: readonly Uint8Array[],
  number = pages.allocate().number,
): number {
  pages.rewrite(number, (page) => {
    page.bytes.fill(0, PAGE_HEADER_SIZE)[LEVEL] = level;
    for (const item of items) appendItem(page, item, 0, item.length);
  });
  return number;
}
