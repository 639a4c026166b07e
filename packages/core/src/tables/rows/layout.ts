import { PAGE_HEADER_SIZE, PAGE_SIZE } from '../../storage/page';
import { SLOT_SIZE, SLOTTED_CAPACITY, SLOTTED_SPECIAL } from '../../storage/slotted-page';

// Byte offsets on the pages of a table. See docs/file-format.md.

/** A table's first page. Every field is a 64-bit float. */
export const Anchor = {
  root: PAGE_HEADER_SIZE,
  nextId: PAGE_HEADER_SIZE + 8,
  rows: PAGE_HEADER_SIZE + 16,
  /** Row versions that indexes still point at, but that are gone. */
  deadVersions: PAGE_HEADER_SIZE + 24,
  /** Writes since the columns were last sampled. */
  changes: PAGE_HEADER_SIZE + 32,
  marksRoot: PAGE_HEADER_SIZE + 40,
  marksHeight: PAGE_HEADER_SIZE + 48,
} as const;

/** On a page of the row tree, one byte: 0 for a leaf. */
export const LEVEL = SLOTTED_SPECIAL;

/**
 * Every item of the row tree starts with a float. In an inner page it is the lowest id of the child
 * whose number follows. In a leaf it is the row's version, and the row follows; if it is negated,
 * the row's first overflow page and its length follow instead.
 */
export const KEY_SIZE = 8;

export const LARGEST_ITEM = SLOTTED_CAPACITY - SLOT_SIZE;

/** A page of a row that is too long for a leaf. */
export const Overflow = { next: PAGE_HEADER_SIZE, data: PAGE_HEADER_SIZE + 8 } as const;
export const OVERFLOW_CAPACITY = PAGE_SIZE - Overflow.data;

export const MARKS_PER_PAGE = (PAGE_SIZE - PAGE_HEADER_SIZE) / 2;
export const MARK_CHILDREN = (PAGE_SIZE - PAGE_HEADER_SIZE) / 4;

/** A version is `id + generation / GENERATIONS`, which a float holds exactly up to {@link LAST_ID}. */
export const GENERATIONS = 4096;
export const LAST_ID = 2 ** 41 - 1;

export const LONGEST_ROW = 256 * 1024 * 1024;
