import { CoppiceError } from '../base/error';
import { SqlState } from '../base/sql-state';
import type { CachedPage } from './cached-page';
import { FIRST_MAP_PAGE, FREE, MapField, MOST_PAGES, PageField, PAGES_PER_MAP } from './layout';
import type { PageCache } from './page-cache';
import type { UndoJournal } from './undo-journal';

/** What the space map needs of the pager. */
interface PageChanger {
  readonly cache: PageCache;
  readonly journal: UndoJournal;
  create(number: number, owner: number): CachedPage;
  setWord(number: number, offset: number, value: number): void;
}

/** Reads the {@link SpaceMap}. */
export class SpaceReader {
  constructor(private readonly cache: PageCache) {}

  pageCount(): number {
    return this.word(FIRST_MAP_PAGE, MapField.pageCount);
  }

  freeCount(): number {
    return this.word(FIRST_MAP_PAGE, MapField.freeCount);
  }

  ownerOf(number: number): number {
    return this.word(mapOf(number), offsetOf(number));
  }

  pagesOf(owner: number): number[] {
    const pages: number[] = [];
    const pageCount = this.pageCount();
    for (let map = FIRST_MAP_PAGE; map < pageCount; map += PAGES_PER_MAP) {
      const owners = this.ownersOn(map, pageCount);
      for (let at = 0; at < owners.length; at++) if (owners[at] === owner) pages.push(map + at);
    }
    return pages;
  }

  protected ownersOn(map: number, pageCount: number): Uint32Array {
    const first = MapField.owners / 4;
    return this.cache.get(map).u32.subarray(first, first + pageCount - map);
  }

  protected word(number: number, offset: number): number {
    return this.cache.get(number).u32[offset / 4];
  }
}

/**
 * Records the owner of every page, on map pages at fixed places. An owner, which is a table or an
 * index, is named by the number of its first page.
 */
export class SpaceMap extends SpaceReader {
  /** While set, new pages come from the end of the file, and free ones are left alone. */
  isAppending = false;
  /** No page below this one can be handed out. */
  private searchFrom = FIRST_MAP_PAGE;

  constructor(private readonly pager: PageChanger) {
    super(pager.cache);
  }

  /** Starts the map of a new file. */
  initialize(): void {
    this.addMap(FIRST_MAP_PAGE);
  }

  /** The lowest free page, emptied for this owner; with no owner, as the first of a new one. */
  allocate(owner?: number): CachedPage {
    const number = this.takeFree() ?? this.extend();
    owner ??= number;
    this.pager.setWord(mapOf(number), offsetOf(number), owner);
    this.pager.create(number, owner);
    this.add(owner, PageField.ownedCount, 1);
    return this.pager.cache.get(number);
  }

  free(number: number, owner: number): void {
    if (number === owner || !(number < this.pageCount()) || this.ownerOf(number) !== owner) {
      throw new RangeError(`page ${number} is not this owner's to free`);
    }
    this.release(number);
    this.add(owner, PageField.ownedCount, -1);
  }

  /** Frees all of an owner's pages without reading any of them. */
  freeAll(owner: number): void {
    for (const number of this.pagesOf(owner)) this.release(number);
  }

  /** Gives up the free pages at the end. Call it in a transaction that does nothing else. */
  trim(): void {
    for (let last = this.pageCount() - 1; last > FIRST_MAP_PAGE; last--) {
      if (last !== mapOf(last)) {
        if (this.ownerOf(last) !== FREE) return;
        this.countFree(last, -1);
      }
      this.pager.setWord(FIRST_MAP_PAGE, MapField.pageCount, last);
    }
  }

  /** Call when pages may have become free other than through this map. */
  forgetSearch(): void {
    this.searchFrom = FIRST_MAP_PAGE;
  }

  private takeFree(): number | undefined {
    if (this.isAppending || this.freeCount() === 0) return undefined;
    const pageCount = this.pageCount();
    for (let map = mapOf(this.searchFrom); map < pageCount; map += PAGES_PER_MAP) {
      if (this.word(map, MapField.freeHere) === 0) continue;
      const owners = this.ownersOn(map, pageCount);
      for (let at = Math.max(0, this.searchFrom - map); at < owners.length; at++) {
        if (owners[at] !== FREE || this.pager.journal.freedState(map + at) === false) continue;
        this.searchFrom = map + at + 1;
        this.countFree(map + at, -1);
        return map + at;
      }
    }
    this.searchFrom = pageCount;
    return undefined;
  }

  private extend(): number {
    let number = this.pageCount();
    if (number >= MOST_PAGES) {
      throw new CoppiceError(SqlState.limitExceeded, 'the database has reached 16 TiB');
    }
    if (number === mapOf(number)) this.addMap(number++);
    this.pager.setWord(FIRST_MAP_PAGE, MapField.pageCount, number + 1);
    return number;
  }

  private addMap(number: number): void {
    this.pager.create(number, FIRST_MAP_PAGE);
    this.pager.setWord(number, offsetOf(number), FIRST_MAP_PAGE);
    this.pager.setWord(FIRST_MAP_PAGE, MapField.pageCount, number + 1);
  }

  private release(number: number): void {
    this.pager.setWord(mapOf(number), offsetOf(number), FREE);
    this.countFree(number, 1);
    if (this.pager.journal.noteFreed(number)) this.searchFrom = Math.min(this.searchFrom, number);
  }

  private countFree(number: number, change: number): void {
    this.add(mapOf(number), MapField.freeHere, change);
    this.add(FIRST_MAP_PAGE, MapField.freeCount, change);
  }

  private add(number: number, offset: number, change: number): void {
    this.pager.setWord(number, offset, this.word(number, offset) + change);
  }
}

function mapOf(number: number): number {
  return number - ((number - FIRST_MAP_PAGE) % PAGES_PER_MAP);
}

function offsetOf(number: number): number {
  return MapField.owners + (number - mapOf(number)) * 4;
}
