import type { CachedPage } from './cached-page';
import type { PageViews } from './page';

/**
 * Leads from a page's number to its bytes through dense arrays alone, as reaching the page's own
 * object would cost a search two more waits for memory.
 *
 * A page has a shortcut only while it is cached, marked as used, and has the owner noted here.
 */
export class PageShortcuts {
  /** By page number; 0 where there is no shortcut. */
  owners = new Uint32Array(0);
  offsets = new Int32Array(0);
  buffers: (PageViews | undefined)[] = [];

  add(page: CachedPage): void {
    const { number } = page;
    if (number >= this.owners.length) {
      const { owners, offsets } = this;
      (this.owners = new Uint32Array(number * 2)).set(owners);
      (this.offsets = new Int32Array(number * 2)).set(offsets);
    }
    while (this.buffers.length <= number) this.buffers.push(undefined);
    this.owners[number] = page.owner;
    this.offsets[number] = page.bytes.byteOffset;
    this.buffers[number] = page.slab ?? page;
  }

  /** Its offset stays, for whoever was just given its buffer. */
  remove(number: number): void {
    if (number >= this.buffers.length) return;
    this.owners[number] = 0;
    this.buffers[number] = undefined;
  }

  clear(): void {
    this.owners.fill(0);
    this.buffers = [];
  }
}
