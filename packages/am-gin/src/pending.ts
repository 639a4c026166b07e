import { ByteWriter } from '@coppice/core';
import {
  editPage,
  freeSpace,
  itemCount,
  itemOffset,
  PAGE_SIZE,
  SLOT_SIZE,
  type Page,
} from '@coppice/core/am';
import { addPostings } from './insert';
import { KeyBatch } from './key-batch';
import type { Key } from './keys';
import { damaged, itemEnd, KEY, keyEnd, Meta, NEXT_PENDING, versionAt } from './layout';
import { logInsert, logRemove } from './redo';
import type { Tree } from './tree';

/** How many pages go into the tree at once: enough to share keys, and too few to stall a write. */
export const PAGES_PER_FLUSH = 3;

/** A row's keys are cut into items of about this size, which any empty page can take. */
const ITEM_SIZE = 2048;

const MOST_PAGES_SEARCHED = 64;

/** A queue of pages that takes all of a row's keys in one record, until they go into the tree. */
export class PendingList {
  /** What searches have read of each page, sorted by key. */
  private readonly mirrors = new Map<number, { batch: KeyBatch; items: number }>();
  private readonly out = new ByteWriter();

  constructor(private readonly tree: Tree) {}

  get pageCount(): number {
    return this.tree.meta()[Meta.pendingPages];
  }

  /** Adds a row, and moves the oldest pages to the tree if that makes the list too long. */
  add(keys: readonly Key[], version: number): void {
    const { out, tree } = this;
    const before = this.pageCount;
    for (let at = 0; at < keys.length;) {
      out.length = 0;
      out.f64(version);
      while (at < keys.length && out.length < ITEM_SIZE) tree.keys.write(keys[at++], out);
      const page = this.pageWithRoom(out.length + SLOT_SIZE);
      logInsert(tree.pages, page.number, itemCount(page), out.bytes.subarray(0, out.length));
    }
    const limit = ((tree.context.options.gin_pending_list_limit as number) * 1024) / PAGE_SIZE;
    const { pageCount } = this;
    for (let owed = pageCount - before; owed > 0 && pageCount > limit; owed -= PAGES_PER_FLUSH) {
      this.flush();
    }
  }

  /** Moves the oldest few pages into the tree. */
  flush(): void {
    const { tree } = this;
    const flushed = this.pages(PAGES_PER_FLUSH);
    if (flushed.length === 0) return;
    const batch = new KeyBatch(tree.keys);
    for (const page of flushed) this.forEachPosting(page, 0, (key, at) => batch.add(key, at));
    tree.editMeta((meta) => {
      meta[Meta.oldestPending] = flushed[flushed.length - 1].u32[NEXT_PENDING];
      meta[Meta.pendingPages] -= flushed.length;
      if (meta[Meta.pendingPages] === 0) meta[Meta.newestPending] = 0;
    });
    for (const { number } of flushed) {
      this.mirrors.delete(number);
      tree.pages.free(number);
    }
    for (const { key, versions } of batch.sorted()) addPostings(tree, key, versions);
  }

  /** Removes a row, and returns how many keys it had here; `undefined` if the list is too long to look. */
  take(version: number): number | undefined {
    if (this.pageCount > MOST_PAGES_SEARCHED) return undefined;
    let keys = 0;
    for (let page of this.pages()) {
      for (let slot = itemCount(page) - 1; slot >= 0; slot--) {
        if (versionAt(page, slot) !== version) continue;
        const end = itemEnd(page, slot);
        for (let at = itemOffset(page, slot) + KEY; at < end; at = keyEnd(page, at)) keys++;
        page = logRemove(this.tree.pages, page.number, slot);
        this.mirrors.delete(page.number);
      }
    }
    return keys;
  }

  /** The postings of each page. Only what was added since the last call is read. */
  batches(): KeyBatch[] {
    return this.pages().map((page) => {
      const mirror = this.mirrors.get(page.number) ?? {
        batch: new KeyBatch(this.tree.keys),
        items: 0,
      };
      this.forEachPosting(page, mirror.items, (key, version) => mirror.batch.add(key, version));
      mirror.items = itemCount(page);
      this.mirrors.set(page.number, mirror);
      return mirror.batch;
    });
  }

  /** Its pages from the oldest, at most so many. */
  pages(most = Infinity): Page[] {
    const { tree } = this;
    const count = Math.min(most, this.pageCount);
    const pages: Page[] = [];
    if (count === 0) return pages;
    if (count > tree.pages.count()) throw damaged(tree.context, 'its pending list is miscounted');
    for (let number = tree.meta()[Meta.oldestPending]; pages.length < count;) {
      if (number === 0) throw damaged(tree.context, 'its pending list ends early');
      number = pages[pages.push(tree.pages.read(number)) - 1].u32[NEXT_PENDING];
    }
    return pages;
  }

  forEachPosting(page: Page, firstSlot: number, take: (key: Key, version: number) => void): void {
    for (let slot = firstSlot; slot < itemCount(page); slot++) {
      const version = versionAt(page, slot);
      const end = itemEnd(page, slot);
      for (let at = itemOffset(page, slot) + KEY; at < end; at = keyEnd(page, at)) {
        take(this.tree.keys.read(page, at), version);
      }
    }
  }

  private pageWithRoom(room: number): Page {
    const { pages } = this.tree;
    const newest = this.tree.meta()[Meta.newestPending];
    const last = newest === 0 ? undefined : pages.read(newest);
    if (last && freeSpace(last) >= room) return last;
    const added = pages.allocate();
    if (last) editPage(pages, newest, ({ u32 }) => void (u32[NEXT_PENDING] = added.number));
    this.tree.editMeta((meta) => {
      meta[Meta.oldestPending] ||= added.number;
      meta[Meta.newestPending] = added.number;
      meta[Meta.pendingPages]++;
    });
    return added;
  }
}
