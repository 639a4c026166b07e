import { copyBytes } from '../base/byte-writer';
import { PAGE_HEADER_SIZE, PAGE_SIZE, type Page, type PageViews } from './page';

// Numbered items of any length on a page. A directory of (offset, length) slots grows from the
// front, and the items from the back. A page of zeros is a valid empty page, and if every item's
// length is a multiple of 8, so is every item's offset.

const COUNT = PAGE_HEADER_SIZE / 2;
/** The bytes between the lowest item and the end of the page, holes included. */
const SPAN = COUNT + 1;
/** The bytes that items really take. */
const USED = COUNT + 2;

/** Where the 16 bytes start that a slotted page leaves to its owner, for a level or links. */
export const SLOTTED_SPECIAL = PAGE_HEADER_SIZE + 8;

const DIRECTORY = (SLOTTED_SPECIAL + 16) / 2;

/** The bytes that each item takes beyond its length. */
export const SLOT_SIZE = 4;

/** The bytes that an empty page has for items and their slots. */
export const SLOTTED_CAPACITY = PAGE_SIZE - DIRECTORY * 2;

/** How many items a page holds. */
export function itemCount(page: Page): number {
  return page.u16[COUNT];
}

/**
 * Where an item starts, in bytes. Adding or resizing any item may move it.
 *
 * @param pageStart - Where the page starts, if the views hold several.
 */
export function itemOffset(page: PageViews, slot: number, pageStart = 0): number {
  return pageStart + page.u16[(pageStart >> 1) + DIRECTORY + slot * 2];
}

/** The length of an item. It may be 0, which keeps a slot's number taken. */
export function itemLength(page: PageViews, slot: number, pageStart = 0): number {
  return page.u16[(pageStart >> 1) + DIRECTORY + slot * 2 + 1];
}

/** The bytes left for items and their slots. */
export function freeSpace(page: Page): number {
  return SLOTTED_CAPACITY - page.u16[COUNT] * SLOT_SIZE - page.u16[USED];
}

/** Makes room for an item at `slot`, renumbering those after it, and returns its offset. */
export function insertItem(page: Page, slot: number, length: number): number {
  const { u16 } = page;
  const count = u16[COUNT];
  const offset = claim(page, length, SLOT_SIZE);
  const at = DIRECTORY + slot * 2;
  if (slot < count) u16.copyWithin(at + 2, at, DIRECTORY + count * 2);
  u16[at] = offset;
  u16[at + 1] = length;
  u16[COUNT] = count + 1;
  return offset;
}

/** Adds the bytes of `source` from `start` up to `end` as the last item. */
export function appendItem(page: Page, source: Uint8Array, start: number, end: number): void {
  copyBytes(source, start, end, page.bytes, insertItem(page, page.u16[COUNT], end - start));
}

/**
 * Adds `count` items at the end, whose lengths `nextLength` gives in turn and add up to `total`.
 * They lie side by side from the offset that it returns.
 */
export function appendItems(
  page: Page,
  count: number,
  total: number,
  nextLength: () => number,
): number {
  const { u16 } = page;
  const start = claim(page, total, count * SLOT_SIZE);
  const first = DIRECTORY + u16[COUNT] * 2;
  for (let at = first, offset = start; at < first + count * 2; at += 2) {
    u16[at] = offset;
    offset += u16[at + 1] = nextLength();
  }
  u16[COUNT] += count;
  return start;
}

/** Gives an item another length, and returns its offset. An item that grows loses its content. */
export function resizeItem(page: Page, slot: number, length: number): number {
  const { u16 } = page;
  const at = DIRECTORY + slot * 2;
  if (length <= u16[at + 1]) {
    u16[USED] -= u16[at + 1] - length;
  } else {
    u16[USED] -= u16[at + 1];
    u16[at + 1] = 0;
    u16[at] = claim(page, length, 0);
  }
  u16[at + 1] = length;
  return u16[at];
}

/** Removes `count` items from `slot` on, renumbering those after them. */
export function removeItems(page: Page, slot: number, count = 1): void {
  const { u16 } = page;
  const at = DIRECTORY + slot * 2;
  for (let item = 0; item < count; item++) u16[USED] -= u16[at + item * 2 + 1];
  u16.copyWithin(at, at + count * 2, DIRECTORY + u16[COUNT] * 2);
  u16[COUNT] -= count;
  if (u16[COUNT] === 0) u16[SPAN] = 0;
}

/** What is wrong with a page's directory, or `undefined` if it is sound. */
export function checkItems(page: Page): string | undefined {
  const count = itemCount(page);
  const lowest = PAGE_SIZE - page.u16[SPAN];
  if (lowest < DIRECTORY * 2 + count * SLOT_SIZE) return 'its items overlap its directory';
  let used = 0;
  for (let slot = 0; slot < count; slot++) {
    const offset = itemOffset(page, slot);
    const length = itemLength(page, slot);
    if (length > 0 && (offset < lowest || offset + length > PAGE_SIZE)) {
      return `item ${slot} lies outside the page`;
    }
    used += length;
  }
  return used === page.u16[USED] ? undefined : 'its free space is miscounted';
}

function claim(page: Page, length: number, slotSize: number): number {
  const { u16 } = page;
  if (length + slotSize > freeSpace(page)) {
    throw new RangeError(`no room for ${length} bytes on page ${page.number}`);
  }
  if (u16[SPAN] + length + slotSize + u16[COUNT] * SLOT_SIZE > SLOTTED_CAPACITY) closeHoles(page);
  u16[SPAN] += length;
  u16[USED] += length;
  return PAGE_SIZE - u16[SPAN];
}

let before: Uint8Array | undefined;

function closeHoles(page: Page): void {
  const { bytes, u16 } = page;
  (before ??= new Uint8Array(PAGE_SIZE)).set(bytes);
  let end = PAGE_SIZE;
  for (let at = DIRECTORY; at < DIRECTORY + u16[COUNT] * 2; at += 2) {
    end -= u16[at + 1];
    copyBytes(before, u16[at], u16[at] + u16[at + 1], bytes, end);
    u16[at] = end;
  }
  u16[SPAN] = PAGE_SIZE - end;
}
