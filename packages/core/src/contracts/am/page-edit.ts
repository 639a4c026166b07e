import { copyBytes } from '../../base/byte-writer';
import { PAGE_HEADER_SIZE, PAGE_SIZE, type Page, type PageViews } from '../../storage/page';
import type { PageStore, Redoer } from '../../storage/page-store';

/** Runs of changed bytes, each after its offset and its length. */
const PAGE_EDIT = 255;
const RUN_HEADER_SIZE = 4;
const WORDS = PAGE_SIZE / 4;

/** The hooks that give a log record its meaning. */
export type RecordHooks = Pick<Redoer, 'redo' | 'describe'>;

let draft: (PageViews & { number: number }) | undefined;

/**
 * Lets `edit` change a copy of a page, logs the bytes that differ, and returns the changed page.
 *
 * It takes a microsecond or two, and needs no redo of the method's own: the method takes its `redo`
 * and `describe` from {@link withPageEdits}. `edit` neither uses the store nor keeps the copy.
 */
export function editPage(pages: PageStore, number: number, edit: (page: Page) => void): Page {
  const page = pages.read(number);
  const copy = (draft ??= emptyPage());
  copy.number = number;
  copy.bytes.set(page.bytes);
  edit(copy);

  const before = page.u32;
  const after = copy.u32;
  const record = pages.record(number, PAGE_EDIT);
  for (let word = PAGE_HEADER_SIZE / 4; word < WORDS; word++) {
    if (before[word] === after[word]) continue;
    const start = word * 4;
    while (word < WORDS && before[word] !== after[word]) word++;
    record.u16(start).u16(word * 4 - start);
    record.raw(copy.bytes, start, word * 4);
  }
  return record.length > 0 ? pages.apply() : page;
}

/**
 * The `redo` and `describe` of a method that calls {@link editPage}. Its records are of kind 255,
 * and those of other kinds go to the method's `own` hooks.
 */
export function withPageEdits(own?: RecordHooks): RecordHooks {
  return {
    redo(page, kind, record, length) {
      if (kind !== PAGE_EDIT) {
        if (own) return own.redo(page, kind, record, length);
        throw new RangeError(`a record of the unknown kind ${kind}`);
      }
      for (const end = record.position + length; record.position < end;) {
        const offset = record.u16();
        const size = record.u16();
        if (offset < PAGE_HEADER_SIZE || offset + size > PAGE_SIZE) {
          throw new RangeError(`an edit of ${size} bytes at ${offset}`);
        }
        copyBytes(record.bytes, record.skip(size), record.position, page.bytes, offset);
      }
    },
    describe(kind, record, length) {
      if (kind !== PAGE_EDIT) return own?.describe(kind, record, length) ?? `kind ${kind}`;
      let changed = 0;
      for (let read = 0; read < length;) {
        record.skip(2);
        const size = record.u16();
        record.skip(size);
        changed += size;
        read += RUN_HEADER_SIZE + size;
      }
      return `edit ${changed} bytes`;
    },
  };
}

function emptyPage(): PageViews & { number: number } {
  const buffer = new ArrayBuffer(PAGE_SIZE);
  return {
    number: 0,
    bytes: new Uint8Array(buffer),
    view: new DataView(buffer),
    u16: new Uint16Array(buffer),
    u32: new Uint32Array(buffer),
    f64: new Float64Array(buffer),
  };
}
