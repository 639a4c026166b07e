import type { ByteWriter } from '@coppice/core';
import { PAGE_HEADER_SIZE, type Page, type PageStore, type PageViews } from '@coppice/core/am';
import { Violation } from '../conformance';

/** An index's pages, with a copy of each as its last logged change left it. */
export class WatchedPages implements PageStore {
  private readonly copies = new Map<number, Uint32Array>();
  private recording = 0;

  constructor(private readonly pages: PageStore) {}

  read(number: number): Page {
    const page = this.pages.read(number);
    return this.copies.has(number) ? page : this.copy(page);
  }

  buffer(number: number): PageViews {
    if (!this.copies.has(number)) this.read(number);
    return this.pages.buffer(number);
  }

  offset(number: number): number {
    return this.pages.offset(number);
  }

  allocate(): Page {
    return this.copy(this.pages.allocate());
  }

  free(number: number): void {
    this.copies.delete(number);
    this.pages.free(number);
  }

  record(number: number, kind: number): ByteWriter {
    return this.pages.record((this.recording = number), kind);
  }

  apply(): Page {
    this.demandUnchanged(this.recording);
    return this.copy(this.pages.apply());
  }

  rewrite(number: number, edit: (page: Page) => void): Page {
    this.demandUnchanged(number);
    return this.copy(this.pages.rewrite(number, edit));
  }

  count(): number {
    return this.pages.count();
  }

  demandAllUnchanged(): void {
    for (const number of this.copies.keys()) this.demandUnchanged(number);
  }

  private demandUnchanged(number: number): void {
    const copy = this.copies.get(number);
    if (!copy) return;
    const { u32 } = this.pages.read(number);
    for (let word = PAGE_HEADER_SIZE / 4, end = copy.length; word < end; word++) {
      if (u32[word] === copy[word]) continue;
      throw new Violation(
        'a page changes only through the log',
        `page ${number} changed near byte ${word * 4} outside redo and rewrite, so a crash would lose that`,
      );
    }
  }

  private copy(page: Page): Page {
    const copy = this.copies.get(page.number);
    if (copy) copy.set(page.u32);
    else this.copies.set(page.number, page.u32.slice());
    return page;
  }
}
