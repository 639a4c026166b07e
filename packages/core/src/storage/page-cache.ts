import { CachedPage } from './cached-page';
import { PageShortcuts } from './page-shortcuts';
import { Slab } from './slab';

/** Where a cache's pages come from, and where changed ones go when they leave it. */
export interface PageHome {
  readonly pagesRead: number;
  /** If not, changed pages stay in the cache. */
  readonly isWritable: boolean;
  /** Fills a page, and checks that it is the one asked for. */
  load(number: number, page: CachedPage): CachedPage;
  /** Takes some changed pages, which are then clean. `allDirty` gives those that will follow. */
  store(pages: CachedPage[], allDirty: () => CachedPage[]): void;
}

export const FEWEST_CACHED_PAGES = 16;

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
    private readonly home: PageHome,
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

  /** Forgets the pages from this number on. */
  discardFrom(first: number): void {
    for (let number = this.pages.length - 1; number >= first; number--) this.discard(number);
  }

  dirtyPages(): CachedPage[] {
    return this.clock.filter((page) => page.dirty);
  }

  /** Up to `most` dirty pages by rising number, going round from `first`. */
  dirtyPagesFrom(first: number, most: number): CachedPage[] {
    const { pages } = this;
    const found: CachedPage[] = [];
    for (let step = 0; step < pages.length && found.length < most; step++) {
      const page = pages[(first + step) % pages.length];
      if (page?.dirty) found.push(page);
    }
    return found;
  }

  resize(capacity: number): void {
    this.capacity = capacity;
    while (this.clock.length + this.gaps > this.capacity) this.evict();
  }

  /** How many pages `work` uses. One that is evicted and read again counts twice. */
  countPages(work: () => void): number {
    const before = new Set(this.clock);
    const { pagesRead } = this.home;
    for (const page of before) this.markUnused(page);
    work();
    const cached = this.clock.filter((page) => page.used && before.has(page));
    return cached.length + this.home.pagesRead - pagesRead;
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
      return this.add(this.home.load(number, page));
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
    return page !== this.editing && (!page.dirty || this.home.isWritable);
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
    if (batch.length > 0) this.home.store(batch, () => this.dirtyPages());
  }
}
