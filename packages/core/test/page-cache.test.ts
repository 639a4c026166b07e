import { expect, test } from 'vitest';
import { seeded } from '../../../test/support/databases';
import { memoryStorage } from '../src/storage/memory-storage';
import { OwnedPages } from '../src/storage/owned-pages';
import { PAGE_SIZE } from '../src/storage/page';
import { Pager } from '../src/storage/pager';
import { RowTree } from '../src/tables/rows/row-tree';

const CAPACITY = 64;

function newPages(): { pager: Pager; pages: OwnedPages } {
  const options = { isPersistent: true, sync: false, cacheSize: CAPACITY * PAGE_SIZE };
  const pager = new Pager(memoryStorage(), options);
  pager.begin();
  pager.space.initialize();
  return { pager, pages: new RowTree(pager, RowTree.create(pager, 1), 't').pages };
}

const markOf = (pages: OwnedPages, number: number) =>
  pages.buffer(number).f64[pages.offset(number) / 8 + 100];

test('holds no more memory than its size, though a few hot pages lie in every slab', () => {
  const { pager, pages } = newPages();
  const numbers: number[] = [];
  for (let step = 0; step < 20 * CAPACITY; step++) {
    const { number } = pages.allocate();
    pages.rewrite(number, (page) => (page.f64[100] = number));
    numbers.push(number);
    for (const hot of numbers.slice(0, CAPACITY).filter((_, at) => at % 6 === 0))
      expect(markOf(pages, hot)).toBe(hot);
    const buffers = new Set(pager.cache.pages.flatMap((page) => page?.bytes.buffer ?? []));
    const held = [...buffers].reduce((sum, { byteLength }) => sum + byteLength, 0);
    expect(held).toBeLessThanOrEqual(CAPACITY * PAGE_SIZE * (9 / 8));
  }
});

test('shows the same content through a buffer as through a page, across rollbacks', () => {
  const { pager, pages } = newPages();
  const random = seeded(3);
  let marks = new Map<number, number>();
  let saved = marks;
  pager.begin();
  for (let step = 1; step < 4000; step++) {
    const known = [...marks.keys()];
    const old = known[Math.floor(random() * known.length)];
    const number = old && random() < 0.9 ? old : pages.allocate().number;
    if (number === old) expect(markOf(pages, number)).toBe(marks.get(number));
    pages.rewrite(number, (page) => (page.f64[100] = step));
    marks = new Map(marks).set(number, step);
    if (random() < 0.95) continue;
    if (random() < 0.5) pager.release();
    else {
      pager.rollback();
      marks = saved;
    }
    saved = marks;
    pager.begin();
  }
  expect(marks.size).toBeGreaterThan(2 * CAPACITY);
});
