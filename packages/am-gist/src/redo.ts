import type { ByteReader, ByteWriter } from '@coppice/core';
import { CoppiceError, SqlState } from '@coppice/core';
import { copyBytes, type Page, type PageStore } from '@coppice/core/am';
import {
  addressOf,
  cellWords,
  countOf,
  FIRST_CELL,
  FREE_CELL,
  heapStart,
  NEXT_FREE,
  NODE_HEAP_USED,
  NODE_LANES,
  NODE_SHAPE,
  PAGE_CELLS,
  pageOf,
  shapeOf,
  strideOf,
  wordOf,
} from './layout';
import type { Node } from './node';

// The log records. Each starts with a 16-bit number: a word of its page, or a count of cells.

/** Sets one entry of a node, or appends it. */
const PUT_ENTRY = 1;
/** Fills a cell with a node. */
const WRITE_NODE = 2;
/** Sets some adjacent words: of the directory, or of a cell that becomes free. */
const SET_WORDS = 3;
/** Cuts a new page into cells, each free and linked to the next. */
const CUT_PAGE = 4;

/** Sets the entry at `position` of a node to the one at `from` in memory, and adds to the heap. */
export function putEntry(
  pages: PageStore,
  { address }: Node,
  position: number,
  source: Node,
  from: number,
  heap: ByteWriter,
): Page {
  const record = pages.record(pageOf(address), PUT_ENTRY);
  record.u16(wordOf(address)).u8(position).u8(source.width);
  for (let lane = 0; lane < source.width; lane++) {
    record.f64(source.lanes[source.start + lane * source.stride + from]);
  }
  if (heap.length > 0) record.raw(heap.bytes, 0, heap.length);
  return pages.apply();
}

/** Fills a cell with a node from memory, whose lanes get room for `stride` entries. */
export function writeNode(
  pages: PageStore,
  address: number,
  node: Node,
  stride: number,
  heap: ByteWriter,
): void {
  const record = pages.record(pageOf(address), WRITE_NODE);
  record.u16(wordOf(address)).u8(node.count).u8(node.width).u8(stride).u8(node.level);
  for (let lane = 0; lane < node.width; lane++) {
    const start = node.start + lane * node.stride;
    for (let at = 0; at < node.count; at++) record.f64(node.lanes[start + at]);
  }
  record.raw(heap.bytes, 0, heap.length);
  pages.apply();
}

/** Sets the words from an address on. */
export function setWords(pages: PageStore, address: number, ...values: number[]): void {
  const record = pages.record(pageOf(address), SET_WORDS).u16(wordOf(address));
  for (const value of values) record.f64(value);
  pages.apply();
}

/** Cuts a new page into free cells. */
export function cutPage(pages: PageStore, page: number, cells: number): void {
  pages.record(page, CUT_PAGE).u16(cells);
  pages.apply();
}

/** Applies a log record to its page. */
export function redo(page: Page, kind: number, record: ByteReader, length: number): void {
  const end = record.position + length;
  const first = record.u16();
  if (kind === PUT_ENTRY) redoPut(page, first, record, end);
  else if (kind === WRITE_NODE) redoWrite(page, first, record, end);
  else if (kind === CUT_PAGE) redoCut(page, first);
  else if (kind !== SET_WORDS) throw unknownKind(kind);
  else for (let word = first; record.position < end; word++) page.f64[word] = record.f64();
}

/** Describes a log record in one line. */
export function describe(kind: number, record: ByteReader, length: number): string {
  const end = record.position + length;
  const first = record.u16();
  if (kind === PUT_ENTRY) return `put entry ${record.u8()} in the node at word ${first}`;
  if (kind === WRITE_NODE) return `write a node of ${record.u8()} entries at word ${first}`;
  if (kind === CUT_PAGE) return `cut the page into ${first} cells`;
  if (kind !== SET_WORDS) throw unknownKind(kind);
  const values: number[] = [];
  while (record.position < end) values.push(record.f64());
  return `set the words from ${first} on to ${values.join(', ')}`;
}

function redoPut(page: Page, word: number, record: ByteReader, end: number): void {
  const { f64 } = page;
  const position = record.u8();
  const width = record.u8();
  const shape = f64[word + NODE_SHAPE] | 0;
  const stride = strideOf(shape);
  for (let lane = 0; lane < width; lane++) {
    f64[word + NODE_LANES + lane * stride + position] = record.f64();
  }
  if (position === countOf(shape)) f64[word + NODE_SHAPE] = shape + 1;
  if (record.position < end) addToHeap(page, word, heapStart(word, width, stride), record, end);
}

function redoWrite(page: Page, word: number, record: ByteReader, end: number): void {
  const { f64 } = page;
  const count = record.u8();
  const width = record.u8();
  const stride = record.u8();
  f64[word + NODE_SHAPE] = shapeOf(count, stride, record.u8());
  f64[word + NODE_HEAP_USED] = 0;
  for (let lane = 0; lane < width; lane++) {
    const start = word + NODE_LANES + lane * stride;
    for (let at = 0; at < count; at++) f64[start + at] = record.f64();
  }
  addToHeap(page, word, heapStart(word, width, stride), record, end);
}

function addToHeap(page: Page, word: number, heap: number, record: ByteReader, end: number): void {
  const used = page.f64[word + NODE_HEAP_USED] | 0;
  copyBytes(record.bytes, record.position, end, page.bytes, heap + used);
  page.f64[word + NODE_HEAP_USED] = used + end - record.position;
}

function redoCut({ number, f64 }: Page, cells: number): void {
  const size = cellWords(cells);
  f64[PAGE_CELLS] = cells;
  for (let cell = 1, word = FIRST_CELL; cell <= cells; cell++, word += size) {
    f64[word + NODE_SHAPE] = FREE_CELL;
    f64[word + NEXT_FREE] = cell < cells ? addressOf(number, word + size) : 0;
  }
}

function unknownKind(kind: number): CoppiceError {
  return new CoppiceError(SqlState.dataCorrupted, `unknown kind ${kind} of GiST log record`);
}
