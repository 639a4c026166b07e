import { PAGE_SIZE } from './page';
import type { Scratch } from './scratch';

/** A page's bytes, or their position in the scratch file. */
export type PageCopy = Uint8Array | number;

/** Keeps copies of pages: some in memory, and the rest in the scratch file. */
export class PageCopies {
  private readonly spare: Uint8Array[] = [];
  private inMemory = 0;

  constructor(
    private readonly scratch: Scratch,
    private readonly memoryLimit: number,
  ) {}

  make(bytes: Uint8Array): PageCopy {
    if (this.inMemory >= this.memoryLimit) return this.scratch.storeImage(bytes);
    const copy = this.spare.pop() ?? new Uint8Array(PAGE_SIZE);
    copy.set(bytes);
    this.inMemory++;
    return copy;
  }

  /** Its bytes, which are good until it is released. */
  read(copy: PageCopy): Uint8Array {
    return typeof copy === 'number' ? this.scratch.readImage(copy) : copy;
  }

  release(copy: PageCopy): void {
    if (typeof copy === 'number') return this.scratch.releaseImage(copy);
    this.inMemory--;
    this.spare.push(copy);
  }

  /** Lets go of all but this many of the buffers that wait to be used again. */
  keepSpare(count: number): void {
    if (this.spare.length > count) this.spare.length = count;
  }
}
