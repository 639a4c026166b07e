import type { ByteReader } from '../../base/byte-reader';
import { copyViewed } from '../../base/byte-writer';
import type { Page } from '../../storage/page';
import type { Redoer } from '../../storage/page-store';
import {
  appendItems,
  insertItem,
  itemCount,
  removeItems,
  resizeItem,
} from '../../storage/slotted-page';
import { Anchor } from './layout';
import { keyAt, slotAtOrBefore } from './tree-page';

export const RowRecord = {
  /** An item of the row tree, which takes the place of any with its id. */
  put: 1,
  remove: 2,
  /** On the anchor: some rows were inserted, or one was updated or deleted. */
  count: 3,
  setField: 4,
  setMark: 5,
  setChild: 6,
  /** A row that follows all others on its page. */
  append: 7,
  /** Several such rows: the items, the length of each, and their number. */
  appendMany: 8,
} as const;

/** Applies the log records of tables. */
export const rowRedoer: Redoer = {
  name: 'table',
  version: 1,

  redo(page, kind, record, length) {
    switch (kind) {
      case RowRecord.append:
      case RowRecord.put: {
        const { position } = record;
        const offset =
          kind === RowRecord.put
            ? makeRoom(page, record.f64(), length)
            : insertItem(page, itemCount(page), length);
        return copyViewed(record, position, position + length, page, offset);
      }
      case RowRecord.appendMany: {
        const { position } = record;
        const count = itemsIn(record, length);
        const total = length - 2 * (count + 1);
        record.position = position + total;
        const offset = appendItems(page, count, total, () => record.u16());
        return copyViewed(record, position, position + total, page, offset);
      }
      case RowRecord.remove:
        return removeItems(page, record.u16());
      case RowRecord.count: {
        const { f64 } = page;
        const added = record.i16();
        f64[Anchor.rows / 8] += added;
        f64[Anchor.deadVersions / 8] += record.u8();
        f64[Anchor.changes / 8] += Math.max(1, added);
        if (added > 0) f64[Anchor.nextId / 8] = record.f64();
        return;
      }
      case RowRecord.setField:
        page.f64[record.u16() / 8] = record.f64();
        return;
      case RowRecord.setMark:
        page.u16[record.u16()] = record.u16();
        return;
      case RowRecord.setChild:
        page.u32[record.u16()] = record.u32();
    }
  },

  describe(kind, record, length) {
    switch (kind) {
      case RowRecord.append:
      case RowRecord.put:
        return `put id ${Math.floor(Math.abs(record.f64()))}, ${length} bytes`;
      case RowRecord.appendMany:
        return `put ${itemsIn(record, length)} rows from id ${record.f64()} on, ${length} bytes`;
      case RowRecord.remove:
        return `remove slot ${record.u16()}`;
      case RowRecord.count: {
        const added = record.i16();
        return `count ${['one delete', 'one update', 'one insert'][added + 1] ?? `${added} inserts`}`;
      }
      case RowRecord.setField: {
        const offset = record.u16();
        const field = Object.entries(Anchor).find(([, at]) => at === offset)?.[0];
        return `set ${field ?? 'bookmark'} to ${record.f64()}`;
      }
      case RowRecord.setMark:
        return `set mark ${record.u16()} to ${record.u16()}`;
      default:
        return `link mark page ${record.u16()} to page ${record.u32()}`;
    }
  },
};

function itemsIn({ view, position }: ByteReader, length: number): number {
  return view.getUint16(position + length - 2, true);
}

/** Where an item with this key goes, in place of any with its id. */
function makeRoom(page: Page, key: number, length: number): number {
  const id = Math.floor(Math.abs(key));
  const slot = slotAtOrBefore(page, id, Math.max(0, id - keyAt(page, 0)));
  const exists = slot >= 0 && keyAt(page, slot) >= id;
  return exists ? resizeItem(page, slot, length) : insertItem(page, slot + 1, length);
}
