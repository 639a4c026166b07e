import { CoppiceError, SqlState } from '@coppice/core';
import {
  itemLength,
  itemOffset,
  PAGE_HEADER_SIZE,
  SLOTTED_SPECIAL,
  type IndexContext,
  type Page,
  type PageViews,
} from '@coppice/core/am';

// DESIGN.md draws the bytes.

/** A page, reader or writer. */
export type Bytes = Pick<PageViews, 'bytes' | 'view'>;

/** The first page, as places among its 32-bit words. */
export const Meta = {
  root: PAGE_HEADER_SIZE / 4,
  oldestPending: PAGE_HEADER_SIZE / 4 + 1,
  newestPending: PAGE_HEADER_SIZE / 4 + 2,
  pendingPages: PAGE_HEADER_SIZE / 4 + 3,
} as const;

/** On a page of the tree, the byte that holds its height above the leaves. */
export const LEVEL = SLOTTED_SPECIAL;

/** On a page of the pending list, the word that holds the next newer page. */
export const NEXT_PENDING = SLOTTED_SPECIAL / 4 + 1;

/** Every item starts with a row version, and its first key follows. */
export const KEY = 8;

/** The parts of a stored key. */
export const KeyField = { tag: 0, ordinal: 1, length: 9, bytes: 11 } as const;

/** An inner item ends with the number of a child page. */
export const CHILD_SIZE = 4;

/** With a segment, three of the longest keys fit a page. */
export const MAX_KEY_SIZE = 2400;

/** A segment is closed once its gaps take this many bytes. */
export const SEGMENT_SIZE = 256;

/** What a list holds. A tag is `column * CATEGORIES + category`, and tags order the tree. */
export const Category = {
  /** The rows that have one key. */
  key: 0,
  nullKey: 1,
  /** The rows whose value has no keys. */
  empty: 2,
  nullValue: 3,
  /** The rows whose value is not NULL. */
  anyValue: 4,
} as const;

export const CATEGORIES = 8;

/** The version of an item: in a leaf, the first of its segment. */
export function versionAt(page: Page, slot: number): number {
  return page.view.getFloat64(itemOffset(page, slot), true);
}

/** Where the stored key that starts at `at` ends. */
export function keyEnd({ view }: Bytes, at: number): number {
  return at + KeyField.bytes + view.getUint16(at + KeyField.length, true);
}

export function itemEnd(page: Page, slot: number): number {
  return itemOffset(page, slot) + itemLength(page, slot);
}

export function childAt(page: Page, slot: number): number {
  return page.view.getUint32(itemEnd(page, slot) - CHILD_SIZE, true);
}

/** The inner item that leads to a page, made from that page's first item. */
export function downlink(first: Uint8Array, child: number): Uint8Array {
  const lengthAt = KEY + KeyField.length;
  const end = KEY + KeyField.bytes + first[lengthAt] + (first[lengthAt + 1] << 8);
  const item = new Uint8Array(end + CHILD_SIZE);
  item.set(first.subarray(0, end));
  new DataView(item.buffer).setUint32(end, child, true);
  return item;
}

export function damaged({ name }: IndexContext, problem: string): CoppiceError {
  return new CoppiceError(SqlState.indexCorrupted, `index "${name}" is damaged: ${problem}`, {
    index: name,
    hint: 'Rebuild it with reindex.',
  });
}
