import type { CachedPage } from './cached-page';
import type { PageCache } from './page-cache';
import type { PageCopies, PageCopy } from './page-copies';
import type { PageFile } from './page-file';

/**
 * A page as it was, or `null` if it was free. One
 * that was as at the last checkpoint needs no copy, since the files keep that until the next.
 */
type Image = PageCopy | 'checkpoint' | null;

/** A transaction or a savepoint. */
export interface UndoLevel {
  readonly id: number;
  readonly images: Map<number, Image>;
  /** The pages freed at this level, and whether each may be used again before the commit. */
  freed: Map<number, boolean> | undefined;
  /** How long the transaction's log was when the level began. */
  readonly logStart: number;
}

/** Keeps each page as it was before a level first changed it. None of this outlives a crash. */
export class UndoJournal {
  readonly levels: UndoLevel[] = [];
  /** The id of the innermost level, or 0 outside a transaction. */
  current = 0;
  private lastId = 0;

  /** @param file - The files, if they keep the last checkpoint's pages for this pager alone. */
  constructor(
    private readonly cache: PageCache,
    private readonly file: PageFile | undefined,
    private readonly copies: PageCopies,
  ) {}

  get top(): UndoLevel {
    return this.levels[this.levels.length - 1];
  }

  /** How many pages the transaction has changed, counting those of each level. */
  changedPages(): number {
    return this.levels.reduce((sum, level) => sum + level.images.size, 0);
  }

  /** The pages that the transaction has changed. */
  changedNumbers(): Set<number> {
    return new Set(this.levels.flatMap((level) => [...level.images.keys()]));
  }

  /** A page as it was before the transaction, unless it is unchanged or was free. */
  bytesAtStart(number: number): Uint8Array | undefined {
    const image = this.levels.find((level) => level.images.has(number))?.images.get(number);
    return image === undefined || image === null ? undefined : this.bytesOf(number, image);
  }

  push(logStart: number): void {
    this.current = ++this.lastId;
    this.levels.push({ id: this.current, images: new Map(), freed: undefined, logStart });
  }

  /** Call before changing a page. */
  save(page: CachedPage): void {
    if (this.current !== 0 && !this.top.images.has(page.number)) {
      this.top.images.set(page.number, this.copy(page));
    }
    page.savedAt = this.current;
  }

  /** Call before a free page is put to use. */
  saveFree(number: number): void {
    if (this.current === 0 || this.top.images.has(number)) return;
    if (this.freedState(number) === undefined) this.top.images.set(number, null);
    else this.save(this.cache.get(number));
  }

  /**
   * Notes a freed page, which a rollback may need again. One that is not cached may be damaged,
   * so it is left unread, and unused until the commit.
   */
  noteFreed(number: number): boolean {
    const isReusable = this.cache.pages[number] !== undefined;
    (this.top.freed ??= new Map()).set(number, isReusable);
    return isReusable;
  }

  /** Whether a page freed in this transaction may be reused; `undefined` for any other page. */
  freedState(number: number): boolean | undefined {
    for (let depth = this.levels.length - 1; depth >= 0; depth--) {
      const state = this.levels[depth].freed?.get(number);
      if (state !== undefined) return state;
    }
    return undefined;
  }

  /** Puts back the pages that the innermost level changed. Doing it twice is harmless. */
  rewind(): void {
    for (const [number, image] of this.top.images) {
      if (image !== null) this.cache.restore(number, this.bytesOf(number, image));
    }
  }

  /** Ends the innermost level after {@link rewind}. */
  drop(): void {
    for (const [number, image] of this.pop().images) {
      if (image === null) this.cache.discard(number);
      else this.release(image);
    }
  }

  /** Ends the innermost level, and hands its changes to the one around it, if there is one. */
  merge(): void {
    const { images, freed } = this.pop();
    const outer = this.current === 0 ? undefined : this.top;
    for (const [number, image] of images) {
      if (outer && !outer.images.has(number)) outer.images.set(number, image);
      else if (image !== null) this.release(image);
    }
    if (outer && freed) {
      outer.freed ??= new Map();
      for (const [number, isReusable] of freed) outer.freed.set(number, isReusable);
    }
    if (!outer) this.copies.keepSpare(Math.max(KEPT_SPARE, images.size));
  }

  private pop(): UndoLevel {
    const level = this.levels.pop() as UndoLevel;
    this.current = this.levels.length > 0 ? this.top.id : 0;
    return level;
  }

  private copy(page: CachedPage): Image {
    const isAsCheckpointed = !page.dirty && this.file?.isUnpreserved(page.number);
    return isAsCheckpointed ? 'checkpoint' : this.copies.make(page.bytes);
  }

  private bytesOf(number: number, image: NonNullable<Image>): Uint8Array {
    if (image !== 'checkpoint') return this.copies.read(image);
    return (this.file as PageFile).loadCheckpointed(number).bytes;
  }

  private release(image: NonNullable<Image>): void {
    if (image !== 'checkpoint') this.copies.release(image);
  }
}

/** How many image buffers are kept for the next transaction, unless the last one needed more. */
const KEPT_SPARE = 1024;
