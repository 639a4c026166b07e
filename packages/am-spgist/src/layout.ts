import { copyFloats, itemOffset, SLOTTED_SPECIAL, type PageViews } from '@coppice/core/am';

// Where everything lies on a page; DESIGN.md draws it. Every item's length is a multiple of 8, so
// its floats can be read in place. An item is named by its page and its byte offset there.

/** The item that every search starts from. Its two nodes lead to the keys and to the NULLs. */
export const ROOT = 1;
/** An all-the-same tuple: a key may lie under either of its two nodes. */
export const SAME = 2;
/** A class's inner tuple, with a fixed number of nodes. */
export const FIXED = 3;
/** A class's inner tuple, with labelled nodes. */
export const LABELLED = 4;
/** A run of keys whose versions are 32-bit integers. */
export const NARROW_RUN = 5;
/** A run of keys whose versions are floats. */
export const WIDE_RUN = 6;

/** The node of the root that leads to the keys. */
export const KEYS_NODE = 0;
/** The node of the root that leads to the NULLs. */
export const NULLS_NODE = 1;
/** The node of an all-the-same tuple that takes new keys. */
export const OPEN_NODE = 0;
/** The node of an all-the-same tuple that leads to the runs that filled up earlier. */
export const SEALED_NODE = 1;

/** The most nodes that a tuple may have. */
export const MAX_NODES = 320;
/** The longest prefix. With the most nodes, its tuple still fits a page. */
export const MAX_PREFIX_BYTES = 4000;
/** The longest key, which has a run to itself. */
export const MAX_KEY_BYTES = 8000;
/** The most keys that a run may hold. */
export const MAX_RUN_KEYS = 128;
/** The most bytes that the keys of a run may take together. */
export const MAX_RUN_BYTES = 3200;

// A link is a whole number: a page, then a bit that marks a run, and then a slot.

/** No page has this many items. */
const SLOTS = 512;
const RUN_BIT = 512;
const LINKS_PER_PAGE = 1024;

/** The link of a node with nothing under it. */
export const NO_LINK = 0;

/** The link to an item of some kind. */
export function linkTo(page: number, slot: number, kind: number): number {
  return page * LINKS_PER_PAGE + (isRun(kind) ? RUN_BIT : 0) + slot;
}

/** Whether a link leads to a run. A search can tell without waiting for the run's memory. */
export function leadsToRun(link: number): boolean {
  return (link & RUN_BIT) !== 0;
}

/** The number of the page that a link leads to. */
export function pageOf(link: number): number {
  return (link / LINKS_PER_PAGE) >>> 0;
}

/** The slot that a link leads to. */
export function slotOf(link: number): number {
  return link & (SLOTS - 1);
}

/** Where the item starts that a link leads to, given its page, or a buffer and its start there. */
export function offsetOf(page: PageViews, link: number, pageStart = 0): number {
  return itemOffset(page, slotOf(link), pageStart);
}

/** A link as `(page,slot)`, for messages. */
export function showLink(link: number): string {
  return `(${pageOf(link)},${slotOf(link)})`;
}

// Pages with room form two lists, of tuple pages and of run pages. These are 32-bit positions.

/** The next page on this page's list: 0 if it is on none, and the first page at the end. */
export const NEXT_WITH_ROOM = SLOTTED_SPECIAL / 4;
/** On the first page, the head of the list of tuple pages, or 0. */
export const TUPLE_LIST = NEXT_WITH_ROOM + 1;
/** On the first page, the head of the list of run pages, or 0. */
export const RUN_LIST = NEXT_WITH_ROOM + 2;

// The header of an item, in 16-bit positions.

/** Which kind of item it is. */
export const KIND = 0;
/** How many nodes a tuple has, or how many keys a run has. */
export const COUNT = 1;
/** The length of a tuple's prefix in bytes. */
export const PREFIX_BYTES = 2;
/** The level of a class's tuple; in the other tuples, the level of what lies below. */
export const LEVEL = 3;
/** How many keys a run has room for, which is also the stride of its lanes. */
export const CAPACITY = 2;
/** The bytes that a run's encoded keys take, with their lengths. */
export const KEY_BYTES = 3;

