import { appendItem, freeSpace, itemCount, PAGE_HEADER_SIZE, SLOT_SIZE } from '@coppice/core/am';
import { Draft } from './item';
import { isRun, KIND, linkTo, RUN_LIST, TUPLE_LIST } from './layout';
import type { ItemSink, ItemStore } from './store';

/** A page that is being filled in memory. */
interface OpenPage {
  readonly list: number;
  readonly image: Draft;
  number: number;
}

/** Fills new pages in memory and writes each once. Its items cannot be read before `finish`. */
export class PagePacker implements ItemSink {
  private readonly tuples: OpenPage = { list: TUPLE_LIST, image: new Draft(), number: 0 };
  private readonly runs: OpenPage = { list: RUN_LIST, image: new Draft(), number: 0 };

  constructor(private readonly store: ItemStore) {}

  add(item: Draft): number {
    const open = isRun(item.u16[KIND]) ? this.runs : this.tuples;
    // Half an item may reach into the reserve, so that pages meet the fillfactor on average.
    const needed = Math.max(item.length + SLOT_SIZE, this.store.reserve + item.length / 2);
    if (freeSpace(open.image) < needed) this.write(open);
    if (open.number === 0) open.number = this.store.pages.allocate().number;
    appendItem(open.image, item.bytes, 0, item.length);
    return linkTo(open.number, itemCount(open.image) - 1, item.u16[KIND]);
  }

  /** Writes the pages that are not full yet. */
  finish(): void {
    this.write(this.tuples);
    this.write(this.runs);
  }

  private write(open: OpenPage): void {
    if (open.number === 0) return;
    const content = open.image.bytes.subarray(PAGE_HEADER_SIZE);
    this.store.pages.rewrite(open.number, (page) => page.bytes.set(content, PAGE_HEADER_SIZE));
    this.store.offer(open.number, open.list);
    content.fill(0);
    open.number = 0;
  }
}
