import { CoppiceError, SqlState, type ByteReader } from '@coppice/core';
import {
  copyBytes,
  insertItem,
  itemCount,
  itemLength,
  itemOffset,
  removeItems,
  resizeItem,
  type Page,
} from '@coppice/core/am';
import {
  CAPACITY,
  COUNT,
  field,
  GROWTH,
  KEY_BYTES,
  keysOffset,
  linkPosition,
  NEXT_WITH_ROOM,
  NO_LINK,
  prefixOffset,
  setVersion,
  showLink,
  WEIGHT,
} from './layout';

// The log records. Each starts with a 16-bit number, which is a slot unless it says otherwise.

/** Sets a slot to the bytes that follow; with none, empties it. */
export const PUT = 1;
/** Adds a key to a run: its version, a byte with its number of lanes, and its lanes or bytes. */
export const APPEND = 2;
/** Points a node (16 bits) of a tuple at a link (a float). */
export const LINK = 3;
/** Sets a tuple's weight and growth (32 bits each). */
export const WEIGH = 4;
/** Sets a 32-bit field of the lists of pages with room. It starts with the field's position. */
export const LIST = 5;
/** Sets the bounds of a node: their position in the prefix (16 bits), and the floats. */
export const BOUND = 6;

/** Applies a log record to its page. */
export function redo(page: Page, kind: number, record: ByteReader, length: number): void {
  const end = record.position + length;
  const slot = record.u16();
  switch (kind) {
    case PUT:
      return put(page, slot, record, end);
    case APPEND:
      return append(page, itemOffset(page, slot), record, end);
    case LINK:
      page.f64[linkPosition(itemOffset(page, slot), record.u16())] = record.f64();
      return;
    case WEIGH:
      page.u32[(itemOffset(page, slot) >> 2) + WEIGHT] = record.u32();
      page.u32[(itemOffset(page, slot) >> 2) + GROWTH] = record.u32();
      return;
    case BOUND: {
      const start = prefixOffset(page, itemOffset(page, slot)) + record.u16() * 8;
      return copyBytes(record.bytes, record.position, end, page.bytes, start);
    }
    case LIST:
      page.u32[slot] = record.u32();
      return;
    default:
      throw new CoppiceError(SqlState.indexCorrupted, describe(kind, record, length));
  }
}

/** Says in one line what a log record does. */
export function describe(kind: number, record: ByteReader, length: number): string {
  if (kind < PUT || kind > BOUND) return `unknown SP-GiST log record of kind ${kind}`;
  const slot = record.u16();
  switch (kind) {
    case PUT:
      return length > 2 ? `put ${length - 2} bytes in slot ${slot}` : `empty slot ${slot}`;
    case APPEND:
      return `append version ${record.f64()} to the run in slot ${slot}`;
    case LINK: {
      const node = record.u16();
      const link = record.f64();
      return `link node ${node} of slot ${slot} to ${link > NO_LINK ? showLink(link) : 'nothing'}`;
    }
    case WEIGH:
      return `weigh slot ${slot}: ${record.u32()} runs, ${record.u32()} of them new`;
    case BOUND:
      return `widen the bounds at float ${record.u16()} of the prefix in slot ${slot}`;
    default:
      return `set the ${slot === NEXT_WITH_ROOM ? 'next' : 'first'} page with room to ${record.u32()}`;
  }
}

function put(page: Page, slot: number, record: ByteReader, end: number): void {
  const length = end - record.position;
  const place = slot < itemCount(page) ? resizeItem : insertItem;
  copyBytes(record.bytes, record.position, end, page.bytes, place(page, slot, length));
  // Slots keep their numbers, so only empty ones at the end can go.
  for (let last = itemCount(page) - 1; last >= 0 && itemLength(page, last) === 0; last--) {
    removeItems(page, last);
  }
}

function append(page: Page, offset: number, record: ByteReader, end: number): void {
  const position = page.u16[(offset >> 1) + COUNT]++;
  setVersion(page, offset, position, record.f64());
  const keys = keysOffset(page, offset);
  const stride = field(page, offset, CAPACITY);
  const laneCount = record.u8();
  for (let lane = 0; lane < laneCount; lane++) {
    page.f64[(keys >> 3) + lane * stride + position] = record.f64();
  }
  if (record.position === end) return;
  copyBytes(record.bytes, record.position, end, page.bytes, keys + field(page, offset, KEY_BYTES));
  page.u16[(offset >> 1) + KEY_BYTES] += end - record.position;
}
