import type { ByteReader } from '@coppice/core';
import { withPageEdits, type Page, type PageStore, type RecordHooks } from '@coppice/core/am';
import { COUNT, countBelow, ENTRIES_PER_PAGE, HASHES, VERSIONS } from './layout';

/** A hash and a version, for a page that has room. */
const INSERT = 1;
/** The position of an entry. */
const REMOVE = 2;

export function logInsert(pages: PageStore, number: number, hash: number, version: number): void {
  pages.record(number, INSERT).u32(hash).f64(version);
  pages.apply();
}

export function logRemove(pages: PageStore, number: number, position: number): void {
  pages.record(number, REMOVE).u16(position);
  pages.apply();
}

function redo(page: Page, kind: number, record: ByteReader): void {
  const { u32, f64 } = page;
  const count = u32[COUNT];
  if (kind === INSERT && count < ENTRIES_PER_PAGE) {
    const hash = record.u32();
    const at = countBelow(page, hash + 1);
    shift(page, at, 1);
    u32[HASHES + at] = hash;
    f64[VERSIONS + at] = record.f64();
  } else if (kind === REMOVE && count > 0) {
    shift(page, record.u16() + 1, -1);
  } else {
    throw new RangeError(`a hash record of kind ${kind} for a page of ${count} entries`);
  }
}

/** Moves the entries from one on by a place, up or down. */
function shift({ u32, f64 }: Page, first: number, by: number): void {
  u32.copyWithin(HASHES + first + by, HASHES + first, HASHES + u32[COUNT]);
  f64.copyWithin(VERSIONS + first + by, VERSIONS + first, VERSIONS + u32[COUNT]);
  u32[COUNT] += by;
}

function describe(kind: number, record: ByteReader): string {
  if (kind === REMOVE) return `remove entry ${record.u16()}`;
  return kind === INSERT ? `insert hash ${record.u32().toString(16)}` : `kind ${kind}`;
}

export const records: RecordHooks = /* @__PURE__ */ withPageEdits({ redo, describe });
