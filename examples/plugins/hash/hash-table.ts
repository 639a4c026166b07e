import type { OperatorClass } from '@coppice/core';
import type { IndexContext, Page } from '@coppice/core/am';
import { Bucket, CAPACITY, entriesOf, MAX_BUCKETS, Meta, type Entry } from './layout.js';
import { addEntry, setWord } from './redo.js';

/** Teaches the hash method a type. */
export interface HashClass extends OperatorClass {
  /** A 32-bit hash. Equal values have the same one, and it never changes. */
  hash(value: unknown): number;
}

/** Linear hashing: the table grows by one bucket at a time, which takes half of an older one. */
export class HashTable {
  constructor(readonly context: IndexContext<HashClass>) {}

  /** A word of the first page. */
  meta(word: number): number {
    return this.context.pages.read(this.context.firstPage).u32[word];
  }

  setMeta(word: number, value: number): void {
    setWord(this.context.pages, this.context.firstPage, word, value);
  }

  hashOf(value: unknown): number {
    return this.context.columns[0].opclass.hash(value) >>> 0;
  }

  /** The bucket that a hash's low bits name, or if that is not there yet, the one it will come from. */
  bucketOf(hash: number): number {
    const buckets = this.meta(Meta.buckets);
    const half = highestBit(buckets);
    const bucket = hash % (half * 2);
    return bucket < buckets ? bucket : bucket - half;
  }

  /** The pages of a bucket. The caller may free each one that it is given. */
  *pagesOf(bucket: number, first = this.meta(Meta.heads + bucket)): Generator<Page> {
    for (let next = first; next !== 0;) {
      const page = this.context.pages.read(next);
      next = page.u32[Bucket.next];
      yield page;
    }
  }

  insert(value: unknown, version: number): void {
    this.place([this.hashOf(value), version]);
    const entries = this.meta(Meta.entries) + 1;
    this.setMeta(Meta.entries, entries);

    const buckets = this.meta(Meta.buckets);
    const room = (buckets * CAPACITY * Number(this.context.options.fillfactor)) / 100;
    if (entries > room && buckets < MAX_BUCKETS) {
      this.setMeta(Meta.buckets, buckets + 1);
      this.refill(buckets - highestBit(buckets), () => true);
    }
  }

  /** Empties a bucket, and puts the entries that it is to `keep` where they now belong. */
  refill(bucket: number, keep: (entry: Entry) => boolean): void {
    const oldPages = this.pagesOf(bucket);
    this.setMeta(Meta.heads + bucket, 0);
    for (const page of oldPages) {
      const kept = entriesOf(page).filter(keep);
      this.context.pages.free(page.number);
      for (const entry of kept) this.place(entry);
    }
  }

  /** Only a bucket's first page has room. When it fills, a new one goes in front. */
  private place(entry: Entry): void {
    const { pages } = this.context;
    const head = Meta.heads + this.bucketOf(entry[0]);
    const first = this.meta(head);
    if (first === 0 || pages.read(first).u32[Bucket.count] === CAPACITY) {
      const { number } = pages.allocate();
      setWord(pages, number, Bucket.next, first);
      this.setMeta(head, number);
    }
    addEntry(pages, this.meta(head), entry);
  }
}

function highestBit(count: number): number {
  return 2 ** (31 - Math.clz32(count));
}
