import { isCoppiceError } from '../base/error';
import { isDamage } from './checked-file';
import {
  decodeRedoers,
  failedRedo,
  forEachRecord,
  malformedCommit,
  PageRecord,
  pageRedoer,
  type RecordVisitor,
} from './log-records';
import type { PageCache } from './page-cache';
import type { Redoer } from './page-store';

/** The redoers that a commit names, where its records start, and the bytes before those. */
interface CommitHead {
  readonly redoers: readonly Redoer[];
  readonly start: number;
  readonly bytes: Uint8Array;
}

/** Redoes commits from the log: those that a crash left, or those of another process. */
export class Replay {
  recordsRedone = 0;
  private readonly known: readonly Redoer[];
  /** A damaged page stays as it is, to be reported when it is read; the others are redone. */
  private readonly unreadable = new Set<number>();
  private highest: number;
  private head: CommitHead | undefined = undefined;

  /** @param pageCount - How many pages the checkpoint before these commits had. */
  constructor(
    private readonly cache: PageCache,
    private readonly redo: RecordVisitor,
    loaded: readonly Redoer[],
    pageCount: number,
  ) {
    this.known = [pageRedoer, ...loaded];
    this.highest = Math.max(pageCount, cache.pages.length);
  }

  /** Throws unless every plugin that a commit needs is loaded. */
  requireRedoers(commit: Uint8Array): void {
    this.headOf(commit);
  }

  apply(commit: Uint8Array): void {
    const { unreadable } = this;
    const { redoers, start } = this.headOf(commit);
    forEachRecord(commit, start, redoers, (number, redoer, kind, record, length) => {
      if (redoer === pageRedoer && kind === PageRecord.create) {
        // A file grows a page at a time.
        if (number < 1 || number > ++this.highest) throw malformedCommit();
        unreadable.delete(number);
      } else if (!this.isReadable(number)) return;
      try {
        this.redo(number, redoer, kind, record, length);
      } catch (cause) {
        throw isCoppiceError(cause) ? cause : failedRedo(redoer, number, cause);
      }
      this.recordsRedone++;
    });
  }

  /** One commit after another names the same redoers. */
  private headOf(commit: Uint8Array): CommitHead {
    const { head } = this;
    if (head?.bytes.every((byte, at) => byte === commit[at])) return head;
    const decoded = decodeRedoers(commit, this.known);
    return (this.head = { ...decoded, bytes: commit.slice(0, decoded.start) });
  }

  private isReadable(number: number): boolean {
    if (this.unreadable.size > 0 && this.unreadable.has(number)) return false;
    try {
      this.cache.get(number);
      return true;
    } catch (error) {
      if (!isDamage(error)) throw error;
      this.unreadable.add(number);
      return false;
    }
  }
}
