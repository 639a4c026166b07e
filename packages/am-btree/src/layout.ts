import { ByteWriter, CoppiceError, SqlState } from '@coppice/core';
import {
  appendItem,
  itemCount,
  itemLength,
  itemOffset,
  PAGE_HEADER_SIZE,
  SLOT_SIZE,
  SLOTTED_CAPACITY,
  SLOTTED_SPECIAL,
  type IndexContext,
  type Page,
} from '@coppice/core/am';

// Every page is a slotted page whose items are in order. DESIGN.md draws the bytes.

/** Where a page keeps its height above the leaves, in one byte. */
const LEVEL = SLOTTED_SPECIAL;

/** Where an entry's fields start. Its row version comes first. */
export const FIELDS = 8;

/** An inner item is an entry followed by the number of a child page. */
export const CHILD_SIZE = 4;

/** The longest entry. Any page holds three, so both halves of a split always fit. */
export const MAX_ENTRY_SIZE = 2704;

/** A page's height above the leaves. */
export function levelOf(page: Page): number {
  return page.bytes[LEVEL];
}

/** The row version of an item. */
export function versionAt(page: Page, slot: number): number {
  return page.view.getFloat64(itemOffset(page, slot), true);
}

/** The page that an inner item leads to. */
export function childAt(page: Page, slot: number): number {
  return page.view.getUint32(itemOffset(page, slot) + itemLength(page, slot) - CHILD_SIZE, true);
}

/** Reads the page that an inner item leads to. Levels must fall, so no walk can go in circles. */
export function readChild(context: IndexContext, page: Page, slot: number): Page {
  const child = context.pages.read(childAt(page, slot));
  if (levelOf(child) === levelOf(page) - 1) return child;
  const message = `index "${context.name}" is damaged: page ${child.number} is at the wrong level`;
  throw new CoppiceError(SqlState.indexCorrupted, message, {
    index: context.name,
    hint: 'Rebuild it with reindex.',
  });
}

/** How many bytes of a page a percentage of its room is. */
export function shareOfPage(percent: number): number {
  return Math.floor((SLOTTED_CAPACITY * percent) / 100);
}

/** Items gathered in memory, to be written to one page or shared out between two. */
export class Draft {
  private readonly items = new ByteWriter();
  private readonly starts = [0];

  /** How many items it holds. */
  get count(): number {
    return this.starts.length - 1;
  }

  /** The room on a page that its first `count` items take. */
  size(count = this.count): number {
    return this.starts[count] + count * SLOT_SIZE;
  }

  /** Appends an item. */
  add(source: Uint8Array, start: number, end: number): void {
    this.starts.push(this.items.raw(source, start, end).length);
  }

  /** Appends a page's items from `first` up to `end`. */
  addFrom(page: Page, first = 0, end = itemCount(page)): void {
    for (let slot = first; slot < end; slot++) {
      const start = itemOffset(page, slot);
      this.add(page.bytes, start, start + itemLength(page, slot));
    }
  }

  /** Replaces the content of a page with the items from `first` up to `end`. */
  writeTo(context: IndexContext, number: number, level: number, first = 0, end = this.count): Page {
    const { items, starts } = this;
    return context.pages.rewrite(number, (page) => {
      page.bytes.fill(0, PAGE_HEADER_SIZE);
      page.bytes[LEVEL] = level;
      for (let at = first; at < end; at++)
        appendItem(page, items.bytes, starts[at], starts[at + 1]);
    });
  }

  /** Forgets all items. */
  clear(): void {
    this.items.length = 0;
    this.starts.length = 1;
  }
}

/** An inner item that leads to `child`, with the entry of an existing item as its separator. */
export function downlink(page: Page, slot: number, child: number): Uint8Array {
  const start = itemOffset(page, slot);
  const length = itemLength(page, slot) - (levelOf(page) > 0 ? CHILD_SIZE : 0);
  const item = new Uint8Array(length + CHILD_SIZE);
  item.set(page.bytes.subarray(start, start + length));
  new DataView(item.buffer).setUint32(length, child, true);
  return item;
}
