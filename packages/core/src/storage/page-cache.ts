import { CachedPage } from './cached-page';
import type { PageFile } from './page-file';
import { PageShortcuts } from './page-shortcuts';
import { Slab } from './slab';

/** How many dirty pages an eviction writes at once. */
const WRITE_BATCH = 128;
/** The most pages in a slab, and the most of the cache that one may take. */
const LARGEST_SLAB = 128;
const SLAB_SHARE = 1 / 8;

/**
 * The pages in memory, bounded by a clock that evicts those not read lately.
 *
 * Until it first has to evict, pages share slabs. A slab is freed only with its last page, so its
 * gaps count as cached pages, and it is evicted whole. Later pages get buffers of their own.
 */
export class PageCache {
  /** By page number. */
  pages: (CachedPage | undefined)[] = [];
  readonly shortcuts = new PageShortcuts();
  /** How often a page was asked for. */
  touched = 0;
  /** The page being edited, which must stay. */
  editing: CachedPage | undefined = undefined;
  private readonly clock: CachedPage[] = [];
  private hand = 0;
  private openSlab: Slab | undefined = undefined;
  /** The places in slabs whose pages have gone. */
  private gaps = 0;
  private hasEvicted = false;

  constructor(
    private readonly file: PageFile,
    private capacity: number,
  ) {}

  get(number: number): CachedPage {
    const page = this.pages[number] ?? this.load(number);
    page.used = true;
    this.touched++;
    return page;
  }

  /** Adds a page of zeros, in place of any with its number. */
  create(number: number): CachedPage {
    this.discard(number);
    return this.add(this.newPage(number));
  }

  /** Gives a page the content of an earlier image. */
  restore(number: number, image: Uint8Array): void {
    const page = this.pages[number] ?? this.create(number);
    this.shortcuts.remove(number);
    page.restore(image);
    page.dirty = true;
  }

  /** Forgets a page without writing it. */
  discard(number: number): void {
    const page = this.pages[number];
    if (page === undefined) return;
    this.pages[number] = undefined;
    this.shortcuts.remove(number);
    const last = this.clock.pop() as CachedPage;
    if (last !== page) this.clock[(last.place = page.place)] = last;
    this.leaveSlab(page);
  }

  dirtyPages(): CachedPage[] {
    return this.clock.filter((page) => page.dirty);
  }

  /** How many pages `work` uses. One that is evicted and read again counts twice. */
  countPages(work: () => void): number {
    const before = new Set(this.clock);
    const { pagesRead } = this.file;
    for (const page of before) this.markUnused(page);
    work();
    const cached = this.clock.filter((page) => page.used && before.has(page));
    return cached.length + this.file.pagesRead - pagesRead;
  }

  /** Forgets the pages that the file has too, so that they are read and checked again. */
  discardClean(): void {
    for (const page of this.clock.filter(({ dirty }) => !dirty)) this.discard(page.number);
  }

  /** Forgets every page. */
  clear(): void {
    this.pages = [];
    this.shortcuts.clear();
    this.clock.length = this.gaps = 0;
    this.openSlab = undefined;
  }

  private load(number: number): CachedPage {
    const page = this.newPage(number);
    try {
      return this.add(this.file.load(number, 'now', page));
    } catch (error) {
      this.leaveSlab(page);
      throw error;
    }
  }

  private newPage(number: number): CachedPage {
    const { clock } = this;
    while (clock.length + this.gaps >= this.capacity) this.evict();
    if (this.openSlab?.isFull) this.openSlab = undefined;
    if (!this.openSlab && !this.hasEvicted && this.gaps <= clock.length / 4) {
      const places = Math.floor(Math.min(clock.length, this.capacity * SLAB_SHARE, LARGEST_SLAB));
      if (places > 1) this.openSlab = new Slab(places);
    }
    return new CachedPage(number, this.openSlab);
  }

  private add(page: CachedPage): CachedPage {
    // Growing without holes keeps the array in V8's fast form.
    while (this.pages.length <= page.number) this.pages.push(undefined);
    page.place = this.clock.push(page) - 1;
    return (this.pages[page.number] = page);
  }

  private leaveSlab({ slab }: CachedPage): void {
    if (slab === undefined) return;
    this.gaps++;
    if (--slab.cached > 0) return;
    this.gaps -= slab.numbers.length;
    if (slab === this.openSlab) this.openSlab = undefined;
  }

  private markUnused(page: CachedPage): void {
    page.used = false;
    this.shortcuts.remove(page.number);
  }

  private canEvict(page: CachedPage): boolean {
    return page !== this.editing && (!page.dirty || this.file.isWritable);
  }

  private evict(): void {
    const { clock } = this;
    for (let steps = clock.length * 2; steps > 0; steps--) {
      const page = clock[(this.hand = (this.hand + 1) % clock.length)];
      if (page.used) {
        this.markUnused(page);
      } else if (this.canEvict(page)) {
        const leaving = page.slab ? this.evictableIn(page.slab) : [page];
        if (page.slab) this.write(leaving.filter(({ dirty }) => dirty));
        else if (page.dirty) this.write(this.soonEvicted());
        for (const { number } of leaving) this.discard(number);
        this.hasEvicted = true;
        return;
      }
    }
    // Every page holds changes that cannot be written, so the cache has to grow.
    this.capacity *= 2;
  }

  private evictableIn(slab: Slab): CachedPage[] {
    return [...new Set(slab.numbers)].flatMap((number) => {
      const page = this.pages[number];
      return page?.slab === slab && this.canEvict(page) ? page : [];
    });
  }

  /** The dirty page under the hand, and the dirty ones that would be evicted soon after. */
  private soonEvicted(): CachedPage[] {
    const { clock } = this;
    const batch: CachedPage[] = [];
    const reach = Math.min(clock.length, WRITE_BATCH * 4);
    for (let step = 0; step < reach && batch.length < WRITE_BATCH; step++) {
      const page = clock[(this.hand + step) % clock.length];
      if (page.dirty && !page.used && page !== this.editing) batch.push(page);
    }
    return batch;
  }

  private write(batch: CachedPage[]): void {
    if (batch.length === 0) return;
    // Preserving costs a sync, so do it at once for all that will need it.
    if (batch.some((page) => this.file.isUnpreserved(page))) this.file.preserve(this.dirtyPages());
    this.file.store(batch);
  }
}
