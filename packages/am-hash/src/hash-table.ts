import { CoppiceError, SqlState } from '@coppice/core';
import { show } from '@coppice/core/authoring';
import {
  editPage,
  hookError,
  type IndexContext,
  type Page,
  type PageStore,
} from '@coppice/core/am';
import {
  BUCKETS_PER_PAGE,
  COUNT,
  ENTRIES_PER_PAGE,
  FIRST_BUCKET,
  HASHES,
  Meta,
  NEXT,
  VERSIONS,
  type Entry,
} from './layout';
import type { HashClass } from './opclass';

/** An open index: its hash function, its directory, and the chains of pages that are its buckets. */
export class HashTable {
  readonly pages: PageStore;
  readonly isExact: boolean;
  private readonly hash: (value: unknown) => number;
  private readonly owner: string;

  constructor(readonly context: IndexContext<HashClass>) {
    const [{ type, opclass }] = context.columns;
    this.pages = context.pages;
    this.isExact = opclass.isExact === true;
    this.hash = opclass.hash ?? type.hash;
    this.owner = opclass.hash ? `operator class "${opclass.name}"` : `type "${type.name}"`;
  }

  /** A value's hash with its bits mixed. No two hashes mix to the same. */
  hashOf(value: unknown): number {
    let hash: number;
    try {
      hash = this.hash(value);
      if (!Number.isInteger(hash)) throw new TypeError(`it gave ${show(hash)}, not an integer`);
    } catch (cause) {
      throw hookError(this.owner, 'hash', cause);
    }
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    return (hash ^ (hash >>> 16)) >>> 0;
  }

  /** A word of the first page. */
  get(place: number): number {
    return this.pages.read(this.context.firstPage).u32[place];
  }

  set(place: number, value: number, number = this.context.firstPage): void {
    editPage(this.pages, number, ({ u32 }) => void (u32[place] = value));
  }

  /** The first page of a bucket; 0 if it is empty. */
  headOf(bucket: number): number {
    const directory = this.get(Meta.directory + ((bucket / BUCKETS_PER_PAGE) | 0));
    return directory && this.pages.read(directory).u32[FIRST_BUCKET + (bucket % BUCKETS_PER_PAGE)];
  }

  setHead(bucket: number, head: number): void {
    const place = Meta.directory + ((bucket / BUCKETS_PER_PAGE) | 0);
    if (this.get(place) === 0) this.set(place, this.pages.allocate().number);
    this.set(FIRST_BUCKET + (bucket % BUCKETS_PER_PAGE), head, this.get(place));
  }

  /** The pages of a chain. Each may be changed or freed as soon as it is given. */
  *chain(head: number): Generator<Page> {
    for (let next = head, left = this.pages.count(); next !== 0; left--) {
      if (left === 0) throw this.endless();
      const page = this.pages.read(next);
      next = page.u32[NEXT];
      yield page;
    }
  }

  /** Writes entries to new pages in front of a chain, and returns its new head. */
  prepend(entries: Entry[], head: number): number {
    entries.sort((a, b) => a.hash - b.hash || a.version - b.version);
    for (let start = 0; start < entries.length; start += ENTRIES_PER_PAGE) {
      const count = Math.min(ENTRIES_PER_PAGE, entries.length - start);
      const next = head;
      head = this.pages.allocate().number;
      this.pages.rewrite(head, ({ u32, f64 }) => {
        u32[COUNT] = count;
        u32[NEXT] = next;
        for (let at = 0; at < count; at++) {
          u32[HASHES + at] = entries[start + at].hash;
          f64[VERSIONS + at] = entries[start + at].version;
        }
      });
    }
    return head;
  }

  endless(): CoppiceError {
    const { name: index } = this.context;
    const message = `index "${index}" is damaged: a chain of its pages has no end`;
    return new CoppiceError(SqlState.indexCorrupted, message, { index });
  }
}
