import type { ByteWriter } from '../base/byte-writer';
import type { Page } from './page';
import type { PageCache } from './page-cache';
import type { Redoer } from './page-store';
import type { Scratch } from './scratch';
import type { SpaceMap, SpaceReader } from './space-map';

/** A database's pages in one state: the latest, or one that is frozen. */
export interface Pages {
  readonly cache: PageCache;
  readonly space: SpaceReader;
  readonly scratch: Scratch;
  /** What changes them. Outside a transaction, this throws. */
  editor(): PageEditor;
}

/** Changes pages, within a transaction. */
export interface PageEditor {
  readonly space: SpaceMap;
  /** The number that a redoer's records carry. */
  redoerId(redoer: Redoer): number;
  /** Applies a record to a page, and keeps it for the commit. */
  apply(number: number, redoerId: number, kind: number, payload: ByteWriter): Page;
  /** Lets `edit` change a page, and keeps the result for the commit. */
  rewrite(number: number, edit: (page: Page) => void): Page;
}

export function refuseChange(): never {
  throw new Error('it changed a page during a read');
}
