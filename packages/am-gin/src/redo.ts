import type { ByteReader } from '@coppice/core';
import {
  copyBytes,
  insertItem,
  itemLength,
  itemOffset,
  removeItems,
  resizeItem,
  withPageEdits,
  type Page,
  type PageStore,
  type RecordHooks,
} from '@coppice/core/am';

/** A slot, then the item to put there. */
const INSERT = 1;
/** A slot, how many of its item's bytes stay, and the bytes that follow them. */
const REPLACE = 2;
/** A slot. */
const REMOVE = 3;

export function logInsert(pages: PageStore, number: number, slot: number, item: Uint8Array): Page {
  pages.record(number, INSERT).u16(slot).raw(item);
  return pages.apply();
}

/** Most segments only grow at their end, and then only that is logged. */
export function logReplace(pages: PageStore, page: Page, slot: number, item: Uint8Array): Page {
  const offset = itemOffset(page, slot);
  const shared = Math.min(item.length, itemLength(page, slot));
  let kept = 0;
  while (kept < shared && item[kept] === page.bytes[offset + kept]) kept++;
  pages.record(page.number, REPLACE).u16(slot).u16(kept).raw(item, kept);
  return pages.apply();
}

export function logRemove(pages: PageStore, number: number, slot: number): Page {
  pages.record(number, REMOVE).u16(slot);
  return pages.apply();
}

function redo(page: Page, kind: number, record: ByteReader, length: number): void {
  const end = record.position + length;
  const slot = record.u16();
  if (kind === INSERT) {
    const offset = insertItem(page, slot, end - record.position);
    copyBytes(record.bytes, record.position, end, page.bytes, offset);
  } else if (kind === REPLACE) {
    const start = itemOffset(page, slot);
    const kept = page.bytes.slice(start, start + record.u16());
    const offset = resizeItem(page, slot, kept.length + end - record.position);
    page.bytes.set(kept, offset);
    copyBytes(record.bytes, record.position, end, page.bytes, offset + kept.length);
  } else if (kind === REMOVE) {
    removeItems(page, slot);
  } else {
    throw new RangeError(`a GIN record of the unknown kind ${kind}`);
  }
}

function describe(kind: number, record: ByteReader, length: number): string {
  const item = `item ${record.u16()}`;
  if (kind === INSERT) return `insert ${item} of ${length - 2} bytes`;
  if (kind === REPLACE) return `replace ${item} from byte ${record.u16()}`;
  return kind === REMOVE ? `remove ${item}` : `kind ${kind}`;
}

export const records: RecordHooks = /* @__PURE__ */ withPageEdits({ redo, describe });
