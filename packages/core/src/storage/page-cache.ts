import type { CachedPage } from './cached-page';
import type { PageFile } from './page-file';

/** How many dirty pages an eviction writes at once. */
const WRITE_BATCH = 128;

/** The pages in memory, bounded by a clock that evicts those not read lately. */
export class PageCache {
  /** By page number. */
  pages: (CachedPage | undefined)[] = [];
  /** How often a page was asked for. */
  touched = 0;
  /** The page being edited, which must stay. */
  editing: CachedPage | undefined = undefined;
  private readonly clock: CachedPage[] = [];
  private hand = 0;

  constructor(
    private readonly file: PageFile,
    private capacity: number,
  ) {}

  get(number: number): CachedPage {
    const page = this.pages[number] ?? this.put(this.file.load(number));
    page.used = true;
    this.touched++;
    return page;
  }

  /** Adds a page, in place of any with its number. */
  put(page: CachedPage): CachedPage {
    this.discard(page.number);
    if (this.clock.length >= this.capacity) this.evict();
    // Growing without holes keeps the array in V8's fast form.
    while (this.pages.length <= page.number) this.pages.push(undefined);
    page.place = this.clock.push(page) - 1;
    return (this.pages[page.number] = page);
  }

  /** Forgets a page without writing it. */
  discard(number: number): void {
    const page = this.pages[number];
    if (page === undefined) return;
    this.pages[number] = undefined;
    const last = this.clock.pop() as CachedPage;
    if (last !== page) this.clock[(last.place = page.place)] = last;
  }

  dirtyPages(): CachedPage[] {
    return this.clock.filter((page) => page.dirty);
  }

  /** How many pages `work` uses. One that is evicted and read again counts twice. */
  countPages(work: () => void): number {
    const before = new Set(this.clock);
    const { pagesRead } = this.file;
    for (const page of before) page.used = false;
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
    this.clock.length = 0;
  }

  private evict(): void {
    const { clock } = this;
    for (let steps = clock.length * 2; steps > 0; steps--) {
      const page = clock[(this.hand = (this.hand + 1) % clock.length)];
      if (page.used || page === this.editing) {
        page.used = false;
      } else if (!page.dirty || this.file.isWritable) {
        if (page.dirty) this.writeAhead();
        this.discard(page.number);
        return;
      }
    }
    // Every page holds changes that cannot be written, so the cache has to grow.
    this.capacity *= 2;
  }

  /** Writes the page under the hand, with the dirty ones that would be evicted soon after. */
  private writeAhead(): void {
    const { clock } = this;
    const batch: CachedPage[] = [];
    const reach = Math.min(clock.length, WRITE_BATCH * 4);
    for (let step = 0; step < reach && batch.length < WRITE_BATCH; step++) {
      const page = clock[(this.hand + step) % clock.length];
      if (page.dirty && !page.used && page !== this.editing) batch.push(page);
    }
    // Preserving costs a sync, so do it at once for all that will need it.
    if (batch.some((page) => this.file.isUnpreserved(page))) this.file.preserve(this.dirtyPages());
    this.file.store(batch);
  }
}
