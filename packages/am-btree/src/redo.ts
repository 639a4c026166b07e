import { CoppiceError, SqlState, type ByteReader } from '@coppice/core';
import { copyBytes, insertItem, removeItems, type Page, type PageStore } from '@coppice/core/am';

// Splits, merges and builds log whole pages, so these two records are all that there is.

/** A slot, then the item to put there. */
const INSERT = 1;
/** The slots to remove, from high to low. */
const REMOVE = 2;

const SLOT_NUMBER_SIZE = 2;

/** Logs and makes an insertion into a page that has room for it. */
export function logInsert(
  pages: PageStore,
  number: number,
  slot: number,
  item: Uint8Array,
  length: number,
): void {
  pages.record(number, INSERT).u16(slot).raw(item, 0, length);
  pages.apply();
}

/** Logs and makes the removal of slots, given from low to high, and returns the changed page. */
export function logRemove(pages: PageStore, number: number, slots: readonly number[]): Page {
  const record = pages.record(number, REMOVE);
  for (let at = slots.length - 1; at >= 0; at--) record.u16(slots[at]);
  return pages.apply();
}

/** Applies a log record to its page. */
export function redo(page: Page, kind: number, record: ByteReader, length: number): void {
  if (kind === INSERT) {
    const size = length - SLOT_NUMBER_SIZE;
    const offset = insertItem(page, record.u16(), size);
    copyBytes(record.bytes, record.position, record.position + size, page.bytes, offset);
  } else if (kind === REMOVE) {
    for (let read = 0; read < length; read += SLOT_NUMBER_SIZE) removeItems(page, record.u16());
  } else {
    const message = `unknown B-tree log record of kind ${kind} for page ${page.number}`;
    throw new CoppiceError(SqlState.dataCorrupted, message);
  }
}

/** Describes a log record in one line. */
export function describe(kind: number, record: ByteReader, length: number): string {
  if (kind === INSERT) return `insert ${length - SLOT_NUMBER_SIZE} bytes at slot ${record.u16()}`;
  if (kind === REMOVE) return `remove ${length / SLOT_NUMBER_SIZE} items`;
  return `unknown record of kind ${kind}`;
}
