import type { ByteReader } from '../base/byte-reader';
import type { ByteWriter } from '../base/byte-writer';
import type { Page, PageViews } from './page';

/** Whoever writes log records of its own kinds: an access method, or a part of core. */
export interface Redoer {
  /** Its name, which the log records. */
  readonly name: string;
  /** The version of its page layout and log records. */
  readonly version: number;
  /**
   * The earlier versions whose pages and log records it reads too. An index with any other is
   * stale, and is rebuilt.
   */
  readonly reads?: readonly number[];
  /** Set by core if its plugin yields, so that the log tells it from a namesake. */
  readonly yields?: boolean;
  /**
   * Applies one log record to its page: when the change is made, and again in recovery.
   *
   * The result depends on the page's bytes and the record alone. It calls no class or type.
   */
  redo(page: Page, kind: number, record: ByteReader, length: number): void;
  /** Describes a log record in one line. */
  describe(kind: number, record: ByteReader, length: number): string;
}

/**
 * The pages of one table or index.
 *
 * A page changes only through `record` and `apply`, or `rewrite`. If a statement fails, core puts
 * every page back, so a change that spans pages need not be atomic by itself.
 */
export interface PageStore {
  /** A page of this owner, for reading. A damaged or foreign page is error XX001 or XX002. */
  read(number: number): Page;
  /**
   * A quicker {@link read}, for searches: a buffer in which the page starts at {@link offset}.
   * Whatever else the buffer holds is not this owner's to read.
   */
  buffer(number: number): PageViews;
  /** Where a page starts, in bytes, in the {@link buffer} that was last given for it. */
  offset(number: number): number;
  /** A new page, filled with zeros after its header. */
  allocate(): Page;
  /** Gives a page back. */
  free(number: number): void;
  /** Starts a log record for one page. Write at most 60,000 bytes to it, then call `apply`. */
  record(number: number, kind: number): ByteWriter;
  /** Logs the record that was started, runs `redo` on it, and returns the changed page. */
  apply(): Page;
  /**
   * Lets `edit` change a page directly, then logs its whole image: for builds and splits.
   * `edit` does not use this store.
   */
  rewrite(number: number, edit: (page: Page) => void): Page;
  /** How many pages this owner has. */
  count(): number;
}
