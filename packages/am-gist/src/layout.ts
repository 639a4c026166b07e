import { PAGE_HEADER_SIZE, PAGE_SIZE } from '@coppice/core/am';

// Everything on a page is counted in words of eight bytes, each a float. DESIGN.md has the pictures.

export const WORD_SIZE = 8;
export const PAGE_WORDS = PAGE_SIZE / WORD_SIZE;
const FIRST_WORD = PAGE_HEADER_SIZE / WORD_SIZE;

// A node page is cut into equal cells, each of which holds one node.

/** How many cells the page has. */
export const PAGE_CELLS = FIRST_WORD;
export const FIRST_CELL = FIRST_WORD + 1;
export const MOST_CELLS = 16;

/** The words in each cell of a page that has this many. */
export function cellWords(cells: number): number {
  return Math.floor((PAGE_WORDS - FIRST_CELL) / cells);
}

/** The most cells that a page may have if each needs this many words; 0 if not even one fits. */
export function cellsFor(words: number): number {
  return Math.min(MOST_CELLS, Math.floor((PAGE_WORDS - FIRST_CELL) / words));
}

/** Names a cell by its page and its first word. No cell has the address 0. */
export function addressOf(page: number, word: number): number {
  return page * PAGE_WORDS + word;
}

export function pageOf(address: number): number {
  return (address / PAGE_WORDS) >>> 0;
}

export function wordOf(address: number): number {
  return address & (PAGE_WORDS - 1);
}

// A node is two words, its lanes, and then a heap for the keys of plain-form columns.

/** Its count, stride and level, a byte each; or {@link FREE_CELL}. */
export const NODE_SHAPE = 0;
/** The bytes of its heap that are taken. */
export const NODE_HEAP_USED = 1;
/** Its first lane, which holds row versions in a leaf, and addresses in an inner node. */
export const NODE_LANES = 2;

export const FREE_CELL = -1;
/** In a free cell, the address of the next one of its size, or 0. */
export const NEXT_FREE = 1;

/** No stride is longer than this. */
export const MOST_ENTRIES = 64;

export function shapeOf(count: number, stride: number, level: number): number {
  return count | (stride << 8) | (level << 16);
}

export function countOf(shape: number): number {
  return shape & 0xff;
}

export function strideOf(shape: number): number {
  return (shape >> 8) & 0xff;
}

export function levelOf(shape: number): number {
  return shape >> 16;
}

/** Where in its page the heap of the node at `word` starts, in bytes. */
export function heapStart(word: number, width: number, stride: number): number {
  return (word + NODE_LANES + width * stride) * WORD_SIZE;
}

// A plain-form column has one lane, of locators: where each key lies in the heap.

/** The locator of an inner key that was too large to store. It covers every value. */
export const UNBOUNDED = -1;

export function locatorOf(offset: number, length: number): number {
  return offset * PAGE_SIZE + length;
}

export function offsetOf(locator: number): number {
  return (locator / PAGE_SIZE) | 0;
}

export function lengthOf(locator: number): number {
  return locator & (PAGE_SIZE - 1);
}

// The directory starts on the index's first page, and lists its trees.

/** The next page of the directory, or 0. */
export const NEXT_DIRECTORY = FIRST_WORD;
/** How many trees this page lists. */
export const TREE_COUNT = FIRST_WORD + 1;
/** On the first page, `FREE_LISTS + n` is the first free cell of the pages that have `n` cells. */
export const FREE_LISTS = TREE_COUNT;
/** Each tree takes two words: the bits of its NULL columns, and its root's address or 0. */
export const FIRST_TREE = FREE_LISTS + MOST_CELLS + 1;
export const TREE_WORDS = 2;
export const TREE_ROOT = 1;
export const MOST_TREES = Math.floor((PAGE_WORDS - FIRST_TREE) / TREE_WORDS);

/** The columns of a set are bits of one integer. */
export const MOST_COLUMNS = 32;
