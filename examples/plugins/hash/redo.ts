import { CoppiceError, SqlState, type ByteReader } from '@coppice/core';
import type { Page, PageStore } from '@coppice/core/am';
import { Bucket, VERSIONS, type Entry } from './layout.js';

const ADD_ENTRY = 1;
const SET_WORD = 2;

/** Logs and makes the addition of an entry to a page that has room for it. */
export function addEntry(pages: PageStore, page: number, [hash, version]: Entry): void {
  pages.record(page, ADD_ENTRY).u32(hash).f64(version);
  pages.apply();
}

/** Logs and makes a change to a count or a link. */
export function setWord(pages: PageStore, page: number, word: number, value: number): void {
  pages.record(page, SET_WORD).u16(word).u32(value);
  pages.apply();
}

/** The only code that changes a page: now, and again after a crash. */
export function redo({ u32, f64 }: Page, kind: number, record: ByteReader): void {
  if (kind === ADD_ENTRY) {
    const slot = u32[Bucket.count]++;
    u32[Bucket.hashes + slot] = record.u32();
    f64[VERSIONS + slot] = record.f64();
  } else if (kind === SET_WORD) {
    u32[record.u16()] = record.u32();
  } else {
    throw new CoppiceError(SqlState.dataCorrupted, `unknown hash log record of kind ${kind}`);
  }
}

/** Describes a log record in one line. */
export function describe(kind: number, record: ByteReader): string {
  if (kind === ADD_ENTRY) return `add hash ${record.u32()} for version ${record.f64()}`;
  if (kind === SET_WORD) return `set word ${record.u16()} to ${record.u32()}`;
  return `unknown record of kind ${kind}`;
}