// The rest of a tuple's header, in 32-bit positions. Both only guide rebuilding.

/** About how many runs lie below. */
export const WEIGHT = 2;
/** How many of them were added since the tuple was built. */
export const GROWTH = 3;

/** The bytes before a tuple's links. */
export const TUPLE_HEADER = 16;
/** The bytes before a run's versions. */
export const RUN_HEADER = 8;

/** Rounds a length up to a multiple of 8. */
export function aligned(length: number): number {
  return (length + 7) & ~7;
}

/** A 16-bit field of an item's header. */
export function field(page: PageViews, offset: number, name: number): number {
  return page.u16[(offset >> 1) + name];
}

/** Whether items of this kind hold keys. */
export function isRun(kind: number): boolean {
  return kind >= NARROW_RUN;
}

/** Whether items of this kind were made by the operator class. */
export function isClassTuple(kind: number): boolean {
  return kind === FIXED || kind === LABELLED;
}

// A tuple: its header, a link for each node, its prefix, and then any labels.

/** Where the link of a node is, in floats. */
export function linkPosition(offset: number, node: number): number {
  return ((offset + TUPLE_HEADER) >> 3) + node;
}

/** The link of a node. */
export function childOf(page: PageViews, offset: number, node: number): number {
  return page.f64[linkPosition(offset, node)];
}

/** Where a tuple's prefix starts, in bytes. */
export function prefixOffset(page: PageViews, offset: number): number {
  return offset + TUPLE_HEADER + field(page, offset, COUNT) * 8;
}

/** Where a tuple's labels start, in bytes. */
export function labelsOffset(page: PageViews, offset: number): number {
  return prefixOffset(page, offset) + aligned(field(page, offset, PREFIX_BYTES));
}

/** The length of a tuple. */
export function tupleLength(page: PageViews, offset: number): number {
  const labels = field(page, offset, KIND) === LABELLED ? field(page, offset, COUNT) : 0;
  return labelsOffset(page, offset) + aligned(labels * 4) - offset;
}

/** The level of a tuple that would be put directly below this one. */
export function levelBelow(page: PageViews, offset: number): number {
  return field(page, offset, LEVEL) + (isClassTuple(field(page, offset, KIND)) ? 1 : 0);
}

// A run: its header, its versions, and then its keys, either in lanes or each after its length.

/** Whether a narrow run can hold a version. */
export function isNarrow(version: number): boolean {
  return version >>> 0 === version;
}

/** The version of a run's key. */
export function versionAt(page: PageViews, offset: number, position: number): number {
  const start = offset + RUN_HEADER;
  return field(page, offset, KIND) === WIDE_RUN
    ? page.f64[(start >> 3) + position]
    : page.u32[(start >> 2) + position];
}

/** Sets the version of a run's key. */
export function setVersion(
  page: PageViews,
  offset: number,
  position: number,
  version: number,
): void {
  const start = offset + RUN_HEADER;
  if (field(page, offset, KIND) === WIDE_RUN) page.f64[(start >> 3) + position] = version;
  else page.u32[(start >> 2) + position] = version;
}

/** Copies the first `count` versions of a run to `target`, from `at` on. */
export function copyVersions(
  page: PageViews,
  offset: number,
  count: number,
  target: Float64Array,
  at: number,
): void {
  const start = offset + RUN_HEADER;
  if (field(page, offset, KIND) === WIDE_RUN) copyFloats(page.f64, start >> 3, count, target, at);
  else copyFloats(page.u32, start >> 2, count, target, at);
}

/** Where a run's keys start, in bytes. */
export function keysOffset(page: PageViews, offset: number): number {
  const width = field(page, offset, KIND) === WIDE_RUN ? 8 : 4;
  return offset + RUN_HEADER + aligned(field(page, offset, CAPACITY) * width);
}
