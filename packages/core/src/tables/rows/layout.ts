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
  /** How many analyzes have finished. Other processes tell by it that the statistics changed. */
  analyses: PAGE_HEADER_SIZE + 56,
  /** The dead versions that there were when the pass of vacuum began; 0 if there is no pass. */
  passDead: PAGE_HEADER_SIZE + 64,
  /** What the table's clock reads, if every write since then has known of the pass. */
  passClock: PAGE_HEADER_SIZE + 72,
  /** What the clock read at the pass's last step. */
  lastStep: PAGE_HEADER_SIZE + 80,
  /** The pass is done with the indexes below this OID. The bookmark is that of the one with it. */
  passIndex: PAGE_HEADER_SIZE + 88,
  /** The pass is done with the pages of marks from this one on. */
  passRun: PAGE_HEADER_SIZE + 96,
  /** The lowest bit of every mark that was set since the pass began. */
  parity: PAGE_HEADER_SIZE + 104,
  bookmarkLength: PAGE_HEADER_SIZE + 112,
} as const;

/** Where the anchor's bookmark starts, and how many of its bytes each float holds. */
export const BOOKMARK = PAGE_HEADER_SIZE + 120;
export const BOOKMARK_WORD_BYTES = 6;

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
